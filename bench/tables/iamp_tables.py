"""The tables of IAMP's energies."""

from __future__ import annotations

import math

from cells import Row, Tables, distinct, estimate, of, one, published, read, table, with_error

MODELS = ("sk", "3-spin", "4-spin", "5-spin", "6-spin")
METHODS = {
    "iamp": "IAMP",
    "iamp-uneven": "IAMP, uneven steps",
    "tap": "`tap`",
    "bsb": "`bsb`",
    "dsb": "`dsb`",
}


def curve(name: str, model: str) -> list[Row]:
    return of(read(name), model=model, field=0, method="iamp")


def agreement() -> str:
    """With the pooled errors of verify/claims/iamp/iamp_state_evolution.c."""
    counts = (32, 64, 128, 256)
    lines = []
    for model in MODELS:
        runs = [row for row in curve("lazy-steps-means", model) if row["steps"] in counts]
        squares = sum(
            (row["instances"] - 1) * row["instances"] * row["steps"] * row["energy_error"] ** 2
            for row in runs
        )
        scatter = math.sqrt(squares / sum(row["instances"] - 1 for row in runs))
        cells = []
        for row in runs:
            evolved = one(curve("iamp-evolution", model), steps=row["steps"])["energy"]
            miss, error = (
                row["energy"] - evolved,
                scatter / (row["instances"] * row["steps"]) ** 0.5,
            )
            text = with_error(1e4 * miss, 1e4 * error)
            cells.append(f"**{text}**" if abs(miss) > 4 * error else text)
        lines.append([model, *cells, *[""] * (len(counts) - len(cells))])
    return table(["Model", *(f"K = {steps}" for steps in counts)], lines)


def evolution_limit(model: str) -> float:
    """Richardson's extrapolation from 128 to 1024 steps, for terms in K^-1, K^-1.5 and K^-2."""
    values = [one(curve("iamp-evolution", model), steps=128 << k)["energy"] for k in range(4)]
    for ratio in (2, 2**1.5, 4):
        values = [(ratio * fine - rough) / (ratio - 1) for rough, fine in zip(values, values[1:])]
    return float(values[0])


def limits() -> str:
    def line(row: Row) -> list[str]:
        form = row["method"].removeprefix("iamp").replace("-", ", ")
        name = row["model"] + form + (f", h = {row['field']:g}" if row["field"] else "")
        evolved = f"{evolution_limit(name):.6f}" if name in MODELS else ""
        return [name, f"{row['e_alg']:.6f}", evolved, estimate(row, "e0")]

    heading = ["Model", "`e_alg`", "Limit of state evolution", "Limit of the runs"]
    return table(heading, map(line, read("lazy-steps-fit")))


def size_exponents() -> str:
    rows = read("lazy-sizes-fit")
    return table(
        ["Model", "All sizes", "N ≤ 2000, and 10⁶", "N ≥ 2000"],
        (
            [model]
            + [estimate(one(rows, model=model, sizes=s), "a") for s in ("all", "small", "large")]
            for model in distinct(rows, "model")
        ),
    )


def hundred_gradients() -> str:
    rows = of(read("lazy-rounds-means"), n=1e6)
    return table(
        ["Model", *(METHODS[method] for method in distinct(rows, "method"))],
        (
            [limit["model"]]
            + [
                with_error(limit["e_alg"] - row["energy"], row["energy_error"])
                for row in of(rows, model=limit["model"])
            ]
            for limit in read("iamp-limits")
        ),
    )


def gradients_for(energy: float, rows: list[Row]) -> str:
    """Interpolated in the logarithm of the gradients."""
    if rows[0]["energy"] >= energy:
        return f"≤ {rows[0]['gradients']:g}"
    for low, high in zip(rows, rows[1:]):
        if high["energy"] >= energy:
            share = (energy - low["energy"]) / (high["energy"] - low["energy"])
            return f"{low['gradients'] * (high['gradients'] / low['gradients']) ** share:.2g}"
    return f"> {rows[-1]['gradients']:g}"


def qaoa() -> str:
    depths, rows, lines = (1, 3, 10, 20, 40), of(read("lazy-rounds-means"), n=1e5), []
    for model in distinct(rows, "model"):
        energies = [published()[f"{model}_qaoa_{depth}"] for depth in depths]
        lines.append([f"**{model}**: QAOA's energy", *energies])
        for method, name in METHODS.items():
            runs = of(rows, model=model, method=method)
            lines.append([name, *(gradients_for(float(each), runs) for each in energies)])
    return table(["Depth of QAOA", *map(str, depths)], lines)


def dynamics() -> str:
    rows, sizes = read("iamp-dynamics-means"), (100, 400, 800)
    cases = {
        "IAMP, 1000 steps": ("iamp", 1e3),
        "Annealing, 3·10⁴ sweeps": ("anneal", 3e4),
        "Annealing, 10⁵ sweeps": ("anneal", 1e5),
        "Glauber at T = 0.64, 10⁴ sweeps": ("glauber-0.64", 1e4),
        "Glauber at T = 0.2, 10⁴ sweeps": ("glauber-0.2", 1e4),
    }
    return table(
        ["Mean energy", *(f"N = {n}" for n in sizes)],
        (
            [name, *(estimate(one(rows, n=n, method=method, steps=steps), "energy") for n in sizes)]
            for name, (method, steps) in cases.items()
        ),
    )


def paper_fits() -> str:
    rows, terms, lines = of(read("iamp-energy-fit"), fit="paper"), ("e0", "beta1", "beta2"), []
    for model in distinct(rows, "model"):
        lines.append([model, "the paper's", *(published()[f"{model}_fit_{key}"] for key in terms)])
        for row in of(rows, model=model):
            lines.append([model, f"ours, {row['energy']}", *(estimate(row, key) for key in terms)])
    return table(["Model", "Energy", "$e_0$", "$b_1$", "$b_2$"], lines)


def three_spin_fits() -> str:
    rows = of(read("iamp-energy-fit"), model="3-spin", energy="rounded")
    fixed = {
        "larger-sizes": "$a$",
        "two-thirds": "$a$",
        "through-e-alg": "$e_0$, at `e_alg`",
        "free-exponent": "nothing",
    }
    return table(
        ["Held fixed", "$e_0$", "$a$"],
        (
            [name, *(estimate(one(rows, fit=fit), key) for key in ("e0", "a"))]
            for fit, name in fixed.items()
        ),
    )


def overlap_exponents() -> str:
    rows = of(read("iamp-overlaps-fit"), steps=200)
    samples = {"paper": "As in the paper", "many": "More instances", "lazy": "Lazy instances"}
    lines = []
    for sample, name in samples.items():
        first, *_, last = of(rows, sample=sample)
        instances = dict.fromkeys(f"{row['instances']:g}" for row in (first, last))
        sizes = f"{first['n']:.0f} to {last['n']:.0f}"
        lines.append([name, sizes, " to ".join(instances), estimate(first, "alpha")])
    return table(["Sample", "N", "Instances of a size", "Exponent"], lines)


TABLES: Tables = {
    "iamp-agreement": agreement,
    "iamp-limits": limits,
    "iamp-size-exponents": size_exponents,
    "hundred-gradients": hundred_gradients,
    "qaoa": qaoa,
    "dynamics": dynamics,
    "paper-fits": paper_fits,
    "three-spin-fits": three_spin_fits,
    "overlap-exponents": overlap_exponents,
}
