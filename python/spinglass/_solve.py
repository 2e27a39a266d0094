"""Searching for solutions."""

from __future__ import annotations

import math
import os
import threading
from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._callbacks import Callbacks, ProgressOption
from ._checks import choose, chosen_seed, positive, real, reals, whole
from ._errors import InvalidError, NotConvergedError, TooLargeError, warn
from ._evaluate import Evaluation as Evaluation  # where older pickles look for it
from ._library import (
    api,
    assign,
    ffi,
    find,
    listed,
    make,
    plain,
    settings,
    to_array,
    to_dict,
    using_threads,
)
from ._model import Model, Path, Solution
from ._record import Record
from ._solutions import feasibility, read_solutions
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


def methods() -> dict[str, Record]:
    """The methods of `solve`, by name.

    Each has a `summary`, what its `step` is, and the `parameters` that `set` takes, with their
    `defaults` and their range from `least` to `most`.
    """
    return {
        plain(info.name): Record(
            **to_dict(info),
            parameters={
                plain(each.name): Record(**{**to_dict(each), "defaults": list(each.defaults)})
                for each in listed(api.sg_method_parameter, k)
            },
        )
        for k, info in enumerate(listed(api.sg_method_describe))
    }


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


def _result(model: Model, options: Any, found: Any) -> Result:
    n, starts = found.variables, found.starts
    if found.solution:
        solution = model._own_values(to_array(found.solution, n))
    else:
        solution = to_array(found.magnetisation, n)
    more = feasibility(model, found.solution)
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
        more.update(to_dict(found, "q", "tap_free_energy", "tap_residual"))
    if found.solutions:
        more["samples"] = model._own_values(to_array(found.solutions, starts, n))
    if options.keep:
        count = found.ground_states
        more.update(
            kept_solutions=model._own_values(to_array(found.kept_solutions, found.kept, n)),
            kept_objectives=to_array(found.kept_objectives, found.kept),
            kept_optimal=found.kept_optimal,
            ground_states=int(count) if count < 1e12 else plain(count),
            log_ground_states=plain(found.log_ground_states),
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
    """As the `instance` of `solve`: a model whose solver is kept from run to run."""

    model: Model
    solver: Any
    options: Mapping[str, Any] = {}  # further fields of sg_solve_options


def _usual_method(description: Mapping[str, Any]) -> str:
    return "iamp" if description.get("lazy") else "auto"


def _options(method: str, set: Mapping[str, float] | None, **values: Any) -> Any:
    given = {"settings": settings(set or {}), "setting_count": len(set or {})}
    return make("sg_solve_options", method=find("method", method), **given, **values)


def _save(model: Model, result: Result, output: Path | None, samples: bool | Path) -> None:
    if output is not None:
        api.sg_solution_write(model._named_handle, model._spins(result.solution), output)
    if isinstance(samples, (str, os.PathLike)):
        rows = getattr(result, "kept_solutions", result.samples)
        if not len(rows):
            raise NotConvergedError("no feasible solution was found, so none was kept")
        api.sg_samples_write(model._named_handle, len(rows), model._spins(rows), samples)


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
            solver = solver or api.sg_solver_create(model._handle, None)
            found = api.sg_solver_run(solver, options)
            if not found.searched:
                raise NotConvergedError(
                    "the search was stopped during set-up, so nothing was searched"
                )
            result = callbacks.result = _result(model, options, found)
            _save(model, result, output, samples)
    if method == "exact" and result.timed_out:
        warn("exact ran out of time; the result is the best so far, and not proved")
    if model.problem == "constrained" and result.outcome == "infeasible":
        warn("the problem has no feasible solution")
    elif model.problem == "constrained" and not result.feasible:
        warn("no feasible solution was found")
    return result
