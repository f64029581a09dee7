"""The filter and the simulator of a variance that each jump resets.

Given the returns, the variance depends only on the time since the last jump, so its distribution
is a tree with a node for each age. One node is born a day. Once the tree is full, two neighbours
merge each day into their weighted mean, which keeps the cost of a day constant.
"""

import math
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from scorejump.distributions.variance_tree import NODES, Node, branches, log_total, weigh
from scorejump.numerics.compiled import Array, Kernel, compile_kernel, fill_lanes
from scorejump.numerics.elementary import at_least, at_most, exp
from scorejump.numerics.lanes import (
    WIDTH,
    Lanes,
    any_lane,
    broadcast,
    inlined,
    load,
    load_record,
    store,
    where,
)

_FINE_AGES = 20.0  # nodes are spaced evenly in 1 / (age + this)
_NEGLIGIBLE = 1e-80  # a smaller weight is dropped, before its products turn subnormal
_FAINT = 1e-100  # a density below which the terms are rescaled
LEVEL_LIMIT = 60.0  # on the size of a log variance


class Dynamics(NamedTuple):
    """The most general model. A `level` is a variance, or in the exponential form its logarithm."""

    mu: Lanes
    omega: Lanes
    gamma: Lanes
    alpha: Lanes
    beta: Lanes
    first_level: Lanes
    reset_level: Lanes
    p: Lanes
    p_reset: Lanes
    rho: Lanes
    mu_jump: Lanes
    tau2: Lanes


@inlined
def aged(d: Dynamics, level: Lanes, hazard: Lanes, shock: Lanes) -> tuple[Lanes, Lanes]:
    """The level and the jump probability after a day without a jump."""
    news = d.omega + (d.gamma + d.alpha * shock) * shock
    return news + d.beta * level, d.p + d.rho * (hazard - d.p)


@lru_cache(maxsize=8)
def merge_schedule(days: int, nodes: int) -> Any:
    """For each day, the older of the two nodes that merge. Nodes are in order, the oldest first.

    Old nodes differ least, since they share the most returns. The schedule ignores the data and
    the parameters, so the likelihood stays smooth.
    """
    schedule = np.zeros(days, dtype=np.int64)  # until the tree is full, an empty node goes
    edges = np.append(np.inf, np.arange(nodes, -1.0, -1))  # each node's youngest age
    for day in range(nodes - 1, days):
        position = 1 / (edges + _FINE_AGES)
        schedule[day] = older = (position[2:] - position[:-2]).argmin()
        edges[older + 1 : -1] = edges[older + 2 :] + 1
        edges[: older + 1] += 1
    return schedule


