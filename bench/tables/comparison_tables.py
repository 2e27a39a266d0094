"""The tables of auto against other solvers, from results/comparison-*.csv."""

from __future__ import annotations

import functools
import math
from collections.abc import Iterator
from typing import Callable

from cells import Row, Tables, brief, distinct, of, read, table, with_error

RIVAL_CASES = {
    "sk": "SK, N = {n:g}",
    "gset": "Gset, {problem}",
    "wishart": "Wishart, N = {n:g}",
    "xorsat": "XORSAT, N = {n:g}",
    "labs": "Low autocorrelation, N = {n:g}",
    "salesman": "Salesman, 12 cities",
    "assignment": "Assignment, 8 facilities",
    "knapsack": "Knapsack, 30 items",
    "independent-set": "Independent set, {n:g} nodes",
}
METHOD_CASES = {
    "sk-2000": "SK, N = 2000",
    "sk-8000": "SK, N = 8000",
    "3-spin-400": "3-spin, N = 400",
}
TTS_AIM, SHORTFALL_AIM = 0.1, 0.5


def rival_problems() -> Iterator[tuple[str, list[Row], list[Row]]]:
    """A title, our rows and the rivals' rows, with `missed` as the shortfall."""
    for case, pattern in RIVAL_CASES.items():
        every = read("comparison-rivals-" + case)
        for row in every:
            row["missed"] = row["target"] - row["objective"] if case == "gset" else row["shortfall"]
        for problem in distinct(every, "problem"):
            rows = of(every, problem=problem)
            title = pattern.format(n=rows[0]["n"], problem=problem.removesuffix(".txt"))
            theirs = [row for row in rows if not row["method"].startswith("auto")]
            yield title, of(rows, method="auto"), theirs
            if ours := of(rows, method="auto-quadratic"):
                yield f"{title}, in quadratic form", ours, theirs


def fastest(rows: list[Row]) -> Row:
    """The least tts99 or, if there is none, the least lower bound at the longest budget."""
    solved = [row for row in rows if row["tts99"] > 0]
    longest = of(rows, budget=rows[-1]["budget"])
    return min(solved or longest, key=lambda row: row["tts99" if solved else "tts99_lower"])


def tts(row: Row, bounds: bool = False) -> str:
    if math.isnan(row["tts99"]):
        return f"> {brief(row['tts99_lower'])}"
    ends = f" ({brief(row['tts99_lower'])} to {brief(row['tts99_upper']) or '∞'})"
    return brief(row["tts99"]) + (ends if bounds else "")


def tts_ratio(ours: Row, theirs: Row) -> tuple[str, float]:
    """As text, and the most that it may be."""
    if math.isnan(ours["tts99"]):
        known = theirs["tts99"] > 0
        return (f"> {brief(ours['tts99_lower'] / theirs['tts99'])}" if known else ""), math.inf
    ratio = ours["tts99"] / theirs["tts99" if theirs["tts99"] > 0 else "tts99_lower"]
    return ("" if theirs["tts99"] > 0 else "< ") + brief(ratio), ratio


def closest(rows: list[Row], budget: float) -> Row:
    answered = [row for row in of(rows, budget=budget) if not math.isnan(row["missed"])]
    return min(answered, key=lambda row: row["missed"])


def telling_budget(theirs: list[Row]) -> float:
    """The longest at which every rival still falls short."""
    budgets: list[float] = distinct(theirs, "budget")
    return max(
        (each for each in budgets if closest(theirs, each)["missed"] > 1e-12), default=budgets[0]
    )


def missed(row: Row) -> str:
    error = row["shortfall_error"] * (row["n"] if row["problem"].endswith(".txt") else 1)
    return "0" if row["missed"] < 1e-12 else with_error(row["missed"], error)


def times() -> str:
    lines = []
    for title, ours, theirs in rival_problems():
        own, other = fastest(ours), fastest(theirs)
        text, ratio = tts_ratio(own, other)
        name = f"`{other['method']}`" if other["tts99"] > 0 else "none"
        met = "yes" if ratio <= TTS_AIM else "no" if other["tts99"] > 0 else "undecided"
        lines.append([title, tts(own, True), name, tts(other, True), text, met])
    return table(["Problem", "`auto`", "Best rival", "Its time", "Ratio", "A tenth?"], lines)


def shortfalls() -> str:
    lines = []
    for title, ours, theirs in rival_problems():
        budget = telling_budget(theirs)
        own, other = closest(ours, budget), closest(theirs, budget)
        ratio = own["missed"] / other["missed"] if own["missed"] > 1e-12 else 0
        cells = [missed(own), f"`{other['method']}`", missed(other)]
        lines.append([title, f"{budget:g}", *cells, "yes" if ratio <= SHORTFALL_AIM else "no"])
    return table(["Problem", "Seconds", "`auto`", "Best rival", "Its shortfall", "Half?"], lines)


def end_of_range(rows: list[Row]) -> str:
    """The end at which one solver's best budget lies, by the rule of compare's warning."""
    best = fastest(rows)
    if math.isnan(best["tts99"]) or best["cut_off"] < best["budget"] / 10:
        return ""
    return {rows[0]["budget"]: "shortest", rows[-1]["budget"]: "longest"}.get(best["budget"], "")


