"""The paper's claims about the ETF's returns: Tables 1, 4 and 5, and Figures 1 to 4."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from scorejump.plotting.axes import annualised
from scorejump.replication.common.risk_claims import rejection_count, rejection_pair
from scorejump.replication.shi.experiments.returns import (
    JUMP_FAMILIES,
    LABELS,
    BothScores,
    published_loglikelihoods,
    published_rejections,
    rejection_counts,
)
from scorejump.report.checks import last_digit, published_table
from scorejump.report.claims import Claim, figure_claim, in_all_cases, statement, undecided
from scorejump.report.text import fixed, percent

PLACES = {
    "Table 1": "tab-sse-moments",
    "Figure 1(a)": "fig-sse-returns",
    "Table 4": "tab-sse-criteria",
    "Figure 2": "fig-sse-volatility",
    "Figure 3": "fig-sse-jumps",
    "Figure 4": "fig-sse-quantiles",
    "Table 5": "tab-sse-var",
}

_CRITICAL = 1.645  # of a two-sided test at 10%


def sample(returns: pd.Series, moments: pd.Series, dividends: pd.Series) -> Iterator[Claim]:
    for name, printed in published_table("shi-moments").iloc[0].to_dict().items():
        claim, unit = f"The returns' {name}", last_digit(printed)
        yield figure_claim("Table 1", claim, printed, moments[name], (unit, 10 * unit))
    lagged = (returns**2).autocorr()
    ours = f"squared returns have autocorrelation {fixed(lagged)}"
    significant = lagged > 2 / len(returns) ** 0.5
    yield statement("Figure 1(a)", "Large moves cluster", "they do", ours, significant)
    ours = f"{len(dividends.loc['2015-02':])} since the options’, {len(dividends)} since the ETF’s"
    yield undecided("Section 2", "Dividend adjustments since “the product’s launch”", 17.0, ours)
    recent = annualised(returns.loc["2015-02":].rolling(10).var()).mean()
    yield figure_claim("Section 2", "Mean ten-day volatility since 2015, %", 22.59, recent, (1, 3))


def printed_estimates(sdj: BothScores) -> Iterator[Claim]:
    """`sdj` holds SDJ's log-likelihoods at the paper's estimates."""
    printed, squared = (abs(float(published_loglikelihoods()["SDJ"]) - each) for each in sdj)
    with_square = f"by {fixed(squared, 0)}" if np.isfinite(squared) else "breaks down"
    ours = f"SDJ misses its likelihood by {fixed(printed, 0)} without it, and {with_square} with it"
    claim = "The estimates belong to the score without its square"
    holds = printed < (np.inf if np.isnan(squared) else squared)
    yield statement("Table 4", claim, "equation (8)", ours, holds)
    claim = "γ exceeds α, so the states interact"
    yield undecided("Table 4", claim, "holds", "the two weigh scores in different units")


def rankings(criteria: pd.DataFrame, t_ratios: pd.DataFrame) -> Iterator[Claim]:
    """The log-likelihoods, then the best model and the premia under each form of the score."""
    reported, found = published_loglikelihoods(), criteria["loglikelihood"]
    for family, label in LABELS.items():
        claim = f"{label}: log-likelihood"
        yield figure_claim("Table 4", claim, reported[family], found[label], (2, 20))
    for form, labels in [("printed", list(LABELS.values())), ("squared", list(LABELS))]:
        own, ratios = criteria.loc[labels].set_axis(list(LABELS)), t_ratios[labels].T
        losses = {"likelihood": -own["loglikelihood"], "AIC": own["aic"], "BIC": own["bic"]}
        for title, loss in losses.items():
            claim = f"SDSDJ fits the ETF best by {title}, with the {form} score"
            yield _sdsdj_is_lowest("Table 4", claim, loss)
        claim = f"The jump premium is insignificant, with the {form} score"
        yield in_all_cases(
            "Table 4", claim, ratios["lambda_y"].dropna().abs() < _CRITICAL, "models"
        )
        claim = f"The normal premium is significantly positive, with the {form} score"
        yield in_all_cases("Table 4", claim, ratios["lambda_z"] > _CRITICAL, "models")


def _sdsdj_is_lowest(item: str, claim: str, losses: pd.Series) -> Claim:
    best = str(losses.idxmin())
    return statement(item, claim, "SDSDJ-1", best, best == "SDSDJ-1")


def poor_fits(loglikelihoods: pd.Series, positive_dvsdj: float) -> Iterator[Claim]:
    """That SDJ and DVSDJ fit badly. `positive_dvsdj` is the maximum within narrow bounds."""
    reported = published_loglikelihoods().astype(float)
    for family, label in [("SDJ", LABELS["SDJ"]), ("SDJ", "SDJ"), ("DVSDJ", "DVSDJ")]:
        claim = f"{label} fits worse than Heston-Nandi"
        published = reported[family] - reported["Heston-Nandi"]
        lead = loglikelihoods[label] - loglikelihoods["Heston-Nandi"]
        yield statement("Table 4", claim, fixed(published, 0), fixed(lead, 0), lead < 0)
    claim = "SDSDJ fits the ETF better than a DVSDJ whose states must stay positive"
    sdsdj = loglikelihoods[LABELS["SDSDJ-1"]]
    ours = f"{fixed(sdsdj, 0)} against {fixed(positive_dvsdj, 0)}"
    yield statement("Table 4", claim, "better than any DVSDJ", ours, sdsdj > positive_dvsdj)


def mean_jumps(means: Sequence[float]) -> Iterator[Claim]:
    claim = "The mean jump is far smaller than 1%: under half of it"
    yield in_all_cases("Table 4", claim, np.abs(means) < 0.005, "models")
    yield in_all_cases("Table 4", "The mean jump is negative", np.less(means, 0), "models")


def highest_states(volatility: pd.Series, jumps: pd.Series) -> Iterator[Claim]:
    """From each family's highest volatility and highest expected number of jumps."""
    claim = "Score-driven volatility peaks above Heston-Nandi's and GARCHJ's"
    above = volatility[["SDJ", "SDSDJ-1"]] > volatility[["Heston-Nandi", "GARCHJ"]].max()
    yield in_all_cases("Figure 2", claim, above, "models")
    claim = "Moving intensities give higher peaks of jumps than constant ones"
    above = jumps[["DVSDJ", "SDSDJ-1"]] > jumps[["GARCHJ", "SDJ"]].max()
    yield in_all_cases("Figure 3", claim, above, "models")


