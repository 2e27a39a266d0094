"""The tables of our solvers on sparse problems, and of the default solver."""

from __future__ import annotations

from cells import Row, Tables, brief, distinct, estimate, of, one, published, read, table


def regular_xor() -> str:
    def line(row: Row) -> list[str]:
        k, degree = int(row["k"]), int(row["degree"])
        theirs = (published()[f"xor_{k}_{degree}_{name}"] for name in rivals)
        ours = [estimate(row, "share"), f"{row['cpu_seconds']:.1f}", f"{row['bound']:.4f}"]
        return [f"{k}, {degree}", *theirs, *ours]

    rivals = {"qaoa": "QAOA", "dqi": "DQI", "regev": "Regev", "anneal": "Annealing"}
    heading = ["k, D", *rivals.values(), "Ours", "Seconds", "Bound"]
    return table(heading, map(line, of(read("sparse-xor-means"), n=20160)))


def regular_maxcut() -> str:
    def line(row: Row) -> list[str]:
        iamp = of(read("sparse-rounds-means"), degree=row["degree"], steps=13)
        return [
            f"{row['degree']:g}",
            published().get(f"maxcut_{row['degree']:g}_qaoa_12", ""),
            estimate(iamp[0], "share") if iamp else "",
            estimate(row, "share"),
            f"{row['cpu_seconds']:.0f}",
            f"{row['bound']:.5f}",
        ]

    heading = ["D", "QAOA, depth 12", "IAMP, 12 gradients", "`auto`", "Seconds", "Bound"]
    return table(heading, map(line, of(read("sparse-maxcut-means"), n=20160)))


def hard_graphs() -> str:
    def line(short: Row, long: Row) -> list[str]:
        time = brief(long["seconds_to_reach"]) if long["shortfall"] == 0 else ""
        shortfalls = (estimate(row, "shortfall") for row in (short, long))
        return [short["file"].removesuffix(".txt"), *shortfalls, time]

    rows = read("solver-hard")
    return table(
        ["Graph", "After 1 s", "After 10 s", "Mean seconds to the best known"],
        (line(*of(rows, file=name)) for name in distinct(rows, "file")),
    )


def penalties() -> str:
    def line(rows: list[Row]) -> list[str]:
        runs, optimal = (sum(row[key] for row in rows) for key in ("runs", "optimal"))
        seconds = sum(row["mean_seconds"] * row["runs"] for row in rows) / runs
        name, variables = rows[0]["family"], f"{rows[0]['variables']:g}"
        return [name, variables, f"{optimal:g} of {runs:g}", brief(1000 * seconds)]

    every = read("solver-penalties")
    return table(
        ["Problem", "Variables", "Optimal runs", "Mean milliseconds"],
        (line(of(every, family=name)) for name in distinct(every, "family")),
    )


def million() -> str:
    rows = read("comparison-million")
    methods = distinct(rows, "method")
    return table(
        ["Seconds", *(f"`{method}`" for method in methods)],
        (
            [f"{budget:g}"]
            + [f"{one(rows, budget=budget, method=name)['objective']:.0f}" for name in methods]
            for budget in distinct(rows, "budget")
        ),
    )


def rules() -> str:
    return table(
        ["Rule", "Instances", "Gain"],
        ([row["rule"], row["instances"], estimate(row, "gain")] for row in read("solver-rules")),
    )


TABLES: Tables = {
    "regular-xor": regular_xor,
    "regular-maxcut": regular_maxcut,
    "hard-graphs": hard_graphs,
    "penalties": penalties,
    "million": million,
    "rules": rules,
}
