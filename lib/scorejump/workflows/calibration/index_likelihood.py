"""The joint likelihood of returns and implied indices: the sum of their two likelihoods."""

from typing import Any, Self

import numpy as np
import pandas as pd

from scorejump.errors import InputError
from scorejump.estimation.gauss_newton import Evaluation
from scorejump.models.implied_indices import TOLERATED_DRIFT, distance, on_grid
from scorejump.models.result import Fit
from scorejump.numerics.compiled import Array
from scorejump.pricing.grid.states import COARSE, STANDARD, Resolution, has_grid
from scorejump.pricing.indices.grid import IndexGrid
from scorejump.pricing.tilted import Solved
from scorejump.workflows.calibration.index_errors import IndexErrors, Observed
from scorejump.workflows.calibration.likelihood import Likelihood


class IndexLikelihood(Likelihood):
    _grid: IndexGrid

    def __init__(
        self,
        fit: Fit,
        indices: pd.DataFrame,
        highest_persistence: float,
        resolution: Resolution = STANDARD,
    ) -> None:
        if not has_grid(fit.model.pricing_rule()):
            raise InputError(
                f"{fit.model.label} has more than two states, and its indices would have to be "
                "simulated from every day at every step of the search. Calibrate it to quotes."
            )
        self._observed = Observed.of(indices, fit.sample.index)
        super().__init__(fit, self._observed.rows)
        self._settings = indices, highest_persistence
        self._errors = IndexErrors(self._observed, highest_persistence)
        self._grid = IndexGrid(self.filtered, self.rows, resolution=resolution)
        self.half = self._errors.count / 2
        count = np.isfinite(self._observed.values).any(axis=0).sum()
        self.described = f"{count} {'index' if count == 1 else 'indices'} on {len(self.rows)} days"

    def coarse(self, fit: Fit) -> Self:
        return type(self)(fit, *self._settings, COARSE)

    def artefact(self, fit: Fit) -> str:
        values = self._grid.values(fit.vector, fit.state_path)
        drift = distance(values, on_grid(fit, self.rows, margins=2.0))
        if drift <= TOLERATED_DRIFT:
            return ""
        return f"it rests on the grid's error: a finer and wider grid moves an index by {drift:.1%}"

    def errors(self, params: Array) -> Array:
        errors = self._log_errors(params)
        return errors[np.isfinite(self._observed.values)]

    def limits_reached(self, fit: Fit) -> list[str]:
        rhos = self._errors.innovations(self._log_errors(fit.vector)).persistence
        listed = ", ".join(f"{name} {rho:.2f}" for name, rho in rhos.items())
        note = f"The errors' persistence, with a limit of {self._settings[1]:g} a day: {listed}."
        return [*super().limits_reached(fit), note]

    def _log_errors(self, params: Array) -> Array:
        path = self.rule.filter(params[:, None], self.excess)[0][:, :, 0]
        return np.log(self._observed.values / self._grid.values(params, path))

    def _prices(self, axes: Any, params: Array, path: Array, known: Solved) -> Array:
        return self._grid.on(axes, params, path, known)

    def _joined(self, returns: Array, prices: Array | None) -> Evaluation:
        errors = np.log(self._observed.values / (np.nan if prices is None else prices))
        value, residuals, weights, _ = self._errors.innovations(errors)
        return Evaluation(returns.sum() + value, returns, 1.0, residuals, weights)
