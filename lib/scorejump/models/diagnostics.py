"""Whether a fit's one-day laws describe its returns, and how its volatility reacts to them."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy import special, stats

from scorejump.errors import InputError
from scorejump.models.fitted import Fitted
from scorejump.models.summary import Summary

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LAGS = 10
_FEWEST_RETURNS = 3 * _LAGS
_NEWS = np.linspace(-6.0, 6.0, 49)  # in standard deviations of a typical day


@dataclass(frozen=True, eq=False, repr=False)
class Diagnostics:
    """Checks of a fit in its own sample.

    `pit` is each return's probability integral transform, which is uniform and independent if the
    model is right. `tests` has a `statistic` and a `pvalue` for each test of that. They treat the
    parameters as known, so they reject a little too seldom.

    The rest describe a typical day, the one with the median variance. `persistence` is the share
    of a change in the state that is expected to remain a day later. `news_impact` is the next
    day's volatility, by that day's return.
    """

    label: str
    pit: pd.Series
    tests: pd.DataFrame
    persistence: float
    news_impact: pd.Series

    @property
    def half_life(self) -> float:
        """The days in which half of a change dies away. Infinite if the persistence reaches 1."""
        with np.errstate(divide="ignore"):
            return (
                np.inf if self.persistence >= 1 else float(np.log(0.5) / np.log(self.persistence))
            )

    def summary(self) -> Summary:
        """The tests, the persistence and the ends of the news impact curve, as text."""
        fall, flat, rise = (self.news_impact.iloc[abs(_NEWS - z).argmin()] for z in (-3, 0, 3))
        return Summary(
            f"{self.label}: diagnostics of {len(self.pit)} returns\n\n"
            f"{self.tests.to_string(float_format='{:.3g}'.format)}\n\n"
            f"The persistence is {self.persistence:.4f}, so the half-life is "
            f"{self.half_life:.1f} days.\n"
            f"After a typical day with no move, the daily volatility is {flat:.2%}.\n"
            f"It is {fall:.2%} after a fall of three standard deviations, and "
            f"{rise:.2%} after such a rise."
        )

    def __repr__(self) -> str:
        return self.summary()

    def plot(self) -> "Figure":
        """The histogram of the transforms, and the news impact curve."""
        from scorejump.plotting.risk import plot_diagnostics  # Matplotlib loads slowly

        return plot_diagnostics(self.label, self.pit, self.news_impact)


def probability_transforms(fit: Fitted) -> pd.Series:
    """The chance that each day's law gave to a return below the one that came."""
    below = fit.model.rule.distribution.lower_tail(fit.laws, fit.sample.excess)[0]
    return pd.Series(np.clip(below, 0.0, 1.0), fit.sample.index, name="pit")


def diagnose(fit: Fitted) -> Diagnostics:
    if not np.isfinite(fit.loglikelihood):
        raise InputError(f"There is nothing to diagnose. {fit.status}")
    if fit.n_obs < _FEWEST_RETURNS:
        raise InputError(f"Diagnostics need {_FEWEST_RETURNS} returns, but there are {fit.n_obs}.")
    variance = fit.states["total_variance"].to_numpy()
    typical, pit = int(variance.argsort()[len(variance) // 2]), probability_transforms(fit)
    persistence = fit.model.persistence_at(fit.vector, fit.state_path[typical])
    impact = _news_impact(fit, typical, variance[typical] ** 0.5)
    return Diagnostics(fit.model.label, pit, _tests(pit), persistence, impact)


def _tests(pit: pd.Series) -> pd.DataFrame:
    from statsmodels.stats.diagnostic import acorr_ljungbox

    scores = special.ndtri(np.clip(pit.to_numpy(), 1e-16, 1 - 1e-16))
    rows = {
        "Uniformity (Kolmogorov-Smirnov)": stats.kstest(pit, "uniform")[:2],
        "Tails (Jarque-Bera, normal scores)": stats.jarque_bera(scores)[:2],
    }
    for what, series in [("returns", scores), ("volatility", scores**2)]:
        rows[f"Dependence in {what} (Ljung-Box, {_LAGS} lags)"] = tuple(
            acorr_ljungbox(series, [_LAGS]).iloc[0]
        )
    return pd.DataFrame.from_dict(rows, "index", columns=["statistic", "pvalue"])


def _news_impact(fit: Fitted, day: int, deviation: float) -> pd.Series:
    """The filter runs up to that day, and sees another return on it."""
    rule, laws, returns = fit.model.rule, [], deviation * _NEWS
    observed = np.array(fit.model.observations(fit.sample)[: day + 1])
    for excess in returns - fit.sample.rate[day]:
        observed.reshape(day + 1, -1)[-1, 0] = excess
        laws.append(rule.filter(fit.vector[:, None], observed)[1][-1, :, 0].copy())
    with np.errstate(all="ignore"):
        moments = rule.distribution.moments(rule.distribution.record(*np.transpose(laws)))
    return pd.Series(
        moments["total_variance"] ** 0.5, pd.Index(returns, name="return"), name="volatility"
    )
