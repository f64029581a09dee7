"""Implied volatilities with no random numbers, for models with one or two states.

A search needs prices that are smooth in the parameters, and simulated ones are not: a few paths
decide each far strike, and a small change can send one of them elsewhere.
"""

import numpy as np

from scorejump.filters.recursion import FilteredPath
from scorejump.numerics.compiled import Array
from scorejump.numerics.lanes import WIDTH
from scorejump.pricing.contracts import Contracts
from scorejump.pricing.grid.axes import Axes
from scorejump.pricing.grid.backward import Transition, interleaved, transform
from scorejump.pricing.grid.lewis import Inversion
from scorejump.pricing.grid.outcomes import LEAST_WEIGHT, outcomes
from scorejump.pricing.grid.states import STANDARD, Resolution, StateGrid
from scorejump.pricing.tilted import Solved

_HIGHEST_FREQUENCY = 18.0  # over the standard deviation of the returns to the first expiry
_LEAST_PRICE = 2e-7  # of the forward; below it the inversion gives noise


class GridPricer(StateGrid):
    """Prices one panel at any parameters of the rule."""

    def __init__(
        self,
        filtered: FilteredPath,
        contracts: Contracts,
        fineness: int = 1,
        resolution: Resolution = STANDARD,
    ) -> None:
        pairs = np.stack([contracts.steps, contracts.state_rows[contracts.date]])
        pairs, self._pair = np.unique(pairs, axis=1, return_inverse=True)
        self._steps, rows = np.ascontiguousarray(pairs)
        super().__init__(filtered, rows, fineness, resolution)
        self.contracts = contracts
        highest = min(14.0, fineness * _HIGHEST_FREQUENCY / contracts.steps.min() ** 0.5)
        count = resolution.frequencies + (fineness - 1) * WIDTH
        self._inversion = Inversion(contracts.log_strike, self.deviation, count, highest)
        u, (shocks, widths) = self._inversion.frequencies, self.shocks.table
        self._z = 0.5 + 1j * u
        # Where the shocks are too sparse for a wave, the density is too smooth to feel it.
        resolved = np.exp(-((widths[:, None] * u / 3.6) ** 8))
        resolved[resolved < LEAST_WEIGHT] = 0.0  # subnormal numbers are slow
        self._waves = interleaved(np.exp(shocks[:, None] * self._z) * resolved)

    volatilities = StateGrid.values

    def on(self, axes: Axes, params: Array, path: Array, known: Solved) -> Array:
        """Each option's annual implied volatility."""
        weights, following = outcomes(self.rule, params, axes.nodes(), known, self.shocks)
        drifts = interleaved(np.exp(self.martingale_drift(weights)[:, None] * self._z))
        day = Transition(weights, axes.positions(following), self._waves, drifts)
        phi = transform(day, self.shape, axes.located(path[self.rows]), self._steps)
        value = self._inversion.prices(phi[self._pair])
        value = (value + np.hypot(value, 2 * _LEAST_PRICE)) / 2
        return self.contracts.total_volatilities(value) / self.contracts.root_years
