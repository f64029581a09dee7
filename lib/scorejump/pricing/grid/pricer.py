"""Implied volatilities with no random numbers, for models with one or two states.

A search needs prices that are smooth in the parameters, and simulated ones are not: a few paths
decide each far strike, and a small change can send one of them elsewhere.
"""

from typing import NamedTuple

import numpy as np

from scorejump.filters.recursion import TRACED, FilteredPath, Rule
from scorejump.numerics.compiled import Array
from scorejump.numerics.lanes import WIDTH
from scorejump.pricing.contracts import Contracts
from scorejump.pricing.grid.axes import Axes, soft_ranges
from scorejump.pricing.grid.backward import Transition, interleaved, transform
from scorejump.pricing.grid.lewis import Inversion
from scorejump.pricing.grid.outcomes import LEAST_WEIGHT, Shocks, outcomes
from scorejump.pricing.measure import solved_at
from scorejump.pricing.states import StateKinds
from scorejump.pricing.tilted import Solved


class Resolution(NamedTuple):
    """How finely a grid divides the states, the day's shock and the transform's frequencies."""

    one_state: int  # nodes
    two_states: tuple[int, int]  # an intensity moves in leaps, and needs more than a variance
    shocks: int
    dense_shocks: float  # how far they are evenly spaced, in standard deviations of the returns
    frequencies: int


STANDARD = Resolution(32, (14, 22), 112, 0.25, 16)
COARSE = Resolution(16, (10, 14), 80, 0.7, 16)

_HIGHEST_FREQUENCY = 18.0  # over the standard deviation of the returns to the first expiry
_FARTHEST_SHOCK = 61.6  # in standard deviations of the returns
_BELOW, _ABOVE = 0.15, 0.4  # the grid's margins, as shares of the filtered states' range
_LEAST_PRICE = 2e-7  # of the forward; below it the inversion gives noise


def has_grid(rule: Rule) -> bool:
    return len(rule.state._fields) <= 2


class GridPricer:
    """Prices one panel at any parameters of the rule."""

    def __init__(
        self,
        filtered: FilteredPath,
        contracts: Contracts,
        fineness: int = 1,
        resolution: Resolution = STANDARD,
    ) -> None:
        self.rule, self.contracts = filtered.rule, contracts
        fields = self.rule.state._fields
        nodes = resolution.two_states if len(fields) == 2 else (resolution.one_state, 1)
        self.shape = fineness * (nodes[0] - 1) + 1, fineness * (nodes[1] - 1) + 1
        self._in_levels, self._ceilings = StateKinds.of(filtered)

        deviation = float(filtered.excess.std())
        self._shocks = Shocks.spanning(
            _FARTHEST_SHOCK * deviation, resolution.dense_shocks * deviation, resolution.shocks
        )
        highest = min(14.0, fineness * _HIGHEST_FREQUENCY / contracts.steps.min() ** 0.5)
        count = resolution.frequencies + (fineness - 1) * WIDTH
        self._inversion = Inversion(contracts.log_strike, deviation, count, highest)
        u, (shocks, widths) = self._inversion.frequencies, self._shocks.table
        self._z, self._growth = 0.5 + 1j * u, np.exp(shocks)
        # Where the shocks are too sparse for a wave, the density is too smooth to feel it.
        resolved = np.exp(-((widths[:, None] * u / 3.6) ** 8))
        resolved[resolved < LEAST_WEIGHT] = 0.0  # subnormal numbers are slow
        self._waves = interleaved(np.exp(shocks[:, None] * self._z) * resolved)
        pairs = np.stack([contracts.steps, contracts.state_rows[contracts.date]])
        pairs, self._pair = np.unique(pairs, axis=1, return_inverse=True)
        self._steps, self._rows = np.ascontiguousarray(pairs)

    def volatilities(self, params: Array, path: Array) -> Array:
        """Each option's annual implied volatility. `path` has the states of every day."""
        trace = np.zeros((len(path), TRACED + path.shape[1], WIDTH))
        trace[:, TRACED:] = path[:, :, None]
        known = solved_at(self.rule, params, path[self._rows[0]])
        return self.on(self.axes(trace)[0], params, path, known)

    def axes(self, trace: Array) -> list[Axes]:
        """For each lane of a `Rule.trace`, a grid around its filtered states."""
        # The first days are left out, since they recall an arbitrary start.
        first = min(len(trace) // 20, int(self._rows.min()))
        offset, low, high = soft_ranges(trace, self._in_levels, first).transpose(1, 2, 0).copy()
        span, last = high - low, np.array(self.shape[: len(self._in_levels)]) - 1
        with np.errstate(all="ignore"):
            floor = np.where(self._in_levels, np.log(1.01 * offset), -np.inf)
            ceiling = np.where(self._in_levels, np.log(self._ceilings + offset), self._ceilings)
        high = np.minimum(high + _ABOVE * span, np.maximum(ceiling, high))
        low = np.maximum(low - _BELOW * span, floor)
        return [
            Axes(self._in_levels, *each, last)
            for each in zip(offset, low, (high - low) / last, strict=True)
        ]

    def on(self, axes: Axes, params: Array, path: Array, known: Solved) -> Array:
        """`volatilities` on a given grid."""
        weights, following = outcomes(self.rule, params, axes.nodes(), known, self._shocks)
        # The drift that makes the sum over the shocks an exact martingale.
        drift = -np.log(np.einsum("ns,s", weights, self._growth))
        drifts = interleaved(np.exp(drift[:, None] * self._z))
        day = Transition(weights, axes.positions(following), self._waves, drifts)
        starts = axes.positions(np.repeat(path[self._rows, :, None], WIDTH, axis=2))[:, :, 0].copy()
        phi = transform(day, self.shape, starts, self._steps)
        value = self._inversion.prices(phi[self._pair])
        value = (value + np.hypot(value, 2 * _LEAST_PRICE)) / 2
        return self.contracts.total_volatilities(value) / self.contracts.root_years
