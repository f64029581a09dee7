"""Running a rule on returns that are drawn from a tilted mixture.

A change of measure changes only the draw. The state is still the rule's function of the return.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from scorejump.numerics.compiled import Array, Kernel, compile_kernel, fill_lanes
from scorejump.numerics.lanes import WIDTH, Lanes, broadcast, inlined, load, load_record, store
from scorejump.numerics.mixture import Mixture, draw
from scorejump.numerics.recursion import Rule, rule_parts
from scorejump.numerics.transport import Table


class Tilt(NamedTuple):
    """What the new measure does to the shocks."""

    normal: float  # the normal shock's mean, over h
    intensity: float  # the factor on chi
    mu: float


@inlined
def tilted(day: Mixture, tilt: Tilt) -> Mixture:
    """The same return equation, with tilted shocks. Its drift keeps the physical intensity."""
    chi, b = day.chi * tilt.intensity, day.b * (1.0 / tilt.intensity)
    return Mixture(day.h, chi, day.a + tilt.normal, b, 0.0 * day.mu + tilt.mu, day.tau2)


@inlined
def exact_draw(day: Mixture, table: Table, uniform: Lanes, normal: Lanes) -> Lanes:
    return draw(day, uniform, normal)


def summed_returns(
    rule: Rule,
    params: Array,
    state: Array,
    tilt: Tilt,
    sampler: tuple[Kernel, Table],
    noise: tuple[Array, Array],
    steps: Array,
) -> Array:
    """The sum of the excess returns after each of the ascending `steps` (rows), on each path.

    `noise` has a row a day, and whole blocks of paths.
    """
    formula, table = sampler
    start = fill_lanes(np.concatenate([params, state])[:, None])
    out = np.empty((len(steps), noise[0].shape[1]))
    _kernel(rule, formula)(start, tilt, table, *noise, np.asarray(steps, dtype=np.int64), out)
    return out


@cache
def _kernel(rule: Rule, sample: Kernel) -> Kernel:
    Params, State, _, law, observe, signals, update = rule_parts(rule)
    state_row = len(Params._fields)

    def neutral(
        start: Array,
        tilt: Tilt,
        table: Table,
        first: Array,
        second: Array,
        steps: Array,
        out: Array,
    ) -> None:
        p = load_record(Params, start, 0, 0)
        for lane in range(0, out.shape[1], WIDTH):
            state, total, row = load_record(State, start, state_row, 0), broadcast(0.0), 0
            for t in range(steps[-1]):
                day = law(p, state)
                x = sample(tilted(day, tilt), table, load(first, t, lane), load(second, t, lane))
                total += x
                if t + 1 == steps[row]:
                    store(out, row, lane, (total,))
                    row += 1
                _, one, two = observe(signals, day, x)
                state = update(p, state, day, x, one, two)

    return compile_kernel(neutral)
