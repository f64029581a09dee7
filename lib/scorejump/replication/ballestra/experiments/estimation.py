"""The paper's Table 1, and what its printed estimates give on the returns."""

from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd

from scorejump.data import open_returns
from scorejump.models import model_named
from scorejump.models.garch.affine import VARIANCE_FLOOR
from scorejump.models.result import Fit
from scorejump.report.checks import published_table
from scorejump.report.estimates import published_params
from scorejump.report.page import BALLESTRA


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
    c: float  # GARCHJ's printed asymmetry
    held_loglikelihood: float  # GARCHJ's maximum with that asymmetry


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
    c = published_params(printed["GARCHJ"])["c"]
    held = fits["GARCHJ"].model.fit(returns, fixed={"c": c})
    return AtPublished(ratios, sdsdj2, dvsdj.le(VARIANCE_FLOOR).mean(), c, held.loglikelihood)


def total_return_loglikelihood() -> float | None:
    """SDJ's maximum on the index with dividends, if that data set has been fetched."""
    total = open_returns("sp500-total-return", stand_in=True)
    if total.origin != "dataset":
        return None
    return model_named("sdj").fit(total.returns.loc[BALLESTRA.start : BALLESTRA.end]).loglikelihood
