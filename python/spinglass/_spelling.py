"""The library names an option by its flag. Python's users read it as their keyword."""

from __future__ import annotations

import inspect
import os
import re
from collections.abc import Container, Iterable
from functools import cache
from typing import Any

_FLAG = r"(?P<call>solve )?(?<![^\s(])--(?P<name>[a-z]+(?:-[a-z]+)*)(?P<after> \w(?:[\w,-]*\w)?)?"


@cache
def _switches() -> set[str]:
    """The keywords that are False by default."""
    from . import _sources, compare, solve, threshold  # which import this module

    functions = (compare, solve, threshold, _sources.read, _sources.generate, _sources.new_instance)
    parameters = (p for each in functions for p in inspect.signature(each).parameters.values())
    return {parameter.name for parameter in parameters if parameter.default is False}


def in_keywords(message: str, choices: Container[str], given: Iterable[Any] = ()) -> str:
    """--format rudy becomes format="rudy", if that is among the `choices`, and --lazy lazy=True.

    The user's own text stays: what is in double quotes, and the paths that were `given`.
    """

    def respell(match: re.Match[str]) -> str:
        if not match["name"]:
            return match[0]
        keyword, after = match["name"].replace("-", "_"), match["after"] or ""
        if keyword in _switches():
            keyword += "=True"
        elif after[1:].isdigit():
            keyword, after = f"{keyword}={after[1:]}", ""
        elif after[1:] in choices or "," in after:
            keyword, after = f'{keyword}="{after[1:]}"', ""
        return (f"solve({keyword})" if match["call"] else keyword) + after

    paths = (os.fsdecode(each) for each in given if isinstance(each, (str, os.PathLike)))
    kept = [re.escape(path) for path in paths if "--" in path]
    return re.sub("|".join([*kept, '"[^"]*"', _FLAG]), respell, message)
