"""The objects of the theory as arrays: Phi, state evolution, IAMP's trajectory and the flow."""

from __future__ import annotations

import math
from typing import Any, Callable, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._callbacks import Callbacks
from ._checks import real, reals, whole
from ._errors import InvalidError
from ._library import api, make, to_array, using_threads
from ._mixture import parsed_mixture
from ._model import Model
from ._record import Record
from ._solve import iamp_options
from ._threshold import StepFunction, threshold

Array = NDArray[np.float64]
Controls = Callable[[float, Array], tuple[ArrayLike, ArrayLike]]


class Phi(NamedTuple):
    """The solution `phi` of the Parisi PDE, and its derivatives in x, `phi_x` and `phi_xx`."""

    phi: Array
    phi_x: Array
    phi_xx: Array


def phi(
    model: str | None = None,
    *,
    xi: str | None = None,
    t: ArrayLike,
    x: ArrayLike,
    gamma: StepFunction | None = None,
    beta: float = math.inf,
    field: float = 0.0,
) -> Phi:
    """Solves the Parisi PDE, and gives Phi and its derivatives at the points (t, x).

    - `model` or `xi` is the mixture, as for `threshold`.
    - `t` is from 0 to 1, and `x` is the whole field on a spin. The two arrays broadcast.
    - `gamma` is a `StepFunction`. By default it is the minimiser in the uniform `field`: that of
      `e_alg`, or that of the free energy if the inverse temperature `beta` is finite.
    """
    if gamma is None:
        found = threshold(model, xi=xi, beta=beta, field=field)
        gamma = found.gamma_alg if math.isinf(beta) else found.gamma_opt
    breaks, heights = (reals(part, "gamma").ravel() for part in gamma or ((), ()))
    if len(breaks) != len(heights) + 1:
        raise InvalidError("gamma needs one more break than heights")
    steps = make("sg_step_function", steps=len(heights), breaks=breaks, heights=heights)
    try:
        points = np.array(np.broadcast_arrays(reals(t, "t"), reals(x, "x")), order="C")
    except ValueError as error:
        raise InvalidError(f"t and x do not broadcast: {error}") from None
    values = np.empty((3, *np.broadcast(t, x).shape))
    mixture, count = parsed_mixture(model, xi), values.size // 3
    api.sg_parisi_phi(mixture, real(beta, "beta"), steps, count, *points.reshape(2, -1), values)
    return Phi(*values)


def state_evolution(
    model: str | None = None,
    *,
    xi: str | None = None,
    steps: int | None = None,
    times: ArrayLike | None = None,
    uneven_steps: bool = False,
    field: float = 0.0,
) -> Record:
    """Gives the energies and overlaps of IAMP at N = infinity and zero temperature.

    - `model` or `xi` is the mixture, and `field` a uniform field, as for `threshold`.
    - `steps` is 100 by default, and at most 2048. They are equal, or with `uneven_steps` have the
      lengths that end highest. In their place, and without a field, `times` may rise from 0 to 1. A
      step whose noise is under about 1/10000 of the range of x is refused.

    The result has the `steps` taken, and for the magnetisation m after 0, 1, ... steps its `times`
    (|m|^2 / N), its `energies` (H(m) / N) and the matrix of `overlaps`. The last m is the rounded
    solution, whose energy is also `energy`.
    """
    given = None if times is None else reals(times, "times").ravel()
    if given is not None and steps is not None:
        raise InvalidError("give either steps or times")
    options = make(
        "sg_state_evolution_options",
        steps=steps if given is None else max(len(given) - 1, 0),
        times=given,
        uneven_steps=uneven_steps,
        field=real(field, "field"),
    )
    found = api.sg_state_evolution(parsed_mixture(model, xi), options)
    width = found.steps + 1
    return Record(
        energy=found.energies[found.steps],
        steps=found.steps,
        times=to_array(found.times, width),
        energies=to_array(found.energies, width),
        overlaps=to_array(found.overlaps, width, width),
    )


def spherical_flow(
    model: str | None = None, *, xi: str | None = None, step: float, steps: int, beta: float = 0.0
) -> Array:
    """Gives H / N of gradient ascent on the sphere at N = infinity, after 0, 1, ... `steps`.

    `model` or `xi` is the mixture, as for `threshold`. `step` is the time step, which must be under
    1 / (2 sqrt(xi''(1))). The flow starts from a sample at the inverse temperature `beta`, which is
    a random point for 0.
    """
    energies = np.empty(min(whole(steps, "steps"), api.SG_MAX_FLOW_STEPS) + 1)
    mixture = parsed_mixture(model, xi)
    api.sg_spherical_flow(mixture, real(beta, "beta"), real(step, "step"), steps, energies)
    return energies


def _trajectory(run: Any, n: int, callbacks: Callbacks) -> Record:
    rows, energy = [], np.zeros(1)
    while True:
        api.sg_iamp_measure(run, api.SG_IAMP_UNROUNDED_ENERGY, energy)
        x = api.sg_iamp_cavity_fields(run, 0)
        m = to_array(api.sg_iamp_magnetisation(run, 0), n)
        rows.append((api.sg_iamp_time(run), energy[0], m, to_array(x, n) if x else None))
        if api.sg_iamp_finished(run) or callbacks.exception:
            break
        api.sg_iamp_step(run)
    times, energies, magnetisations, fields = map(np.array, zip(*rows))
    spins = api.sg_iamp_spins(run, 0)
    return Record(
        energy=api.sg_iamp_energy(run, 0),
        spins=to_array(spins, n) if spins else None,
        times=times,
        energies=energies,
        magnetisations=magnetisations,
        cavity_fields=fields if x else None,
    )


def iamp(
    instance: Model,
    *,
    steps: int = 100,
    seed: int = 1,
    controls: Controls | None = None,
    beta: float = math.inf,
    form: str | None = None,
    spherical: bool = False,
    uneven_steps: bool = False,
    threads: int | None = None,
) -> Record:
    """Runs incremental approximate message passing on the model `instance`, and records each step.

    - `steps` is the number of gradients, and `seed` draws the first increment.
    - `controls(t, x)` replaces the optimal controls. It returns the pair (u, v) at the cavity
      fields x: u scales the increment of the magnetisation m, and v is the drift of x.
    - `beta`, `form`, `spherical` and `uneven_steps` are as for `solve`.

    The result has the `times`, `energies` (H(m) / N), `magnetisations` and `cavity_fields` after 0,
    1, ... steps, and the rounded `spins` with their `energy`. All are in spins, even for a QUBO,
    whose own `energy` and `gradient` take (1 + m) / 2.
    """
    if not isinstance(instance, Model):
        raise InvalidError("the instance must be a Model: see generate and read")

    def fill(t: float, n: int, x: Any, u: Any, v: Any, _: object) -> None:
        assert controls is not None
        pair = controls(t, to_array(x, n).astype(float))
        if not isinstance(pair, (tuple, list)) or len(pair) != 2:
            raise InvalidError("controls must return the pair (u, v)")
        for pointer, values in zip((u, v), pair):
            pointer[0:n] = np.broadcast_to(reals(values, "the controls"), n).tolist()

    options = iamp_options(form, "final", spherical, None, uneven_steps)
    options.steps, options.seed = whole(steps, "steps"), whole(seed, "seed")
    options.beta = real(beta, "beta")
    with using_threads(threads), Callbacks(None) as callbacks:
        if controls is not None:
            options.controls = callbacks.wrap("sg_iamp_controls_fn", fill, None)
        run = api.sg_iamp_create(instance._handle, options)
        return _trajectory(run, instance.variables, callbacks)
