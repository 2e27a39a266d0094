"""Each way to give a problem means what its owner means by it."""

import copy
import gzip
import itertools
import lzma
import math
import pathlib
import pickle
import sys

import dimod
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import spinglass

LABELS = ["a", 7, ("x", 1), frozenset({2}), -3.5, 10**15, "é b"]


def assignments(labels, values):
    return [dict(zip(labels, row)) for row in itertools.product(values, repeat=len(labels))]


def assert_means(model, objective, values):
    """On every solution, and at the optimum that `solve` finds."""
    every = assignments(model.labels or range(model.variables), values)
    expected = [objective(each) for each in every]
    assert model.objective(every) == pytest.approx(expected, abs=1e-9)
    assert pickle.loads(pickle.dumps(model)).objective(every) == pytest.approx(expected, abs=1e-9)
    result = spinglass.solve(model)
    best = (max if model.sense == "maximize" else min)(expected)
    assert result.objective == pytest.approx(best, abs=1e-9)
    assert objective(result.solution) == pytest.approx(best, abs=1e-9)

    exported, sign = model.to_dimod(), -1 if model.sense == "maximize" else 1
    assert [sign * exported.energy(each) for each in every] == pytest.approx(expected, abs=1e-9)


def random_terms(seed, degree):
    random = np.random.default_rng(seed)
    keys = [random.permutation(len(LABELS))[: random.integers(degree + 1)] for _ in range(25)]
    return {tuple(LABELS[i] for i in key): random.normal() for key in keys}


@pytest.mark.parametrize("degree", [1, 2, 4])
@pytest.mark.parametrize(("problem", "values"), [("qubo", (0, 1)), ("ising", (-1, 1))])
@pytest.mark.parametrize("maximize", [False, True])
def test_dicts(degree, problem, values, maximize):
    terms = random_terms(degree, degree)

    def objective(x):
        linear = 1.5 + 3 * x["a"] - 2 * x[7]
        return linear + sum(w * math.prod(x[i] for i in key) for key, w in terms.items())

    given = {**terms, ("a", "a"): 3, 7: -2}
    model = spinglass.Model(given, problem=problem, maximize=maximize, offset=1.5)
    assert_means(model, objective, values)


@pytest.mark.parametrize("far", [1000, 2**70])
def test_whole_numbers_are_labels_too(far):
    result = spinglass.solve({(far, -5): -2, (3, 3): 1, (-5,): 1}, problem="qubo")
    assert result.solution == {-5: 1, 3: 0, far: 1}
    assert {type(label) for label in result.names} == {int}


def test_the_order_of_terms_changes_no_result():
    terms = {(f"v{i}", f"v{(i * k) % 41}"): (-1) ** i for i in range(41) for k in (2, 3, 5)}
    forwards, backwards = (
        spinglass.solve(each, problem="ising", method="anneal", steps=2).solution
        for each in (terms, dict(reversed(terms.items())))
    )
    assert forwards == backwards


@pytest.mark.parametrize(
    "form",
    [
        np.asfortranarray,
        np.ndarray.tolist,
        lambda m: m.astype(np.int8),
        lambda m: m.astype(">f4"),
        lambda m: m.repeat(2, axis=1)[:, ::2],
        scipy.sparse.csr_matrix,
        scipy.sparse.dok_array,
        lambda m: scipy.sparse.coo_array(
            (np.tile(m.ravel() / 2, 2), np.tile(np.indices(m.shape).reshape(2, -1), 2))
        ),
    ],
)
def test_matrices(form):
    m = np.random.default_rng(1).integers(-4, 5, (5, 5)).astype(float)
    pairs = list(itertools.combinations(range(5), 2))

    def qubo(x):
        return sum(m[i, j] * x[i] * x[j] for i in range(5) for j in range(5))

    def ising(s):
        return sum(m[i, j] * s[i] * s[j] for i, j in pairs) + sum(m[i, i] * s[i] for i in range(5))

    assert_means(spinglass.Model(form(m), problem="qubo"), qubo, (0, 1))
    for same in (np.triu(m), np.triu(m).T, np.triu(m) + np.triu(m, 1).T):
        assert_means(spinglass.Model(form(same), problem="ising"), ising, (-1, 1))
    with pytest.raises(spinglass.InvalidError, match="symmetric"):
        spinglass.Model(form(m), problem="ising")


