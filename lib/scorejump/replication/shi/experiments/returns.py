"""The paper's five models of the returns, and its Tables 4 and 5 under our labels."""

from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd

from scorejump.models import SDJ, SDSDJ1
from scorejump.models.result import Fit
from scorejump.plotting.axes import annualised
from scorejump.replication.common.risk_exhibits import indexed_as_summary, unstacked_in_order
from scorejump.report.checks import published_table
from scorejump.report.estimates import with_variance

_AS_PRINTED = [SDJ(score="printed"), SDSDJ1(score="printed")]
# Our label for each of the paper's models. Its score-driven ones have the printed score.
LABELS = {name: name for name in ("Heston-Nandi", "GARCHJ", "SDJ", "DVSDJ", "SDSDJ-1")}
LABELS |= {model.family: model.label for model in _AS_PRINTED}
JUMP_FAMILIES = list(LABELS)[1:]


def published_loglikelihoods() -> pd.Series:
    """As printed, by family."""
    return published_table("shi-criteria").set_index("model")["loglikelihood"]


def published_estimates() -> dict[str, pd.Series]:
    families = published_table("shi-estimates").groupby("model")
    return {LABELS[str(family)]: with_variance(rows, "estimate") for family, rows in families}


def published_rejections() -> pd.Series:
    """Whether Kupiec's test rejects at 5%, by the paper's statistics and not its stars."""
    statistics = indexed_as_summary(published_table("shi-var"))["statistic"]
    return statistics.rename(LABELS, level="model") > 3.841


def rejection_counts(rejected: pd.Series) -> pd.DataFrame:
    """By model (rows) and level."""
    counts = rejected.groupby(["model", "level"], sort=False, observed=True).sum()
    return unstacked_in_order(counts, "level")


class BothScores(NamedTuple):
    """A log-likelihood under each form of the score."""

    printed: float
    squared: float


def at_published(returns: pd.Series) -> dict[str, BothScores]:
    """Each score-driven family at the paper's estimates, which omit the first states."""
    first, found = {"h1": returns[:20].var(), "chi1": 1.0}, {}
    for model in _AS_PRINTED:
        given = first | dict(published_estimates()[model.label])
        params = {name: value for name, value in given.items() if name in model.names}
        forms = (each.fix(returns, params).loglikelihood for each in (model, type(model)()))
        found[model.family] = BothScores(*forms)
    return found


def estimates_and_errors(fits: Mapping[str, Fit]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The estimates and the paper's kind of standard error, with a row for each fit."""
    estimates = pd.DataFrame({name: fit.params for name, fit in fits.items()})
    errors = pd.DataFrame({name: fit.std_errors["outer_product"] for name, fit in fits.items()})
    return estimates.T, errors.T


def filtered_states(fits: Mapping[str, Fit]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The normal shock's annual volatility and the expected jumps, from fits by family."""
    variance = pd.DataFrame({name: fit.states["variance"] for name, fit in fits.items()})
    jumps = pd.DataFrame({name: fits[name].states["expected_jumps"] for name in JUMP_FAMILIES})
    return annualised(variance), jumps
