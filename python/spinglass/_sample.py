"""Samples at a temperature, and the temperature of samples."""

from __future__ import annotations

from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ._callbacks import Callbacks, ProgressOption
from ._checks import choose, chosen_seed, positive, real, whole
from ._errors import InvalidError, warn
from ._library import api, assign, listed, make, to_array, to_dict, using_threads
from ._model import Model, Path
from ._record import Record
from ._sources import load

_METHODS = {name: k for k, name in enumerate(listed(api.sg_sampling_method_name))}


class Samples(Record):
    """The result of `sample`, with the keys of `spinglass sample --json`.

    Values are of the whole instance, and not per spin. Each estimate has a standard error, under
    its name with `_error`.

    - `samples` has a row for each read, in the order of `names`, and `objectives` their objectives.
    - `log_z` is the logarithm of the sum of the weights, and `mean_objective` the thermal mean.
    - `heat_capacity` is beta^2 times the variance of the objective, and `entropy` is in nats.
    - `mean_overlap` and `mean_squared_overlap` are of the overlap q of two independent samples, and
      `overlap_distribution` has rows of q and its chance.
    - `temperatures` has `beta` and the four thermal values at each temperature on the way.
    - If `equilibrated` is false, neither samples nor errors can be trusted, and `shortfall` names
      the test that failed. `log_z_variance` is the variance between the runs.
    - `method`, `reads`, `population`, `sweeps`, `seed`, `seconds` and `instance` tell what ran.
    """

    beta: float
    log_z: float
    log_z_error: float
    mean_objective: float
    mean_objective_error: float
    heat_capacity: float
    entropy: float
    mean_overlap: float
    mean_squared_overlap: float
    equilibrated: bool
    method: str
    samples: NDArray[np.int8]
    objectives: NDArray[np.float64]
    overlap_distribution: NDArray[np.float64]
    temperatures: list[Record]
    names: list[Any]
    instance: Record


def _samples(model: Model, seed: int, found: Any) -> Samples:
    n = found.variables
    chances = enumerate(found.overlap_distribution[0 : n + 1])
    overlaps = np.array([((2 * k - n) / n, p.value, p.error) for k, p in chances if p.value > 0])
    temperatures = [
        Record(**to_dict(found.temperatures + k)) for k in range(found.temperature_count)
    ]
    return Samples(
        **temperatures[-1].to_dict(),
        **to_dict(found, "mean_overlap", "mean_squared_overlap"),
        method=api.sg_sampling_method_name(found.method),
        equilibrated=found.equilibrated,
        **({} if found.equilibrated else to_dict(found, "shortfall")),
        seed=seed,
        **to_dict(found, "reads", "population", "sweeps", "log_z_variance", "seconds"),
        temperatures=temperatures,
        overlap_distribution=overlaps[:, :2],
        overlap_distribution_error=overlaps[:, 2],
        objectives=to_array(found.objectives, found.reads),
        samples=to_array(found.samples, found.reads, n),
        **({} if model.labels is None else {"names": list(model.labels)}),
        instance=model._description(),
    )


def sample(
    instance: Any = None,
    *,
    beta: float,
    reads: int = 1000,
    method: Literal["auto", "exact", "population"] = "auto",
    time: float | None = None,
    population: int | None = None,
    sweeps: int | None = None,
    seed: int | None = 1,
    output: Path | None = None,
    threads: int | None = None,
    progress: ProgressOption = None,
    **source: Any,
) -> Samples:
    """Draws solutions at a temperature, and gives log Z and other thermal means with their errors.

    A solution's weight is exp(-beta objective), or exp(beta objective) if that is maximised.

    - `instance` and further keywords are as for `solve`. Constraints and hard clauses are refused.
    - `beta` is the inverse temperature, in the objective's units, and may be 0.
    - `reads` is the number of samples, and `output` a file to save them in.
    - `method` is "exact", for few variables or a low treewidth, or "population" annealing. The
      default, "auto", is exact where that is cheap.
    - Population annealing grows until it is equilibrated or has filled `time` seconds, unless the
      `population` of each run or the `sweeps` at each temperature are given. If it is not
      equilibrated, there is a `ResultWarning`.
    - Without `time` the result depends on the `seed` alone. `None` draws one.
    """
    options = make(
        "sg_sampling_options",
        beta=real(beta, "beta"),
        reads=whole(reads, "reads"),
        method=choose("method", method, _METHODS),
        seconds=positive(time, "time"),
        population=None if population is None else whole(population, "population", 1),
        sweeps=None if sweeps is None else whole(sweeps, "sweeps", 1),
        seed=chosen_seed(seed),
    )
    if output is not None:
        if not reads:
            raise InvalidError("output needs at least one read")
        api.sg_atomic_probe(output)
    with using_threads(threads):
        model = load(instance, options.seed, source)
        handle = model._handle if output is None else model._named_handle
        with model._lock, Callbacks(progress) as callbacks:
            assign(options, progress=callbacks.progress())
            found = api.sg_instance_sample(handle, options)
            result = callbacks.result = _samples(model, options.seed, found)
            if output is not None:
                api.sg_samples_export(handle, reads, result.samples, output)
    if not result.equilibrated:
        warn(f"the runs have not equilibrated: {result['shortfall']}")
    return result