@inlined
def _weigh_nodes(
    d: Dynamics, exponential: bool, table: Array, terms: Array, shock: Lanes, shift: Lanes
) -> tuple[Lanes, Lanes, Lanes]:
    """Fill `terms`. Gives their sums without and with a jump, and the least squared z-score."""
    calms = jumps = broadcast(0.0)
    nearest = broadcast(math.inf)
    for i in range(len(terms) // 2):
        weight, level, hazard = load_record(Node, table, 3 * i, 0)
        if exponential:
            level = exp(at_most(at_least(level, -LEVEL_LIMIT), LEVEL_LIMIT))
        calm, jump = branches(Node(weight, level, hazard), d.mu_jump, d.tau2)
        (without, one), (term, two) = weigh(calm, shock, shift), weigh(jump, shock, shift)
        store(terms, 2 * i, 0, (without, term))
        calms, jumps = calms + without, jumps + term
        nearest = at_most(nearest, at_most(one, two))
    return calms, jumps, nearest


@inlined
def _merge(table: Array, older: int) -> None:
    one, two = load_record(Node, table, 3 * older, 0), load_record(Node, table, 3 * older + 3, 0)
    weight = one.weight + two.weight
    share = where(weight > 0.0, one.weight / weight, 0.0)
    level = share * one.variance + (1.0 - share) * two.variance
    store(table, 3 * older, 0, (weight, level, two.hazard + share * (one.hazard - two.hazard)))
    for row in range(3 * older + 3, len(table) - 3):
        store(table, row, 0, (load(table, row + 3, 0),))


@cache
def _kernel() -> Kernel:
    def tree(
        params: Array,
        excess: Array,
        exponential: bool,
        printed: bool,
        schedule: Any,
        table: Array,
        terms: Array,
        out: Array,
        history: Array,
    ) -> None:
        nodes = len(terms) // 2
        for lane in range(0, params.shape[1], WIDTH):
            d = load_record(Dynamics, params, 0, lane)
            for i in range(nodes):
                store(table, 3 * i, 0, (1.0 if i == nodes - 1 else 0.0, d.first_level, d.p))
            for t in range(len(excess) + 1):
                for row in range(history.shape[1]):
                    for column in range(lane, min(lane + WIDTH, history.shape[2])):
                        history[t, row, column] = table[row, column - lane]
                if t == len(excess):
                    break
                shock, nearest = excess[t] - d.mu, broadcast(0.0)
                shift = calms = jumps = nearest
                for _ in range(2):
                    shift = nearest
                    calms, jumps, nearest = _weigh_nodes(d, exponential, table, terms, shock, shift)
                    if not any_lane(calms + jumps < _FAINT):
                        break
                store(out, t, lane, (log_total(calms + jumps, shift),))
                scale = 1.0 / (calms + jumps)
                for i in range(nodes):
                    weight = load(terms, 2 * i, 0) * scale
                    if printed:
                        weight = (weight + load(terms, 2 * i + 1, 0) * scale) * (calms * scale)
                    _, level, hazard = load_record(Node, table, 3 * i, 0)
                    level, hazard = aged(d, level, hazard, shock)
                    weight = where(weight < _NEGLIGIBLE, 0.0, weight)
                    store(table, 3 * i, 0, (weight, level, hazard))
                store(table, 3 * nodes, 0, (jumps * scale, d.reset_level, d.p_reset))
                _merge(table, schedule[t])

    return compile_kernel(tree)


@dataclass(frozen=True)
class TreeFilter:
    """`printed` multiplies the marginal posteriors of yesterday's age and of no jump today, where
    Bayes' rule has their joint one. With as many `nodes` as days, nothing is merged.
    """

    exponential: bool = False
    printed: bool = False
    nodes: int = NODES

    def variance(self, level: Array) -> Array:
        return np.exp(np.clip(level, -LEVEL_LIMIT, LEVEL_LIMIT)) if self.exponential else level

    def run(self, dynamics: Dynamics, excess: Array, keep: bool = False) -> tuple[Array, Array]:
        """Log densities by day and lane, and if kept, the nodes of every day and the day after.

        Those are a (day, field, lane) array, with each node's weight, level and hazard in turn.
        """
        params = np.array(np.broadcast_arrays(*dynamics), dtype=float)
        padded, lanes = fill_lanes(params), params.shape[1]
        out = np.empty((len(excess), padded.shape[1]))
        history = np.empty((len(excess) + 1, 3 * self.nodes * keep, lanes))
        scratch = np.empty((3 * self.nodes + 3, WIDTH)), np.empty((2 * self.nodes, WIDTH))
        schedule = merge_schedule(len(excess), self.nodes)
        _kernel()(padded, excess, self.exponential, self.printed, schedule, *scratch, out, history)
        return out[:, :lanes], history

    @np.errstate(all="ignore")
    def simulate(self, d: Dynamics, state: Array, noise: tuple[Array, Array]) -> Array:
        """Excess returns, and each path's own variance and hazard, as a (3, day, path) array.

        The first uniform number picks a node, and what is left of it decides that day's jump.
        """
        uniforms, normals = noise
        weight, level, hazard = (each[state[::3] > 0] for each in state.reshape(-1, 3).T)
        out = np.full((3, *normals.shape), np.nan)
        if not len(weight):
            return out
        edges = np.append(0.0, weight.cumsum()[:-1])
        node = edges.searchsorted(uniforms[0], side="right") - 1
        level, hazard = level[node], hazard[node]
        for t, normal in enumerate(normals):
            uniform = uniforms[t] if t else (uniforms[0] - edges[node]) / weight[node]
            jump, variance = uniform < hazard, self.variance(level)
            shock = jump * d.mu_jump + np.sqrt(variance + jump * d.tau2) * normal
            out[:, t] = d.mu + shock, variance, hazard
            level, hazard = aged(d, level, hazard, shock)
            level[jump], hazard[jump] = d.reset_level, d.p_reset
        return out
