"""Results: the keys of the command's JSON as attributes, shown as a table."""

from __future__ import annotations

import html
import reprlib
from collections.abc import Iterable, KeysView, Sequence
from typing import Any

import numpy as np

_brief = reprlib.Repr()
_brief.maxdict = _brief.maxlist = 8
_brief.maxstring = _brief.maxother = 200


def show(value: Any) -> str:
    """One short line, however large the value."""
    if isinstance(value, np.ndarray):
        if value.ndim > 1:
            return " x ".join(map(str, value.shape)) + " array"
        more = f", ... {value.size} in all" if value.size > _brief.maxlist else ""
        return f"[{', '.join(map(show, value[: _brief.maxlist].tolist()))}{more}]"
    if isinstance(value, Record):
        rows = [row for row in value._rows() if not isinstance(value[row[0]], Record)]
        return ", ".join(f"{key} {text}" for key, text, *_ in rows)
    if isinstance(value, dict) and isinstance(next(iter(value.values()), None), Record):
        return ", ".join(value)
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0")
    return value if isinstance(value, str) else _brief.repr(value)


def text_table(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def html_table(rows: Iterable[Sequence[str]], heading: Sequence[str] = ()) -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        start = f'<{tag} style="text-align: left">'
        return "<tr>" + "".join(f"{start}{html.escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    head = line("th", heading) if heading else ""
    return f"<table>{head}{''.join(line('td', row) for row in rows)}</table>"


class Record:
    """Named values, read as `record.key` or `record["key"]`, and shown as a table.

    A value that does not apply is `None`, and one that was not asked for may be absent.
    """

    def __init__(self, **values: Any) -> None:
        vars(self).update(values)

    def __getitem__(self, key: str) -> Any:
        return self.to_dict()[key]

    def __contains__(self, key: object) -> bool:
        return key in self.to_dict()

    def keys(self) -> KeysView[str]:
        """The names of the values."""
        return self.to_dict().keys()

    def to_dict(self) -> dict[str, Any]:
        """All the values, by name."""
        return {key: value for key, value in vars(self).items() if not key.startswith("_")}

    def _rows(self) -> list[tuple[str, ...]]:
        return [
            (key, f"{value:.3g}" if "seconds" in key else show(value))
            for key, value in self.to_dict().items()
            if value is not None and key != "names"
        ]

    def __repr__(self) -> str:
        return text_table(self._rows())

    def _repr_html_(self) -> str:
        return html_table(self._rows())