def normality(shock_gaps: pd.Series, fair_gaps: pd.Series) -> Iterator[Claim]:
    """From the widest gap in each family's Q-Q plots."""
    for kind, gaps in [("filtered shocks", shock_gaps), ("fair residuals", fair_gaps)]:
        yield _sdsdj_is_lowest("Figure 4", f"SDSDJ's {kind} are the nearest to normal", gaps)


def value_at_risk(rejected: pd.Series) -> Iterator[Claim]:
    """From whether Kupiec's test rejects, by period, model, level and horizon."""
    theirs, ours = rejection_counts(published_rejections()), rejection_counts(rejected)
    for label in (LABELS[family] for family in JUMP_FAMILIES):
        for level in ours.columns.tolist():
            claim = f"{label}: Kupiec rejections of the {percent(float(level))} VaR"
            yield rejection_count("Table 5", claim, theirs[level][label], ours[level][label])
    driven, garch = [LABELS["SDJ"], LABELS["SDSDJ-1"]], ["GARCHJ", "DVSDJ"]
    for words, size, sides in [
        ("score-driven 1%", 0.01, (driven, garch)),
        ("GARCH-type 5%", 0.05, (garch, driven)),
    ]:
        claim = f"On the ETF, the {words} VaR is rejected less often than its rivals'"
        printed, found = ([each[size][side].sum() for side in sides] for each in (theirs, ours))
        yield rejection_pair("Table 5", claim, printed, found)
