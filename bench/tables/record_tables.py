"""The tables of records, from results/records/. A value that reaches the best known must have its
solution there.
"""

from __future__ import annotations

import re
import sys

from cells import LINK_TO_RESULTS, ROOT, Row, Tables, brief, distinct, of, table, text_rows

RECORDS = ROOT / "results" / "records"
# For files whose index does not say where its value is from.
CREDITS = {
    **{f"G{number}.txt": "Toshiba" for number in (14, 22, 32, 35, 43, 55, 64)},
    "G63.txt": "Khan et al.",
    "G81.txt": "Zick",
}


def gain(run: Row, objective: str) -> float:
    """Over the best known."""
    if not objective:
        return -float("inf")
    return (float(objective) - float(run["best_known"])) * (1 if run["sense"] == "maximize" else -1)


def kept_solutions() -> dict[str, Row]:
    kept = {}
    for path in RECORDS.glob("*.solution"):
        notes = dict(re.findall(r"(?m)^# (\w+): (.*)", path.read_text()))
        kept[notes["file"]] = {**notes, "link": f"{LINK_TO_RESULTS}/records/{path.name}"}
    return kept


def shown(objective: str) -> str:
    return f"{float(objective):.12g}" if objective else "none"


def line(runs: list[Row], kept: Row | None) -> list[str]:
    """The first run of auto stands beside the rivals, whatever later ones found."""
    first, ours = runs[0], of(runs, solver="auto")
    name, best = first["file"], max(gain(run, run["objective"]) for run in ours)
    if best >= 0 and not (kept and gain(first, kept["objective"]) >= best):
        sys.exit(f"{RECORDS} lacks the best solution of {name}")
    equal = of(runs, budget=first["budget"], seed=first["seed"])
    top = max(gain(run, run["objective"]) for run in equal)

    def value(run: Row) -> str:
        text = shown(run["objective"])
        if float(run["seconds"]) > 1.2 * float(run["budget"]):
            text += f" ({brief(float(run['seconds']))} s)"
        return f"**{text}**" if gain(run, run["objective"]) == top else text

    return [
        name.removesuffix(".xz").removesuffix(".txt"),
        shown(first["best_known"]),
        first["known_from"] or CREDITS.get(name, "not traced"),
        value(first),
        ", ".join(f"`{run['solver']}` {value(run)}" for run in equal[1:]),
        ", ".join(f"{shown(run['objective'])} in {run['budget']} s" for run in ours[1:]),
        f"[{shown(kept['objective'])}]({kept['link']})" if kept else "",
    ]


def tables() -> str:
    kept, parts = kept_solutions(), []
    for path in sorted(RECORDS.glob("*.csv"), reverse=True):
        runs = text_rows(path)
        if not runs:
            continue
        heading = ["File", "Best known", "From", f"`auto`, {runs[0]['budget']} s"]
        parts += [
            f"[`{path.name}`]({LINK_TO_RESULTS}/records/{path.name}):",
            table(
                [*heading, "Rivals, at equal time", "Further runs of `auto`", "Solution"],
                (line(of(runs, file=name), kept.get(name)) for name in distinct(runs, "file")),
            ),
        ]
    return "\n\n".join(parts)


TABLES: Tables = {"records": tables}
