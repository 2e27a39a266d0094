"""A problem that the library holds."""

from __future__ import annotations

import math
import os
import threading
from collections.abc import Hashable, Mapping
from contextlib import AbstractContextManager, nullcontext, suppress
from functools import cached_property, partial
from time import perf_counter
from typing import Any, Callable, Literal, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._checks import is_instance, real, reals, some
from ._constraints import convert_any
from ._convert import Converted, sense_number
from ._errors import Error, InvalidError, UnsupportedError
from ._library import api, find, make, plain, strings, to_dict
from ._mixture import mixture_text
from ._record import Record
from ._terms import Terms

Path = Union[str, "os.PathLike[str]"]
Problem = Literal["qubo", "ising", "maxcut"]
Solution = Union[NDArray[Any], dict[Any, int]]


def _sense_name(sense: int) -> str:
    return "maximize" if sense == api.SG_MAXIMIZE else "minimize"


class Model(Record):
    """A problem that is converted once, to be solved, scored or differentiated many times.

    `data` is one of these; `read` and `generate` make models too.

    - A square array, data frame or SciPy sparse matrix, with `problem`. For "qubo" the objective is
      x'Qx. For "ising" each pair counts once, from a symmetric or triangular matrix with the fields
      on its diagonal. For "maxcut" the entries are edge weights, likewise.
    - A dict keyed by tuples of labels, with `problem`. It is the sum of its terms, of any degree,
      so `(i, j)` and `(j, i)` both count. `(i,)` and `(i, i)` are linear, and `()` is a constant.
    - An undirected networkx graph, to be cut. An edge counts its `weight` or 1, and parallel edges
      add up.
    - One of dimod's models or polynomials: its energy, under its constraints and bounds.

    The keywords change the objective:

    - Cuts are maximised and the rest minimised, unless `maximize` or `minimize` is set.
    - `offset` adds a constant.
    - `constraints` is SciPy's `LinearConstraint`, or a list of them, on variables numbered from 0.
      `bounds`, a pair (lower, upper), turns the bits of a QUBO into integers. With either, `data`
      may be the vector of a linear objective.

    A model has these fields:

    - `problem` is its kind, `sense` is "minimize" or "maximize", and `variables` is N.
    - `labels` lists the variables in the order of every array, or is `None` if they have only
      numbers. A solution is a dict if there are labels. Saved solutions hold them as text.
    - `optimum` is the planted best objective, or `None`.
    - `terms` counts the terms. A random Hamiltonian has its `xi`, `field` and `seed` instead.
    - `constraints` counts the constraints, if it has any, and `constraint_labels` names them.
    - `seconds` is the time that making it took.
    """

    problem: str
    sense: str
    variables: int
    labels: list[Hashable] | None
    optimum: float | None
    constraint_labels: list[Hashable]
    _gradients: int  # that a lazy one was made for

    def __init__(
        self,
        data: Any,
        *,
        problem: Problem | None = None,
        maximize: bool = False,
        minimize: bool = False,
        offset: float = 0.0,
        constraints: Any = None,
        bounds: Any = None,
    ) -> None:
        began = perf_counter()
        if isinstance(data, (str, os.PathLike)):
            raise InvalidError("Model takes no file name; spinglass.read makes a model of a file")
        if not isinstance(data, Converted):
            data = convert_any(data, problem, sense_number(maximize, minimize), constraints, bounds)
        handle = self._handle = data.handle
        if constant := data.constant + real(offset, "offset"):
            api.sg_instance_add_constant(handle, constant)
        self._bits: bool = api.sg_instance_has_bits(handle)
        self._lock: AbstractContextManager[Any] = nullcontext()
        if api.sg_instance_lacks(handle, api.SG_FEATURE_THREADS):
            self._lock = threading.RLock()

        self.problem = api.sg_problem_name(api.sg_instance_problem(handle))
        self.sense = _sense_name(api.sg_instance_sense(handle))
        self._cases, self._digits = data.cases, api.sg_instance_variables(handle)
        self.variables = len(data.cases) if data.cases else api.sg_instance_value_count(handle)
        self.labels = data.labels
        if rows := api.sg_instance_constraints(handle):
            self.constraints: int = rows.count
            names = (plain(rows.names[k]) for k in range(rows.count))
            self.constraint_labels = data.constraint_labels or [
                name or k for k, name in enumerate(names)
            ]
        if data.labels is None and api.sg_instance_variable_name(handle, 0) is not None:
            name = partial(api.sg_instance_variable_name, handle)
            self.labels = list(map(name, range(self.variables)))
        self.optimum = plain(api.sg_instance_optimum(handle))
        self._regenerate: Callable[[], Model] | None = None
        if mixture := api.sg_instance_mixture(handle):
            self.xi: str = mixture_text(mixture)
            self.seed: int = api.sg_instance_seed(handle)
            self.field: float = api.sg_instance_field(handle)
            if api.sg_instance_distinct(handle):
                self.distinct = True
        else:
            self.terms: int = api.sg_instance_terms(handle)
        self.seconds = perf_counter() - began

    @cached_property
    def mean_field(self) -> Record:
        """Whether the large-N theory `applies`, and then the `predicted_objective` of message
        passing, which is no bound. Otherwise `obstacle` says why not.
        """
        figures = to_dict(api.sg_instance_predict(self._handle))
        obstacle, objective = figures.pop("obstacle"), figures.pop("objective")
        figures["row_norm_spread"] = figures.pop("row_spread")
        if not figures["degree"]:
            figures = {
                key: value if isinstance(value, bool) else None for key, value in figures.items()
            }
        return Record(
            applies=obstacle is None, obstacle=obstacle, predicted_objective=objective, **figures
        )

    @cached_property
    def _named_handle(self) -> Any:
        """For files, which know variables by the text of their labels."""
        labels = self.labels or []
        if self._cases:
            labels = [(v, case) for v, cases in zip(labels, self._cases) for case in range(cases)]
        numbered = labels == list(range(len(labels)))
        if not numbered and api.sg_instance_variable_name(self._handle, 0) is None:
            api.sg_instance_set_names(self._handle, strings(map(str, labels)))
        return self._handle

    def objective(self, solution: Any) -> Any:
        """The exact objective of a solution, or an array of them for several solutions.

        A solution is an array in the order of `labels`, a dict, a result, dimod's samples or a
        pandas series. Spins and bits are both taken, and the bit 1 is the spin +1.
        """
        return self._objective(self._spins(solution))

    def _objective(self, spins: NDArray[np.int8]) -> Any:
        objectives = np.empty(spins.shape[:-1] or 1)
        with self._lock:
            for k, row in enumerate(np.atleast_2d(spins)):
                api.sg_instance_objective(self._handle, row, objectives[k : k + 1])
        return float(objectives[0]) if spins.ndim == 1 else objectives

    def energy(self, x: ArrayLike) -> Any:
        """H(x) / N at any real point, or at each row of an array, in single precision.

        Larger is better. H is the objective less its mean over all solutions, negated if that is
        minimised; a random model's H is its objective. `x` is in the problem's own variables, so a
        QUBO takes its points in bits.
        """
        points = self._points(x)
        energies = np.empty(points.shape[:-1] or 1)
        with self._lock:
            api.sg_instance_gradient(self._handle, len(energies), points, energies, None)
        energies /= self.variables
        return float(energies[0]) if points.ndim == 1 else energies

    def gradient(self, x: ArrayLike) -> NDArray[np.float64]:
        """The gradient of H, which is N times that of `energy`, in the shape of `x`."""
        points = self._points(x)
        gradients = np.empty_like(points)
        with self._lock:
            api.sg_instance_gradient(
                self._handle, math.prod(points.shape[:-1]), points, None, gradients
            )
        return 2 * gradients if self._bits else gradients

    def penalty_form(self, penalty: float = 1.0) -> Model:
        """A model without constraints, whose samples `evaluate` and `compare` score on this one.

        `penalty` multiplies penalties that are large enough to keep the optimum feasible.
        """
        handle = api.sg_instance_penalty_form(self._handle, penalty)
        n, own = api.sg_instance_variables(handle), self._digits == self.variables
        first = list(self.labels or range(self._digits)) if own else []
        labels = [*first, *(("bit", k) for k in range(len(first), n))]
        form = Model(Converted(handle, None if self.labels is None else labels))
        vars(form)["notes"] = api.sg_instance_notes(handle).splitlines()
        return form

    @cached_property
    def _penalty_form(self) -> Model:
        return self.penalty_form()

    def write(self, path: Path, *, format: str | None = None) -> Record:
        """Saves the problem, or its penalty form, with the variables numbered in the order of
        `labels`.

        The `format` goes by the file's name unless it is given. The result has the `file`,
        `format`, `problem`, `sense` and `entries` that were written. The model's objective is
        `offset + factor *` that of the file.
        """
        report = make("sg_export_report")
        api.sg_instance_export(self._handle, find("format", format or "auto"), path, report)
        return Record(
            file=os.fspath(path),
            format=plain(api.sg_format_describe(report.format).name),
            problem=api.sg_problem_name(report.problem),
            sense=_sense_name(report.sense),
            entries=report.entries,
            offset=report.offset,
            factor=report.factor,
        )

    def to_dimod(self) -> Any:
        """Gives dimod's `BinaryQuadraticModel`, or its `BinaryPolynomial` if the degree is above 2.

        With constraints or integers it is a `ConstrainedQuadraticModel`. dimod minimises, so the
        energy is minus the objective of a model that is maximised.
        """
        sign = -1 if self.sense == "maximize" else 1
        labels = range(self.variables) if self.labels is None else self.labels
        if self._cases:
            raise UnsupportedError("a discrete model goes to dimod as its penalty_form()")
        if self.problem == "constrained":
            return Terms.of(self._handle).to_cqm(sign, labels, self.constraint_labels)
        return Terms.of(self._handle).to_dimod(self.problem, sign, labels)

    def __reduce__(self) -> tuple[Any, ...]:
        if reason := api.sg_instance_lacks(self._handle, api.SG_FEATURE_FIXED):
            raise UnsupportedError(f"the model cannot be copied or pickled: {reason}")
        if self._regenerate:
            return self._regenerate, ()
        kind = (api.sg_instance_problem(self._handle), api.sg_instance_sense(self._handle))
        optimum = api.sg_instance_optimum(self._handle)
        return (
            _rebuild,
            (Terms.of(self._handle), *kind, self.variables, optimum),
            {**self.to_dict(), "_cases": self._cases},
        )

    def _description(self, predicted: bool = False) -> Record:
        long = ("labels", "constraint_labels", "mean_field")
        values = {k: v for k, v in self.to_dict().items() if k not in long}
        return Record(**values, **({"mean_field": self.mean_field} if predicted else {}))

    def _array(self, values: Any, what: str) -> NDArray[np.float64]:
        """One value for each variable, or rows of them, from arrays or anything with labels."""
        values = self._unwrapped(values)
        if isinstance(values, Mapping):
            array = np.ascontiguousarray(reals(self._in_order(values, what), what).T)
        elif isinstance(values, (list, tuple)) and values and not np.isscalar(values[0]):
            rows = map(self._unwrapped, values)
            ordered = [self._in_order(r, what) if isinstance(r, Mapping) else r for r in rows]
            array = reals(ordered, what)
        else:
            array = reals(values, what)
        if array.ndim not in (1, 2) or array.shape[-1] != self.variables or not array.size:
            raise InvalidError(
                f"{what} needs {self.variables} values, or rows of as many, "
                f"and has the shape {array.shape}"
            )
        return array

    def _unwrapped(self, values: Any) -> Any:
        """A mapping for whatever has labels, which NumPy would drop or take for the values."""
        if isinstance(values, Record) and "solution" in values:
            return values["solution"]
        if isinstance(values, tuple) and hasattr(values, "sample"):  # a row of a sample set
            return values.sample
        if is_instance(values, "dimod", "SampleSet"):
            return dict(zip(values.variables, values.record.sample.T))
        if is_instance(values, "dimod.views.samples", "SamplesArray"):
            return list(values)
        if is_instance(values, "pandas", "Series", "DataFrame") and (
            self.labels is not None or set(values.keys()) == set(range(self.variables))
        ):
            return dict(values.items())
        return values

    def _in_order(self, values: Mapping[Any, Any], what: str) -> list[Any]:
        labels = range(self.variables) if self.labels is None else self.labels
        if missing := set(labels).difference(values):
            raise InvalidError(f"{what} has no value for {some(missing)}")
        if len(values) > len(labels):
            raise InvalidError(f"{what} has unknown variables: {some(set(values) - set(labels))}")
        return list(map(values.__getitem__, labels))

    def _points(self, x: ArrayLike) -> NDArray[np.float64]:
        points = self._array(x, "x")
        return 2 * points - 1 if self._bits else points

    def _spins(self, solutions: Any) -> NDArray[np.int8]:
        """As in a file, spins and bits are both taken, and the bit 1 is the spin +1."""
        if self.problem == "constrained":
            try:
                return self._encoded(self._array(solutions, "a solution"))
            except InvalidError:
                with suppress(Error):
                    return self._penalty_form._spins(solutions)[..., : self._digits].copy()
                raise
        values = self._array(solutions, "a solution")
        up, down, zero = (np.abs(values - value) <= 1e-6 for value in (1, -1, 0))
        if not np.all(np.all(up | down, axis=-1) | np.all(up | zero, axis=-1)):
            raise InvalidError("the values of a solution must be all -1 or 1, or all 0 or 1")
        return np.where(up, np.int8(1), np.int8(-1))

    def _encoded(self, values: NDArray[np.float64]) -> NDArray[np.int8]:
        if self._cases:
            if not np.all((values == np.rint(values)) & (values >= 0) & (values < self._cases)):
                raise InvalidError("each value must be one of its variable's cases, from 0")
            cases = np.concatenate(list(map(np.arange, self._cases)))
            return np.where(values.repeat(self._cases, -1) == cases, np.int8(1), np.int8(-1))
        spins = np.empty((*values.shape[:-1], self._digits), np.int8)
        for row, solution in zip(np.atleast_2d(values), np.atleast_2d(spins)):
            api.sg_solution_from_values(self._handle, row, solution)
        return spins

    def _own_values(self, spins: NDArray[np.int8]) -> NDArray[Any]:
        if self._cases:  # -1 unless just one case is chosen
            groups = np.split(spins > 0, np.cumsum(self._cases[:-1], dtype=int), -1)
            return np.stack([np.where(g.sum(-1) == 1, g.argmax(-1), -1) for g in groups], -1)
        if self.problem != "constrained":
            return (spins > 0).view(np.int8) if self._bits else spins
        values = np.empty((*spins.shape[:-1], self.variables), np.int64)
        for solution, row in zip(np.atleast_2d(spins), np.atleast_2d(values)):
            api.sg_solution_values(self._handle, solution, 0, self.variables, row)
        return values

    def _labelled(self, values: NDArray[Any]) -> Solution:
        return values if self.labels is None else dict(zip(self.labels, values.tolist()))


def _rebuild(terms: Terms, problem: int, sense: int, n: int, optimum: float) -> Model:
    model = Model(Converted(terms.instance(problem, sense, n), None, terms.constant))
    api.sg_instance_set_optimum(model._handle, optimum)
    return model
