"""Gaps between the errors of two sets of model volatilities, in volatility points.

`quotes` needs a `date` and an `implied_vol`. It may be any part of the quotes that were priced.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np
import pandas as pd
from scipy import stats

from scorejump.replication.common.option_fit import SETTLED, OptionFit
from scorejump.report.gaps import SIZE, Gap, smooth_gap

UNIT = "volatility points"


class Priced(NamedTuple):
    """A model's volatilities, and the joint fits that they come from, such as one for each year."""

    label: str
    volatilities: pd.Series
    fits: Sequence[OptionFit] = ()

    @classmethod
    def of(cls, label: str, fit: OptionFit) -> Self:
        return cls(label, fit.volatilities["joint"], (fit,))


def squared_errors(model: pd.Series, quotes: pd.DataFrame) -> pd.Series:
    """In volatility points. A missing volatility counts as zero, as it does in `ivrmse`."""
    return (100 * (model.loc[quotes.index].fillna(0.0) - quotes["implied_vol"])) ** 2


def ivrmse_gap(favoured: pd.Series, rival: pd.Series, quotes: pd.DataFrame) -> Gap:
    """The rival's IVRMSE less the favoured side's, with the gap on the median date beside it."""
    squares = (squared_errors(each, quotes) for each in (favoured, rival))
    return root_mean_gap(*squares, quotes["date"], UNIT)


def root_mean_gap(favoured: pd.Series, rival: pd.Series, dates: pd.Series, unit: str) -> Gap:
    """The same from any squared errors. A side is NaN at the quotes that it does not cover.

    The quotes of one date share their errors, so the dates are the observations.
    """
    by_date = pd.DataFrame({"favoured": favoured, "rival": rival}).groupby(dates)
    sums, counts = by_date.sum(), by_date.count()
    if sums.empty or not counts.sum().all():
        return Gap(np.nan, -np.inf, np.inf, unit)

    def lead(means: pd.Series) -> float:
        ours, theirs = (np.sqrt(means[side] / means[f"{side}_count"]) for side in sums)
        return float(theirs - ours)

    gap = smooth_gap(lead, sums.join(counts.add_suffix("_count")), unit)
    daily = (sums / counts) ** 0.5
    return replace(gap, median=float((daily["rival"] - daily["favoured"]).median()))


def pricing_gap(favoured: Priced, rival: Priced, quotes: pd.DataFrame) -> Gap:
    """`ivrmse_gap`, widened by the noise of the searches and of the prices, with their doubts."""
    gap = ivrmse_gap(favoured.volatilities, rival.volatilities, quotes)
    for side in (favoured, rival):
        gap = gap.with_noise(_noise(side, quotes))
    return with_search_doubts(gap, favoured, rival)


def with_search_doubts(gap: Gap, favoured: Priced, rival: Priced) -> Gap:
    """A fit that is not settled can win but not lose. One that was rejected can do neither."""
    rejected = _rejected(favoured) or _rejected(rival)
    return gap.with_doubts(
        favoured=rejected or _unsettled(favoured), rival=rejected or _unsettled(rival)
    )


def _noise(side: Priced, quotes: pd.DataFrame) -> float:
    """The standard error that numerical methods add to a side's IVRMSE.

    Searches within `SETTLED` of each other count as equal, so that share of the error is noise.
    Other prices can move an IVRMSE by no more than their distance, so the distance between the
    two pricers is taken as the reach of an interval.
    """
    if not side.fits:
        return 0.0
    search = SETTLED * squared_errors(side.volatilities, quotes).mean() ** 0.5
    distance = np.mean([each.facts["simulation_gap"] ** 2 for each in side.fits]) ** 0.5
    return float(np.hypot(search, distance / stats.norm.isf(SIZE / 2)))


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
    return (
        f"{count} of {len(side.fits)} fits of {side.label} {'are' if count > 1 else 'is'} {state}"
    )
