"""The mixture xi, which thresholds and random models both start from."""

from __future__ import annotations

from typing import Any

from ._errors import InvalidError
from ._library import api, ffi


def parsed_mixture(model: str | None, xi: str | None) -> Any:
    if (model is None) == (xi is None):
        raise InvalidError('give either a model, such as "sk", or xi, such as "x^3/2 + x^4/2"')
    return api.sg_mixture_parse(xi if model is None else model)


def mixture_text(mixture: Any) -> str:
    text = ffi.new("char[]", api.sg_mixture_format(mixture, None, 0) + 1)
    api.sg_mixture_format(mixture, text, len(text))
    return str(ffi.string(text), "ascii")
