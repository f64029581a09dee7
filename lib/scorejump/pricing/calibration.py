"""Joint maximum likelihood on returns and options: equation (41) of Ballestra et al."""

import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import pandas as pd

from scorejump.errors import ConvergenceWarning, InputError
from scorejump.estimation.ascent import Effort, promised_gain
from scorejump.estimation.covariance import covariances
from scorejump.estimation.search import Search, search
from scorejump.estimation.space import Space
from scorejump.estimation.valley import Evaluation, climb_ridge
from scorejump.execution import Workers
from scorejump.models.base import HIGHEST_INTENSITY
from scorejump.models.result import Fit
from scorejump.models.return_equation import Scale
from scorejump.numerics.compiled import Array
from scorejump.pricing.contracts import Contracts
from scorejump.pricing.grid import GridPricer, has_grid
from scorejump.pricing.measure import require_priceable
from scorejump.pricing.panel import PanelPricer
from scorejump.pricing.paths import Draws
from scorejump.pricing.prices import require_calibration_inputs

# The climb stops when the gain still promised is worth less than this share of the options' root
# mean square error.
_PRECISION = 5e-4
STOPPED_SHORT = "the joint fit stopped short of a maximum"
SETTLED = 0.01  # a search with less slack than this would hardly change a ranking
_SAME_PEAK = 0.1  # in log-likelihood
_SCOUTING = 5  # steps from each start, before the best one goes on alone

# Options can pull the intensity out of the models' domain. Past nine tenths of its limit a steep
# penalty, as one more residual, turns the climb along that wall.
_WALL, _STEEPNESS = 0.9 * HIGHEST_INTENSITY, 300.0


def _simulated(pricer: PanelPricer, draws: Draws, params: Array, path: Array) -> Array:
    return pricer.volatilities(params, path[pricer.contracts.state_rows], draws)


class JointLikelihood:
    """The likelihood of the returns and of the options' relative volatility errors."""

    def __init__(self, fit: Fit, quotes: pd.DataFrame, paths: int, seed: int) -> None:
        require_priceable(fit.model)
        self.market = Contracts.market(quotes)
        self.rule, self.excess = fit.model.rule, fit.sample.excess
        self.contracts = Contracts.of(quotes, fit.sample.index)
        self._volatilities: Callable[[Array, Array], Array]
        if has_grid(fit.model):
            self._volatilities = GridPricer(fit, self.contracts).volatilities
        else:
            states = fit.state_path[self.contracts.state_rows]
            pricer = PanelPricer(fit.model, self.contracts, states)
            draws = Draws.sobol(self.contracts.steps.max(), paths, seed)
            self._volatilities = partial(_simulated, pricer, draws)

    def errors(self, params: Array) -> Array:
        """(40). NaN if any option has no price, so that no parameters gain by such a failure."""
        return self._errors(params, self.rule.filter(params[:, None], self.excess)[0][:, :, 0])

    def _errors(self, params: Array, path: Array) -> Array:
        with suppress(InputError):
            if np.isfinite(path).all():
                return 1 - self._volatilities(params, path) / self.market
        return np.full(len(self.market), np.nan)

    def __call__(self, params: Array) -> Evaluation:
        """(41), at the parameters in the one column of `params`."""
        returns = self.rule.log_densities(params, self.excess)[:, 0]
        path, laws = (each[:, :, 0] for each in self.rule.filter(params, self.excess))
        errors = self._errors(params[:, 0], path)
        chi = self.rule.distribution.record(*laws.T).chi
        trespass = _STEEPNESS * np.sqrt(np.sum(np.log(np.maximum(chi / _WALL, 1.0)) ** 2))
        # The errors' variance is at its own maximum, so that it need not be searched for.
        variance = np.mean(errors**2)
        half = (len(returns) + len(errors)) / 2
        return Evaluation(
            half * (returns.mean() - 0.5 * (np.log(2 * np.pi * variance) + 1)) - trespass**2 / 2,
            returns * np.sqrt(half / len(returns)),
            np.append(errors * np.sqrt(half / len(errors) / variance), trespass),
        )


