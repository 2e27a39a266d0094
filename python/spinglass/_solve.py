"""Searching for solutions, and scoring them."""

from __future__ import annotations

import io
import json
import math
import os
import re
import threading
import warnings
import weakref
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._callbacks import Callbacks, ProgressOption
from ._convert import Converted, is_instance, reals
from ._errors import Error, InvalidError, NotConvergedError, ResultWarning, TooLargeError
from ._library import (
    api,
    assign,
    choose,
    chosen_seed,
    ffi,
    find,
    listed,
    make,
    plain,
    positive,
    real,
    respelled,
    settings,
    to_array,
    to_dict,
    using_threads,
    whole,
)
from ._model import Model, Path, Solution
from ._record import Record
from ._sample import beta_fit
from ._sources import load

_LEAST_LAZY_STEPS = 10
_OUTCOMES = {
    api.SG_OUTCOME_FINISHED: "finished",
    api.SG_OUTCOME_TARGET: "target",
    api.SG_OUTCOME_OPTIMAL: "optimal",
    api.SG_OUTCOME_CANCELLED: "interrupted",
    api.SG_OUTCOME_TIMED_OUT: "finished",
    api.SG_OUTCOME_INFEASIBLE: "infeasible",
}


class Result(Record):
    """The result of `solve`, with the keys of `spinglass solve --json`.

    - `solution` is a dict if the variables have labels, which `names` then lists, and else an
      array.
    - `objective` is its value, in the problem's own units and sense. `energy` is the same per spin,
      as `Model.energy` has it. `objectives` and `energies` have one for each start.
    - `outcome` is "finished", "target", "optimal", "interrupted" or "infeasible".
    - `optimal` says that the solution is proved best. No solution betters `bound`, and `gap` is the
      objective's distance from it. Both are `None` where no bound is known.
    - `timed_out` says that `time` ended the search before the steps, starts or enumeration did.
    - `seconds` is the time of solving, and `seconds_to_best` when the solution was first met.
    - `method`, `seed`, `starts` and `steps` tell what ran, and `choice` what "auto" chose and why.
    - `instance` describes the problem.

    Other fields come only where they apply:

    - `target_reached`, with a target.
    - `samples`, with that keyword: a row for each start, in the order of `names`.
    - `kept_solutions` and `kept_objectives`, with `keep`. `kept_optimal` says that no solution
      outside the list beats one within it. With that proof, `ground_states` is the number of optima
      and `log_ground_states` its natural logarithm.
    - `feasible`, with the list of `violated_constraints` or the number of `broken_hard_clauses`.
    - From "iamp": the `overlaps` between the solutions after `branch_at`, and the `resumed_steps`
      of a `checkpoint`. With `beta` it gives the `magnetisations` at the final time `q`, with their
      `tap_free_energy` per spin and their `tap_residual`.
    """

    objective: float
    energy: float
    solution: Solution
    outcome: str
    optimal: bool
    bound: float | None
    gap: float | None
    timed_out: bool
    method: str
    seed: int
    starts: int
    steps: int
    seconds: float
    seconds_to_best: float
    objectives: NDArray[np.float64]
    energies: NDArray[np.float64]
    samples: NDArray[Any]
    kept_solutions: NDArray[Any]
    kept_objectives: NDArray[np.float64]
    kept_optimal: bool
    ground_states: float | None
    log_ground_states: float | None
    feasible: bool
    violated_constraints: list[dict[str, Any]]
    names: list[Any]
    instance: Record


class Evaluation(Record):
    """The result of `evaluate`, with the keys of `spinglass evaluate --json`.

    - `objectives` has the objective of each solution. `best_sample` is the place, from 0, of the
      best of those that break the fewest constraints or hard clauses.
    - `solution`, `objective`, `energy`, `feasible`, `names` and `instance` are as in a `Result`,
      for that one. `violations` counts the constraints that each solution violates.
    - `solution_layout`, `solution_values` and `solution_notes` say how a file was understood.
    - With `fit_beta`: `beta` and `beta_error`; whether the solutions are `thermal`, or `None` if
      that is open, and the `thermal_reason`. `p_shape`, `p_bias` and `p_mean` are the p-values that
      one beta fits all samples, that no variable is biased, and that their `mean_objective` is the
      `thermal_mean_objective`.
    """

    objective: float
    energy: float
    solution: Solution
    objectives: NDArray[np.float64]
    best_sample: int
    instance: Record


