"""The solvers as samplers for dimod."""

from __future__ import annotations

import inspect
from time import perf_counter_ns
from typing import Any, Callable

import dimod
import numpy as np

from ._checks import chosen_seed, positive, reals, whole
from ._errors import InvalidError
from ._library import api, find, make
from ._model import Model
from ._solve import Result, _SetUp, methods, solve

__all__ = ["SpinglassCQMSampler", "SpinglassPolySampler", "SpinglassSampler"]

_DEFAULT_SWEEPS = 1000
_SOLVE_KEYWORDS = ("target", "target_tolerance", "set", "threads", "progress")
_SCHEDULE_TYPES = ("linear", "geometric", "custom")
_CRITERIA = {"metropolis": "anneal", "gibbs": "glauber"}


def _betas(ends: Any, kind: str, custom: Any, sweeps: int | None, per_beta: int) -> Any:
    """The inverse temperatures that the annealer's arguments stand for, or None if none do."""
    if kind not in _SCHEDULE_TYPES:
        raise InvalidError(f"beta_schedule_type must be one of {_SCHEDULE_TYPES}, not {kind!r}")
    if (kind == "custom") != (custom is not None):
        raise InvalidError('beta_schedule and beta_schedule_type="custom" need each other')
    if ends is not None:
        ends = reals(ends, "beta_range")
        if ends.shape != (2,) or not ends.min() >= 0:
            raise InvalidError("beta_range must be two numbers, and neither negative")
    if custom is not None:
        betas = reals(custom, "beta_schedule").reshape(-1)
        if sweeps not in (None, len(betas) * per_beta):
            raise InvalidError("num_sweeps must be len(beta_schedule) * num_sweeps_per_beta")
        if ends is not None and [*betas[:1], *betas[-1:]] != list(ends):
            raise InvalidError("beta_range must be the first and last of beta_schedule")
        return betas
    count, rest = divmod(_DEFAULT_SWEEPS if sweeps is None else sweeps, per_beta)
    if rest:
        raise InvalidError("num_sweeps must be a multiple of num_sweeps_per_beta")
    if ends is None:
        return None if count else np.empty(0)
    if count == 1 or ends[0] == ends[1]:
        return np.full(count, ends[1])
    if np.isinf(ends).any() or (kind == "geometric" and not ends.all()):
        raise InvalidError("beta_range must be finite, and above 0 for a geometric schedule")
    spaced: Any = np.linspace if kind == "linear" else np.geomspace
    return spaced(ends[0], ends[1], count)


def _read(
    model: Model,
    reads: int,
    further: dict[str, Any],
    interrupt: Callable[[], Any] | None,
    *,
    seed: int,
    time: float | None,
    start: Any,
    **keywords: Any,
) -> list[Result]:
    """Runs as many reads at once as the library takes, or one between two calls of `interrupt`."""
    size = 1 if interrupt else api.SG_SOLVE_MAX_STARTS
    end = None if time is None else perf_counter_ns() + 1e9 * time
    results: list[Result] = []
    solver = api.sg_solver_create(model._handle, None)
    for first in range(0, reads, size):
        count = min(size, reads - first)
        left = None if end is None else max(end - perf_counter_ns(), 1) / 1e9
        result = solve(
            _SetUp(model, solver, further),
            time=left and left * count / (reads - first),
            starts=count,
            seed=int(np.random.default_rng([seed, first]).integers(2**63)) if first else seed,
            start=None if start is None else start[first : first + count],
            samples=True,
            **keywords,
        )
        if len(result.objectives) == 1 and (result.optimal or result.method == "exact"):
            vars(result)["samples"] = result.samples.repeat(count, axis=0)
            vars(result)["objectives"] = result.objectives.repeat(count)
        results.append(result)
        late = end is not None and perf_counter_ns() >= end
        if late or result.outcome in ("target", "interrupted") or (interrupt and interrupt()):
            break
    return results


