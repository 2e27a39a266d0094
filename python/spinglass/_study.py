"""The rows of a study, from a file, a list or a data frame."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

from ._errors import InvalidError, warn
from ._library import api, plain, to_dict

NUMBERS = ("sample_seconds", "overhead_seconds", "target", "size")
_COLUMNS = ("instance", "solver", "samples", "setting", *NUMBERS)


def _cell(value: Any) -> Any:
    empty = isinstance(value, (float, str)) and str(value) in ("", "nan")
    return None if empty else value


def study_rows(study: Any) -> list[dict[str, Any]]:
    """Each has every column, and None for an empty cell."""
    if isinstance(study, (str, os.PathLike)):
        table = api.sg_study_read(study)
        rows = [to_dict(table.rows + k) for k in range(table.count)]
        notes = plain(table.notes).splitlines()
    else:
        rows = study.to_dict("records") if hasattr(study, "columns") else list(study)
        if not rows or not all(
            isinstance(row, Mapping) and _cell(row.get("instance")) is not None for row in rows
        ):
            raise InvalidError(
                "a study is a file, a data frame or a list of dicts, with an instance in each row"
            )
        others = {str(key) for row in rows for key in row if key not in _COLUMNS}
        notes = [f'the study\'s column "{key}" is passed over' for key in sorted(others)]
    warn(*notes)
    return [{key: _cell(row.get(key)) for key in _COLUMNS} for row in rows]


def identity(instance: Any) -> Any:
    """Equal for the rows of one instance."""
    return os.path.realpath(instance) if isinstance(instance, (str, os.PathLike)) else id(instance)
