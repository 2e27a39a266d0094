"""Runs auto and two rivals on each file of FOLDER/index.csv, for equal times on one thread.

Each run adds a row to results/records/FOLDER.csv, and one that is there already is not repeated.
A solution of auto that equals or passes the best known value is kept beside that table.
"""

from __future__ import annotations

import argparse
import csv
import math
import pathlib
import re
import runpy
from collections.abc import Iterator
from importlib.metadata import version
from typing import Any

import constrained
from measure import processor
from programs import Program
from rivals import Rival

import spinglass
from spinglass._library import api

RECORDS = pathlib.Path(__file__).parents[2] / "results" / "records"
COLUMNS = (
    "file sense best_known known_from origin solver budget seed objective seconds seconds_to_best"
)
# The rivals that did best on such problems in the comparison, with the case of their settings.
ON_GRAPHS = {"dwave-anneal": "gset", "mqlib": "gset"}
ON_QUBOS = {"dwave-tabu": "independent-set", "mqlib": "assignment"}
ON_PROGRAMS = {"cp-sat": constrained.cp_sat, "highs": constrained.highs}
_NO_BOUND = 10**6  # CP-SAT needs one


def _rows(path: pathlib.Path) -> Iterator[dict[str, str]]:
    lines = path.read_text(encoding="utf-8-sig").splitlines()
    return csv.DictReader(line for line in lines if not line.startswith("#"))


def _read(path: pathlib.Path, flags: str) -> spinglass.Model:
    parser = argparse.ArgumentParser(f"the flags of {path.name}", add_help=False)
    parser.add_argument("--problem")
    parser.add_argument("--maximize", action="store_true")
    parser.add_argument("--minimize", action="store_true")
    return spinglass.read(path, **vars(parser.parse_args(flags.split())))


def _program(path: pathlib.Path, sign: int) -> Program:
    """To be minimised. It is read by the recount, so the rivals owe nothing to our reader."""
    recount = runpy.run_path(str(RECORDS / "recount"))
    objective, rows, uppers = recount["integer_program"](recount["unpacked"](path))
    program = Program()
    index = {name: program.add(0, int(min(upper, _NO_BOUND))) for name, upper in uppers.items()}

    def whole(number: Any) -> int:
        if number != int(number):
            raise ValueError(f"{path}: the rivals take only whole coefficients")
        return int(number)

    for weight, names in objective:
        i, j = index[names[0]], index[names[-1]]
        if len(names) > 1 and max(program.uppers[i], program.uppers[j]) > 1:
            raise ValueError(f"{path}: the rivals take only products of bits")
        if i == j:
            program.costs[i] -= sign * whole(weight)
        else:
            program.products[i, j] = program.products.get((i, j), 0) - sign * whole(weight)
    for left, sense, limit in rows:
        program.require(((index[name], whole(a)) for a, (name,) in left), sense, whole(limit))
    return program


def _keep(path: pathlib.Path, found: spinglass.Result, sign: int, how: str) -> None:
    kept = RECORDS / (path.name.removesuffix(".xz").removesuffix(".txt") + ".solution")
    before = re.search("# objective: (.*)", kept.read_text()) if kept.exists() else None
    if before and sign * float(before[1]) >= sign * found.objective:
        return
    x: Any = found.solution
    if ".lp" in path.suffixes:
        lines = [f"{name} {int(value)}" for name, value in x.items() if value]
    else:
        values = x.values() if isinstance(x, dict) else x
        lines = ["".join("01"[int(value > 0)] for value in values)]
    notes = [f"# file: {path.name}", f"# objective: {found.objective:.17g}", f"# found: {how}"]
    unfinished = kept.with_suffix(".unfinished")
    unfinished.write_text("\n".join([*notes, *lines, ""]))
    unfinished.replace(kept)


def measure(path: pathlib.Path, entry: dict[str, str], table: pathlib.Path, given: Any) -> None:
    model = _read(path, entry.get("flags") or "")
    sign = 1 if model.sense == "maximize" else -1
    tuned = ON_GRAPHS if model.problem == "maxcut" else ON_QUBOS
    rivals = [] if given.alone else list(ON_PROGRAMS if ".lp" in path.suffixes else tuned)
    for solver in ("auto", *rivals):
        run = [entry["file"], solver, f"{given.seconds:g}", str(given.seed)]
        if run in ([row[k] for k in ("file", "solver", "budget", "seed")] for row in _rows(table)):
            continue
        to_best = ""
        if solver == "auto":
            found = spinglass.solve(model, time=given.seconds, seed=given.seed, threads=1)
            objective = found.objective if getattr(found, "feasible", True) else math.inf
            seconds, to_best = found.seconds, f"{found.seconds_to_best:.3g}"
            if math.isfinite(objective) and sign * objective >= sign * float(entry["best_known"]):
                _keep(
                    path, found, sign, f"by auto in {given.seconds:g} s, with the seed {given.seed}"
                )
        elif solver in ON_PROGRAMS:
            answer = constrained.run_apart(ON_PROGRAMS[solver], _program(path, sign), given.seconds)
            objective, seconds = -sign * answer.objective, answer.seconds
        else:
            spins, seconds = Rival(solver, tuned[solver]).prepare(model)(given.seconds, given.seed)
            objective = spinglass.evaluate(model, spins).objective
        known = [entry.get(key) or "" for key in ("best_known", "known_from", "origin")]
        value = f"{objective:.17g}" if math.isfinite(objective) else ""
        with table.open("a", encoding="utf-8") as file:
            row = [run[0], model.sense, *known, *run[1:], value, f"{seconds:.3g}", to_best]
            csv.writer(file, lineterminator="\n").writerow(row)
        print(f"{run[0]} (best known {known[0]}): {solver} {value or 'failed'}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=pathlib.Path)
    parser.add_argument("files", nargs="*", help="only these")
    parser.add_argument("--seconds", type=float, default=5)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--alone", action="store_true", help="without the rivals")
    given = parser.parse_args()
    index = given.folder / "index.csv"
    entries = list(_rows(index)) if index.is_file() else []
    if not entries or not all(each.get("file") and each.get("best_known") for each in entries):
        parser.error(f"{index} must have the columns file and best_known, and a row for each file")
    if unknown := set(given.files) - {entry["file"] for entry in entries}:
        parser.error(f"{index} does not list {', '.join(sorted(unknown))}")

    table = RECORDS / f"{given.folder.resolve().name}.csv"
    if not table.exists():
        packages = ("dwave-samplers", "ortools", "highspy")
        head = [
            "# spinglass-table: 1",
            "# command: make records LIBRARY=FOLDER",
            f"# cpu: {processor()}",
            f"# instruction-set: {api.sg_instruction_set()}",
            "# rivals: " + ", ".join(f"{package} {version(package)}" for package in packages),
            "# threads: 1",
        ]
        table.write_text("\n".join([*head, COLUMNS.replace(" ", ","), ""]))
    for entry in entries:
        if entry["file"] in given.files or not given.files:
            measure(given.folder / entry["file"], entry, table, given)


if __name__ == "__main__":
    main()
