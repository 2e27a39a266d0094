"""What a call from Python costs: on a small problem beside D-Wave's annealer, and to hand over a
large one beside the part of that time which the library takes. `make bench-python` runs it."""

from __future__ import annotations

import statistics
import time
from functools import partial
from typing import Any, Callable

import dimod
import numpy as np
import scipy.sparse
from dwave.samplers import SimulatedAnnealingSampler

import spinglass
from spinglass._library import api, sizes
from spinglass.dimod import SpinglassSampler

Calls = dict[str, Callable[[], Any]]


def report(title: str, calls: Calls, rounds: int) -> None:
    """The calls take turns, and each is set against the first."""
    times: dict[str, list[float]] = {name: [] for name in calls}
    for _ in range(rounds):
        for name, call in calls.items():
            began = time.perf_counter()
            call()
            times[name].append(time.perf_counter() - began)
    medians = {name: statistics.median(each) for name, each in times.items()}
    print(title)
    for name, median in medians.items():
        print(f"  {name:44} {1e3 * median:9.3f} ms {median / next(iter(medians.values())):6.2f} x")


def small_calls(random: np.random.Generator) -> Calls:
    matrix = np.triu(random.normal(size=(20, 20)))
    bqm = dimod.BinaryQuadraticModel(matrix, dimod.BINARY)
    theirs, ours = SimulatedAnnealingSampler(), SpinglassSampler()
    return {
        "SimulatedAnnealingSampler, one read": partial(theirs.sample, bqm, num_reads=1, seed=1),
        "SpinglassSampler, one read": partial(ours.sample, bqm, num_reads=1, seed=1),
        "solve(array)": partial(spinglass.solve, matrix, problem="qubo"),
    }


def dense_calls(random: np.random.Generator) -> Calls:
    matrix = random.normal(size=(4000, 4000))
    build = partial(api.sg_instance_from_matrix, api.SG_PROBLEM_QUBO, 0, len(matrix), matrix)
    return {
        "sg_instance_from_matrix": build,
        "Model(array)": partial(spinglass.Model, matrix, problem="qubo"),
    }


def sparse_calls(random: np.random.Generator) -> Calls:
    n, count = 10**5, 10**6
    (rows, columns), weights = random.integers(n, size=(2, count)), random.normal(size=count)
    matrix = scipy.sparse.coo_array((weights, (rows, columns)), (n, n))
    entries = (n, count, sizes(rows), sizes(columns), weights)
    build = partial(api.sg_instance_from_entries, api.SG_PROBLEM_QUBO, 0, *entries)
    terms = dict(zip(zip(rows.tolist(), columns.tolist()), weights.tolist()))
    bqm = dimod.BinaryQuadraticModel.from_qubo(terms)
    return {
        "sg_instance_from_entries": build,
        "Model(SciPy matrix)": partial(spinglass.Model, matrix, problem="qubo"),
        "Model(BinaryQuadraticModel)": partial(spinglass.Model, bqm),
        "Model(dict)": partial(spinglass.Model, terms, problem="qubo"),
    }


def main() -> None:
    api.sg_set_threads(1)
    random = np.random.default_rng(1)
    report("A dense QUBO on 20 variables", small_calls(random), 300)
    report("Handing over 4000 x 4000", dense_calls(random), 3)
    report("Handing over a million terms", sparse_calls(random), 3)


if __name__ == "__main__":
    main()
