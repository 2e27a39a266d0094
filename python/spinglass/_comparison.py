"""A comparison in the library, and its result."""

from __future__ import annotations

import html
import math
from copy import copy
from functools import cache, partial
from importlib import import_module
from time import perf_counter, process_time
from typing import Any, Callable, NamedTuple

import numpy as np

from ._callbacks import Callbacks
from ._checks import is_instance
from ._competitors import Run, is_command, preparer, split_answer
from ._errors import Error
from ._library import api, ffi, listed, make, to_dict
from ._model import Model
from ._record import Record
from ._solutions import best_row, read_solutions
from ._sources import load
from ._study import NUMBERS
from ._terms import Terms


class Comparison(Record):
    """The result of `compare`, with the keys of `spinglass compare --json`. It prints as a table.

    - `rows` has a dict for each problem, solver and budget, and suits `pandas.DataFrame`. Its
      `shortfall` is the best known energy per spin less the solver's, and its `tts99` the seconds
      in which repeated runs reach the target with probability 0.99.
    - `best_budgets` has the rows with each solver's least `tts99`.
    - `fits` tells how that grows with the size, as `prefactor` 10^(`exponent` N).
    - `targets` has each instance's target, and where it comes from.
    - `warnings` lists what to act on. Each is also given as a `ResultWarning`.
    - `instances` describes the problems. `instance` is the first, and `gradient_seconds` the time
      of one gradient of it.
    """

    rows: list[dict[str, Any]]
    best_budgets: list[dict[str, Any]]
    fits: list[dict[str, Any]]
    targets: list[dict[str, Any]]
    warnings: list[str]
    gradient_seconds: float
    instance: Record
    instances: list[Record]

    _text = ""

    def __repr__(self) -> str:
        return self._text.strip()

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(repr(self))}</pre>"


class Ensemble(NamedTuple):
    """The random model that `source` names, or else what `function` makes of (n, seed)."""

    source: dict[str, Any]
    function: Callable[[int, int], Any] | None

    def model(self, n: int, seed: int) -> Model:
        if self.function:
            return load(self.function(n, seed), seed, self.source)
        return load(None, seed, {**self.source, "n": n})

    def name(self, first: Model) -> str:
        if self.function:
            return str(getattr(self.function, "__name__", "function"))
        given = {key: value for key, value in self.source.items() if value is not None}
        name = given.pop("family", None) or f"xi = {first.xi}"
        return name + "".join(
            f", {k} = {v:g}" for k, v in given.items() if k not in ("model", "xi", "graph")
        )


def counted_samples(model: Model, samples: Any, bit_order: str | None) -> tuple[Any, Any]:
    labels = model.labels or range(model.variables)
    spins_only = model.problem == "ising" and is_instance(samples, "dimod", "SampleSet")
    if spins_only and len(samples.variables) < len(labels):
        # A device returns nothing for variables without terms, such as Pegasus's gaps.
        terms = Terms.of(model._handle)
        used = set(terms.indices[np.repeat(terms.weights != 0, terms.degrees)].tolist())
        idle = {q: 1 for i, q in enumerate(labels) if i not in used and q not in samples.variables}
        samples = import_module("dimod").append_variables(samples, idle) if idle else samples
    return read_solutions(model, samples, bit_order=bit_order)[:2]


