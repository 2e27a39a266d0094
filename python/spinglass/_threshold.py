"""Mean-field models at N = infinity."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Sequence
from decimal import ROUND_UP, Context
from typing import Any, Literal, NamedTuple, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._callbacks import Callbacks, ProgressOption
from ._checks import choose, real, whole
from ._errors import InvalidError, warn
from ._library import api, exception, make, plain, respelled, to_array, using_threads
from ._mixture import mixture_text
from ._model import Path
from ._record import Record, show

Verdict = Union[bool, Literal["undecided"]]


class StepFunction(NamedTuple):
    """A step function gamma, which is `heights[i]` from `breaks[i]` to `breaks[i + 1]`.

    The breaks rise from 0 to 1. Call it on one or many times t for its values.
    """

    breaks: NDArray[np.float64]
    heights: NDArray[np.float64]

    def __call__(self, t: ArrayLike) -> NDArray[np.float64]:
        return self.heights[np.searchsorted(self.breaks[1:-1], t, side="right")]

    def __repr__(self) -> str:
        return f"<step function of {len(self.heights)} steps>"


class Threshold(Record):
    """The result of `threshold`, with the keys of `spinglass threshold --json`.

    Values are per spin, and each has an absolute error under its name with `_error`. Which there
    are depends on what was asked. These are the main ones, and printing it gives the meaning of
    all.

    - `xi` is the mixture, and `converged` says that the tolerance was met.
    - `e_alg` is the energy that message passing reaches, and `e_opt` that of the ground state.
    - `free_energy` is log Z / (beta N). It comes with `energy`, `entropy`, the largest overlap
      `q_ea`, and the `overlap_distribution` as rows of an overlap and its weight.
    - `overlap_gap` is `True`, `False` or "undecided", and `gaps` has a row for each interval of
      overlaps that do not occur.
    - `gamma_alg` and `gamma_opt` are the minimisers, each a `StepFunction` or `None`.
    - `T_AT`, `T_dynamic`, `T_static` and `T_Gardner` are the transition temperatures.
    - `share_bound` is the bound at finite degree, and `basis` says whether it is a theorem.
    - `sweep`, `values` and `results` are only in a `Sweep`.
    """

    xi: str
    converged: bool
    e_alg: float
    e_alg_error: float
    e_opt: float
    e_opt_error: float
    free_energy: float
    free_energy_error: float
    share_bound: float
    share_bound_error: float
    overlap_gap: Verdict
    gaps: NDArray[np.float64]
    gamma_alg: StepFunction | None
    gamma_opt: StepFunction | None
    sweep: str | list[str]
    values: NDArray[np.float64]
    results: list[Threshold]
    _meanings: dict[str, str]
    _on_grid: tuple[str, ...] = ()

    def _cells(self, key: str, value: Any, error: Any) -> tuple[str, str]:
        if key in self._on_grid and error is not None:
            # Rounded up, as it is a bound.
            bound = Context(2, ROUND_UP).create_decimal(error)
            return f"{value:.9g}", f"P on these steps: at most {bound:.1e} above the true value"
        return _with_error(value, error), self._meanings.get(key, "")

    def _rows(self) -> list[tuple[str, ...]]:
        values = self.to_dict()
        return [
            (key, *self._cells(key, value, values.get(key + "_error")))
            for key, value in values.items()
            if (value is not None or key + "_note" in values)
            and not key.endswith(("_error", "_note", "_exists"))
        ]


class Sweep(Threshold):
    """The result of `threshold` with a `sweep`.

    It has a `Threshold` in `results` for each of the `values` of what `sweep` names, which in a
    grid are pairs. Each of their numbers, such as `e_alg`, is also here as an array, with NaN for
    no value. `converged` says that all of them did.
    """

    def _rows(self) -> list[tuple[str, ...]]:
        first = self.results[0].to_dict()
        keys = [k for k in first if k + "_error" in first and not isinstance(first[k], np.ndarray)]
        return [(", ".join(np.ravel(self.sweep)), *keys)] + [
            (show(value), *(_with_error(each[key], each[key + "_error"]) for key in keys))
            for value, each in zip(self.values, self.results)
        ]


def _with_error(value: Any, error: Any) -> str:
    """The digits that are known, with an error that also covers their rounding."""
    if isinstance(value, np.ndarray) and len(value) < 5:
        return ", ".join(f"[{start:.4g}, {end:.4g}]" for start, end in value) or "none"
    if value is None or not isinstance(error, float) or error == 0:
        return show(value)
    places = -math.floor(math.log10(error))
    rounded = round(value, places)
    units = math.ceil((error + abs(value - rounded)) * 10.0**places)
    return f"{rounded:.{max(places, 0)}f} +- {units / 10.0**places:.2g}"


def _step_function(gamma: Any) -> StepFunction | None:
    if not gamma.steps:
        return None
    return StepFunction(
        to_array(gamma.breaks, gamma.steps + 1), to_array(gamma.heights, gamma.steps)
    )


def _result(keys: dict[str, Any], report: Any) -> Threshold:
    """The JSON of a report, with its minimisers."""
    entries = report.entries[0 : report.entry_count]
    more: dict[str, Any] = {
        key: np.array(value, float).reshape(
            -1 if re.fullmatch("overlap_.*_error", key) else (-1, 2)
        )
        for key, value in keys.items()
        if isinstance(value, list)
    }
    solved = report.result or report.spherical
    for name in ("gamma_alg", "gamma_opt"):
        more[name] = _step_function(getattr(solved, name)) if solved else None
    if report.spherical:
        more["l_opt"] = plain(report.spherical.l_opt)
    return Threshold(
        **{**keys, **more},
        _meanings={plain(entry.key): plain(entry.meaning) or "" for entry in entries},
        _on_grid=tuple(plain(each.key) for each in entries if each.kind == api.SG_ENTRY_ON_GRID),
    )


def _sweep(found: dict[str, Any], reports: Any) -> Sweep:
    results = list(map(_result, found["results"], reports))
    columns = {
        key: np.array([each.get(key) for each in found["results"]], float)
        for key in found["results"][0]
        if all(each.get(key) is None or type(each[key]) is float for each in found["results"])
    }
    converged = all(each.converged for each in results)
    values = np.array(found["values"], float)
    return Sweep(
        sweep=found["sweep"], values=values, results=results, converged=converged, **columns
    )


def threshold(
    model: str | None = None,
    *,
    xi: str | None = None,
    tol: float | None = None,
    beta: float = math.inf,
    field: float = 0.0,
    transitions: bool = False,
    spherical: bool = False,
    mu: float | None = None,
    rsb: int | None = None,
    degree: float | None = None,
    erdos_renyi: bool = False,
    steps: int | None = None,
    method: Literal["default", "paper"] = "default",
    gradient_tol: float | None = None,
    certify: bool = False,
    certificate: Path | None = None,
    gamma: Path | None = None,
    sweep: str | Sequence[str] | None = None,
    output: Path | None = None,
    plot: Path | None = None,
    threads: int | None = None,
    progress: ProgressOption = None,
) -> Threshold:
    """Solves a mean-field model at N = infinity: by default, for its algorithmic threshold and its
    ground state energy.

    The model:

    - `model` is "sk", "P-spin", "K-sat", "K-xor", "maxcut" or "predicate:TABLE". Or `xi` is a
      mixture such as "x^3/2 + x^4/2", with E[H(s) H(s')] = N xi(s.s' / N).
    - `field` is a uniform field, and `spherical` puts the spins on the sphere.

    What to compute:

    - A finite inverse temperature `beta` gives the free energy and the overlaps.
    - `transitions` gives the transition temperatures.
    - `mu`, with `spherical`, also describes the states with gamma(0) = `mu`.
    - `degree`, for "maxcut" and "K-xor", gives an upper bound on the share of the equations that
      hold when each variable is in so many. With `erdos_renyi` that is the mean of Poisson degrees.
    - `certify` also proves bounds, and `certificate` is a file that saves that proof for `check`.
    - A `sweep`, such as "beta=1:3:9", or a pair of them for a grid, gives a `Sweep`.

    How:

    - `tol` is the largest absolute error, by default 1e-8. If it is not met there is a
      `ResultWarning`, and the values hold to their larger errors.
    - `rsb` keeps gamma to so many steps of replica symmetry breaking, and `steps` to so many
      uniform steps.
    - `method="paper"` takes the projected gradient descent of El Alaoui and Montanari, which stops
      at a gradient of norm `gradient_tol`, by default 3e-5.

    `gamma` names a CSV file for the minimisers, and `output` one for a sweep's table. `plot` names
    a figure of either, and needs gnuplot.
    """
    given = {key: value for key, value in locals().items() if key not in ("progress", "threads")}
    sweeps = [] if sweep is None else [sweep] if isinstance(sweep, str) else list(sweep)
    if len(sweeps) > 2:
        raise InvalidError("sweep can hold two sweeps, and no more")
    with using_threads(threads), Callbacks(progress) as callbacks:
        options = make(
            "sg_report_options",
            spherical=spherical,
            transitions=transitions,
            paper=choose("method", method, {"default": False, "paper": True}),
            certify=certify,
            beta=real(beta, "beta"),
            field=real(field, "field"),
            mu=None if mu is None else real(mu, "mu"),
            degree=None if degree is None else real(degree, "degree"),
            erdos_renyi=erdos_renyi,
            steps=None if steps is None else whole(steps, "steps", 1),
            rsb=None if rsb is None else min(whole(rsb, "rsb"), 2**31 - 1),
            tolerance=None if tol is None else real(tol, "tol"),
            gradient_tolerance=None if gradient_tol is None else real(gradient_tol, "gradient_tol"),
            progress=callbacks.progress(),
        )
        call = ", ".join(f"{key}={value!r}" for key, value in given.items() if value)
        texts = ("model", "xi", "gamma", "output", "plot", "certificate")
        task = make(
            "sg_threshold_task",
            **{key: given[key] for key in texts},
            **dict(zip(("sweep", "second_sweep"), sweeps)),
            options=options,
            command=f"spinglass.threshold({call})",
        )
        found = api.sg_threshold_task_run(task)
    if found.shortfall.status and not found.only_unconverged:
        raise exception(found.shortfall)
    keys, reports = json.loads(plain(found.json)), found.reports[0 : found.count]
    result = _sweep(keys, reports) if sweeps else _result(keys, reports[0])
    if not result.converged:
        warn(respelled(plain(found.shortfall.message)))
    return result


def check(
    certificate: Path, *, threads: int | None = None, progress: ProgressOption = None
) -> Record:
    """Proves the bounds in the file `certificate` anew, or raises `InvalidError`.

    The result names the model, and has the proved `e_alg_certified_lower` and
    `e_alg_certified_upper`, and the same for `e_opt`, or at finite degree for `share_bound`.
    """
    with using_threads(threads), Callbacks(progress) as callbacks:
        proved = api.sg_certificate_check(certificate, callbacks.progress(), None)
    if proved.degree:
        return Record(
            problem=plain(proved.problem),
            degree=proved.degree,
            steps_used=proved.rsb,
            share_bound_certified_lower=proved.share_bound_lower,
            share_bound_certified_upper=proved.share_bound_upper,
            basis="theorem" if proved.theorem else "prediction",
            source=plain(proved.source),
        )
    return Record(
        xi=mixture_text(proved.mixture),
        spins="spherical" if proved.spherical else "ising",
        field=proved.field,
        e_alg_certified_lower=proved.e_alg_lower,
        e_alg_certified_upper=proved.e_alg_upper,
        e_opt_certified_lower=proved.e_opt_lower,
        e_opt_certified_upper=proved.e_opt_upper,
    )
