"""Forecasters to beat: historical simulation, and `arch`'s fat-tailed GARCH models."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy import linalg, optimize
from scipy.interpolate import CubicSpline

from scorejump.distributions.skewed_student import SKEWED_STUDENT, SkewedStudent
from scorejump.estimation.sample import Sample
from scorejump.filters.protocol import Scenarios
from scorejump.numerics.compiled import Array, as_table
from scorejump.numerics.lattice import Points
from scorejump.risk.conditioning import conditioned_risk
from scorejump.risk.estimates import Estimates
from scorejump.risk.sample_tails import empirical_tail
from scorejump.workflows.backtesting.design import Block, Design

ARCH_MODELS: dict[str, dict[str, Any]] = {
    "GARCH-t": {"dist": "t"},
    "GJR skew-t": {"o": 1, "dist": "skewt"},
    "EGARCH skew-t": {"vol": "EGARCH", "o": 1, "dist": "skewt"},
    "APARCH skew-t": {"vol": "APARCH", "o": 1, "dist": "skewt"},
}

_LOG_ODDS = np.sinh(np.linspace(-4.8, 4.8, 128))


def arch_fit(label: str, scaled_returns: Array) -> Any:
    """One of `ARCH_MODELS`, on returns of order one. Its `convergence_flag` replaces warnings."""
    from arch import arch_model

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        model = arch_model(scaled_returns, rescale=False, **ARCH_MODELS[label])
        return model.fit(disp="off", show_warning=False)


def _refitted(model: Any, returns: Array, start: Array) -> Any:
    """`arch`'s own optimiser on its own likelihood, from a warm start.

    Its `fit` spends most of its time on numerical derivatives of constraints that are linear.
    """
    volatility, shock, variances = model.volatility, model.distribution, np.empty(len(returns))
    residuals, split = returns - returns.mean(), 1 + volatility.num_params
    first = volatility.backcast(residuals), volatility.variance_bounds(residuals)
    (a, b), (c, d) = volatility.constraints(), shock.constraints()
    limits = optimize.LinearConstraint(linalg.block_diag(np.empty((0, 1)), a, c), np.append(b, d))
    bounds = [(-np.inf, np.inf), *volatility.bounds(residuals), *shock.bounds(residuals)]

    def loss(params: Array) -> float:
        volatility.compute_variance(params[1:split], returns - params[0], variances, *first)
        return -shock.loglikelihood(params[split:], returns - params[0], variances)

    with warnings.catch_warnings(action="ignore"):
        return optimize.minimize(loss, start, method="SLSQP", bounds=bounds, constraints=limits)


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
                found = _ArchFit.of(self.label, scaled, unit, fit)
                if found.converged:
                    fit, source = found, "fitted"
                elif fit is None or source == "unconfirmed":
                    fit = found
                else:
                    source = "carried"
            with np.errstate(all="ignore"):
                risk = fit.forecast(scaled, design, generator)
                block.record(day, risk, design.paths)
                following = sample.returns[design.window + day]
                block.log_score[day] = fit.log_score(following, block.variance[day])
            block.source[day] = source
        return block


class _ArchFit:
    """An `arch` result on returns over `unit`. Its recursion runs on the lattice's paths."""

    def __init__(self, model: Any, params: Array, converged: bool, unit: float) -> None:
        self.model, self.params, self.converged, self.unit = model, params, converged, unit
        self.volatility, self.shock = model.volatility, model.distribution
        self.dynamics, self.shape = np.split(params[1:], [self.volatility.num_params])
        self.mean = unit * params[0]
        self.standard = SkewedStudent(1.0, 0.0, 1 / self.shape[0], self.shape[1:].sum())

    @classmethod
    def of(cls, label: str, scaled: Array, unit: float, last: "_ArchFit | None") -> "_ArchFit":
        if last is not None and (found := _refitted(last.model, scaled, last.params)).success:
            return cls(last.model, found.x, True, unit)
        result = arch_fit(label, scaled)
        return cls(result.model, result.params.to_numpy(), result.convergence_flag == 0, unit)

    def forecast(self, scaled: Array, design: Design, generator: np.random.Generator) -> Estimates:
        residuals, volatility = scaled - self.params[0], self.volatility
        start = volatility.backcast(residuals), volatility.variance_bounds(residuals)
        recursion = partial(volatility.forecast, self.dynamics, residuals, *start)
        deviation = self.unit * recursion(horizon=1).forecasts[-1, 0] ** 0.5
        levels = np.array(design.levels)
        law = self.standard._replace(h=deviation**2, mu=self.mean)
        first = as_table(*SKEWED_STUDENT.tail_risk(law, levels) * 2, deviation, deviation).T
        scenarios = partial(self._scenarios, recursion)
        return conditioned_risk(scenarios, first, levels, design.horizon, design.paths, generator)

    def log_score(self, following: float, variance: float) -> float:
        shock, variances = np.array([following - self.mean]), np.array([variance])
        return float(self.shock.loglikelihood(self.shape, shock, variances))

    def _scenarios(self, recursion: Any, points: Points, days: int) -> Iterator[Scenarios]:
        log_odds, weights = zip(
            *(points.coordinate(k, days - 1) for k in range(days - 1)), strict=True
        )
        draws = np.zeros((points.paths, days))
        # The shock's law is the same on every path, so a table of its quantiles serves them all.
        table = np.arcsinh(SKEWED_STUDENT.at_log_odds(self.standard, _LOG_ODDS)[0])
        draws[:, :-1] = np.sinh(CubicSpline(_LOG_ODDS, table)(np.clip(log_odds, -60, 60))).T
        paths = recursion(
            horizon=days, method="simulation", simulations=len(draws), rng=lambda _: draws
        )
        variances, shocks = paths.forecast_paths[-1].T, paths.shocks[-1].T
        for day, weight in enumerate(np.cumprod(weights, axis=0), start=1):
            laws = as_table(self.unit**2 * variances[day], self.mean, *self.standard[2:])
            yield Scenarios(SKEWED_STUDENT, laws, self.mean + self.unit * shocks[day - 1], weight)
