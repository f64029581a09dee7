"""The joint likelihood of returns and options: equation (41) of Ballestra et al."""

from typing import Any, Self

import numpy as np
import pandas as pd

from scorejump.estimation.gauss_newton import Evaluation
from scorejump.models.result import Fit
from scorejump.numerics.compiled import Array
from scorejump.pricing.contracts import Contracts
from scorejump.pricing.grid.pricer import GridPricer
from scorejump.pricing.grid.states import COARSE, STANDARD, Resolution, has_grid
from scorejump.pricing.monte_carlo.panel import PanelPricer
from scorejump.pricing.monte_carlo.paths import Draws
from scorejump.pricing.tilted import Solved
from scorejump.workflows.calibration.confirmation import grid_artefact
from scorejump.workflows.calibration.likelihood import Likelihood

_RACE_QUOTES = 2500  # the race prices a sample of about so many


class JointLikelihood(Likelihood):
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
        fit.model.pricing_rule()  # a refusal of the model comes before any of the quotes
        self.market = Contracts.market(quotes)
        self.contracts = Contracts.of(quotes, fit.sample.index)
        super().__init__(fit, self.contracts.state_rows)
        self._quotes, self._paths, self._seed = quotes, paths, seed
        self.half = (len(self.excess) + (stand_for or len(quotes))) / 2
        self.described = f"{len(quotes)} options"
        if has_grid(self.rule):
            self._grid = GridPricer(self.filtered, self.contracts, resolution=resolution)
        else:
            self._simulator = PanelPricer(self.filtered, self.contracts)
            self._draws = Draws.sobol(self.contracts.steps.max(), paths, seed)

    def coarse(self, fit: Fit) -> Self:
        count = len(self._quotes)
        some = self._quotes.iloc[:: max(round(count / _RACE_QUOTES), 1)]
        return type(self)(fit, some, self._paths, self._seed, COARSE, count)

    def artefact(self, fit: Fit) -> str:
        return grid_artefact(fit, self._quotes, self.errors(fit.vector)) if self._grid else ""

    def errors(self, params: Array) -> Array:
        """(40). NaN if any option has no price, so that no parameters gain by such a failure."""
        return self(params[:, None]).residuals[: len(self.market)]

    def _prices(self, axes: Any, params: Array, path: Array, known: Solved) -> Array:
        if self._grid:
            return self._grid.on(axes, params, path, known)
        return self._simulator.volatilities(params, path[self.rows], self._draws)

    def _joined(self, returns: Array, prices: Array | None) -> Evaluation:
        errors = 1 - (np.nan if prices is None else prices) / self.market
        # The errors' variance is at its own maximum, so that it need not be searched for.
        variance = np.mean(errors**2)
        value = self.half * (returns.mean() - 0.5 * (np.log(2 * np.pi * variance) + 1))
        weights = np.full(len(errors), np.sqrt(self.half / len(errors) / variance))
        return Evaluation(value, returns, self.half / len(returns), errors, weights)
