"""Makes instances from arrays, dicts, graphs and dimod's models, with no loop over their terms."""

from __future__ import annotations

import sys
from collections.abc import Collection, Hashable, Iterable, Mapping
from contextlib import suppress
from itertools import chain, count
from operator import itemgetter
from typing import Any, Callable, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._checks import choose, is_instance, reals
from ._errors import InvalidError
from ._library import api, sizes
from ._terms import Terms

_PROBLEMS = {
    "qubo": api.SG_PROBLEM_QUBO,
    "ising": api.SG_PROBLEM_ISING,
    "maxcut": api.SG_PROBLEM_MAXCUT,
}


class Converted(NamedTuple):
    """An instance of the library, with what only Python knows of it and a constant still to add."""

    handle: Any
    labels: list[Hashable] | None = None
    constant: float = 0.0
    constraint_labels: list[Hashable] | None = None
    cases: list[int] | None = None  # of each variable of a discrete model, which has a bit for each


def problem_number(problem: str | None, what: str = "") -> int:
    if problem is None:
        raise InvalidError(
            f'{what} does not say what it means: give problem="qubo", "ising" or "maxcut"'
        )
    return choose("problem", problem, _PROBLEMS)


def sense_number(maximize: bool, minimize: bool) -> int:
    if maximize and minimize:
        raise InvalidError("maximize cannot be combined with minimize")
    return int(api.SG_MAXIMIZE if maximize else api.SG_MINIMIZE if minimize else 0)


def _weights(values: Any, term: Callable[[int], Any]) -> NDArray[np.float64]:
    """One finite number for each term. The library would name a term by a number of its own."""
    weights = reals(values, "the weights")
    if weights.ndim != 1:
        raise InvalidError(f"each weight must be one number, unlike that of {term(0)!r}")
    if not (finite := np.isfinite(weights)).all():
        raise InvalidError(f"the weight of {term(int(finite.argmin()))!r} is not a finite number")
    return weights


def _from_entries(problem: int, sense: int, n: int, rows: Any, columns: Any, weights: Any) -> Any:
    return api.sg_instance_from_entries(
        problem, sense, n, len(weights), sizes(rows), sizes(columns), weights
    )