def _parameter(parameter: Any) -> Record:
    return Record(**{**to_dict(parameter), "defaults": list(parameter.defaults)})


def methods() -> dict[str, Record]:
    """The methods of `solve`, by name.

    Each has a `summary`, what its `step` is, and the `parameters` that `set` takes, with their
    `defaults` and their range from `least` to `most`.
    """
    return {
        plain(info.name): Record(
            **to_dict(info),
            parameters={plain(p.name): _parameter(p) for p in listed(api.sg_method_parameter, k)},
        )
        for k, info in enumerate(listed(api.sg_method_describe))
    }


class Solutions(NamedTuple):
    """Rows of spins, how often each was seen, and the JSON keys that tell how a file was read."""

    spins: NDArray[np.int8]
    occurrences: NDArray[Any] | int
    reading: dict[str, Any]


_BIT_ORDERS = {"left": api.SG_BIT_ORDER_LEFT, "qiskit": api.SG_BIT_ORDER_QISKIT}


def _bit_strings(model: Model, given: Any) -> bytes | None:
    """Counts of strings such as {"0110": 41}, or a list of them, as the JSON of a file."""
    if is_instance(given, "pandas", "Series"):
        given = given.tolist() if given.dtype.kind == "O" else given.to_dict()
    elif isinstance(given, np.ndarray) and given.dtype.kind in "UO":
        given = given.tolist()
    first = next(iter(given), None) if isinstance(given, (Mapping, list, tuple)) else None
    is_bits = isinstance(first, str) and re.fullmatch(r"(0b)?[01 ]+|0x[0-9a-fA-F]+", first)
    if not is_bits or first in (model.labels or ()):
        return None
    shots = dict(given) if isinstance(given, Mapping) else given
    return json.dumps(shots, default=float).encode()


def _rows(model: Model, samples: Any) -> Solutions:
    values = to_array(samples.solutions, samples.count, samples.variables)
    reading = {}
    if samples.widened:
        handle, samples.widened = samples.widened, ffi.NULL
        reading["widened"] = Model(Converted(handle, model.labels, 0, model.constraint_labels))
    occurrences = to_array(samples.occurrences, samples.count).astype(np.intp)
    return Solutions(np.where(values > 0, np.int8(1), np.int8(-1)), occurrences, reading)


def _beyond_bounds(model: Model, given: Any, options: Any) -> Solutions:
    """Only the library's reader takes integers beyond their implied bounds."""
    file = io.BytesIO()
    np.save(file, np.atleast_2d(model._array(given, "a solution")))
    options.bytes = buffer = ffi.from_buffer(file.getvalue())
    options.length = len(buffer)
    samples = api.sg_samples_read_with(model._handle, "the solutions", options)
    try:
        return _rows(model, samples)
    finally:
        api.sg_samples_free(samples)


def read_solutions(
    model: Model,
    given: Any,
    starts: bool = False,
    bit_order: str | None = None,
    best_only: bool = False,
) -> Solutions:
    """From a file or from Python's objects. `starts` may have been saved for another problem.

    With `best_only`, the reading has a `widened` model if the rows need its wider bounds.
    """
    options = make("sg_samples_options", best_only=best_only, beyond_bounds=True)
    if bit_order is not None:
        options.bit_order = choose("bit_order", bit_order, _BIT_ORDERS)
    if strings := _bit_strings(model, given):
        buffer = ffi.from_buffer(strings)
        given, starts, options.bytes, options.length = "the strings", False, buffer, len(strings)
    if not isinstance(given, (str, os.PathLike)):
        if bit_order == "qiskit":
            raise InvalidError("bit_order is for files and for strings of bits, not for arrays")
        counted = is_instance(given, "dimod", "SampleSet")
        occurrences = given.record.num_occurrences if counted else 1
        try:
            return Solutions(np.atleast_2d(model._spins(given)), occurrences, {})
        except InvalidError:
            if model.problem == "constrained" and not model._cases:
                with suppress(InvalidError):
                    return _beyond_bounds(model, given, options)._replace(occurrences=occurrences)
            raise
    if starts:
        samples = api.sg_starts_read(model._named_handle, given)
    else:
        samples = api.sg_samples_read_with(model._named_handle, given, options)
    try:
        notes = respelled(plain(samples.notes)).splitlines()
        found = _rows(model, samples)
        found.reading.update(
            solution_layout=plain(samples.layout),
            solution_values=plain(samples.values),
            solution_notes=notes,
        )
    finally:
        api.sg_samples_free(samples)
    for note in notes:
        warnings.warn(f"{os.fsdecode(given)}: {note}", ResultWarning, stacklevel=3)
    return found


