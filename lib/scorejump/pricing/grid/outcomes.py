"""One day under the pricing measure, tabulated from every node of a grid of states.

The return is a node's drift plus one of a fixed set of shocks, which are the lanes.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from scorejump.distributions.poisson_normal import MAX_JUMPS, Mixture, component, drift
from scorejump.filters.recursion import Rule, rule_parts
from scorejump.numerics.compiled import Array, Kernel, compile_kernel, fill_lanes
from scorejump.numerics.elementary import exp, square
from scorejump.numerics.lanes import (
    WIDTH,
    any_lane,
    inlined,
    load,
    load_record,
    store,
    where,
    widened,
)
from scorejump.pricing.tilted import Solved, neutral_law

LEAST_WEIGHT = 1e-9

# The trapezoid rule integrates a normal density to 0.2% if its standard deviation is this many
# steps. A narrower term of the mixture is widened to that, or it would fall between the shocks.
_LEAST_STEPS = 0.6


class Shocks(NamedTuple):
    """The points scale sinh(t), for t in even steps: dense near zero, and reaching far."""

    table: Array  # the shocks, and their weights in the trapezoid rule
    scale: float
    step: float

    @classmethod
    def spanning(cls, reach: float, scale: float, count: int) -> "Shocks":
        last = math.asinh(reach / scale)
        t, step = np.linspace(-last, last, count, retstep=True)
        return cls(scale * np.array([np.sinh(t), step * np.cosh(t)]), scale, float(step))


def outcomes(
    rule: Rule, params: Array, states: Array, known: Solved, shocks: Shocks
) -> tuple[Array, Array]:
    """From each state (a row of `states`): each shock's probability, and the next state.

    They are arrays by (node, shock) and by (node, state variable, shock).
    """
    count = shocks.table.shape[1]
    weights, following = np.zeros((len(states), count)), np.empty((states.size, count))
    nodes = np.repeat(states.reshape(-1, 1), WIDTH, axis=1)
    _kernel(rule)(fill_lanes(params[:, None]), nodes, known, shocks, weights, following)
    return weights, following.reshape(*states.shape, count)


@inlined
def _weigh(day: Mixture, shocks: Shocks, weights: Array, node: int) -> None:
    """Fill in a node's probabilities. Here `day` holds plain numbers."""
    poisson = math.exp(-day.chi)
    for j in range(MAX_JUMPS + 1):
        mean, variance = component(day, j)
        mean -= drift(day)
        least = square(_LEAST_STEPS * shocks.step) * (square(shocks.scale) + square(mean))
        variance = (square(square(variance)) + square(square(least))) ** 0.25
        peak, bend = poisson / math.sqrt(variance), -0.5 / variance
        for lane in range(0, weights.shape[1], WIDTH):
            term = peak * exp(bend * square(load(shocks.table, 0, lane) - mean))
            term *= load(shocks.table, 1, lane)
            store(weights, node, lane, (load(weights, node, lane) + term,))
        poisson *= day.chi / (j + 1)
        if j > day.chi and poisson < LEAST_WEIGHT:
            break
    scale = 1.0 / weights[node].sum()
    for lane in range(0, weights.shape[1], WIDTH):
        # A smooth cut, since a search differentiates what follows.
        weight = scale * load(weights, node, lane) - LEAST_WEIGHT
        store(weights, node, lane, (where(weight > 0.0, weight, 0.0),))
    weights[node] *= 1.0 / weights[node].sum()


@cache
def _kernel(rule: Rule) -> Kernel:
    Params, State, _, law, observe, signals, update = rule_parts(rule)
    size = len(State._fields)

    def tabulation(
        params: Array, nodes: Array, known: Solved, shocks: Shocks, weights: Array, following: Array
    ) -> None:
        p, q = load_record(Params, params, 0, 0), np.empty((6, WIDTH))
        for node in range(len(weights)):
            state = load_record(State, nodes, node * size, 0)
            day = widened(law(p, state))
            store(q, 0, 0, neutral_law(day, known))
            neutral = Mixture(q[0, 0], q[1, 0], q[2, 0], q[3, 0], q[4, 0], q[5, 0])
            _weigh(neutral, shocks, weights, node)
            for lane in range(0, weights.shape[1], WIDTH):
                if any_lane(load(weights, node, lane) > 0.0):
                    x = drift(neutral) + load(shocks.table, 0, lane)
                    _, one, two = observe(signals, day, x)
                    store(following, node * size, lane, update(p, state, day, x, one, two))
                else:
                    store(following, node * size, lane, state)

    return compile_kernel(tabulation)