def best_budgets() -> str:
    def best(rows: list[Row]) -> str:
        row, end = fastest(rows), end_of_range(rows)
        return f"{row['budget']:g}" + (end and f", **the {end}**") if row["tts99"] > 0 else "none"

    lines = []
    for title, ours, theirs in rival_problems():
        leader = fastest(theirs)["method"]
        others = (name for name in distinct(theirs, "method") if name != leader)
        ends = sum(bool(end_of_range(of(theirs, method=name))) for name in others)
        lines.append(
            [
                title,
                ", ".join(f"{row['budget']:g}" for row in ours),
                f"{ours[0]['runs']:g}",
                best(ours),
                best(of(theirs, method=leader)),
                str(ends),
            ]
        )
    heading = ["Problem", "Budgets (s)", "Runs at each", "Best for `auto`", "For the best rival"]
    return table([*heading, "Other rivals at an end"], lines)


def losses() -> str:
    lines = []
    for title, ours, theirs in rival_problems():
        own, other = fastest(ours), fastest(theirs)
        if other["tts99"] > 0 and not own["tts99"] <= other["tts99"]:
            lines.append([title, "TTS99", tts(own, True), f"`{other['method']}`", tts(other, True)])
        for own in ours:
            other = closest(theirs, own["budget"])
            if not own["missed"] <= other["missed"] + 1e-12:
                name = f"`{other['method']}`, in {brief(other['search_seconds'])} s"
                lines.append(
                    [title, f"shortfall at {own['budget']:g} s", missed(own), name, missed(other)]
                )
    heading = ["Problem", "Measure", "`auto`", "Rival", "Its figure"]
    return table(heading, lines) if lines else "There are none in these runs."


def every_rival() -> str:
    problems = [each for each in rival_problems() if each[1][0]["method"] == "auto"]
    names = [name for name in distinct(problems[0][2], "method") if not name.endswith("-tuned")]

    def cross(cell: Callable[[list[Row], list[Row]], str]) -> str:
        def pair(rows: list[Row], name: str) -> str:
            return " / ".join(cell(of(rows, method=name + end), rows) for end in ("", "-tuned"))

        return table(
            ["Problem", "`auto`", *(f"`{name}`" for name in names)],
            (
                [title, cell(ours, theirs), *(pair(theirs, name) for name in names)]
                for title, ours, theirs in problems
            ),
        )

    def shortfall(own: list[Row], theirs: list[Row]) -> str:
        value = of(own, budget=telling_budget(theirs))[0]["missed"]
        return brief(0 if value < 1e-12 else value) or "failed"

    return "\n\n".join(
        [
            "TTS99 in seconds, at the default / tuned setting:",
            cross(lambda own, _: tts(fastest(own))),
            "Shortfall, at the times of the first table:",
            cross(shortfall),
        ]
    )


def method_name(row: Row) -> str:
    return f"`{row['method']}`" + (f", {row['factor']:g} × the time" if row["factor"] != 1 else "")


def method_losses() -> str:
    def lead(row: Row) -> str:
        return with_error(-1e4 * row["behind"], 1e4 * row["behind_error"])

    lines = [
        [title, f"{row['gradients']:g}", method_name(row), lead(row)]
        for case, title in METHOD_CASES.items()
        for row in read("comparison-" + case)
        if row["behind"] < 0
    ]
    heading = ["Model", "Gradients", "Method", "Its lead"]
    return table(heading, lines) if lines else "There are none in these runs."


def methods(case: str) -> str:
    rows = read("comparison-" + case)
    budgets = [of(rows, budget=budget) for budget in distinct(rows, "budget")]
    heading = [
        f"{each[0]['gradients']:g} gradients ({brief(each[0]['budget'])} s)" for each in budgets
    ]
    lines = [
        [method_name(own[0])]
        + [with_error(1e4 * row["shortfall"], 1e4 * row["shortfall_error"]) for row in own]
        for own in zip(*budgets)
    ]
    ratios = [
        f"{first['shortfall'] / min(row['shortfall'] for row in of(rest, factor=1)):.2f}"
        for first, *rest in budgets
    ]
    return table(["Method", *heading], [*lines, ["`auto` over the best other", *ratios]])


def constrained() -> str:
    """Every objective in this table is minimised."""

    def worst(rows: list[Row], solver: str) -> str:
        share = max((row[solver] - row["best_known"]) / abs(row["best_known"]) for row in rows)
        proved = sum(row[f"{solver}_proved"] for row in rows)
        return (f"{brief(100 * share)}%" if share else "0") + (f" [{proved:g}]" if proved else "")

    every = read("comparison-constrained")
    kinds = (of(every, kind=kind) for kind in distinct(every, "kind"))
    return table(
        ["Kind", "Variables", "`auto`", "CP-SAT", "HiGHS"],
        (
            [rows[0]["kind"], f"{rows[-1]['variables']:g}"]
            + [worst(rows, solver) for solver in ("auto", "cp_sat", "highs")]
            for rows in kinds
        ),
    )


TABLES: Tables = {
    "rival-times": times,
    "rival-shortfalls": shortfalls,
    "rival-budgets": best_budgets,
    "rival-losses": losses,
    "every-rival": every_rival,
    "constrained": constrained,
    "method-losses": method_losses,
    **{case: functools.partial(methods, case) for case in METHOD_CASES},
}
