"""Implied volatilities with no random numbers, for models with one or two states.

A search needs prices that are smooth in the parameters, and simulated ones are not: a few paths
decide each far strike, and a small change can send one of them elsewhere.
"""

import numpy as np
import pandas as pd
from scipy import special

from scorejump.models.base import HIGHEST_INTENSITY, Model
from scorejump.models.result import Fit
from scorejump.numerics.backward import Day, interleaved, outcomes, transform
from scorejump.numerics.compiled import Array
from scorejump.pricing.contracts import Contracts
from scorejump.pricing.lewis import Inversion
from scorejump.pricing.measure import in_levels, require_priceable, risk_neutral

# Nodes, by the number of states. An intensity moves in leaps, and needs more than a variance.
_SHAPES = {1: (32, 1), 2: (14, 22)}

# The day's shocks, in standard deviations of the returns: dense near zero, and reaching far.
_TURNS = np.linspace(-6.2, 6.2, 112)
_SHOCKS, _WIDTHS = 0.25 * np.sinh(_TURNS), 0.25 * np.cosh(_TURNS) * (_TURNS[1] - _TURNS[0])
_LEAST_WEIGHT = 1e-9
_BELOW, _ABOVE = 0.15, 0.4  # the grid's margins, as shares of the filtered states' range
# Past twice the highest admitted intensity, the mixture's terms no longer add up to a density.
_CEILINGS = {"chi": 2 * HIGHEST_INTENSITY, "delta": np.log(2 * HIGHEST_INTENSITY)}
_LEAST_PRICE = 2e-7  # of the forward; below it the inversion gives noise


def has_grid(model: Model) -> bool:
    return len(model.rule.state._fields) in _SHAPES


def fine_volatilities(fit: Fit, quotes: pd.DataFrame) -> pd.Series:
    """Implied volatilities on twice the nodes a side, which a search has not adapted to."""
    pricer = GridPricer(fit, Contracts.of(quotes, fit.sample.index), fineness=2)
    return pd.Series(pricer.volatilities(fit.vector, fit.state_path), quotes.index)


class GridPricer:
    """Prices one panel at any parameters of the fit's model."""

    def __init__(self, fit: Fit, contracts: Contracts, fineness: int = 1) -> None:
        require_priceable(fit.model)
        self.model, self.contracts = fit.model, contracts
        rows, columns = _SHAPES[len(fit.model.rule.state._fields)]
        self.shape = fineness * (rows - 1) + 1, fineness * (columns - 1) + 1
        deviation = float(fit.sample.excess.std())
        self._inversion = Inversion(contracts.log_strike, deviation)
        self._shocks, self._widths = deviation * _SHOCKS, deviation * _WIDTHS
        u = self._inversion.frequencies
        self._z = 0.5 + 1j * u
        # Where the shocks are too sparse for a wave, the density is too smooth to feel it.
        resolved = np.exp(-((self._widths[:, None] * u / 3.6) ** 8))
        resolved[resolved < _LEAST_WEIGHT] = 0.0  # subnormal numbers are slow
        self._waves = interleaved(np.exp(self._shocks[:, None] * self._z) * resolved)
        pairs = np.stack([contracts.steps, contracts.state_rows[contracts.date]])
        (self._steps, self._rows), self._pair = np.unique(pairs, axis=1, return_inverse=True)

    def volatilities(self, params: Array, path: Array) -> Array:
        """Each option's annual implied volatility. `path` is a fit's `state_path`."""
        axes = _Axes(self.model, path, self._rows, self.shape)
        tilt = risk_neutral(dict(zip(self.model.names, params, strict=True))).tilt
        least_variance = (1.2 * self._widths.min()) ** 2
        log_density, following = outcomes(
            self.model.rule, params, axes.nodes(), tilt, self._shocks, least_variance
        )
        weights = np.exp(log_density - log_density.max(axis=1, keepdims=True)) * self._widths
        weights /= weights.sum(axis=1, keepdims=True)
        weights[~(weights > _LEAST_WEIGHT)] = 0.0
        weights /= weights.sum(axis=1, keepdims=True)
        # The drift that makes the sum over the shocks an exact martingale.
        drift = -np.log((weights * np.exp(self._shocks)).sum(axis=1, keepdims=True))
        day = Day(
            weights, axes.positions(following), self._waves, interleaved(np.exp(drift * self._z))
        )
        phi = transform(day, self.shape, axes.positions(path[self._rows]), self._steps.copy())
        value = self._inversion.prices(phi[self._pair])
        value = (value + np.hypot(value, 2 * _LEAST_PRICE)) / 2
        return self.contracts.deviations(value) / self.contracts.root_years


class _Axes:
    """An even grid around the filtered states, in logs where the rule does not keep them so."""

    def __init__(self, model: Model, path: Array, rows: Array, shape: tuple[int, int]) -> None:
        fields = model.rule.state._fields
        self._in_levels = np.array(in_levels(model))
        self._offset = 0.1 * path.mean(axis=0)  # a level can fall to its floor, near zero
        self._last = np.array(shape[: path.shape[1]]) - 1
        # The first days are left out, since they recall an arbitrary start.
        seen = self._coordinates(path[min(len(path) // 20, rows.min()) :])
        # Soft extremes, since the prices would have a kink wherever another day took the lead.
        softness = 0.05 * seen.std(axis=0) + 1e-6
        top, bottom = (softness * special.logsumexp(side * seen / softness, 0) for side in (1, -1))
        low, span = -bottom, top + bottom
        floor = self._coordinates(np.where(self._in_levels, 0.01 * self._offset, -np.inf))
        self._low = np.maximum(low - _BELOW * span, floor)
        high = low + (1 + _ABOVE) * span
        for name, ceiling in _CEILINGS.items():
            if name in fields:
                axis = fields.index(name)
                limit = self._coordinates(np.full(len(fields), ceiling))[axis]
                high[axis] = min(high[axis], max(limit, low[axis] + span[axis]))
        self._spacing = (high - self._low) / self._last

    def nodes(self) -> Array:
        """The states at the nodes, a row each."""
        positions = np.indices(self._last + 1).reshape(len(self._last), -1).T
        coordinates = self._low + self._spacing * positions
        return np.where(self._in_levels, np.exp(coordinates) - self._offset, coordinates)

    def positions(self, states: Array) -> Array:
        """Where states lie along both axes (the first index). Those outside go to the edge."""
        found = np.zeros((2, *states.shape[:-1]))
        inside = (self._coordinates(states) - self._low) / self._spacing
        # fmin, so that a state that is no number goes to the top.
        found[: len(self._last)] = np.moveaxis(np.fmin(inside, self._last).clip(0), -1, 0)
        return found

    def _coordinates(self, states: Array) -> Array:
        coordinates = states.copy()
        for axis in np.flatnonzero(self._in_levels):
            coordinates[..., axis] = np.log(states[..., axis] + self._offset[axis])
        return coordinates
