"""Gaps between the errors of two sets of model volatilities.

`quotes` needs a `date` and an `implied_vol`. It may be any part of the quotes that were priced.
The quotes of one date share their errors, so the dates are the observations.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, NamedTuple, Self

import numpy as np
import pandas as pd
from scipy import stats

from scorejump.replication.common.option_fit import SETTLED, OptionFit
from scorejump.report.gaps import SIZE, Gap, mean_gap, smooth_gap

UNIT = "volatility points"

# The paper's (42); the same of errors relative to the market; and (42) on the median date.
Loss = Literal["ivrmse", "relative", "median"]


class Priced(NamedTuple):
    """A model's volatilities, and the joint fits that they come from, such as one for each year."""

    label: str
    volatilities: pd.Series
    fits: Sequence[OptionFit] = ()

    @classmethod
    def of(cls, label: str, fit: OptionFit) -> Self:
        return cls(label, fit.volatilities["joint"], (fit,))


def squared_errors(model: pd.Series, quotes: pd.DataFrame, relative: bool = False) -> pd.Series:
    """In points, or in percent of the market's volatility. A missing volatility counts as zero."""
    errors = 100 * (model.loc[quotes.index].fillna(0.0) - quotes["implied_vol"])
    return (errors / quotes["implied_vol"] if relative else errors) ** 2


def ivrmse_gap(
    favoured: pd.Series, rival: pd.Series, quotes: pd.DataFrame, loss: Loss = "ivrmse"
) -> Gap:
    """The rival's IVRMSE less the favoured side's, with the gap on the median date beside it."""
    ours, theirs = (squared_errors(each, quotes, loss == "relative") for each in (favoured, rival))
    if loss == "median":
        return _median_date_gap(ours, theirs, quotes["date"])
    unit = "% of the market’s volatility" if loss == "relative" else UNIT
    return root_mean_gap(ours, theirs, quotes["date"], unit)


def root_mean_gap(favoured: pd.Series, rival: pd.Series, dates: pd.Series, unit: str) -> Gap:
    """The same from any squared errors."""
    return pooled_gap(favoured, rival, dates, unit, power=0.5)


def pooled_gap(
    lower: pd.Series, higher: pd.Series, dates: pd.Series, unit: str, power: float = 1.0
) -> Gap:
    """How far the mean of `higher` exceeds that of `lower`, each raised to `power`.

    A side is NaN, or has no row, at the quotes that it does not cover.
    """
    by_date = pd.DataFrame({"lower": lower, "higher": higher}).groupby(dates)
    sums, counts = by_date.sum(), by_date.count()
    if sums.empty or not counts.sum().all():
        return Gap(np.nan, -np.inf, np.inf, unit)

    def lead(means: pd.Series) -> float:
        low, high = ((means[side] / means[f"{side}_count"]) ** power for side in sums)
        return float(high - low)

    gap = smooth_gap(lead, sums.join(counts.add_suffix("_count")), unit)
    daily = ((sums / counts) ** power).dropna()
    median = float((daily["higher"] - daily["lower"]).median()) if len(daily) else None
    return replace(gap, median=median)


def pricing_gap(
    favoured: Priced, rival: Priced, quotes: pd.DataFrame, loss: Loss = "ivrmse"
) -> Gap:
    """`ivrmse_gap`, widened by the noise of the searches and of the prices, with their doubts."""
    gap = ivrmse_gap(favoured.volatilities, rival.volatilities, quotes, loss)
    for side in (favoured, rival):
        gap = gap.with_noise(numerical_noise(side, quotes, loss == "relative"))
    return with_search_doubts(gap, favoured, rival)


def numerical_noise(side: Priced, quotes: pd.DataFrame, relative: bool = False) -> float:
    """The standard error that numerical methods add to a side's root mean square error.

    Searches within `SETTLED` of each other count as equal, so that share of the error is noise.
    Other prices can move the error by no more than their distance, so the distance between the
    two pricers is taken as the reach of an interval.
    """
    if not side.fits:
        return 0.0
    search = SETTLED * squared_errors(side.volatilities, quotes, relative).mean() ** 0.5
    distance = np.mean([each.facts["simulation_gap"] ** 2 for each in side.fits]) ** 0.5
    if relative:
        distance /= quotes["implied_vol"].mean()
    return float(np.hypot(search, distance / stats.norm.isf(SIZE / 2)))


def with_search_doubts(gap: Gap, favoured: Priced, rival: Priced) -> Gap:
    """A fit that is not settled can win but not lose. One that was rejected can do neither."""
    rejected = _rejected(favoured) or _rejected(rival)
    return gap.with_doubts(
        favoured=rejected or _unsettled(favoured), rival=rejected or _unsettled(rival)
    )


def _median_date_gap(favoured: pd.Series, rival: pd.Series, dates: pd.Series) -> Gap:
    """With Woodruff's interval: the share of dates above the median, mapped back to gaps."""
    daily = rival.groupby(dates).mean() ** 0.5 - favoured.groupby(dates).mean() ** 0.5
    share = mean_gap(daily > daily.median())
    reach = share.high - share.estimate
    low, high = daily.quantile([0.5 - reach, 0.5 + reach]) if reach < 0.5 else (-np.inf, np.inf)
    return Gap(float(daily.median()), low, high, UNIT, degrees=share.degrees)


def _rejected(side: Priced) -> str:
    count = sum(bool(each.facts["rejected"]) for each in side.fits)
    return _doubt(side, count, "rejected by our checks")


def _unsettled(side: Priced) -> str:
    return _doubt(side, sum(not each.settled for each in side.fits), "not settled")


def _doubt(side: Priced, count: int, state: str) -> str:
    if not count:
        return ""
    if len(side.fits) == 1:
        return f"the fit of {side.label} is {state}"
    verb = "are" if count > 1 else "is"
    return f"{count} of {len(side.fits)} fits of {side.label} {verb} {state}"
