"""Risk on later days, as the weighted mean of each day's exact law over the paths that lead to it.

The law of the sum is the same mean, with each path's law moved by its earlier returns.
"""

from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

import numpy as np

from scorejump.distributions.tails import Tail, Tails, solve
from scorejump.filters.protocol import Scenarios
from scorejump.filters.simulation import EXPLOSION
from scorejump.numerics.compiled import Array, Kernel, compile_kernel, make_importable
from scorejump.numerics.lanes import (
    WIDTH,
    Lanes,
    broadcast,
    inlined,
    load,
    load_record,
    store,
    where,
)
from scorejump.numerics.lattice import Points, prime_up_to
from scorejump.risk.estimates import Estimates
from scorejump.risk.levels import side_of, tail_probability

_FIRST_SIZE = 256  # points in each of the eight lattices
_GAP = 0.015  # in log probability, before the last Newton step squares it
# The errors to reach in a day's VaR and the sum's, as shares of the shortfall, times the root of
# `paths`. Plain simulation has about 2.5.
_TOLERANCES = np.array([0.1, 1.0])
# Past about a sixth of `paths` the lattice costs as much as plain simulation, so less will do.
_COSTLY, _WIDER_TOLERANCES = 0.15, np.array([0.5, 1.0])

ScenarioSource = Callable[[Points, int], Iterator[Scenarios]]


def conditioned_risk(
    scenarios: ScenarioSource,
    first: Array,
    levels: Array,
    days: int,
    paths: int,
    generator: np.random.Generator,
) -> Estimates:
    """The excess returns' risk on each day, given the first day's, a row a level.

    Each tail gets more points until its error is small enough, or it would pass `paths`.
    """
    found = Estimates.starting_with(first, days)
    sides = side_of(levels)
    for side in np.unique(sides) if days > 1 else ():
        chosen, size, most = sides == side, _FIRST_SIZE, paths // WIDTH
        part = None
        while True:
            points = Points(prime_up_to(min(size, most)), side, int(generator.integers(2**63)))
            part = _at_points(scenarios(points, days), first[chosen], levels[chosen], days, part)
            tolerances = _WIDER_TOLERANCES if points.paths > _COSTLY * paths else _TOLERANCES
            excess = np.max(_relative_errors(part) / tolerances) * paths**0.5
            if size >= most or not excess > 1:
                break
            size *= 2 if excess < 1.7 else 4 if excess < 3.4 else 8  # the error is about 1 / size
        found.values[:, chosen], found.errors[:, chosen] = part.values, part.errors
        found.exploded[:] = np.maximum(found.exploded, part.exploded)
    for each in found[:2]:
        each[:, 1:, 4:] = each[:, :1, 4:]  # the two tails' points each gave the volatilities
    return found


@np.errstate(all="ignore")
def _relative_errors(found: Estimates) -> Array:
    """The scale is the shortfall, unless paths that nearly explode have made that enormous."""
    var, es = np.abs(found.values[..., 0:4:2]), np.abs(found.values[..., 1:4:2])
    return found.errors[..., 0:4:2] / np.minimum(es, var + es[0])


