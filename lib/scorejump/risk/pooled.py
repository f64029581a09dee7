"""The quantiles and moments of a weighted mixture of laws, one for each path."""

from functools import cache
from typing import Any

import numpy as np

from scorejump.distributions.tails import Tail, Tails, solve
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

_GAP = 0.015  # in log probability, before the last Newton step squares it


def error_over_lanes(noise: Array) -> Array:
    """The standard error of a mean over the last axis, whose lanes are independent."""
    return noise.std(axis=-1, ddof=1) / WIDTH**0.5


def pooled_tails(
    family: Tails,
    laws: Array,
    weights: Array,
    earlier: Array,
    targets: Array,
    guesses: Array,
    reach: float,
) -> tuple[Array, Array]:
    """Sums over the paths for `tail_estimates`, and each law's mean and variance.

    `targets` has a row of sides and one of probabilities. `guesses` has a column for the day's
    quantile, and one for that of its sum with the `earlier` returns.
    """
    paths = np.array([weights, np.zeros(len(weights)), earlier])
    sums, spreads = np.empty((*guesses.shape, 6, WIDTH)), np.empty((2, len(weights)))
    sums[:, :, 5] = weights.reshape(-1, WIDTH).sum(axis=0)
    _kernel(family)(laws, paths, targets, guesses, reach, sums, spreads)
    return sums, spreads


def quantiles_of(sums: Array) -> Array:
    return sums[..., 3, 0]


def tail_estimates(sums: Array, probabilities: Array) -> tuple[Array, Array]:
    """The `MEASURES` and their errors. To first order, each lane is an estimate of its own."""
    beyond, partial, density, var, es, weight = np.moveaxis(sums, -2, 0)
    p = probabilities[:, None, None]
    var_noise = (beyond - p * weight) / density.mean(axis=-1, keepdims=True)
    es_noise = partial - var * beyond - p * (es - var) * weight
    es_noise /= p * weight.mean(axis=-1, keepdims=True)
    values = np.stack([var[..., 0], es[..., 0]], axis=-1)
    errors = error_over_lanes(np.stack([var_noise, es_noise], axis=-2))
    return values.reshape(*sums.shape[:-3], 4), errors.reshape(*sums.shape[:-3], 4)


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
        out: Array,
        spreads: Array,
    ) -> None:
        for lane in range(0, laws.shape[1], WIDTH):
            store(spreads, 0, lane, spread(load_record(Law, laws, 0, lane)))
        for level in range(targets.shape[1]):
            side, p = broadcast(targets[0, level]), broadcast(targets[1, level])
            for kind in range(2):
                sums, x = out[level, kind], broadcast(guesses[level, kind])
                inputs = laws, paths, 1 + kind, _over_lanes(sums, 5), sums
                store(sums, 3, 0, solve(pooled, inputs, x, side, p, broadcast(3.0 * reach), _GAP))

    return compile_kernel(risk)
