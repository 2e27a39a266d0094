"""Scoring solutions, and finding their temperature."""

from __future__ import annotations

from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ._callbacks import Callbacks
from ._checks import positive
from ._errors import InvalidError
from ._library import api, make, plain, to_dict, using_threads
from ._model import Solution
from ._record import Record
from ._solutions import Solutions, best_row, feasibility, read_solutions, violations
from ._sources import load

_VERDICTS = {api.SG_VERDICT_YES: True, api.SG_VERDICT_NO: False}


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


def _beta_fit(given: Solutions, time: float | None) -> dict[str, Any]:
    spins, occurrences, model, _ = given
    with using_threads(None), Callbacks(None) as callbacks:
        seconds = positive(time, "time")
        options = make("sg_sampling_options", seconds=seconds, progress=callbacks.progress())
        fit = api.sg_fit_beta(model._handle, len(spins), spins, occurrences, options)
    return {
        **to_dict(fit, "beta", "mean_objective", "thermal_mean_objective"),
        "thermal": _VERDICTS.get(fit.thermal),
        "thermal_reason": plain(fit.reason),
        **to_dict(fit, "p_shape", "p_bias", "p_mean"),
    }


def evaluate(
    instance: Any,
    solution: Any,
    *,
    seed: int = 1,
    bit_order: Literal["left", "qiskit", "qiskit-z"] | None = None,
    fit_beta: bool = False,
    time: float | None = None,
    **source: Any,
) -> Evaluation:
    """Scores a solution exactly, or several and reports the best.

    - `instance` and further keywords are as for `solve`, and `seed` is that of a random model.
    - `solution` is an array in the order of the model's `labels`, a dict, a result, dimod's
      samples, a pandas series, the name of a file, or counts of strings such as `{"0110": 41}`.
    - `bit_order` puts variable 0 first in such a string, for "left", or last, for "qiskit".
      With "qiskit-z" it comes last, and the bit 1 is the spin -1, as for Pauli's Z.
    - `fit_beta` also estimates the inverse temperature of the solutions, and tests whether they are
      thermal at all. `time` limits the seconds of sampling that one of those tests needs.
    """
    if time is not None and not fit_beta:
        raise InvalidError("time needs fit_beta")
    stated = load(instance, seed, source)
    given = read_solutions(stated, solution, bit_order=bit_order, best_only=not fit_beta)
    spins, _, model, reading = given
    objectives = model._objective(spins)
    best = best_row(model, spins, objectives)
    if model.problem == "constrained":
        reading["violations"] = violations(model, spins)
    return Evaluation(
        objective=float(objectives[best]),
        energy=api.sg_instance_to_energy(model._handle, objectives[best]),
        solution=model._labelled(model._own_values(spins[best])),
        objectives=objectives,
        best_sample=best,
        names=model.labels and list(model.labels),
        **reading,
        **feasibility(model, spins[best]),
        **(_beta_fit(given, time) if fit_beta else {}),
        instance=stated._description(),
    )
