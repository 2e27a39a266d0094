"""Solutions that the user gives: reading them, and ranking them."""

from __future__ import annotations

import io
import json
import os
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._checks import choose, is_instance
from ._convert import Converted
from ._errors import InvalidError, warn
from ._library import api, assign, ffi, make, owned, plain, respelled, sizes, to_array
from ._model import Model

_BIT_ORDERS = {
    "left": api.SG_BIT_ORDER_LEFT,
    "qiskit": api.SG_BIT_ORDER_QISKIT,
    "qiskit-z": api.SG_BIT_ORDER_QISKIT_Z,
}


class Solutions(NamedTuple):
    """Rows of spins, and how often each was seen."""

    spins: NDArray[np.int8]
    occurrences: NDArray[np.uintp]
    model: Model  # that they are solutions of, which may have wider bounds than the one given
    reading: dict[str, Any]  # the JSON keys that tell how a file was read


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


def _taken(model: Model, samples: Any) -> Solutions:
    """From the sg_samples that the library's reader gave."""
    if samples.widened:
        handle, samples.widened = owned(samples.widened), ffi.NULL
        model = Model(Converted(handle, model.labels, 0, model.constraint_labels))
    reading = {
        "solution_layout": plain(samples.layout),
        "solution_values": plain(samples.values),
        "solution_notes": respelled(plain(samples.notes)).splitlines(),
    }
    values = to_array(samples.solutions, samples.count, samples.variables)
    spins = np.where(values > 0, np.int8(1), np.int8(-1))
    return Solutions(spins, to_array(samples.occurrences, samples.count), model, reading)


def _from_values(model: Model, given: Any, options: Any) -> tuple[NDArray[np.int8], Model]:
    try:
        return np.atleast_2d(model._spins(given)), model
    except InvalidError:
        if model.problem == "constrained" and not model._cases:
            # Only the library's reader takes integers beyond their implied bounds.
            with suppress(InvalidError), io.BytesIO() as file:
                np.save(file, np.atleast_2d(model._array(given, "a solution")))
                assign(options, bytes=ffi.from_buffer(file.getvalue()), length=file.tell())
                found = _taken(model, api.sg_samples_read_with(model._handle, "values", options))
                return found.spins, found.model
        raise


def read_solutions(
    model: Model,
    given: Any,
    starts: bool = False,
    bit_order: str | None = None,
    best_only: bool = False,
) -> Solutions:
    """From a file or from Python's objects. `starts` may have been saved for another problem.

    With `best_only`, integers beyond their implied bounds are kept, and the model is widened.
    """
    options = make("sg_samples_options", best_only=best_only, beyond_bounds=True)
    if bit_order is not None:
        options.bit_order = choose("bit_order", bit_order, _BIT_ORDERS)
    if strings := _bit_strings(model, given):
        given, starts = "the strings", False
        assign(options, bytes=ffi.from_buffer(strings), length=len(strings))
    if isinstance(given, (str, os.PathLike)):
        if starts:
            found = _taken(model, api.sg_starts_read(model._named_handle, given))
        else:
            found = _taken(model, api.sg_samples_read_with(model._named_handle, given, options))
        warn(*(f"{os.fsdecode(given)}: {note}" for note in found.reading["solution_notes"]))
        return found
    if options.bit_order >= api.SG_BIT_ORDER_QISKIT:
        raise InvalidError("bit_order is for files and for strings of bits, not for arrays")
    spins, model = _from_values(model, given, options)
    counts = given.record.num_occurrences if is_instance(given, "dimod", "SampleSet") else 1
    return Solutions(spins, sizes(np.broadcast_to(counts, len(spins))), model, {})


def feasibility(model: Model, spins: Any) -> dict[str, Any]:
    """The keys of a result that tell which constraints or hard clauses a solution breaks."""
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


def violations(model: Model, spins: NDArray[np.int8]) -> NDArray[Any]:
    return np.array([api.sg_instance_violations(model._handle, row, None) for row in spins])


def best_row(model: Model, spins: NDArray[np.int8], objectives: NDArray[np.float64]) -> int:
    """The first best of those that break the fewest hard clauses or constraints."""
    keys = [-objectives if model.sense == "maximize" else objectives]
    if api.sg_instance_hard_clauses(model._handle):
        keys.append(np.array([api.sg_instance_broken_clauses(model._handle, s) for s in spins]))
    if model.problem == "constrained":
        keys.append(violations(model, spins))
    return int(np.lexsort(keys)[0])
