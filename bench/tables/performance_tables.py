"""The tables of benchmarks, from results/bench.csv."""

from __future__ import annotations

import math
import re

from cells import ROOT, Row, Tables, distinct, of, read, table


def scaled(value: float, units: list[str]) -> str:
    """With three digits, in the unit that suits; each is 1000 of the one before."""
    while value >= 999.5 and len(units) > 1:
        value, units = value / 1000, units[1:]
    return f"{value:.{2 if value < 10 else 1 if value < 100 else 0}f} {units[0]}"


def targets() -> str:
    notes = dict(re.findall(r"(?m)^# ([\w-]+): (.*)", (ROOT / "results/bench.csv").read_text()))
    lines = (
        [
            f"`{row['case']}`",
            scaled(1e9 * row["seconds"], ["ns", "µs", "ms", "s"]),
            scaled(row["memory_bytes"], ["B", "kB", "MB", "GB"]),
            row["baseline"] and f"`{row['baseline']}`",
            row["target"],
            row["reached"] + ("" if row["verdict"].lower() == "met" else ", **missed**"),
        ]
        for row in read("bench")
        if row["target"]
    )
    return (
        f"Measured on {notes['cpu']}, compiled by {notes['compiler']}, with the "
        f"{notes['instruction-set']} kernels and BLIS {notes['blis']}.\n\n"
        + table(["Case", "Time", "Memory", "Baseline", "Target", "Reached"], lines)
    )


def growth() -> str:
    def line(rows: list[Row]) -> list[str]:
        first, *_, last = sorted(rows, key=lambda row: row["size"])
        powers = (
            math.log(last[key] / first[key]) / math.log(last["size"] / first["size"])
            for key in ("seconds", "memory_bytes")
        )
        sizes = f"{first['size']:.0f} to {last['size']:.0f}"
        return [first["series"], sizes, *(f"{power:.2f}" for power in powers)]

    rows = read("bench")
    return table(
        ["Growth of", "N", "Power of N in time", "In memory"],
        (line(of(rows, series=name)) for name in distinct(rows, "series") if name),
    )


TABLES: Tables = {"bench-targets": targets, "bench-growth": growth}