def test_graphs():
    graph = nx.MultiGraph(nx.grid_2d_graph(2, 3))
    graph.add_edge((0, 0), (0, 1), weight=-2.5)
    graph.add_edge((0, 0), (1, 1), weight=4)
    graph.add_edge((1, 1), (1, 1), weight=9)
    graph.add_node("alone")

    def cut(s):
        return sum(w for u, v, w in graph.edges(data="weight", default=1) if s[u] != s[v])

    model = spinglass.Model(graph)
    assert set(model.labels) == set(graph)
    assert_means(model, cut, (-1, 1))


@pytest.mark.parametrize("vartype", [dimod.SPIN, dimod.BINARY])
def test_models_of_dimod(vartype):
    bqm = dimod.generators.gnp_random_bqm(list("edcba"), 0.7, vartype, random_state=1)
    polynomial = dimod.BinaryPolynomial({"abc": -2, "cd": 1, "a": 0.5, (): 3}, vartype)
    unconstrained = dimod.ConstrainedQuadraticModel.from_bqm(bqm)
    for given, reference in ((bqm, bqm), (polynomial, polynomial), (unconstrained, bqm)):
        assert_means(spinglass.Model(given), reference.energy, sorted(vartype.value))


LP = """\\ to minimize nothing, with no lazy constraints
{sense}
 obj: 3 x + 2 y - z + [ -8 x * y - 2 z ^ 2 ] / 2 + 7
Subject To
Bounds
 0 <= z <= 1
Binary
 x y w
General
 z
End
"""


@pytest.mark.parametrize("sense", ["Minimize", "MAXIMIZE"])
@pytest.mark.parametrize(
    ("name", "pack"), [("a.lp", bytes), ("b", gzip.compress), ("c.lp.xz", lzma.compress)]
)
def test_lp_files(sense, name, pack):
    pathlib.Path(name).write_bytes(pack(LP.format(sense=sense).encode()))
    model = spinglass.read(name)
    assert (model.sense, model.labels) == (sense.lower(), list("wxyz"))
    assert_means(
        model, lambda v: 3 * v["x"] + 2 * v["y"] - 2 * v["z"] - 4 * v["x"] * v["y"] + 7, (0, 1)
    )


def test_binary_files(monkeypatch):
    bqm = dimod.generators.gnp_random_bqm(5, 0.8, dimod.SPIN, random_state=2)
    pathlib.Path("a.bqm").write_bytes(bqm.to_file().read())
    assert_means(spinglass.read("a.bqm"), bqm.energy, (-1, 1))

    h, (rows, columns, weights), offset = bqm.to_numpy_vectors()
    couplings = scipy.sparse.coo_array(
        (weights, (np.maximum(rows, columns), np.minimum(rows, columns))), (5, 5)
    )
    np.savez_compressed("a.npz", J=couplings.toarray(), h=h, offset=offset)
    assert_means(spinglass.read("a.npz", problem="ising"), bqm.energy, (-1, 1))
    with pytest.raises(spinglass.InvalidError, match="fields"):
        spinglass.read("a.npz", problem="maxcut")
    scipy.sparse.save_npz("b.npz", scipy.sparse.csr_array(couplings + np.diag(h)))
    assert_means(
        spinglass.read("b.npz", problem="ising"), lambda s: bqm.energy(s) - offset, (-1, 1)
    )

    np.savez("c.npz", Q=np.eye(2), scale=2)
    with pytest.raises(spinglass.InvalidError, match="'scale'"):
        spinglass.read("c.npz", problem="qubo")
    for name in ("a.bqm", "a.npz"):
        pathlib.Path("cut").write_bytes(pathlib.Path(name).read_bytes()[:90])
        with pytest.raises(spinglass.InvalidError, match="cut: it cannot be read"):
            spinglass.read("cut", problem="ising")
    monkeypatch.setitem(sys.modules, "dimod.serialization", None)
    with pytest.raises(spinglass.UnsupportedError, match="pip install dimod"):
        spinglass.read("a.bqm")


def test_solutions_keep_their_labels():
    bqm = dimod.BQM({1: 4, 0: 1}, {}, 0, "BINARY")
    drawn = dimod.SampleSet.from_samples_bqm(([[1, 1], [1, 0]], [1, 0]), bqm, sort_labels=False)
    series = pd.Series({1: 1, 0: 0})
    for model in (spinglass.Model(bqm), spinglass.Model(np.diag([1, 4]), problem="qubo")):
        scored = spinglass.evaluate(model, drawn)
        forms = [drawn.first, drawn.samples(), list(drawn.data()), series, [series], scored]
        assert [spinglass.evaluate(model, form).objective for form in forms] == [4] * len(forms)