@dataclass(frozen=True, eq=False, repr=False)
class Calibration:
    """A joint estimate. `fit` is the model at these parameters, which prices and forecasts."""

    fit: Fit
    likelihood: JointLikelihood
    search: Search

    def __repr__(self) -> str:
        return f"<{self.fit.model.label}, joint loglikelihood {self.loglikelihood:.2f}>"

    @property
    def params(self) -> pd.Series:
        """The joint estimates, by name."""
        return self.fit.params

    @property
    def loglikelihood(self) -> float:
        """Of the returns and the options, each with half the weight."""
        return self.search.best.summit.slope.value

    @property
    def converged(self) -> bool:
        """Whether the scores promise no more than a 0.05% fall in the options' error is worth."""
        return self.search.best.confirmed

    @property
    def slack(self) -> float:
        """The gain that the scores still promise, as the share of `sigma_u` that it is worth."""
        space, days, options = self.search.space, self.fit.n_obs, len(self.likelihood.market)
        gain = promised_gain(self.search.best.summit.slope, space.lower, space.upper)
        return gain / ((days + options) / 2)

    @property
    def on_bound(self) -> tuple[str, ...]:
        """The parameters that ended on a bound."""
        return self.search.on_bound

    @cached_property
    def sigma_u(self) -> float:
        """The root mean square of the relative errors in implied volatility."""
        return float(np.sqrt(np.mean(self.likelihood.errors(self.fit.vector) ** 2)))

    @property
    def std_err(self) -> pd.Series:
        """From the expected Hessian. It takes the options' errors as independent; they are not."""
        found = covariances(None, self.search.space, self.search.best.summit.slope)
        return pd.Series(
            found["outer_product"].diagonal() ** 0.5, self.params.index, name="std_err"
        )


def _lower_peaks(fit: Fit) -> list[Array]:
    """The other confirmed maxima of the returns' likelihood, the highest first."""
    return [
        each.params
        for each in (fit.search.candidates if fit.search else [])
        if each.confirmed and each.summit.slope.value < fit.loglikelihood - _SAME_PEAK
    ]


def calibrate(
    fit: Fit,
    quotes: pd.DataFrame,
    *,
    paths: int = 1024,
    iterations: int = 40,
    seed: int = 0,
    jobs: int | None = None,
) -> Calibration:
    """Re-estimate a fit on its returns and on `quotes` together, each with half the weight.

    `quotes` come from `read_quotes`. The climb starts at the fit's parameters. With more than ten
    `iterations` it also scouts the best fit within the model's narrow bounds, and if it stalls it
    tries the returns' next peak. A model with one or two states is priced on a grid. One with more
    is simulated, on `paths` draws from `seed`: price it with other draws afterwards.
    It runs on `jobs` threads, one a core by default, which changes no number.
    """
    require_calibration_inputs(fit, quotes)
    model, sample = fit.model, fit.sample
    likelihood = JointLikelihood(fit, quotes, paths, seed)
    scale = Scale.of(sample.excess)
    space = Space(model.names, model.parameters(scale), {})

    def climbed(starts: list[Array], steps: int) -> Calibration:
        found = search(
            likelihood,
            space,
            [dict(zip(model.names, each, strict=True)) for each in starts],
            lambda params: model.objection(Fit(model, sample, params).laws),
            Effort(steps, _PRECISION * (len(sample) + len(quotes)) / 2),
            partial(climb_ridge, threads=Workers(jobs).count),
        )
        return Calibration(Fit(model, sample, found.best.params), likelihood, found)

    start, steps, thorough = fit.vector, iterations, iterations > 2 * _SCOUTING
    if model.narrow_bounds and thorough:
        # The returns' own best fit can lie in a corner, from which no step leads to the options.
        tame = model.estimate(sample, model.starting_points(scale), narrow=True)
        if abs(tame.loglikelihood - fit.loglikelihood) > _SAME_PEAK:
            scouts = climbed([start, tame.vector], _SCOUTING).search.candidates
            start = max(scouts, key=lambda each: each.summit.slope.value).params
            steps -= _SCOUTING
    result = climbed([start], steps)
    if thorough and result.slack > SETTLED and (others := _lower_peaks(fit)):
        result = max(result, climbed(others[:1], iterations), key=lambda each: each.loglikelihood)
    if not result.converged:
        why = (
            result.search.best.objection
            or f"the gradient still promises {result.slack:.2%} of sigma_u"
        )
        warnings.warn(f"{model.label}: {STOPPED_SHORT}: {why}.", ConvergenceWarning, stacklevel=2)
    return result
