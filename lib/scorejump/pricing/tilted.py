"""Running a rule on returns that are drawn from a tilted mixture.

A change of measure changes only the draw. The state is still the rule's function of the return.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from scorejump.distributions.poisson_normal import Mixture, draw
from scorejump.filters.recursion import Rule, rule_parts
from scorejump.numerics.compiled import Array, Kernel, compile_kernel, fill_lanes
from scorejump.numerics.elementary import at_least, at_most, exp, square
from scorejump.numerics.lanes import (
    WIDTH,
    Lanes,
    any_lane,
    broadcast,
    inlined,
    load,
    load_record,
    sqrt,
    store,
    where,
    widened,
)
from scorejump.pricing.monte_carlo.transport import Table

LARGEST_FACTOR = 1e8  # on the intensity
_NEWTON_STEPS = 60
_MOST_JUMPS = 25.0  # on average; beyond it the mixture's terms no longer add up to one


class Tilt(NamedTuple):
    """What the new measure does to the shocks."""

    normal: float  # the normal shock's mean, over h
    intensity: float  # the factor on chi
    mu: float


class Solved(NamedTuple):
    """One day's law, and its change of measure. That serves any day with the same jumps."""

    day: Mixture
    jump: float  # the coefficient of the jumps in the log Radon-Nikodym derivative
    tilt: Tilt


class Sampler(NamedTuple):
    """A way to draw a return, and what it takes to be the same on all days."""

    formula: Kernel
    table: Table
    needs_same_jumps: bool = False
    needs_same_intensity: bool = False


@inlined
def tilted(day: Mixture, tilt: Tilt) -> Mixture:
    """The same return equation, with tilted shocks. Its drift keeps the physical intensity."""
    chi, b = day.chi * tilt.intensity, day.b * (1.0 / tilt.intensity)
    return Mixture(day.h, chi, day.a + tilt.normal, b, 0.0 * day.mu + tilt.mu, day.tau2)


@inlined
def _differs(x: Lanes, known: float) -> bool:
    return any_lane(square(x - known) > 1e-24 * square(known) + 1e-30)


@inlined
def _other_jumps(day: Mixture, known: Mixture) -> bool:
    return _differs(day.mu, known.mu) | _differs(day.tau2, known.tau2) | _differs(day.b, known.b)


@inlined
def _jump_tilt(day: Mixture, first_guess: float) -> tuple[Lanes, Lanes]:
    """The factor on chi and the mean jump at which jumps earn nothing, or NaN if there are none.

    Newton's method, with steps that change the factor by about e at most.
    """
    jump = broadcast(first_guess)
    factor = mean = gap = step = jump
    for _ in range(_NEWTON_STEPS):
        mean = day.mu + jump * day.tau2
        factor, growth = exp(0.5 * jump * (day.mu + mean)), exp(mean + 0.5 * day.tau2)
        gap = factor * (growth - 1.0) + day.b
        step = gap / (factor * (mean * (growth - 1.0) + growth * day.tau2))
        if not any_lane(square(gap) > 1e-24):
            break
        reach = 1.0 / sqrt(square(mean) + day.tau2)
        jump -= where(square(gap) > 1e-24, at_most(at_least(step, 0.0 - reach), reach), 0.0)
    solved = (square(gap) < 1e-18) & (factor < LARGEST_FACTOR)
    return where(solved, factor, math.nan), mean


@inlined
def neutral_law(day: Mixture, known: Solved) -> Mixture:
    """The day's law under the pricing measure, at which the excess return is a martingale."""
    factor, mean = broadcast(known.tilt.intensity), broadcast(known.tilt.mu)
    if _other_jumps(day, known.day):
        factor, mean = _jump_tilt(day, known.jump)
    return tilted(day, Tilt(-0.5 - day.a, factor, mean))


@inlined
def exact_draw(day: Mixture, table: Table, uniform: Lanes, normal: Lanes) -> Lanes:
    return where(day.chi < _MOST_JUMPS, draw(day, uniform, normal), math.nan)


def summed_returns(
    rule: Rule,
    params: Array,
    state: Array,
    known: Solved,
    sampler: Sampler,
    noise: tuple[Array, Array],
    steps: Array,
) -> Array | None:
    """The sum of the excess returns after each of the ascending `steps` (rows), on each path.

    `noise` has a row a day, and whole blocks of paths. None if a day's law does not suit `sampler`.
    """
    start = fill_lanes(np.concatenate([params, state])[:, None])
    out = np.empty((len(steps), noise[0].shape[1]))
    steps = np.asarray(steps, dtype=np.int64)
    suited = _kernel(rule, sampler.formula)(start, known, *sampler[1:], *noise, steps, out)
    return out if suited else None


@cache
def _kernel(rule: Rule, sample: Kernel) -> Kernel:
    Params, State, _, law, observe, signals, update = rule_parts(rule)
    state_row = len(Params._fields)

    def neutral(
        start: Array,
        known: Solved,
        table: Table,
        same_jumps: bool,
        same_intensity: bool,
        first: Array,
        second: Array,
        steps: Array,
        out: Array,
    ) -> bool:
        p = load_record(Params, start, 0, 0)
        for lane in range(0, out.shape[1], WIDTH):
            state, total, row = load_record(State, start, state_row, 0), broadcast(0.0), 0
            for t in range(steps[-1]):
                day = widened(law(p, state))
                if same_jumps and _other_jumps(day, known.day):
                    return False
                if same_intensity and _differs(day.chi, known.day.chi):
                    return False
                noise = load(first, t, lane), load(second, t, lane)
                x = sample(neutral_law(day, known), table, noise[0], noise[1])
                total += x
                if t + 1 == steps[row]:
                    store(out, row, lane, (total,))
                    row += 1
                _, one, two = observe(signals, day, x)
                state = widened(update(p, state, day, x, one, two))
        return True

    return compile_kernel(neutral)
