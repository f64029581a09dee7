"""The joint likelihood of returns and options: equation (41) of Ballestra et al."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from scorejump.errors import InputError
from scorejump.estimation.gauss_newton import Evaluation
from scorejump.filters.recursion import TRACED
from scorejump.models.intensity_limit import AT_LIMIT, NEAR_LIMIT, excess_intensity, soft_excess
from scorejump.models.option_prices import filtered_path
from scorejump.models.result import Fit
from scorejump.numerics.compiled import Array
from scorejump.pricing.contracts import Contracts
from scorejump.pricing.grid.pricer import STANDARD, GridPricer, Resolution, has_grid
from scorejump.pricing.measure import solved_at
from scorejump.pricing.monte_carlo.panel import PanelPricer
from scorejump.pricing.monte_carlo.paths import Draws

# Options can pull a model out of its domain, and penalties, as further residuals, hold it back.
# One is on the intensity, under either measure. The other is on a variance near zero, where the
# density has a spike that fits single days, and the filter amplifies its own errors.
_INTENSITY_STEEPNESS, _VARIANCE_STEEPNESS = 150.0, 15.0
_LEAST_VARIANCE = 0.005  # as a share of the returns' variance


class JointLikelihood:
    """The likelihood of the returns and of the options' relative volatility errors.

    Where `quotes` are a sample from a panel, `stand_for` is the panel's size.
    """

    def __init__(
        self,
        fit: Fit,
        quotes: pd.DataFrame,
        paths: int,
        seed: int,
        resolution: Resolution = STANDARD,
        stand_for: int | None = None,
    ) -> None:
        filtered = filtered_path(fit)
        self.market = Contracts.market(quotes)
        self.rule, self.excess = filtered.rule, filtered.excess
        self.contracts = Contracts.of(quotes, fit.sample.index)
        self.half = (len(self.excess) + (stand_for or len(quotes))) / 2
        self._least_variance = _LEAST_VARIANCE * float(self.excess.var())
        self._grid = None
        if has_grid(self.rule):
            self._grid = GridPricer(filtered, self.contracts, resolution=resolution)
        else:
            self._simulator = PanelPricer(filtered, self.contracts)
            self._draws = Draws.sobol(self.contracts.steps.max(), paths, seed)

    def __call__(self, params: Array) -> Evaluation:
        """(41), at the parameters in the one column of `params`."""
        return self.at(params)[0]

    def errors(self, params: Array) -> Array:
        """(40). NaN if any option has no price, so that no parameters gain by such a failure."""
        return self(params[:, None]).residuals[: len(self.market)]

    def limits_reached(self, fit: Fit) -> list[str]:
        """A sentence for each penalty that bears on a fit."""
        chi = np.append(fit.laws.chi, fit.next_law.chi)
        rows = self.contracts.state_rows
        known = solved_at(self.rule, fit.vector, fit.state_path[rows[0]])
        neutral = known.tilt.intensity * chi[rows]
        notes = [AT_LIMIT] if max(chi.max(), neutral.max()) > NEAR_LIMIT else []
        if fit.laws.h.min() < 2.5 * self._least_variance:
            notes.append(f"The variance is held above {_LEAST_VARIANCE:.1%} of the sample's.")
        return notes

    @np.errstate(all="ignore")
    def at(self, params: Array, mapper: Callable[..., Any] = map) -> list[Evaluation]:
        """(41) at each column of `params`. They share one pass through the returns."""
        trace = self.rule.trace(params, self.excess)
        axes = self._grid.axes(trace) if self._grid else [None] * params.shape[1]

        def evaluate(lane: int) -> Evaluation:
            return self._evaluate(params[:, lane], trace[:, :, lane], axes[lane])

        return list(mapper(evaluate, range(params.shape[1])))

    @np.errstate(all="ignore")
    def _evaluate(self, params: Array, trace: Array, axes: Any) -> Evaluation:
        (returns, chi, h), path = trace[:-1, :TRACED].T.copy(), trace[:, TRACED:]
        mean, rows = returns.mean(), self.contracts.state_rows
        residuals = np.full(len(self.market) + len(chi) + len(rows), np.nan)
        errors, penalties = np.split(residuals, [len(self.market)])
        with suppress(InputError):
            if np.isfinite(mean + path[-1].sum()):
                known = solved_at(self.rule, params, path[rows[0]])
                neutral = known.tilt.intensity * trace[rows, 1]
                penalties[:] = _INTENSITY_STEEPNESS * excess_intensity(np.r_[chi, neutral])
                shortfall = soft_excess(1 - h / self._least_variance, 0.3)
                penalties[: len(h)] += _VARIANCE_STEEPNESS * shortfall
                if self._grid:
                    volatilities = self._grid.on(axes, params, path, known)
                else:
                    volatilities = self._simulator.volatilities(params, path[rows], self._draws)
                errors[:] = 1 - volatilities / self.market
        # The errors' variance is at its own maximum, so that it need not be searched for.
        variance = np.mean(errors**2)
        value = self.half * (mean - 0.5 * (np.log(2 * np.pi * variance) + 1))
        weights = np.ones(len(residuals))
        weights[: len(errors)] = np.sqrt(self.half / len(errors) / variance)
        value -= np.sum(penalties**2) / 2
        return Evaluation(float(value), returns, self.half / len(returns), residuals, weights)