def iamp_options(
    form: str | None, rounding: str | None, spherical: bool, branch_at: Any, uneven_steps: bool
) -> Any:
    if spherical and form is not None:
        raise InvalidError("spherical cannot be combined with form")
    forms = {"memory": api.SG_IAMP_MEMORY, "projection": api.SG_IAMP_PROJECTION}
    roundings = {"auto": api.SG_ROUND_AUTO, "final": api.SG_ROUND_FINAL, "best": api.SG_ROUND_BEST}
    times = reals(() if branch_at is None else branch_at, "branch_at").reshape(-1)
    return make(
        "sg_iamp_options",
        form=api.SG_IAMP_SPHERICAL if spherical else choose("form", form or "memory", forms),
        rounding=choose("rounding", rounding or "auto", roundings),
        uneven_steps=uneven_steps,
        branch_times=times,
        branch_count=len(times),
    )


def _steps_with_room(model: Model, options: Any) -> int:
    """The most that a lazy model still has room for. What is left over of it makes no search."""
    gradients, points = np.zeros((2, 1), np.uintp)
    api.sg_lazy_remaining(model._handle, gradients, points)
    left, starts = int(gradients[0]), options.starts or 1
    least = 1 if left == model._gradients else _LEAST_LAZY_STEPS
    needs, mixture = make("sg_lazy_options"), api.sg_instance_mixture(model._handle)
    for steps in range(left // starts, least - 1, -1):
        options.steps = steps
        api.sg_lazy_options_for_solve(mixture, model.variables, options, needs)
        if needs.gradients <= left and needs.gradients + needs.energies <= points[0]:
            return steps
    raise TooLargeError(
        f"the lazy model has too little room for a search: {points[0]} points are left, with "
        f"{left} of its {model._gradients} gradients; generate it with more gradients and energies"
    )


def _feasibility(model: Model, spins: Any) -> dict[str, Any]:
    if model.problem == "constrained":
        amounts = np.empty(model.constraints)
        feasible = not api.sg_instance_violations(model._handle, spins, amounts)
        violated = [
            {"index": k, "name": model.constraint_labels[k], "amount": float(amounts[k])}
            for k in np.flatnonzero(amounts).tolist()
        ]
        return {"feasible": feasible, "violated_constraints": violated}
    if not api.sg_instance_hard_clauses(model._handle):
        return {}
    broken = api.sg_instance_broken_clauses(model._handle, spins)
    return {"feasible": broken == 0, "broken_hard_clauses": broken}


def _result(model: Model, options: Any, found: Any) -> Result:
    n, starts = found.variables, found.starts
    if found.solution:
        solution = model._own_values(to_array(found.solution, n))
    else:
        solution = to_array(found.magnetisation, n)
    more = _feasibility(model, found.solution)
    if not math.isnan(options.target):
        more["target_reached"] = found.target_reached
    if found.choice:
        more["choice"] = plain(found.choice)
    if options.checkpoint:
        more["resumed_steps"] = found.resumed_steps
    if found.overlaps:
        more["overlaps"] = to_array(found.overlaps, starts, starts)
    if found.magnetisation and found.solution:
        more["magnetisations"] = to_array(found.magnetisation, n)
        more.update({k: plain(getattr(found, k)) for k in ("q", "tap_free_energy", "tap_residual")})
    if found.solutions:
        more["samples"] = model._own_values(to_array(found.solutions, starts, n))
    if options.keep:
        count, logarithm = found.ground_states, found.log_ground_states
        more.update(
            kept_solutions=model._own_values(to_array(found.kept_solutions, found.kept, n)),
            kept_objectives=to_array(found.kept_objectives, found.kept),
            kept_optimal=found.kept_optimal,
            ground_states=int(count) if count < 1e12 else count if math.isfinite(count) else None,
            log_ground_states=logarithm if math.isfinite(logarithm) else None,
        )
    if model.labels is not None:
        more["names"] = list(model.labels)
    # The prediction is for spins at zero temperature.
    predicted = bool(found.solution) and not options.beta
    return Result(
        objective=found.objective,
        energy=found.energy,
        solution=model._labelled(solution),
        outcome=_OUTCOMES[found.outcome],
        optimal=found.gap == 0,
        bound=plain(found.bound),
        gap=plain(found.gap),
        timed_out=found.outcome == api.SG_OUTCOME_TIMED_OUT,
        method=api.sg_method_name(options.method),
        seed=options.seed,
        starts=starts,
        steps=int(found.steps + 0.5),
        seconds=found.seconds,
        seconds_to_best=plain(found.seconds_to_best),
        objectives=to_array(found.objectives, starts),
        energies=to_array(found.energies, starts),
        **more,
        instance=model._description(predicted),
    )


class Solver:
    """A problem that is set up once, to be solved often.

    It takes `instance`, `seed` and further keywords as `solve` does, and keeps the problem as
    `model`. It does the set-up that the `method` and its `set` need, such as presolve and laying
    out the couplings, so that no run pays for it. Its runs take turns, and give the same bits as
    `solve`.
    """

    def __init__(
        self,
        instance: Any = None,
        *,
        method: str | None = None,
        set: Mapping[str, float] | None = None,
        seed: int | None = 1,
        threads: int | None = None,
        **source: Any,
    ) -> None:
        seed = chosen_seed(seed)
        self._defaults = {"method": method, "set": set, "seed": seed, "threads": threads}
        with using_threads(threads):
            self.model = load(instance, seed, source)
            options = _options(method or _usual_method(vars(self.model)), set)
            with self.model._lock:
                self._handle = api.sg_solver_create(self.model._handle, options)
        weakref.finalize(self, api.sg_solver_free, self._handle).atexit = False
        self._lock = threading.Lock()

    def solve(self, **keywords: Any) -> Result:
        """One run, with any keywords of `solve` that do not describe the problem.

        Those that the solver was made with are the defaults; another `method` drops its `set`.
        """
        defaults = dict(self._defaults)
        if keywords.get("method", defaults["method"]) != defaults["method"]:
            del defaults["set"]
        with self._lock:
            return solve(_SetUp(self.model, self._handle), **{**defaults, **keywords})


class _SetUp(NamedTuple):
    model: Model
    solver: Any
    options: Mapping[str, Any] = {}  # further fields of sg_solve_options


def _usual_method(description: Mapping[str, Any]) -> str:
    return "iamp" if description.get("lazy") else "auto"


def _options(method: str, set: Mapping[str, float] | None, **values: Any) -> Any:
    given = {"settings": settings(set or {}), "setting_count": len(set or {})}
    return make("sg_solve_options", method=find("method", method), **given, **values)


def _run(model: Model, solver: Any, options: Any) -> Result | None:
    """With no `solver` it makes its own. None if the search was stopped before it began."""
    own = None if solver else api.sg_solver_create(model._handle, None)
    try:
        found = api.sg_solver_run(solver or own, options)
    finally:
        api.sg_solver_free(own)
    try:
        return _result(model, options, found) if found.searched else None
    finally:
        api.sg_solve_result_free(found)


def _save(model: Model, result: Result, output: Path | None, samples: bool | Path) -> None:
    try:
        if output is not None:
            api.sg_solution_write(model._named_handle, model._spins(result.solution), output)
        if isinstance(samples, (str, os.PathLike)):
            rows = getattr(result, "kept_solutions", result.samples)
            if not len(rows):
                raise NotConvergedError("no feasible solution was found, so none was kept")
            api.sg_samples_write(model._named_handle, len(rows), model._spins(rows), samples)
    except Error as error:
        vars(error)["result"] = result
        raise


def solve(
    instance: Any = None,
    *,
    method: str | None = None,
    time: float | None = None,
    steps: int | None = None,
    starts: int | None = None,
    seed: int | None = 1,
    target: float | Literal["none"] | None = None,
    target_tolerance: float | None = None,
    start: Any = None,
    samples: bool | Path = False,
    keep: int | Literal["all"] | None = None,
    set: Mapping[str, float] | None = None,
    output: Path | None = None,
    beta: float | None = None,
    form: Literal["memory", "projection"] | None = None,
    rounding: Literal["auto", "final", "best"] | None = None,
    uneven_steps: bool = False,
    spherical: bool = False,
    branch_at: Sequence[float] | None = None,
    checkpoint: Path | None = None,
    checkpoint_every: float | None = None,
    threads: int | None = None,
    progress: ProgressOption = None,
    **source: Any,
) -> Result:
    """Searches for the best solution.

    `instance` is a `Model`, the name of a file, anything that `Model` takes, or the name of a
    random model. Further keywords go to `Model` or `read`, such as `problem="qubo"`, or to
    `generate`, such as `n=1000`.

    The search:

    - `method` is one of `methods()`, by default "auto", or "iamp" on a lazy model. `set` maps the
      names of its parameters to new values.
    - The budget is `time`, in seconds with the set-up, or the `steps` of each start. With neither
      the search is short. A lazy model then gives all the room that it has left, and a used one is
      refused if fewer than 10 steps fit.
    - `starts` is the number of independent starts: by default one, or as many as suit `time`.
    - Without `time` the result depends on the `seed` alone. `None` draws one.
    - The search stops at an objective as good as `target`, or short of it by `target_tolerance`.
      For a random Hamiltonian both are per spin. The default is a planted optimum, which "none"
      turns off.
    - `start` gives one or several solutions to begin at, in any form that `evaluate` takes.
    - `beta` is the inverse temperature of "glauber" or "iamp", in the objective's units.

    What is kept:

    - `output` is a file for the best solution.
    - `samples`, `True` or a file, keeps the solution of every start.
    - `keep` lists so many of the best distinct solutions, or with "all" and the method "exact"
      every optimum. A file of `samples` then gets those.

    For the method "iamp":

    - `form` takes earlier steps out of the gradient by the Onsager term, which is "memory" and the
      default, or by "projection". `spherical` maximises over the sphere, and rounds nothing.
    - `rounding` rounds the "final" point, or each and keeps the "best". The default is the first
      for degree 2, and the second above.
    - `uneven_steps` takes steps of the lengths that end highest, in place of equal ones.
    - `branch_at` lists times at which the starts, which share a path until then, part in two.
    - `checkpoint` is a file to resume from, and to save to every `checkpoint_every` seconds, 60 by
      default.

    After Ctrl-C the `KeyboardInterrupt` has the best so far as its `result`.
    """
    instance, solver, further = instance if isinstance(instance, _SetUp) else (instance, None, {})
    method = method or _usual_method(vars(instance) if isinstance(instance, Model) else source)
    if not isinstance(samples, (bool, np.bool_, str, os.PathLike)):
        raise InvalidError("samples must be True or the name of a file; starts sets their number")
    if checkpoint_every is not None and checkpoint is None:
        raise InvalidError("checkpoint_every needs checkpoint")
    shaped = (
        spherical or uneven_steps or any(each is not None for each in (form, rounding, branch_at))
    )
    if shaped and method != "iamp":
        raise InvalidError(
            'form, rounding, uneven_steps, spherical and branch_at need method="iamp"'
        )
    if spherical and (output is not None or samples):
        raise InvalidError("spherical cannot be combined with output or samples")
    iamp = iamp_options(form, rounding, spherical, branch_at, uneven_steps) if shaped else None
    if starts is None and iamp and iamp.branch_count:
        starts = 2**iamp.branch_count
    options = _options(
        method,
        set,
        seconds=positive(time, "time"),
        steps=None if steps is None else whole(steps, "steps", 1),
        starts=None if starts is None else whole(starts, "starts", 1),
        seed=chosen_seed(seed),
        target_tolerance=target_tolerance,
        beta=positive(beta, "beta"),
        iamp=iamp,
        checkpoint=checkpoint,
        checkpoint_seconds=checkpoint_every,
        keep_solutions=bool(samples),
        **further,
    )
    if keep is not None:
        every = isinstance(keep, str) and keep == "all"
        options.keep = int(ffi.cast("size_t", -1)) if every else whole(keep, "keep", 1)
    api.sg_solve_options_check(options)
    files = [each for each in (output, samples) if isinstance(each, (str, os.PathLike))]
    for path in files:
        api.sg_atomic_probe(path)

    with using_threads(threads):
        model = load(instance, options.seed, source, options)
        if files:
            model._named_handle  # noqa: B018 (labels that no file can hold are refused now)
        if getattr(model, "lazy", False) and not options.steps:
            options.steps = _steps_with_room(model, options)
        if not (isinstance(target, str) and target == "none"):
            value = math.nan if target is None else real(target, "target")
            options.target = api.sg_instance_target(model._handle, value)
        if start is not None:
            initial = read_solutions(model, start, starts=True).spins
            assign(options, initial=initial, initial_count=len(initial))
        with model._lock, Callbacks(progress) as callbacks:
            assign(options, progress=callbacks.progress())
            result = callbacks.result = _run(model, solver, options)
            if result is not None:
                _save(model, result, output, samples)
    if result is None:
        raise NotConvergedError("the search was stopped during set-up, so nothing was searched")
    if method == "exact" and result.timed_out:
        message = "exact ran out of time; the result is the best so far, and not proved"
        warnings.warn(message, ResultWarning, stacklevel=2)
    if model.problem == "constrained" and not result.feasible:
        proved = result.outcome == "infeasible"
        message = (
            "the problem has no feasible solution" if proved else "no feasible solution was found"
        )
        warnings.warn(message, ResultWarning, stacklevel=2)
    return result


def _violations(model: Model, spins: NDArray[np.int8]) -> NDArray[Any]:
    return np.array([api.sg_instance_violations(model._handle, row, None) for row in spins])


def best_row(model: Model, spins: NDArray[np.int8], objectives: NDArray[np.float64]) -> int:
    """The first best of those that break the fewest hard clauses or constraints."""
    keys = [-objectives if model.sense == "maximize" else objectives]
    if api.sg_instance_hard_clauses(model._handle):
        keys.append(np.array([api.sg_instance_broken_clauses(model._handle, s) for s in spins]))
    if model.problem == "constrained":
        keys.append(_violations(model, spins))
    return int(np.lexsort(keys)[0])


def evaluate(
    instance: Any,
    solution: Any,
    *,
    seed: int = 1,
    bit_order: Literal["left", "qiskit"] | None = None,
    fit_beta: bool = False,
    time: float | None = None,
    **source: Any,
) -> Evaluation:
    """Scores a solution exactly, or several and reports the best.

    - `instance` and further keywords are as for `solve`, and `seed` is that of a random model.
    - `solution` is an array in the order of the model's `labels`, a dict, a result, dimod's
      samples, a pandas series, the name of a file, or counts of strings such as `{"0110": 41}`.
    - `bit_order` puts variable 0 first in such a string, for "left", or last, for "qiskit".
    - `fit_beta` also estimates the inverse temperature of the solutions, and tests whether they are
      thermal at all. `time` limits the seconds of sampling that one of those tests needs.
    """
    if time is not None and not fit_beta:
        raise InvalidError("time needs fit_beta")
    model = load(instance, seed, source)
    spins, counts, reading = read_solutions(
        model, solution, bit_order=bit_order, best_only=not fit_beta
    )
    description, model = model._description(), reading.pop("widened", model)
    objectives = model._objective(spins)
    best = best_row(model, spins, objectives)
    if model.problem == "constrained":
        reading["violations"] = _violations(model, spins)
    return Evaluation(
        objective=float(objectives[best]),
        energy=api.sg_instance_to_energy(model._handle, objectives[best]),
        solution=model._labelled(model._own_values(spins[best])),
        objectives=objectives,
        best_sample=best,
        names=model.labels and list(model.labels),
        **reading,
        **_feasibility(model, spins[best]),
        **(beta_fit(model, spins, counts, time) if fit_beta else {}),
        instance=description,
    )
