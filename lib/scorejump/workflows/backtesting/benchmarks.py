"""Forecasters to beat: historical simulation, and `arch`'s fat-tailed GARCH models."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from scorejump.estimation.sample import Sample
from scorejump.numerics.compiled import Array
from scorejump.risk.forecast import simulated_risk
from scorejump.risk.sample_tails import empirical_tail
from scorejump.workflows.backtesting.design import Block, Design

ARCH_MODELS: dict[str, dict[str, Any]] = {
    "GARCH-t": {"dist": "t"},
    "GJR skew-t": {"o": 1, "dist": "skewt"},
    "EGARCH skew-t": {"vol": "EGARCH", "o": 1, "dist": "skewt"},
    "APARCH skew-t": {"vol": "APARCH", "o": 1, "dist": "skewt"},
}

_MOST_ARCH_PATHS = 10_000  # beyond this its simulator would take most of a study's time


def arch_fit(label: str, scaled_returns: Array, start: Array | None = None) -> Any:
    """One of `ARCH_MODELS`, on returns of order one. Its `convergence_flag` replaces warnings."""
    from arch import arch_model

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        model = arch_model(scaled_returns, rescale=False, **ARCH_MODELS[label])
        return model.fit(disp="off", show_warning=False, starting_values=start)


def historical_risk(returns: Array, design: Design) -> Array:
    """A risk array from the window's own returns, and its overlapping sums of several days."""
    single = empirical_tail(returns, design.levels)
    sums = (np.convolve(returns, np.ones(days), "valid") for days in range(1, design.horizon + 1))
    return np.array([np.hstack([single, empirical_tail(each, design.levels)]) for each in sums])


@dataclass(frozen=True)
class HistoricalSimulation:
    """It has no density, and so no log score."""

    label: str = "Historical"

    def forecast(self, sample: Sample, design: Design, generator: np.random.Generator) -> Block:
        windows = design.windows(sample)
        block = Block.empty(len(windows), design, "historical")
        block.risk[:] = [historical_risk(window.returns, design) for window in windows]
        block.variance[:] = [window.returns.var() for window in windows]
        return block


@dataclass(frozen=True)
class RollingArch:
    """One of `ARCH_MODELS`, refitted with warm starts."""

    label: str

    def forecast(self, sample: Sample, design: Design, generator: np.random.Generator) -> Block:
        windows = design.windows(sample)
        block = Block.empty(len(windows), design, "historical")
        unit = windows[0].returns.std() or 0.01
        fit, source = None, "unconfirmed"
        for day, window in enumerate(windows):
            scaled = window.returns / unit
            if fit is None or day % design.refit_every == 0:
                found = arch_fit(self.label, scaled, None if fit is None else fit.params)
                if found.convergence_flag == 0:
                    fit, source = _ArchFit(found, design, generator), "fitted"
                elif fit is None or source == "unconfirmed":
                    fit = _ArchFit(found, design, generator)
                else:
                    source = "carried"
            with np.errstate(all="ignore"):
                following = sample.returns[design.window + day] / unit
                risk, log_score, variance = fit.forecast(scaled, following)
            block.risk[day], block.log_score[day] = unit * risk, log_score - np.log(unit)
            block.variance[day], block.source[day] = unit**2 * variance, source
        return block


class _ArchFit:
    """An `arch` result, with the draws and tail measures of its standardised shock."""

    def __init__(self, result: Any, design: Design, generator: np.random.Generator) -> None:
        self.design, self.params = design, result.params.to_numpy()
        self.volatility = result.model.volatility
        self.shock = result.model.distribution
        self.dynamics, self.shape = np.split(self.params[1:], [self.volatility.num_params])
        quantiles = self.shock.ppf(np.array(design.levels), self.shape)
        below = [self.shock.partial_moment(1, each, self.shape) for each in quantiles]
        self.tail = np.array([quantiles, np.divide(below, design.levels)] * 2).T
        self.draws = self._draws(generator, (min(design.paths, _MOST_ARCH_PATHS), design.horizon))

    def _draws(self, generator: np.random.Generator, size: tuple[int, int]) -> Array:
        # arch inverts the distribution function at every draw, which a fine table does faster.
        scores = np.linspace(-5.5, 5.5, 441)
        table = self.shock.ppf(special.ndtr(scores), self.shape)
        return np.interp(generator.standard_normal(size), scores, table)

    def forecast(self, returns: Array, following: float) -> tuple[Array, float, float]:
        mean, volatility = self.params[0], self.volatility
        residuals = returns - mean
        simulated = volatility.forecast(
            self.dynamics,
            residuals,
            volatility.backcast(residuals),
            volatility.variance_bounds(residuals),
            horizon=self.design.horizon,
            method="simulation",
            simulations=len(self.draws),
            rng=lambda size: self.draws,
        )
        paths, variance = mean + simulated.shocks[-1].T, simulated.forecasts[-1, :1]
        risk = simulated_risk(paths, ~np.isfinite(paths), self.design.levels)
        risk[0] = mean + np.sqrt(variance) * self.tail
        log_score = self.shock.loglikelihood(self.shape, np.array([following - mean]), variance)
        return risk, log_score, variance[0]
