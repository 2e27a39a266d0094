"""Makes instances from dimod's more general models, and from SciPy's constraints."""

from __future__ import annotations

from typing import Any

import numpy as np

from ._checks import is_instance, reals, some
from ._convert import Converted, convert, in_order
from ._errors import InvalidError, UnsupportedError
from ._library import api, sizes
from ._terms import Program, Terms


def _terms(linear: Any, rows: Any, columns: Any, weights: Any, program: Program) -> Terms:
    degrees = np.repeat([1, 2], [len(linear), len(weights)])
    indices = np.concatenate([np.arange(len(linear)), np.column_stack([rows, columns]).ravel()])
    return Terms(degrees, indices, reals(np.append(linear, weights), "the weights"), 0.0, program)


def _from_cqm(model: Any, sense: int) -> Converted:
    labels, constraints = in_order(model.variables), getattr(model, "constraints", {})
    kinds = np.array([model.vartype(label).name for label in labels], str)
    soft = getattr(model, "_soft", ())  # where old versions of dimod keep them
    for what, found in {
        "continuous variables": [label for label, kind in zip(labels, kinds) if kind == "REAL"],
        "quadratic constraints": [
            k for k, c in constraints.items() if any(c.lhs.quadratic.values())
        ],
        "soft constraints": [
            k for k, c in constraints.items() if k in soft or getattr(c.lhs, "is_soft", bool)()
        ],
    }.items():
        if found:
            raise UnsupportedError(
                f"{what} are not supported, and the model has some: {some(found)}; "
                "use a MIP solver such as SCIP"
            )
    place = {label: i for i, label in enumerate(labels)}
    sums = [dict(each.lhs.linear) for each in constraints.values()]
    limits = np.array([each.rhs - each.lhs.offset for each in constraints.values()], float)
    senses = np.array([each.sense.value for each in constraints.values()], str)
    program = Program(
        np.array(list(map(model.lower_bound, labels)), float),
        np.array(list(map(model.upper_bound, labels)), float),
        kinds == "SPIN",
        sizes(np.cumsum([0, *map(len, sums)])),
        sizes([place[label] for each in sums for label in each]),
        np.array([bias for each in sums for bias in each.values()], float),
        np.where(senses == "<=", -np.inf, limits),
        np.where(senses == ">=", np.inf, limits),
    )
    objective = getattr(model, "objective", model)
    linear = dict(objective.linear)
    pairs = np.array([(place[u], place[v], w) for u, v, w in objective.iter_quadratic()], float)
    rows, columns, weights = pairs.reshape(-1, 3).T
    terms = _terms([linear.get(v, 0) for v in labels], rows, columns, weights, program)
    names = list(map(str, labels))
    named = labels != list(range(len(labels))) and len(set(names) - {""}) == len(names)
    handle = terms.instance(0, sense, 0, names if named else None)
    return Converted(handle, labels, float(objective.offset), list(constraints))


def _from_dqm(model: Any, sense: int) -> Converted:
    recent = {"return_offset": True} if hasattr(model, "offset") else {}
    starts, linear, (rows, columns, weights), labels, *offset = model.to_numpy_vectors(**recent)
    n, ones, starts = len(linear), np.ones(len(starts)), sizes([*starts, len(linear)])
    bits = (np.zeros(n), np.ones(n), np.zeros(n, bool))
    program = Program(*bits, starts, sizes(np.arange(n)), np.ones(n), ones, ones)
    handle = _terms(linear, rows, columns, weights, program).instance(0, sense, 0)
    return Converted(
        handle, list(labels), float(sum(offset)), list(labels), np.diff(starts).tolist()
    )


def _each(values: Any, count: int, what: str) -> Any:
    array = reals(values, what)
    if array.shape not in ((), (1,), (count,)):
        raise InvalidError(f"{what} must be one number or {count}, not of the shape {array.shape}")
    return np.broadcast_to(array, count).copy()