@np.errstate(all="ignore")
def _at_points(
    scenarios: Iterator[Scenarios], first: Array, levels: Array, days: int, pilot: Estimates | None
) -> Estimates:
    found = Estimates.starting_with(first, days)
    targets = np.array([side_of(levels), tail_probability(levels)])
    tails, moments = np.empty((days, len(levels), 2, 5, WIDTH)), np.empty((days, 2, 3, WIDTH))
    quantiles, earlier, alive = [first[:, [0, 2]]], np.zeros(1), np.ones(1, dtype=bool)
    for day, (family, laws, previous, weights) in enumerate(scenarios, start=1):
        earlier = earlier + previous
        alive = alive & (laws[0] <= EXPLOSION) & np.isfinite(earlier + laws.sum(axis=0))
        paths = np.array([np.where(alive, weights, 0.0), np.zeros(len(earlier)), earlier])
        if not alive.all():
            found.exploded[day] = 1 - paths[0].sum() / weights.sum()
        guesses = pilot.values[day][:, [0, 2]] if pilot else _extrapolated(quantiles)
        _kernel(family)(laws, paths, targets, guesses, first[0, 4], tails[day], moments[day])
        quantiles.append(tails[day, :, :, 3, 0])

    # Each lane is an estimate of its own, to first order about the pooled one.
    weight, p = moments[1:, :, 0], targets[1, :, None, None]
    beyond, partial, density, var, es = np.moveaxis(tails[1:], 3, 0)
    share, total = weight[:, None], weight.mean(axis=-1, keepdims=True)[:, None]
    var_noise = (beyond - p * share) / density.mean(axis=-1, keepdims=True)
    es_noise = (partial - var * beyond - p * (es - var) * share) / (p * total)
    mean, second = (moments[1:, :, k].sum(-1) / weight.sum(-1) for k in (1, 2))
    variance = second - mean**2
    lanes = moments[1:, :, 2] - 2 * mean[..., None] * moments[1:, :, 1]
    variance_noise = (lanes - (variance - mean**2)[..., None] * weight) / total[:, 0]

    def error(noise: Array) -> Array:
        return noise.std(axis=-1, ddof=1) / WIDTH**0.5

    values, errors = found.values[1:], found.errors[1:]
    values[..., 0:4:2], errors[..., 0:4:2] = var[..., 0], error(var_noise)
    values[..., 1:4:2], errors[..., 1:4:2] = es[..., 0], error(es_noise)
    values[..., 4:] = np.sqrt(variance)[:, None]
    errors[..., 4:] = (error(variance_noise) / (2 * np.sqrt(variance)))[:, None]
    return found


def _extrapolated(quantiles: list[Array]) -> Array:
    """The next day's guess: a day's VaR moves in line with time, and the sum's with its root."""
    roots = np.sqrt(len(quantiles) + np.arange(-1, 2))
    before = quantiles[-2] if len(quantiles) > 1 else quantiles[0] * [1, 0]
    return quantiles[-1] + (quantiles[-1] - before) * [
        1,
        (roots[2] - roots[1]) / (roots[1] - roots[0]),
    ]


@inlined
def _over_lanes(sums: Array, row: int) -> float:
    total = 0.0
    for lane in range(WIDTH):
        total += sums[row, lane]
    return total


@cache
def _kernel(family: Tails) -> Kernel:
    """`paths` has the weights, and the shifts of the day's law and of the sum's."""
    Law, tail, spread = family.record, family.tail, family.spread

    @inlined
    def pooled(inputs: Any, x: Lanes, side: Lanes, negligible: Lanes) -> Tail:
        laws, paths, row, total, sums = inputs
        beyond = partial = density = broadcast(0.0)
        for lane in range(0, laws.shape[1], WIDTH):
            weight, shift = load(paths, 0, lane), load(paths, row, lane)
            part = tail(load_record(Law, laws, 0, lane), x - shift, side, 0.1 * negligible)
            beyond += where(weight > 0.0, weight * part[0], 0.0)
            partial += where(weight > 0.0, weight * (part[1] + shift * part[0]), 0.0)
            density += where(weight > 0.0, weight * part[2], 0.0)
        store(sums, 0, 0, (beyond, partial, density))
        scale = broadcast(1.0 / total)
        return (
            scale * _over_lanes(sums, 0),
            scale * _over_lanes(sums, 1),
            scale * _over_lanes(sums, 2),
        )

    make_importable(pooled, Law.__name__)

    def risk(
        laws: Array,
        paths: Array,
        targets: Array,
        guesses: Array,
        reach: float,
        tails: Array,
        moments: Array,
    ) -> None:
        for kind in range(2):
            mass = first = second = broadcast(0.0)
            for lane in range(0, laws.shape[1], WIDTH):
                weight, (mean, variance) = (
                    load(paths, 0, lane),
                    spread(load_record(Law, laws, 0, lane)),
                )
                mean += load(paths, 1 + kind, lane)
                mass += weight
                first += where(weight > 0.0, weight * mean, 0.0)
                second += where(weight > 0.0, weight * (variance + mean * mean), 0.0)
            store(moments[kind], 0, 0, (mass, first, second))
            for level in range(targets.shape[1]):
                sums = tails[level, kind]
                inputs = laws, paths, 1 + kind, _over_lanes(moments[kind], 0), sums
                x, side = broadcast(guesses[level, kind]), broadcast(targets[0, level])
                p = broadcast(targets[1, level])
                store(sums, 3, 0, solve(pooled, inputs, x, side, p, broadcast(3.0 * reach), _GAP))

    return compile_kernel(risk)
