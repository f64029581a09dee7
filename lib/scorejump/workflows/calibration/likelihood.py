"""What the joint likelihoods share: the returns' part, and the limits of a model's domain."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import suppress
from typing import Any, Self

import numpy as np

from scorejump.errors import InputError
from scorejump.estimation.gauss_newton import Evaluation
from scorejump.filters.recursion import TRACED
from scorejump.models.intensity_limit import AT_LIMIT, NEAR_LIMIT, excess_intensity, soft_excess
from scorejump.models.option_prices import filtered_path
from scorejump.models.result import Fit
from scorejump.numerics.compiled import Array
from scorejump.pricing.grid.states import StateGrid
from scorejump.pricing.measure import solved_at
from scorejump.pricing.tilted import Solved

# Options can pull a model out of its domain, and penalties, as further residuals, hold it back.
# One is on the intensity, under either measure. The other is on a variance near zero, where the
# density has a spike that fits single days, and the filter amplifies its own errors.
_INTENSITY_STEEPNESS, _VARIANCE_STEEPNESS = 150.0, 15.0
_LEAST_VARIANCE = 0.005  # as a share of the returns' variance


class Likelihood(ABC):
    """Of the returns and of a market's prices, on the days in `rows` of the filtered path."""

    # A gain of this much in log-likelihood is worth about all of the market's error.
    half: float
    described: str  # the market's data, as in "1,290 options"

    def __init__(self, fit: Fit, rows: Any) -> None:
        self.filtered, self.rows = filtered_path(fit), rows
        self.rule, self.excess = self.filtered.rule, self.filtered.excess
        self._least_variance = _LEAST_VARIANCE * float(self.excess.var())
        self._grid: StateGrid | None = None

    @abstractmethod
    def coarse(self, fit: Fit) -> Self:
        """A quicker approximation, for a race."""

    @abstractmethod
    def artefact(self, fit: Fit) -> str:
        """Why a fit rests on the error of this likelihood's pricer, or an empty string."""

    @abstractmethod
    def errors(self, params: Array) -> Array:
        """The relative errors in the market's prices."""

    @abstractmethod
    def _prices(self, axes: Any, params: Array, path: Array, known: Solved) -> Array:
        """The model's counterpart of the market's data."""

    @abstractmethod
    def _joined(self, returns: Array, prices: Array | None) -> Evaluation:
        """From the returns' log densities and the `_prices`. Without those its value is NaN."""

    def __call__(self, params: Array) -> Evaluation:
        """At the parameters in the one column of `params`."""
        return self.at(params)[0]

    def limits_reached(self, fit: Fit) -> list[str]:
        """A sentence for each penalty that bears on a fit."""
        chi = np.append(fit.laws.chi, fit.next_law.chi)
        known = solved_at(self.rule, fit.vector, fit.state_path[self.rows[0]])
        neutral = known.tilt.intensity * chi[self.rows]
        notes = [AT_LIMIT] if max(chi.max(), neutral.max()) > NEAR_LIMIT else []
        if fit.laws.h.min() < 2.5 * self._least_variance:
            notes.append(f"The variance is held above {_LEAST_VARIANCE:.1%} of the sample's.")
        return notes

    @np.errstate(all="ignore")
    def at(self, params: Array, mapper: Callable[..., Any] = map) -> list[Evaluation]:
        """At each column of `params`. They share one pass through the returns."""
        trace = self.rule.trace(params, self.excess)
        axes = self._grid.axes(trace) if self._grid else [None] * params.shape[1]

        def evaluate(lane: int) -> Evaluation:
            return self._evaluate(params[:, lane], trace[:, :, lane], axes[lane])

        return list(mapper(evaluate, range(params.shape[1])))

    @np.errstate(all="ignore")
    def _evaluate(self, params: Array, trace: Array, axes: Any) -> Evaluation:
        (returns, chi, h), path = trace[:-1, :TRACED].T.copy(), trace[:, TRACED:]
        penalties, prices = np.full(len(chi) + len(self.rows), np.nan), None
        with suppress(InputError):
            if np.isfinite(returns.mean() + path[-1].sum()):
                known = solved_at(self.rule, params, path[self.rows[0]])
                neutral = known.tilt.intensity * trace[self.rows, 1]
                penalties[:] = _INTENSITY_STEEPNESS * excess_intensity(np.r_[chi, neutral])
                shortfall = soft_excess(1 - h / self._least_variance, 0.3)
                penalties[: len(h)] += _VARIANCE_STEEPNESS * shortfall
                prices = self._prices(axes, params, path, known)
        found = self._joined(returns, prices)
        return found._replace(
            value=float(found.value - np.sum(penalties**2) / 2),
            residuals=np.concatenate([found.residuals, penalties]),
            weights=np.concatenate([found.weights, np.ones(len(penalties))]),
        )
