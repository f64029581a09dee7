"""How well a Student's t rule follows a known variance, for many parameter sets at once.

The loops keep only totals, since a thousand filtered paths of half a million days would not fit.
"""

from functools import cache
from typing import Any, NamedTuple

import numpy as np

from scorejump.distributions.student import STUDENT, Student, log_density
from scorejump.filters.recursion import Rule
from scorejump.numerics.compiled import Array, Kernel, compile_kernel, fill_lanes
from scorejump.numerics.elementary import square
from scorejump.numerics.lanes import (
    WIDTH,
    any_lane,
    broadcast,
    load,
    load_record,
    sqrt,
    store,
    where,
)
from scorejump.replication.blasques.experiments.stochastic_volatility import Path, Process


class Marks(NamedTuple):
    """Means over a path. The last axis of each is the parameter set."""

    log_score: Array
    rmse: Array
    breaks: Array  # for each group of days and each level, the share with a loss past the VaR


@cache
def _marking_kernel(rule: Rule) -> Kernel:
    Params, start, law, signals, update = _formulas(rule)

    def marking(
        params: Array, path: Path, skip: int, group: Any, cutoffs: Array, sums: Array, hits: Array
    ) -> None:
        levels = len(cutoffs)
        for lane in range(0, params.shape[1], WIDTH):
            p = load_record(Params, params, 0, lane)
            state, score, error = start(p), broadcast(0.0), broadcast(0.0)
            for t in range(len(group)):
                day, x = law(p, state), broadcast(path.returns[t])
                one, two = signals(day, x)
                state = update(p, state, day, x, one, two)
                counts = 1.0 if t >= skip else 0.0
                score += counts * log_density(day, x)
                error += counts * square(day.h - path.variance[t])
                z = (x - day.mu) / sqrt(day.h)
                if any_lane(z < load(cutoffs, levels - 1, lane)):
                    for level in range(levels):
                        hit = where(z < load(cutoffs, level, lane), counts, 0.0)
                        row = group[t] * levels + level
                        store(hits, row, lane, (load(hits, row, lane) + hit,))
            store(sums, 0, lane, (score, error))

    return compile_kernel(marking)


@cache
def _expectation_kernel(rule: Rule) -> Kernel:
    Params, start, law, signals, update = _formulas(rule)

    def expectation(params: Array, paths: Array, nodes: Array, weights: Array, out: Array) -> None:
        skip = paths.shape[1] - len(nodes)
        for lane in range(0, params.shape[1], WIDTH):
            p = load_record(Params, params, 0, lane)
            for returns in paths:
                state = start(p)
                for t in range(len(returns)):
                    day, x = law(p, state), broadcast(returns[t])
                    if t >= skip:
                        total = load(out, t - skip, lane)
                        for k in range(len(weights)):
                            total += weights[k] * log_density(day, broadcast(nodes[t - skip, k]))
                        store(out, t - skip, lane, (total,))
                    one, two = signals(day, x)
                    state = update(p, state, day, x, one, two)

    return compile_kernel(expectation)


def _formulas(rule: Rule) -> tuple[Any, ...]:
    return rule.params, rule.start, rule.law, rule.signals, rule.update


def mark(rule: Rule, params: Array, path: Path, skip: int, group: Any, levels: Array) -> Marks:
    """Filter `path` with each column of `params`, and judge all but its first `skip` days.

    `group` numbers each day's group from zero, and `levels` ascend.
    """
    padded, sizes = fill_lanes(params), np.bincount(group[skip:], minlength=group.max() + 1)
    eta = Student(*rule.filter(padded, np.empty(0))[1][0]).eta
    cutoffs = STUDENT.tail_risk(Student(1.0, 0.0, 0.0, eta), levels[:, None])[0]
    sums, hits = np.empty((2, len(eta))), np.zeros((len(sizes) * len(levels), len(eta)))
    _marking_kernel(rule)(padded, path, skip, group, fill_lanes(cutoffs), sums, hits)
    score, error = sums[:, : params.shape[1]] / sizes.sum()
    shares = hits.reshape(len(sizes), len(levels), -1) / sizes[:, None, None]
    return Marks(score, np.sqrt(error), shares[..., : params.shape[1]])


def expected_divergence(
    rule: Rule, params: Array, process: Process, paths: Array, variance: Array
) -> Array:
    """The Kullback-Leibler divergence of a zero-mean model from the law given the true variance.

    `variance` holds that of the last days, which the `paths` of returns (rows) have in common.
    The result is the mean over paths, for each of those days (rows) and parameter set (columns).
    """
    shocks, weights = process.quadrature()
    padded, nodes = fill_lanes(params), np.sqrt(variance)[:, None] * shocks
    out = np.zeros((len(variance), padded.shape[1]))
    _expectation_kernel(rule)(padded, np.ascontiguousarray(paths), nodes, weights, out)
    best = (process.log_density(shocks) - 0.5 * np.log(variance)[:, None]) @ weights
    return best[:, None] - out[:, : params.shape[1]] / len(paths)
