"""The tables of values at infinite N."""

from __future__ import annotations

import math

from cells import LINK_TO_RESULTS, ROOT, Tables, distinct, estimate, of, one, published, read, table


def p_spin() -> str:
    rows = read("p-spin")
    return table(
        ["p", "Ising `e_alg`", "Ising `e_opt`", "Spherical `e_alg`", "Spherical `e_opt`"],
        (
            [f"{p:g}", *(f"{row[key]:.7f}" for row in of(rows, p=p) for key in ("e_alg", "e_opt"))]
            for p in (2, 3, 4, 5, 6, 7, 8, 10, 15, 20)
        ),
    )


def k_sat() -> str:
    rows = read("k-sat")
    return table(
        ["k", *(f"{row['k']:g}" for row in rows)],
        ([f"`gain_{of_}`", *(f"{row['e_' + of_]:.7f}" for row in rows)] for of_ in ("alg", "opt")),
    )


def sk_rsb() -> str:
    rows = read("sk-rsb")
    return table(
        ["Steps", *(f"{row['steps']:g}" for row in rows)],
        [["Energy", *(f"{row['energy']:.9f}" for row in rows)]],
    )


def sk_sampling() -> str:
    rows = read("sk-sampling-fit")
    return table(
        ["β", "Free energy", "Parisi's", "Energy", "Parisi's", "Mean of q²", "Parisi's"],
        (
            [f"{beta:g}"]
            + [
                cell
                for row in of(rows, beta=beta)
                for cell in (estimate(row, "limit"), f"{row['parisi']:.5f}")
            ]
            for beta in distinct(rows, "beta")
        ),
    )


def maxcut_bounds() -> str:
    rows = read("maxcut-bounds")
    return table(
        ["Steps", *(f"D = {degree:g}" for degree in distinct(rows, "degree"))],
        (
            [f"{steps:g}", *(f"{row['share_bound']:.7f}" for row in of(rows, steps=steps))]
            for steps in distinct(rows, "steps")
        ),
    )


def certificates(*claims: str) -> list[tuple[str, list[list[str]]]]:
    """A link to each certificate that makes these claims, and the two ends of each claim."""
    found = []
    for path in sorted((ROOT / "results/certificates").glob("*.certificate")):
        lines = {words[0]: words[1:3] for words in map(str.split, path.open()) if words}
        if claims[0] in lines:
            link = f"[{path.stem}]({LINK_TO_RESULTS}/certificates/{path.name})"
            found.append((link, [lines[claim] for claim in claims]))
    return found


def proved_thresholds() -> str:
    def gap(alg: list[str], opt: list[str]) -> str:
        """Rounded down, by more than the subtraction can err."""
        least = math.floor((float(opt[0]) - float(alg[1])) * 1e6 - 1e-6) / 1e6
        return f"{least:.6f}" if least > 0 else ""

    return table(
        ["Model", "`e_alg` lies between", "`e_opt` lies between", "The difference exceeds"],
        (
            [link, ", ".join(alg), "the same" if alg == opt else ", ".join(opt), gap(alg, opt)]
            for link, (alg, opt) in certificates("e_alg", "e_opt")
        ),
    )


def proved_shares() -> str:
    lines = ([link, ", ".join(share)] for link, (share,) in certificates("share_bound"))
    return table(["Certificate", "The bound lies between"], lines)


def spherical() -> str:
    rows = read("spherical-landmarks")
    lines = []
    for name, printed in published().items():
        model, _, quantity = name.partition("_")
        if model in distinct(rows, "model"):
            value = one(rows, model=model, quantity=quantity)["value"]
            unit = 10.0 ** -len(printed.partition(".")[2])
            agrees = "yes" if abs(value - float(printed)) <= unit else "no"
            if unit < abs(value - float(printed)) < 10 * unit:
                agrees = "but for the last digit"
            lines.append([model.upper(), f"`{quantity}`", printed, f"{value:.12f}", agrees])
    return table(["Model", "Quantity", "The paper", "Ours", "Agrees"], lines)


TABLES: Tables = {
    "p-spin": p_spin,
    "k-sat": k_sat,
    "sk-rsb": sk_rsb,
    "sk-sampling": sk_sampling,
    "maxcut-bounds": maxcut_bounds,
    "proved-thresholds": proved_thresholds,
    "proved-shares": proved_shares,
    "spherical": spherical,
}