def test_a_result_is_apart_from_its_model():
    model = spinglass.Model({"a": 1, "b": -1}, problem="qubo")
    result = spinglass.solve(model)
    result.names.reverse()
    assert spinglass.solve(model).solution == dict(result)["solution"] == {"a": 0, "b": 1}
    assert "objective" in result and "samples" not in result


def test_notes_are_warnings():
    spinglass.generate("wishart", n=8).write("own.coo")
    assert spinglass.read("own.coo").notes == []
    pathlib.Path("more.coo").write_text(pathlib.Path("own.coo").read_text() + "# a remark\n")
    assert spinglass.read("more.coo").notes == ["comment lines: 1"]
    pathlib.Path("graph").write_text("2 1 extra\n1 2 1\n")
    with pytest.warns(spinglass.ResultWarning, match="graph: .*extra"):
        assert spinglass.read(pathlib.Path("graph")).notes


@pytest.mark.parametrize("name", ["3-spin", "sk", *spinglass.families()])
def test_random_models_are_copied_and_exported(name):
    sizes = {"xor-regular": 18, "chimera": 32, "pegasus": 48, "zephyr": 48, "heavy-hex": 19}
    n = 64 if name.startswith(("ea", "tile")) else sizes.get(name, 16)
    model = spinglass.generate(name, n=n, seed=3)
    low = 0 if model.problem == "qubo" else -1
    values = np.random.default_rng(1).choice([low, 1], (5, model.variables))
    assert np.array_equal(copy.deepcopy(model).objective(values), model.objective(values))
    if model.problem != "maxsat":
        energies = model.to_dimod().energies((values, range(model.variables)))
        sign = -1 if model.sense == "maximize" else 1
        assert sign * energies == pytest.approx(model.objective(values))
    assert (model.optimum is not None) == getattr(spinglass.families().get(name), "planted", False)


def count_python_lines(work):
    lines = 0

    def trace(*_):
        nonlocal lines
        lines += 1
        return trace

    sys.settrace(trace)
    try:
        work()
    finally:
        sys.settrace(None)
    return lines


@pytest.mark.parametrize(
    "form",
    [
        np.asarray,
        scipy.sparse.csr_array,
        lambda m: {key: m[key] for key in np.ndindex(m.shape)},
        lambda m: {(*key, "z"): m[key] for key in np.ndindex(m.shape)},
        lambda m: dimod.BinaryQuadraticModel(m, dimod.BINARY),
    ],
)
def test_no_python_runs_for_each_term(form):
    data = form(np.ones((150, 150)))
    spinglass.Model(data, problem="qubo")
    assert count_python_lines(lambda: spinglass.Model(data, problem="qubo")) < 2000


@pytest.mark.parametrize(
    ("data", "keywords", "words"),
    [
        (np.eye(2), {}, "give problem="),
        (np.eye(2), {"problem": "QBO"}, "one of qubo, ising, maxcut"),
        (np.ones((4, 3)), {"problem": "qubo"}, "square"),
        (np.eye(2) * 1j, {"problem": "qubo"}, "real numbers"),
        (np.ma.masked_equal(np.eye(2), 1), {"problem": "qubo"}, "masked"),
        ([[1, 2], [3]], {"problem": "qubo"}, "real numbers"),
        ([[1, math.nan], [0, 1]], {"problem": "qubo"}, "finite"),
        ({(0, 1): "1"}, {"problem": "qubo"}, "real numbers"),
        ({0: {1: 2}}, {"problem": "qubo"}, "real numbers"),
        ({(0, 1): 10**400}, {"problem": "qubo"}, "too large"),
        ({"a": 1, ("a", "b"): math.nan}, {"problem": "qubo"}, "'a', 'b'.* finite"),
        (dimod.BQM({"a": 1, "b": math.inf}, {}, 0, "SPIN"), {}, "'b'.* finite"),
        (nx.Graph([("a", "b", {"weight": None})]), {}, "'a', 'b'.* finite"),
        (nx.Graph([(0, 1, {"weight": [1, 2]})]), {}, "one number"),
        (nx.Graph([(0, 1, {"bias": -3})]), {"problem": "ising"}, "from_networkx_graph"),
        ({1, 2}, {}, "not from a set"),
        ("wishart", {}, "give its size n"),
        ({(0, 1, 2): 1}, {"problem": "maxcut"}, "pair"),
        (nx.DiGraph([(0, 1)]), {}, "directed"),
        (dimod.Spin("s"), {"problem": "qubo"}, "SPIN"),
        (np.eye(2), {"problem": "qubo", "maximize": True, "minimize": True}, "combined"),
    ],
)
def test_refusals(data, keywords, words):
    with pytest.raises(spinglass.InvalidError, match=words):
        spinglass.solve(data, **keywords)


