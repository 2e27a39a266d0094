"""The problems of docs/results/comparison.md, and the instances on which the rivals are tuned."""

from __future__ import annotations

from typing import Any, NamedTuple

import spinglass

TUNING_SEEDS = range(9000, 9004)
GSET_BEST = {"G14": 3064, "G22": 13359, "G32": 1410, "G43": 6660}
_SAMPLES = {0.1: ([0.001, 0.004, 0.02, 0.1], 13), 0.3: ([0.001, 0.01, 0.05, 0.3], 7)}


class Case(NamedTuple):
    """`keywords` are those of spinglass.compare, for the ensemble `problem` or the Gset files."""

    problem: str | None
    keywords: dict[str, Any]
    tuning_seconds: float = 0.02

    def tuning_instances(self) -> list[spinglass.Model]:
        if self.problem is None:
            return [
                spinglass.generate("maxcut-er", n=1500, degree=16, seed=TUNING_SEEDS[0]),
                spinglass.generate("ea", n=40**2, dimension=2, seed=TUNING_SEEDS[0]),
            ]
        if self.problem == "labs":  # it has one instance of each length
            return [
                spinglass.generate("labs", n=self.keywords["n"] + more) for more in (-2, -1, 1, 2)
            ]
        source = {key: self.keywords[key] for key in ("n", "alpha") if key in self.keywords}
        return [spinglass.generate(self.problem, seed=seed, **source) for seed in TUNING_SEEDS]


def _ensemble(problem: str, longest: float, **source: Any) -> Case:
    """No TTS99 is below its budget, so the longest should pass the best rival's TTS99. The time
    that this saves goes to the sample. D-Wave's tabu search has no timeout below a millisecond."""
    budgets, trials = _SAMPLES[longest]
    sample = {"trials": trials, "runs": 8, "target": "best", "reference": 0.5}
    return Case(problem, {**source, "time": budgets, **sample})


CASES = {
    "sk": _ensemble("sk", 0.3, n=400),
    "gset": Case(
        None,
        {"time": [0.02, 0.15, 1], "trials": 8, "target": list(GSET_BEST.values()), "reference": 0},
        0.08,
    ),
    "wishart": _ensemble("wishart", 0.1, n=96, alpha=0.75),
    "xorsat": _ensemble("xorsat", 0.3, n=48),
    "labs": _ensemble("labs", 0.1, n=16),
    "salesman": _ensemble("salesman", 0.1, n=12**2),
    "assignment": _ensemble("quadratic-assignment", 0.1, n=8**2),
    "knapsack": _ensemble("knapsack", 0.3, n=40),
    "independent-set": _ensemble("independent-set", 0.3, n=300),
}