class Setup:
    """A comparison in the library, and the Python that it calls back."""

    def __init__(self, options: Any, callbacks: Callbacks) -> None:
        self.handle = api.sg_comparison_create(options)
        self._callbacks = callbacks
        self._clock = process_time if options.cpu_time else perf_counter
        self._models: dict[Any, Model] = {}
        self._drawn: Callable[[], Model]
        self._instances: list[Record] = []

    def add_solver(self, name: str, solver: Any) -> None:
        if is_command(solver):
            api.sg_comparison_add_program(self.handle, name, solver)
            return
        prepare = preparer(name, solver, self._clock)
        ready: dict[Model, Run] = {}

        def call_solver(call: Any, _: object, error: Any) -> int:
            model = self._models.get(call.instance) or self._drawn()
            try:
                if model not in ready:
                    ready.clear()
                    ready[model] = prepare(model)
                began = self._clock()
                answer = ready[model](call.budget, call.seed)
                call.seconds = self._clock() - began
                solutions, call.search_seconds = split_answer(answer)
                spins = np.atleast_2d(model._spins(solutions))
                best = spins[best_row(model, spins, model._objective(spins))]
                ffi.memmove(call.solution, best, best.nbytes)
                return int(api.SG_OK)
            except Exception as exception:
                reason = " ".join(f"{type(exception).__name__}: {exception}".split())
                error.message = reason[:200].encode(errors="replace").replace(b"\0", b"")
                error.status = api.SG_INVALID
                return int(api.SG_INVALID)

        callback = self._callbacks.wrap("sg_solver_fn", call_solver, api.SG_CANCELLED)
        api.sg_comparison_add_solver(self.handle, name, callback, None)

    def _add(self, model: Model, **problem: Any) -> None:
        self._instances.append(model._description())
        problem.update(instance=model._handle, file=getattr(model, "file", None))
        api.sg_comparison_add_problem(self.handle, make("sg_compare_problem", **problem))

    def add_model(self, model: Model, target: float) -> None:
        self._models[model._handle] = model
        self._add(model, target=target)

    def add_study_row(self, row: dict[str, Any], model: Model, bit_order: str | None) -> None:
        if model._handle not in self._models:
            self._models[model._handle] = model
            self._instances.append(model._description())
        spins, counts = np.empty(0, np.int8), None
        if row["samples"] is not None:
            labelled = is_instance(row["samples"], "dimod", "SampleSet")
            spins, counts = counted_samples(model, row["samples"], None if labelled else bit_order)
        cells = {key: math.nan if row[key] is None else row[key] for key in NUMBERS}
        cells.update(
            {key: None if row[key] is None else str(row[key]) for key in ("solver", "setting")}
        )
        stated = make("sg_study_row", instance=getattr(model, "file", None), **cells)
        api.sg_comparison_add_study_row(
            self.handle, stated, model._handle, len(spins), spins if len(spins) else None, counts
        )

    def add_ensemble(self, ensemble: Ensemble, n: int, first: Model, target: float) -> None:
        def draw(size: int, seed: int, _: object, instance: Any, __: object) -> int:
            # The library frees its instance, while a solver may keep its model: so there are two.
            self._drawn = cache(partial(ensemble.model, size, seed))
            second = copy(self._drawn()) if ensemble.function else ensemble.model(size, seed)
            instance[0] = second._handle
            ffi.gc(second._handle, None)  # Python no longer frees it
            return int(api.SG_OK)

        callback = self._callbacks.wrap("sg_generator_fn", draw, api.SG_CANCELLED)
        self._add(first, name=ensemble.name(first), size=n, generator=callback, target=target)

    def run(self) -> Comparison:
        try:
            api.sg_comparison_run(self.handle)
        except Error:
            if api.sg_comparison_csv(self.handle):
                self._callbacks.result = self._summary()
            raise
        return self._summary()

    def _summary(self) -> Comparison:
        """It has no rows after a shard, or if the run ended too soon."""
        rows = list(map(to_dict, listed(api.sg_comparison_row_at, self.handle)))
        return Comparison(
            instance=self._instances[0],
            instances=self._instances,
            gradient_seconds=rows[0]["gradient_seconds"] if rows else None,
            rows=rows,
            best_budgets=[row for row in rows if row["best_budget"]],
            fits=list(map(to_dict, listed(api.sg_comparison_fit_at, self.handle))),
            targets=list(map(to_dict, listed(api.sg_comparison_target_at, self.handle))),
            warnings=list(listed(api.sg_comparison_warning_at, self.handle)),
            _text=api.sg_comparison_text(self.handle) or "",
        )
