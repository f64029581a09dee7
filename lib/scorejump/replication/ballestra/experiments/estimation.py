"""The paper's Table 1, what its estimates give on the returns, and how well a fit does."""

from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd
from scipy import stats

from scorejump.models.diagnostics import probability_transforms
from scorejump.models.garch.affine import VARIANCE_FLOOR
from scorejump.models.result import Fit
from scorejump.report.checks import published_table
from scorejump.report.estimates import published_params
from scorejump.report.gaps import SIZE, Gap

# Levels of quantiles, and how far the share of returns below each may stray, all in percent.
MARGINS = {1: 0.5, 5: 1.0, 25: 3.0, 50: 3.0, 75: 3.0, 95: 1.0, 99: 0.5}


def published_criteria() -> pd.DataFrame:
    return published_table("ballestra-criteria").set_index("model")


def published_estimates() -> dict[str, pd.DataFrame]:
    models = published_table("ballestra-estimates").groupby("model", sort=False)
    return {str(label): rows for label, rows in models}


class AtPublished(NamedTuple):
    """What the printed estimates and errors give, beside our fits."""

    error_ratios: dict[str, float]  # by model, the median of our standard errors over the paper's
    sdsdj2_variance: pd.Series
    dvsdj_floored: float  # the share of days with the variance on its floor
    held: dict[str, Fit]  # GARCHJ with its printed asymmetry, and DVSDJ with its jump sizes


def at_published(fits: Mapping[str, Fit], returns: pd.Series) -> AtPublished:
    printed = published_estimates()
    ratios = {}
    for label in ("SDJ", "SDSDJ-1"):
        errors = printed[label].set_index("parameter")["std_err"].astype(float)
        ratios[label] = (fits[label].std_err / errors).median()
    sdsdj2, dvsdj = (
        fits[label].model.fix(returns, published_params(printed[label])).states["variance"]
        for label in ("SDSDJ-2", "DVSDJ")
    )
    held = {
        label: fits[label].model.fit(returns, fixed=published_params(printed[label])[names])
        for label, names in [("GARCHJ", ["c"]), ("DVSDJ", ["mu", "tau2"])]
    }
    return AtPublished(ratios, sdsdj2, dvsdj.le(VARIANCE_FLOOR).mean(), held)


def percentage(events: pd.Series) -> Gap:
    """How often independent events happened, with an exact binomial interval."""
    test = stats.binomtest(int(events.sum()), len(events))
    low, high = test.proportion_ci(1 - SIZE)
    return Gap(test.statistic, low, high, "%").times(100)


def below_quantiles(fit: Fit) -> dict[int, Gap]:
    """By level, the percentage of returns below their day's quantile."""
    transforms = probability_transforms(fit)
    return {level: percentage(transforms < level / 100) for level in MARGINS}
