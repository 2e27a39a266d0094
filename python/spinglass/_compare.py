"""Solvers side by side at equal times."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Mapping, Sequence
from typing import Any, Literal, Union

import numpy as np

from ._callbacks import Callbacks, ProgressOption
from ._checks import chosen_seed, real, reals, whole
from ._comparison import Comparison, Ensemble, Setup, counted_samples
from ._competitors import is_command
from ._errors import InvalidError, warn
from ._library import api, make, using_threads
from ._model import Model, Path
from ._sources import is_random, load, named
from ._study import identity, study_rows

Numbers = Union[float, Sequence[float], None]


def _each(values: Any, count: int, name: str) -> list[float]:
    """From one number for all `count` things, or one for each."""
    numbers = [real(each, name) for each in reals(values, name).reshape(-1)]
    if len(numbers) not in (1, count):
        raise InvalidError(f"{name} has {len(numbers)} numbers, where 1 or {count} would fit")
    return numbers * (count // len(numbers))


def _is_list_of_problems(given: Any) -> bool:
    """Rather than the rows of one matrix."""
    if not isinstance(given, (list, tuple)) or not given:
        return False
    return not isinstance(given[0], (list, tuple)) and getattr(given[0], "ndim", 2) == 2


def _shard(shard: str | None) -> dict[str, Any]:
    match = re.fullmatch(r"(\d+)/(\d+)", "1/1" if shard is None else str(shard))
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise InvalidError(f'shard must be "I/N", with I from 1 to N, not {shard!r}')
    return {"shard": int(match[1]) - 1, "shards": int(match[2]), "saves_shard": shard is not None}


def _protect(inputs: Sequence[Any], **outputs: Path | None) -> None:
    paths = (getattr(each, "file", each) for each in inputs)
    files = {os.path.realpath(path) for path in paths if isinstance(path, (str, os.PathLike))}
    for name, path in outputs.items():
        if path is not None and os.path.realpath(path) in files:
            raise InvalidError(f"{name} would overwrite {path}, which is to be read")


def _detail(external: Mapping[str, Any], grace: float | None) -> str:
    """What decides the runs and the library does not know. Stored runs hold its fingerprint."""
    detail = "" if grace is None else f"grace {grace}\n"
    if external and all(map(is_command, external.values())):
        return detail
    return detail + repr([solver[1:] for solver in external.values() if isinstance(solver, tuple)])


def compare(
    *instances: Any,
    methods: str | Sequence[str] | None = None,
    external: Mapping[str, Any] | None = None,
    external_format: str | None = None,
    grace: float | None = None,
    recorded: Mapping[str, Any] | None = None,
    sample_time: Numbers = None,
    study: Any = None,
    bit_order: Literal["left", "qiskit", "qiskit-z"] | None = None,
    time: Numbers = None,
    gradients: Numbers = None,
    steps: Numbers = None,
    cpu_time: bool = False,
    target: Numbers | Literal["best"] = None,
    target_tolerance: float | None = None,
    epsilon: float | None = None,
    quantile: float | None = None,
    trials: int | None = None,
    runs: int | None = None,
    reference: float | None = None,
    searches: int | None = None,
    seed: int | None = 1,
    output: Path | None = None,
    plot: Path | None = None,
    title: str | None = None,
    axis: Literal["n", "sqrt", "log"] | None = None,
    shard: str | None = None,
    merge: bool = False,
    threads: int | None = None,
    progress: ProgressOption = None,
    **source: Any,
) -> Comparison:
    """Gives our methods and your solvers the same times, and scores them alike.

    The problems:

    - Each of the `instances`, which may come as one list, is as for `solve`, with its further
      keywords. A random model has a new instance for each trial, and its `n` may be a list of
      sizes. So has a function of `(n, seed)` that returns a problem.
    - A `study` takes their place: a file, a data frame or a list of dicts, with the columns
      instance, solver, samples and sample_seconds. Its instances are grouped by size.

    The solvers:

    - `methods` names ours, as a list or as in "auto,anneal:4", where 4 multiplies the budget. The
      default is the usual ones that can serve the problem, and "none" leaves only yours.
    - `external` maps names to your solvers, of the four kinds below.
    - `recorded` maps names to samples of one instance that were taken elsewhere, in `sample_time`
      seconds each. They and `bit_order` are as for `evaluate`.

    An external solver is one of these. If it raises, or returns no solution, it has failed that
    run.

    - A function of `(model, seconds, seed)` is called once a run. It returns one or several
      solutions, or a pair of those and its own search time.
    - A dimod sampler, or a pair of one and its parameters, gets the budget as its `time_limit` or
      `timeout`, or else is called again and again until the time is up.
    - An object with `prepare(model)` returns a function of `(seconds, seed)`. Preparing is not
      timed.
    - A command line may hold `{instance}`, `{seconds}` and `{seed}`, and prints a solution. It gets
      a file, in `external_format` if that is given. Only a command can be stopped if it overruns,
      which happens at twice its budget plus `grace` seconds, 2 by default.

    The runs:

    - `time` lists the budgets in seconds, by default 0.01, 0.03 and 0.1. Or `gradients` gives them
      in the time of one gradient, or `steps` in steps of our methods. With `cpu_time`, which needs
      `threads=1`, all times are CPU time.
    - `trials` is 5 by default, and trial t, from 0, has the seed `seed` + t. `None` draws a seed.
    - `runs` are made on each random instance: 1 by default, or 10 in a study or with several sizes.
    - Each trial also runs "auto" for `reference` times the longest budget, 2 by default, to raise
      the best known. At most `searches` such runs, 6 by default, seek to confirm a target.

    Success:

    - `target` is one objective for all problems or one for each, as for `solve`. The default is a
      planted optimum. Where there is none, "best" searches for one, as several sizes do anyway.
    - A success may miss the target by `target_tolerance`, or by the share `epsilon` of it.
    - `quantile` is that of the time to solution over the instances of a size, by default 0.5.

    Files:

    - `output` saves the table as CSV, and lets an interrupted call resume.
    - `plot` draws it through gnuplot, with a `title` and an `axis` of sizes.
    - A `shard`, such as "2/8", only saves its trials, for a later call with `merge`.
    """
    if len(instances) == 1 and _is_list_of_problems(instances[0]):
        instances = tuple(instances[0])
    if not all(each is None or isinstance(each, Mapping) for each in (external, recorded)):
        raise InvalidError("external and recorded must be dicts, whose keys name the rows")
    rows = [] if study is None else study_rows(study)
    if rows and (instances or recorded or target is not None or trials is not None):
        raise InvalidError("study cannot be combined with instances, recorded, target or trials")
    if not rows and len(instances) <= 1 and is_random(first := next(iter(instances), None), source):
        instances, source = (), named(first, source)
    external, recorded, seed = external or {}, recorded or {}, chosen_seed(seed)
    function = instances[0] if len(instances) == 1 and callable(instances[0]) else None
    if function and "n" not in source:
        raise InvalidError("a function of (n, seed) that makes problems needs n")
    instances = () if function else instances
    ns = [] if instances or rows else [whole(n, "n", 1) for n in np.ravel(source.pop("n")).tolist()]
    if (external_format, grace) != (None, None) and not any(map(is_command, external.values())):
        raise InvalidError("external_format and grace need an external command")
    given = [each for each in (time, gradients, steps) if each is not None]
    if len(given) > 1:
        raise InvalidError("time, gradients and steps cannot be combined")
    if bool(recorded) != (sample_time is not None):
        raise InvalidError("recorded and sample_time go together")
    if recorded and len(instances) != 1:
        raise InvalidError("recorded samples belong to one instance, not to several or an ensemble")
    if instances and runs is not None:
        raise InvalidError("runs is for a random model; the runs on one instance are its trials")
    studied = [row[key] for row in rows for key in ("instance", "samples")]
    _protect([*instances, *recorded.values(), study, *studied], output=output, plot=plot)
    best = isinstance(target, str) and target == "best"
    count = len(instances) + len(ns)
    targets = [math.nan] * count if target is None or best else _each(target, count, "target")
    times = _each(sample_time, len(recorded), "sample_time") if recorded else []
    budgets = reals(given[0], "the budgets").reshape(-1) if given else None
    if methods is not None and not isinstance(methods, str):
        methods = ",".join(methods)

    with using_threads(threads), Callbacks(progress) as callbacks:
        options = make(
            "sg_compare_options",
            budgets=budgets,
            budget_count=None if budgets is None else len(budgets),
            in_gradients=gradients is not None,
            in_steps=steps is not None,
            cpu_time=cpu_time,
            epsilon=epsilon,
            quantile=quantile,
            searches=searches,
            title=title,
            axis=axis,
            trials=trials,
            runs=api.SG_COMPARE_SCALING_RUNS if runs is None and (rows or len(ns) > 1) else runs,
            seed=seed,
            reference=reference,
            target_is_best=best or len(ns) > 1,
            target_tolerance=target_tolerance,
            external_format=external_format,
            grace=grace,
            output=output,
            plot=plot,
            merge=merge,
            **_shard(shard),
            detail=_detail(external, grace),
            command="spinglass.compare, in Python",
            progress=callbacks.progress(),
        )
        setup, ensemble = Setup(options, callbacks), Ensemble(source, function)
        with setup.handle:  # which is freed on leaving, with its temporary files
            api.sg_comparison_add_methods(
                setup.handle, methods if methods is None else methods.replace(" ", "") or "none"
            )
            for name, solver in external.items():
                setup.add_solver(name, solver)
            for n, value in zip(ns, targets):
                setup.add_ensemble(ensemble, n, ensemble.model(n, seed), value)
            for instance, value in zip(instances, targets):
                setup.add_model(model := load(instance, seed, source), value)
            for (name, samples), seconds in zip(recorded.items(), times):
                spins, counts = counted_samples(model, samples, bit_order)
                api.sg_comparison_add_counted_samples(
                    setup.handle, name, len(spins), spins, counts, seconds
                )
            models: dict[Any, Model] = {}
            for row in rows:
                if (key := identity(row["instance"])) not in models:
                    models[key] = load(row["instance"], seed, source)
                setup.add_study_row(row, models[key], bit_order)
            result = setup.run()
    warn(*result.warnings)
    return result