def _rows(constraints: Any, n: int) -> list[Any]:
    """The arrays of sg_constraints, from one or several with SciPy's A, lb and ub."""
    parts = [(np.zeros(1), *np.zeros((4, 0)))]
    for each in constraints if isinstance(constraints, (list, tuple)) else [constraints]:
        if not is_instance(each, "scipy.optimize", "LinearConstraint"):
            raise InvalidError(f"a constraint must be SciPy's LinearConstraint, not {each!r}")
        import scipy.sparse

        matrix = scipy.sparse.csr_matrix(each.A)
        if matrix.shape[1] != n:
            raise InvalidError(f"a constraint has {matrix.shape[1]} columns, for {n} variables")
        limits = (_each(limit, matrix.shape[0], "limits") for limit in (each.lb, each.ub))
        parts.append((np.diff(matrix.indptr), matrix.indices, reals(matrix.data, "A"), *limits))
    lengths, indices, *numbers = map(np.concatenate, zip(*parts))
    return [sizes(np.cumsum(lengths)), sizes(indices), *numbers]


def _with_constraints(
    data: Any, problem: str | None, sense: int, constraints: Any, bounds: Any
) -> Converted:
    vector = isinstance(data, (np.ndarray, list, tuple)) and reals(data, "the weights").ndim == 1
    if vector:
        data = {(i,): weight for i, weight in enumerate(data)}
    base = convert(data, problem or ("qubo" if vector else None), sense)
    terms, n = Terms.of(base.handle), api.sg_instance_variables(base.handle)
    kind, sense = api.sg_instance_problem(base.handle), api.sg_instance_sense(base.handle)
    if base.labels not in (None, list(range(n))):
        raise InvalidError("the columns of constraints need variables that are numbered from 0")
    if bounds is not None and (kind != api.SG_PROBLEM_QUBO or not (vector or base.labels is None)):
        raise InvalidError('bounds are for a vector, or for a matrix with problem="qubo"')
    if bounds is not None and not vector:  # the diagonal of x'Mx holds squares
        indices = np.repeat(terms.indices, np.repeat(3 - terms.degrees, terms.degrees))
        terms = terms._replace(degrees=np.full_like(terms.degrees, 2), indices=indices)
    ends = (0, 1) if bounds is None else (bounds.lb, bounds.ub) if hasattr(bounds, "lb") else bounds
    if not isinstance(ends, tuple) or len(ends) != 2 or isinstance(ends[0], tuple):
        raise InvalidError("bounds must be SciPy's Bounds, or a tuple (lower, upper)")
    least, most = (
        _each(none if end is None else end, n, "bounds")
        for end, none in zip(ends, (-np.inf, np.inf))
    )
    spins = np.full(n, kind != api.SG_PROBLEM_QUBO)
    terms = terms.in_spins() if kind == api.SG_PROBLEM_MAXCUT else terms
    program = Program(least, most, spins, *_rows(() if constraints is None else constraints, n))
    handle = terms._replace(program=program).instance(0, sense, 0)
    return Converted(handle, None if vector else base.labels, base.constant + terms.constant)


def convert_any(
    data: Any, problem: str | None, sense: int, constraints: Any, bounds: Any
) -> Converted:
    discrete = is_instance(data, "dimod", "DiscreteQuadraticModel")
    general = discrete or is_instance(data, "dimod", "ConstrainedQuadraticModel", "QuadraticModel")
    if constraints is None and bounds is None and not general:
        return convert(data, problem, sense)
    if not general:
        return _with_constraints(data, problem, sense, constraints, bounds)
    if constraints is not None or bounds is not None:
        raise InvalidError("this model of dimod states its own constraints and bounds")
    made = (_from_dqm if discrete else _from_cqm)(data, sense)
    if problem not in (None, own := api.sg_problem_name(api.sg_instance_problem(made.handle))):
        raise InvalidError(f"this model is problem={own!r}, not {problem!r}")
    return made