def test_offset_and_scale_of_a_file(tmp_path):
    path = tmp_path / "graph"
    path.write_text("# scale 16\n3 2\n1 2 1\n2 3 2\n")
    with pytest.raises(spinglass.InvalidError, match="scale"):
        spinglass.read(path)
    assert spinglass.read(path, offset=2, scale=4).objective([1, -1, 1]) == 20


@pytest.mark.filterwarnings("ignore::spinglass.ResultWarning")
def test_columns_and_header_of_a_table(tmp_path):
    path = tmp_path / "edges.csv"
    path.write_text('a,b,"cost, net",load\n0,1,1,10\n1,2,2,20\n')
    for columns, cut in ((["a", "b", "cost, net"], 3), ((1, 2, 4), 30), ("i,j,id,w", 30)):
        model = spinglass.read(path, problem="maxcut", columns=columns, header=1)
        assert model.objective([1, -1, 1]) == cut
    path.write_text("0,1,2\n1,2,3.0\n2,3,4.0\n3,4,1.0\n4,5,1.0\n")
    for header, cut in ((1, 9), ("none", 11)):
        assert spinglass.read(path, problem="maxcut", header=header).objective([1, -1] * 3) == cut


def test_counts_of_a_circuit_that_encodes_spins_as_z():
    model = spinglass.Model({(0,): 1, (1,): -2, (2,): -4}, problem="ising")
    assert spinglass.evaluate(model, {"001": 9}, bit_order="qiskit-z").objective == -7
    with pytest.warns(spinglass.ResultWarning, match='bit_order="qiskit-z"'):
        assert spinglass.evaluate(model, {"001": 9}, bit_order="qiskit").objective == 7
    with pytest.raises(spinglass.InvalidError, match="not for arrays"):
        spinglass.evaluate(model, [0, 0, 1], bit_order="qiskit-z")


@pytest.mark.filterwarnings("ignore::spinglass.ResultWarning")
def test_counts_of_bit_strings():
    model = spinglass.Model({(0,): -1, (1,): 2, (2,): 4}, problem="qubo")
    counts = {"001": np.int64(35), "110": 65}
    assert spinglass.evaluate(model, counts, bit_order="qiskit").objective == -1
    assert spinglass.evaluate(model, list(counts), bit_order="left").objective == 1
    assert spinglass.evaluate(model, {"010": 3, "101": 4}).objective == 2
    recorded = {"recorded": {"device": counts}, "sample_time": 0.1, "methods": "none", "target": -1}
    row = spinglass.compare(model, bit_order="qiskit", **recorded).rows[0]
    assert (row["runs"], row["success"]) == (100, 0.35)
    with pytest.raises(spinglass.InvalidError, match=r"bit.order"):
        spinglass.compare(model, **recorded)
    shots = [string for string in counts for _ in range(counts[string])]
    raw = {hex(int(string, 2)): counts[string] for string in counts}
    for given in (np.array(shots), pd.Series(shots), pd.Series(counts), raw):
        recorded["recorded"] = {"device": given}
        assert spinglass.compare(model, bit_order="qiskit", **recorded).rows[0]["success"] == 0.35
    labelled = spinglass.Model({("01",): 1, ("10",): 2}, problem="qubo")
    assert spinglass.evaluate(labelled, {"01": 0, "10": 1}).objective == 2


def test_repeated_entries_mean_what_they_do_in_scipy():
    places = ([0, 0, 1], [1, 1, 2])
    for kind, cut in ((bool, 2), (np.int8, 3), (float, 3)):
        matrix = scipy.sparse.coo_matrix((np.ones(3, kind), places), shape=(3, 3))
        assert spinglass.Model(matrix, problem="maxcut").objective([1, -1, 1]) == cut
        assert matrix.nnz == 3


def test_blank_lines_are_passed_in_linear_time(tmp_path):
    """A search that began again at each of these took a minute."""
    path = tmp_path / "graph"
    path.write_text(" \n" * 30000 + "\n" * 10**6 + "2 1\n1 2 5\n")
    assert spinglass.read(path).objective([1, -1]) == 5
