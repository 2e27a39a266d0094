"""Reading the tables of results/, and writing their cells as Markdown."""

from __future__ import annotations

import csv
import math
import pathlib
from collections.abc import Iterable, Sequence
from typing import Any, Callable

Row = dict[str, Any]
Tables = dict[str, Callable[[], str]]

ROOT = pathlib.Path(__file__).parents[2]
# From a page in docs/results/.
LINK_TO_RESULTS = "../../results"


def text_rows(path: pathlib.Path) -> list[Row]:
    lines = path.read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


def read(name: str) -> list[Row]:
    """The rows of results/NAME.csv. A column is of numbers if all its cells are, or are empty."""
    rows = text_rows(ROOT / "results" / f"{name}.csv")
    for column in rows[0]:
        try:
            numbers = [float(row[column] or "nan") for row in rows]
        except ValueError:
            continue
        for row, number in zip(rows, numbers):
            row[column] = number
    return rows


def published() -> dict[str, str]:
    """Values from the literature, with the digits that were printed."""
    return {row["name"]: row["value"] for row in text_rows(ROOT / "verify/published-values.csv")}


def of(rows: list[Row], **wanted: Any) -> list[Row]:
    return [row for row in rows if all(row[key] == wanted[key] for key in wanted)]


def one(rows: list[Row], **wanted: Any) -> Row:
    (row,) = of(rows, **wanted)
    return row


def distinct(rows: list[Row], key: str) -> list[Any]:
    return list(dict.fromkeys(row[key] for row in rows))


def table(heading: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    head, *body = (f"| {' | '.join(line)} |" for line in [heading, *rows])
    return "\n".join([head, "|---" * len(heading) + "|", *body])


def brief(value: float) -> str:
    return f"{float(f'{value:.2g}'):g}" if math.isfinite(value) else ""


def with_error(value: float, error: float) -> str:
    """As 0.7631(5). An error that begins with 1 keeps two digits."""
    if error == 0:
        return f"{value:.6g}"
    decimals = max(0, -math.floor(math.log10(error / 1.95)))
    return f"{round(value, decimals) + 0.0:.{decimals}f}({error * 10**decimals:.0f})"


def estimate(row: Row, column: str) -> str:
    return with_error(row[column], row[f"{column}_error"])
