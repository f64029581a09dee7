"""Risk on later days, as the weighted mean of each day's exact law over the paths that lead to it.

The law of the sum is the same mean, with each path's law moved by its earlier returns.
"""

from collections.abc import Callable, Iterator

import numpy as np

from scorejump.filters.protocol import Scenarios
from scorejump.filters.simulation import EXPLOSION
from scorejump.numerics.compiled import Array
from scorejump.numerics.lanes import WIDTH
from scorejump.numerics.lattice import Points, prime_up_to
from scorejump.risk.estimates import Estimates
from scorejump.risk.levels import side_of, tail_probability
from scorejump.risk.pooled import pooled_tails, quantiles_of, tail_estimates
from scorejump.risk.volatility import Volatilities

_FIRST_SIZE = 256  # points in each of the eight lattices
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
    sums, quantiles = [], [first[:, [0, 2]]]
    earlier, alive = np.zeros(1), np.ones(1, dtype=bool)
    for day, (family, laws, previous, weights) in enumerate(scenarios, start=1):
        earlier = earlier + previous
        alive = alive & (laws[0] <= EXPLOSION) & np.isfinite(earlier + laws.sum(axis=0))
        if day == 1:
            volatilities = Volatilities(np.average(previous, weights=weights), first[0, 4] ** 2)
        if not alive.all():
            found.exploded[day] = np.average(~alive, weights=weights)
            weights = np.where(alive, weights, 0.0)
        guesses = pilot.values[day][:, [0, 2]] if pilot else _extrapolated(quantiles)
        tails, spreads = pooled_tails(family, laws, weights, earlier, targets, guesses, first[0, 4])
        found.values[day, :, 4:], found.errors[day, :, 4:] = volatilities.next_day(
            weights, earlier, spreads
        )
        sums.append(tails)
        quantiles.append(quantiles_of(tails))
    found.values[1:, :, :4], found.errors[1:, :, :4] = tail_estimates(np.array(sums), targets[1])
    return found


def _extrapolated(quantiles: list[Array]) -> Array:
    """The next day's guess: a day's VaR moves in line with time, and the sum's with its root."""
    roots = np.sqrt(len(quantiles) + np.arange(-1, 2))
    before = quantiles[-2] if len(quantiles) > 1 else quantiles[0] * [1, 0]
    growth = (roots[2] - roots[1]) / (roots[1] - roots[0])
    return quantiles[-1] + (quantiles[-1] - before) * [1, growth]