class _Sampler(dimod.Initialized):  # type: ignore[misc]
    @property
    def parameters(self) -> dict[str, list[str]]:
        """The keywords that the sampler takes, each with the `properties` that bear on it."""
        _problem, *own, _keywords = inspect.signature(self._sample).parameters
        return {
            **{name: [] for name in (*own, *_SOLVE_KEYWORDS)},
            "method": ["methods"],
            "beta_schedule_type": ["beta_schedule_options"],
        }

    @property
    def properties(self) -> dict[str, Any]:
        """The `methods` of search, and the `beta_schedule_options`."""
        return {"methods": list(methods()), "beta_schedule_options": _SCHEDULE_TYPES}

    def _sample(
        self,
        problem: Any,
        beta_range: Any = None,
        num_reads: int | None = None,
        num_sweeps: int | None = None,
        num_sweeps_per_beta: int = 1,
        beta_schedule_type: str = "geometric",
        seed: int | None = None,
        interrupt_function: Callable[[], Any] | None = None,
        beta_schedule: Any = None,
        initial_states: Any = None,
        initial_states_generator: str = "random",
        randomize_order: bool = False,
        proposal_acceptance_criteria: str = "Metropolis",
        *,
        method: str = "auto",
        time_limit: float | None = None,
        steps: int | None = None,
        beta: float | None = None,
        **keywords: Any,
    ) -> dimod.SampleSet:
        """The arguments are in the order in which SimulatedAnnealingSampler.sample takes them."""
        began = perf_counter_ns()
        keywords = dimod.Sampler.remove_unknown_kwargs(self, **keywords) if keywords else {}
        seed = chosen_seed(seed)
        reads = None if num_reads is None else whole(num_reads, "num_reads", 1)
        if interrupt_function and not callable(interrupt_function):
            raise TypeError("interrupt_function must be a function")
        if num_sweeps is not None and steps is not None:
            raise InvalidError("num_sweeps cannot be combined with steps")
        steps = steps if num_sweeps is None else num_sweeps
        steps = None if steps is None else whole(steps, "num_sweeps")
        if beta is not None and method in ("auto", *_CRITERIA.values()):
            if beta_range is not None or beta_schedule is not None:
                raise InvalidError("beta cannot be combined with beta_range or beta_schedule")
            beta_range, beta = (beta, beta), None
        by_criteria = _CRITERIA.get(str(proposal_acceptance_criteria).lower())
        if not by_criteria:
            raise InvalidError('proposal_acceptance_criteria must be "Metropolis" or "Gibbs"')
        per_beta = whole(num_sweeps_per_beta, "num_sweeps_per_beta", 1)
        betas = _betas(beta_range, beta_schedule_type, beta_schedule, steps, per_beta)

        further: dict[str, Any] = {"random_ties": True}
        if betas is not None:
            fills_time = time_limit is not None and steps is None and beta_schedule is None
            further["beta_schedule"] = make(
                "sg_beta_schedule",
                betas=betas,
                count=len(betas),
                sweeps_per_beta=0 if fills_time else per_beta,
                random_order=bool(randomize_order),
            )
            method = by_criteria if method in ("auto", "anneal") or not len(betas) else method
            steps = None
        # The default of auto suits one search, and would make many reads slow.
        if method == "auto" and time_limit is None and steps is None:
            steps = _DEFAULT_SWEEPS
        if initial_states is not None:
            # dimod checks and fills them against a BQM, of which it needs only the variables.
            linear = dict.fromkeys(sorted(problem.variables, key=repr), 0)
            variables = dimod.BinaryQuadraticModel(linear, {}, 0, problem.vartype)
            initial_states, _, reads, _ = self.parse_initial_states(
                variables, initial_states, initial_states_generator, reads, seed % 2**32
            )
        reads = reads or 1

        info: dict[str, Any] = {"seed": seed, "method": method}
        info.update(beta_range=beta_range, beta_schedule_type=beta_schedule_type)
        find("method", method)
        if problem.variables:
            model = Model(problem)
            start = None if initial_states is None else np.atleast_2d(model._spins(initial_states))
            prepared = perf_counter_ns()
            results = _read(
                model,
                reads,
                further,
                interrupt_function,
                seed=seed,
                time=positive(time_limit, "time_limit") or None,
                start=start,
                method=method,
                steps=steps,
                beta=beta,
                **keywords,
            )
            samples, labels = np.concatenate([each.samples for each in results]), model.labels
            energies = np.concatenate([each.objectives for each in results])
            for key in ("outcome", "timed_out", "steps", "seconds", "seconds_to_best", "choice"):
                info[key] = getattr(results[-1], key, None)
            info["seconds"] = sum(each.seconds for each in results)
        else:
            prepared = perf_counter_ns()
            samples, labels = np.empty((reads, 0), np.int8), []
            energies, info["outcome"] = np.full(reads, float(problem.energy({}))), "optimal"
        sampled = perf_counter_ns()

        sampleset = dimod.SampleSet.from_samples(
            (samples, labels), problem.vartype, energies, info=info, sort_labels=False
        )
        sampleset.info["timing"] = {
            "preprocessing_ns": prepared - began,
            "sampling_ns": sampled - prepared,
            "postprocessing_ns": perf_counter_ns() - sampled,
        }
        return sampleset


