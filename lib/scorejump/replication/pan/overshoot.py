"""Whether a model's forecasts were too high after a large move, and how sure one can be."""

from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd
from scipy import stats

from scorejump.models.result import Fit
from scorejump.replication.pan.experiments import aftermath, around, volatility_after
from scorejump.report.gaps import Gap, heavy_tailed_gap, mean_gap

DAYS = 20
AFTER_JUMPS = "The twenty days after every likely jump"


def squared_residuals(fit: Fit) -> pd.Series:
    """Each day's squared surprise over its forecast variance. Right forecasts give a mean of 1."""
    states = fit.states
    return (fit.returns - states["mean"]) ** 2 / states["total_variance"]


def excess(fit: Fit, days: pd.Index, *, independent: bool = False) -> Gap:
    """The share of the forecast variance that did not come, on the mean of these days."""
    return heavy_tailed_gap(1 - squared_residuals(fit)[days], independent=independent)


def lead(fit: Fit, rival: Fit, days: pd.Index) -> Gap:
    """One model's total log density on these days, less its rival's."""
    daily = (fit.states["log_density"] - rival.states["log_density"])[days]
    return mean_gap(daily, "log points").times(len(days))


def days_after(fit: Fit, day: Any, count: int = DAYS) -> pd.Index:
    return around(fit.returns, day, -1, count)


def days_after_jumps(full: Fit) -> pd.Index:
    """Every day that closely follows one which more likely than not held a jump."""
    jumped = (full.states["expected_jumps"] > 0.5).astype(float)
    return jumped.index[jumped.shift(1).rolling(DAYS, min_periods=1).max() > 0]


class Overshoot(NamedTuple):
    """GARCH and the full model on the twenty days after a large move. Volatilities are annual."""

    peak: float  # GARCH's highest forecast
    garch: float  # the root mean square of its forecasts
    full: float
    realized: float
    excess: Gap  # of GARCH's forecasts
    other_measures: dict[str, Gap]
    lead: Gap  # of GARCH over the full model
    too_high: int  # days on which GARCH's forecast exceeded the squared surprise
    chance: float  # of days so calm beside their forecasts, if GARCH's normal law is right
    as_calm: float  # the share of the sample's other stretches that were

    @classmethod
    def of(cls, garch: Fit, full: Fit, day: Any, year: int) -> Self:
        days, squares = days_after(garch, day), squared_residuals(garch)
        forecasts = garch.states["total_variance"][days]
        weighted = forecasts / forecasts.mean() * (1 - squares[days])
        other_measures = {
            "Ten days in place of twenty": excess(garch, days_after(garch, day, 10)),
            "Up to sixty days in place of twenty": excess(garch, days_after(garch, day, 60)),
            AFTER_JUMPS: excess(garch, days_after_jumps(full)),
            "The days taken as independent": excess(garch, days, independent=True),
            "Each day weighted by its forecast variance": heavy_tailed_gap(weighted),
        }
        total = squares[days].sum()
        elsewhere = squares.mask(squares.index.isin(days)).rolling(len(days)).sum().dropna()
        return cls(
            float(np.sqrt(year * forecasts.max())),
            aftermath(garch, day, year)["throughout"],
            aftermath(full, day, year)["throughout"],
            volatility_after(garch.returns, day, year),
            excess(garch, days),
            other_measures,
            lead(garch, full, days),
            int(np.sum(squares[days] < 1)),
            float(stats.chi2.cdf(total, len(days))),
            float(np.mean(elsewhere <= total)),
        )