def _check_square(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InvalidError(f"a matrix must be square, and this one has the shape {shape}")


def _from_matrix(data: Any, problem: int, sense: int) -> Converted:
    labels = None
    if is_instance(data, "pandas", "DataFrame"):
        labels = list(data.index)
        if not len(labels) == len(set(labels)) == data.shape[1] or set(labels) != set(data.columns):
            raise InvalidError("the rows and columns of a data frame must have the same labels")
        data = data.loc[:, labels]
    matrix = reals(data, "the entries of a matrix")
    _check_square(matrix.shape)
    return Converted(api.sg_instance_from_matrix(problem, sense, len(matrix), matrix), labels)


def _from_sparse(data: Any, problem: int, sense: int) -> Converted:
    _check_square(data.shape)
    matrix = data.tocoo(copy=data.dtype != np.float64)
    if data.dtype != np.float64:  # SciPy merges repeats in their own type, so Booleans by OR
        matrix.sum_duplicates()
    weights = reals(matrix.data, "the entries of a matrix")
    entries = (len(weights), sizes(matrix.row), sizes(matrix.col), weights)
    return Converted(api.sg_instance_from_sparse_matrix(problem, sense, data.shape[0], *entries))


def in_order(labels: Iterable[Hashable]) -> list[Hashable]:
    """Sorted if they can be, so that the order in which terms were given changes no result."""
    distinct: list[Any] = list(dict.fromkeys(labels))
    try:
        return sorted(distinct)
    except TypeError:
        return distinct


def _indices(labels: list[Hashable], occurrences: Iterable[Hashable]) -> NDArray[np.uintp]:
    return np.fromiter(map(dict(zip(labels, count())).__getitem__, occurrences), np.uintp)


def _numbered(occurrences: list[Any]) -> tuple[list[Hashable], NDArray[Any]]:
    """The distinct labels in order, and the place among them of each occurrence."""
    if set(map(type, occurrences)) == {int}:  # sorting an array is several times as fast as hashing
        with suppress(OverflowError):
            distinct, places = np.unique(np.array(occurrences, np.int64), return_inverse=True)
            return distinct.tolist(), places
    labels = in_order(occurrences)
    return labels, _indices(labels, occurrences)


def _from_dict(data: Mapping[Any, Any], problem: int, sense: int) -> Converted:
    keys: Collection[Any] = data.keys()
    if not all(issubclass(kind, (tuple, frozenset)) for kind in set(map(type, keys))):
        keys = [key if isinstance(key, (tuple, frozenset)) else (key,) for key in keys]
    weights = _weights(list(data.values()), lambda k: list(data)[k])
    degrees = np.fromiter(map(len, keys), np.intp, len(keys))
    labels, indices = _numbered(list(chain.from_iterable(keys)))
    constant = float(weights[degrees == 0].sum())
    weights, degrees = weights[degrees > 0], degrees[degrees > 0]
    if problem == api.SG_PROBLEM_MAXCUT and np.any(degrees != 2):
        raise InvalidError("each key of a max-cut problem must be a pair of nodes")
    # The key (i, i) is a linear term, whatever else the dict holds.
    ends = np.cumsum(degrees)
    if problem != api.SG_PROBLEM_MAXCUT:
        diagonal = (degrees == 2) & (indices[ends - degrees] == indices[ends - 1])
        indices, degrees = np.delete(indices, ends[diagonal] - 1), degrees - diagonal
    terms = Terms(degrees, indices, weights, constant)
    return Converted(terms.instance(problem, sense, len(labels)), labels, constant)


def _from_graph(graph: Any, problem: int, sense: int) -> Converted:
    if graph.is_directed():
        raise InvalidError("the graph is directed: make it undirected, as with to_undirected()")
    nodes = () if problem == api.SG_PROBLEM_MAXCUT else graph.nodes(data=True)
    attributes = map(itemgetter(-1), chain(nodes, graph.edges(data=True)))
    if "bias" in chain.from_iterable(attributes):
        raise InvalidError(
            "the graph has dimod's attribute 'bias', but only the 'weight' of edges is read: "
            "convert it with dimod.from_networkx_graph"
        )
    labels = in_order(graph)
    edges = list(graph.edges(data="weight", default=1))
    rows, columns = (_indices(labels, map(itemgetter(end), edges)) for end in (0, 1))
    weights = _weights(list(map(itemgetter(2), edges)), lambda k: edges[k][:2])
    return Converted(_from_entries(problem, sense, len(labels), rows, columns, weights), labels)


def _dimod_problem(vartype: Any, problem: str | None) -> int:
    own = "ising" if vartype.name == "SPIN" else "qubo"
    if problem not in (None, own):
        raise InvalidError(f"a {vartype.name} model is problem={own!r}, not {problem!r}")
    return problem_number(own)


def _from_bqm(bqm: Any, problem: str | None, sense: int) -> Converted:
    linear, (rows, columns, weights), constant, labels = bqm.to_numpy_vectors(return_labels=True)
    own = np.arange(len(linear))
    rows, columns, weights = map(np.concatenate, ((own, rows), (own, columns), (linear, weights)))
    weights = _weights(weights, lambda k: (labels[rows[k]], labels[columns[k]]))
    kind = _dimod_problem(bqm.vartype, problem)
    handle = _from_entries(kind, sense, len(own), rows, columns, weights)
    return Converted(handle, list(labels), float(constant))


def convert(data: Any, problem: str | None, sense: int) -> Converted:
    if is_instance(data, "dimod", "BinaryQuadraticModel"):
        return _from_bqm(data, problem, sense)
    if is_instance(data, "dimod", "BinaryPolynomial"):
        return _from_dict(data, _dimod_problem(data.vartype, problem), sense)
    if is_instance(data, "networkx", "Graph"):
        return _from_graph(data, problem_number(problem or "maxcut"), sense)
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(data):
        return _from_sparse(data, problem_number(problem, "a matrix"), sense)
    if isinstance(data, Mapping):
        return _from_dict(data, problem_number(problem, "a dict"), sense)
    if not hasattr(data, "__array__") and not isinstance(data, (list, tuple)):
        raise InvalidError(
            "a Model is made from a matrix, a dict, a networkx graph or one of dimod's models, "
            f"not from a {type(data).__name__}; see also read and generate"
        )
    return _from_matrix(data, problem_number(problem, "a matrix"), sense)