class SpinglassSampler(_Sampler, dimod.Sampler):  # type: ignore[misc]
    """Minimises binary quadratic models. It can stand in for `SimulatedAnnealingSampler`."""

    def sample(
        self, bqm: dimod.BinaryQuadraticModel, *arguments: Any, **parameters: Any
    ) -> dimod.SampleSet:
        """Gives one sample for each of `num_reads` independent starts.

        Without temperatures it optimises. A read is the best state that it met, and no worse than
        its initial state. Ties are broken at random, and with `method="exact"` each read is a
        uniform draw from the ground states. With temperatures each read sweeps through them, with
        the weights unrounded, and gives its final state, so the reads are distributed as D-Wave's.

        It takes the arguments of `SimulatedAnnealingSampler.sample`, by position too, and ignores
        other samplers' parameters with a warning.

        - `num_reads` is 1 by default, or one for each initial state.
        - `num_sweeps` is the `steps` of each read, by default 1000. With 0, the initial states come
          back.
        - `time_limit` is the seconds that all reads share. It stretches a range that has no
          `num_sweeps`, and compresses a schedule that would not fit. Reads that it, or a `target`,
          leaves unstarted give no sample.
        - `seed` is random by default, and `info["seed"]` gives it.
        - `initial_states` and `initial_states_generator` are as in dimod.
        - `interrupt_function` is called after each read, and ends them by returning true. The reads
          then run one at a time.
        - `beta_range` or `beta_schedule` gives the inverse temperatures, and `beta` is a range with
          equal ends.
        - `beta_schedule_type`, `num_sweeps_per_beta`, `randomize_order` and
          `proposal_acceptance_criteria` are as in D-Wave's annealer, and have an effect only with
          temperatures. `method="glauber"` means "Gibbs".
        - `method`, `set`, `target`, `target_tolerance`, `threads` and `progress` are as for
          `solve`.

        `info["timing"]` has `preprocessing_ns`, `sampling_ns` and `postprocessing_ns`.
        """
        return self._sample(bqm, *arguments, **parameters)


class SpinglassPolySampler(_Sampler, dimod.PolySampler):  # type: ignore[misc]
    """Minimises polynomials of any degree, in spins or bits, without auxiliary variables."""

    def sample_poly(self, polynomial: dimod.BinaryPolynomial, **parameters: Any) -> dimod.SampleSet:
        """Gives a sample for each start. It takes the keywords of `SpinglassSampler.sample`."""
        return self._sample(polynomial, **parameters)


class SpinglassCQMSampler(_Sampler):
    """Minimises constrained quadratic models, without penalties."""

    @property
    def parameters(self) -> dict[str, list[str]]:
        """The keywords of `SpinglassSampler` that apply under constraints."""
        thermal = ("beta", "interrupt", "randomize", "proposal")
        return {k: v for k, v in super().parameters.items() if not any(w in k for w in thermal)}

    def sample_cqm(
        self,
        cqm: dimod.ConstrainedQuadraticModel,
        time_limit: float | None = None,
        *,
        num_reads: int | None = None,
        initial_states: Any = None,
        **parameters: Any,
    ) -> dimod.SampleSet:
        """Gives a sample for each start, with `is_feasible`; a proved optimum may come alone.

        It takes the keywords of `SpinglassSampler.sample`, but for those of temperatures, of
        sweeping and of interrupting.
        """
        keywords = dimod.Sampler.remove_unknown_kwargs(self, **parameters)
        keywords.setdefault("seed", None)
        if "num_sweeps" in keywords:
            keywords["steps"] = keywords.pop("num_sweeps")
        keywords.pop("initial_states_generator", None)
        result = solve(
            cqm, time=time_limit, starts=num_reads, start=initial_states, samples=True, **keywords
        )
        info = {key: result[key] for key in ("seed", "method", "outcome", "timed_out", "seconds")}
        return dimod.SampleSet.from_samples_cqm((result.samples, result.names), cqm, info=info)
