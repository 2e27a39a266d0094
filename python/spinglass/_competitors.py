"""Functions and dimod samplers, as solvers that a comparison can call."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping
from typing import Any, Callable

import numpy as np

from ._checks import is_instance
from ._errors import InvalidError
from ._model import Model

Clock = Callable[[], float]
Run = Callable[[float, int], Any]
"""One run on a model that is already prepared, given the seconds and the seed."""


class _SamplerRun:
    """Gives the budget to a sampler that takes a time limit, and calls any other until it is up."""

    def __init__(
        self, sampler: Any, parameters: Mapping[str, Any], model: Model, clock: Clock
    ) -> None:
        import dimod

        native = model.problem == "constrained" and hasattr(sampler, "sample_cqm")
        if model.problem == "constrained" and not native:
            model = model._penalty_form
        problem = model.to_dimod()
        quadratic = isinstance(problem, dimod.BinaryQuadraticModel)
        if native:
            self._sample = sampler.sample_cqm
        elif quadratic and hasattr(sampler, "sample"):
            self._sample = sampler.sample
        elif hasattr(sampler, "sample_poly"):
            self._sample = sampler.sample_poly
            if quadratic:
                linear = {(label,): bias for label, bias in problem.linear.items()}
                terms = {**linear, **problem.quadratic, (): problem.offset}
                problem = dimod.BinaryPolynomial(terms, problem.vartype)
        else:
            raise InvalidError(
                "it takes only quadratic models: wrap it in dimod.HigherOrderComposite"
            )
        self._problem, self._given, self._clock = problem, parameters, clock
        self._free = set(getattr(sampler, "parameters", ())).difference(parameters)
        self._labels = range(model.variables) if model.labels is None else model.labels

    def __call__(self, seconds: float, seed: int) -> Any:
        began, searched, calls = self._clock(), 0.0, 0
        lowest, best = math.inf, None
        seeds = np.random.default_rng(seed)
        limits = {"time_limit": seconds, "timeout": max(1, round(1000 * seconds))}
        limit = next(({key: limits[key]} for key in limits if key in self._free), {})
        while True:
            chosen = {"seed": int(seeds.integers(2**31))} if "seed" in self._free else {}
            samples = self._sample(self._problem, **self._given, **limit, **chosen)
            searched += samples.info.get("timing", {}).get("sampling_ns", math.nan) * 1e-9
            feasible = samples.data_vectors.get("is_feasible", True)
            energies = np.where(feasible, samples.record.energy, math.inf)
            row = samples.record[energies.argmin()]
            if best is None or energies.min() < lowest:
                lowest, best = energies.min(), dict(zip(samples.variables, row.sample))
            calls += 1
            # The next call is made if at least half of it fits.
            if limit or (self._clock() - began) * (1 + 0.5 / calls) > seconds:
                return {label: best[label] for label in self._labels}, searched


def is_command(solver: Any) -> bool:
    return isinstance(solver, (str, os.PathLike))


def preparer(name: str, solver: Any, clock: Clock) -> Callable[[Model], Run]:
    """What readies the solver for a model. That is done once, and is not timed."""
    sampler, parameters = solver if isinstance(solver, tuple) else (solver, {})
    if is_instance(sampler, "dimod", "Sampler", "PolySampler") or hasattr(sampler, "sample_cqm"):
        return lambda model: _SamplerRun(sampler, parameters, model, clock)
    if hasattr(solver, "prepare"):
        prepare: Callable[[Model], Run] = solver.prepare
        return prepare
    if callable(solver) and not isinstance(solver, type):
        return lambda model: lambda seconds, seed: solver(model, seconds, seed)
    raise InvalidError(
        f"the solver {name!r} must be a dimod sampler, or a function of (model, seconds, seed), "
        f"not {solver!r}"
    )


def split_answer(answer: Any) -> tuple[Any, float]:
    """The solution and the search time, which is NaN if the solver gave a solution alone."""
    if isinstance(answer, tuple) and len(answer) == 2 and not np.isscalar(answer[0]):
        return answer[0], float(answer[1])
    return answer, math.nan
