"""Checks of the user's arguments, which name the argument when they refuse it."""

from __future__ import annotations

import math
import operator
import secrets
import sys
from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InvalidError


def whole(value: Any, name: str, least: int = 0) -> int:
    """A count or a seed. 1e6 counts as whole."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if not hasattr(value, "__index__") or not least <= operator.index(value) < 2**64:
        raise InvalidError(f"{name} must be a whole number from {least}, not {value!r}")
    return operator.index(value)


def chosen_seed(seed: Any) -> int:
    """None asks for a random one, as it does in NumPy and dimod."""
    return secrets.randbits(31) if seed is None else whole(seed, "seed")


def real(value: Any, name: str) -> float:
    if not hasattr(value, "__float__") or isinstance(value, str) or math.isnan(value):
        raise InvalidError(f"{name} must be a number, not {value!r}")
    return float(value)


def positive(value: Any, name: str) -> float | None:
    """For options in which the library takes 0 for "not given"."""
    if value is not None and not real(value, name) > 0:
        raise InvalidError(f"{name} must be positive, not {value!r}")
    return None if value is None else float(value)


def reals(values: Any, what: str) -> NDArray[np.float64]:
    """NumPy would parse text, and drop imaginary parts and masks."""
    try:
        array = np.asanyarray(values)
        if array.dtype.kind not in "biufO" or np.ma.is_masked(array):
            raise TypeError("some are masked" if np.ma.is_masked(array) else f"not {array.dtype}")
        return np.asarray(array, np.float64, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise InvalidError(f"{what} must be real numbers: {error}") from None


def choose(name: str, value: Any, choices: dict[str, int]) -> int:
    if value not in choices:
        raise InvalidError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
    return choices[value]


def is_instance(value: Any, module: str, *classes: str) -> bool:
    """Imports nothing: there can be no object of a module that has not been imported."""
    loaded = sys.modules.get(module)
    return isinstance(value, tuple(getattr(loaded, c) for c in classes if hasattr(loaded, c)))


def some(names: Collection[Any]) -> str:
    shown = ", ".join(map(repr, list(names)[:5]))
    return shown + (f" and {len(names) - 5} more" if len(names) > 5 else "")
