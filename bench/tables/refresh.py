"""Fills each pair of marks `<!-- table: NAME -->` and `<!-- end -->` in docs/ from results/."""

from __future__ import annotations

import os
import re
import sys

import comparison_tables
import iamp_tables
import performance_tables
import record_tables
import solver_tables
import threshold_tables
from cells import ROOT

TABLES = {
    **comparison_tables.TABLES,
    **iamp_tables.TABLES,
    **performance_tables.TABLES,
    **record_tables.TABLES,
    **solver_tables.TABLES,
    **threshold_tables.TABLES,
}
MARKS = re.compile(r"(<!-- table: (.*?) -->\n).*?(<!-- end -->)", re.DOTALL)


def main() -> None:
    if sys.argv[1:] not in ([], ["--check"]):
        sys.exit("usage: bench/refresh-docs [--check]")
    pages = {path: path.read_text(encoding="utf-8") for path in ROOT.glob("docs/**/*.md")}
    marked = sorted(mark[2] for page in pages.values() for mark in MARKS.finditer(page))
    if marked != sorted(TABLES):
        names = {name for name in [*marked, *TABLES] if marked.count(name) != (name in TABLES)}
        sys.exit(f"each table needs one function and one place in docs/: {', '.join(names)}")
    for path, page in pages.items():
        refreshed = MARKS.sub(lambda mark: f"{mark[1]}\n{TABLES[mark[2]]()}\n\n{mark[3]}", page)
        if refreshed == page:
            continue
        if sys.argv[1:]:
            sys.exit(f"{path} does not match results/: run bench/refresh-docs")
        new = path.with_suffix(".new")
        new.write_text(refreshed, encoding="utf-8")
        os.replace(new, path)


if __name__ == "__main__":
    main()
