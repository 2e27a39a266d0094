"""The reference is made from the docstrings, so they must name every argument and field."""

import inspect
import re

import pytest

import spinglass

SHARED = {"self", "threads", "progress"}  # the package's own docstring explains the last two
PUBLIC = {name: getattr(spinglass, name) for name in spinglass.__all__}


@pytest.mark.parametrize("name", PUBLIC)
def test_every_argument_and_field_is_named(name):
    value = PUBLIC[name]
    names = set(vars(value).get("__annotations__", ())) if inspect.isclass(value) else set()
    function = vars(value).get("__init__") if inspect.isclass(value) else value
    for key, parameter in inspect.signature(function).parameters.items() if function else ():
        if parameter.kind in (parameter.POSITIONAL_OR_KEYWORD, parameter.KEYWORD_ONLY):
            names.add(key)
    names = {key.removesuffix("_error") for key in names - SHARED if not key.startswith("_")}
    assert names - set(re.findall(r"`(\w+)", value.__doc__)) == set()
