"""The paper's claims about the ETF's returns: Tables 1 and 4, and Figures 1 to 4.

`theirs` holds the paper's five fits by family, from `rankings.as_in_paper` and `rankings.scored`.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from scorejump.plotting.axes import annualised
from scorejump.replication.common.likelihood_gaps import Scored, likelihood_gap
from scorejump.replication.shi.experiments.rankings import POSITIVE, RIVALS, leads
from scorejump.replication.shi.experiments.returns import BothScores, published_loglikelihoods
from scorejump.report.checks import last_digit, published_table
from scorejump.report.claims import (
    Claim,
    comparison,
    comparisons,
    figure_claim,
    in_all_cases,
    statement,
    undecided,
)
from scorejump.report.gaps import Gap
from scorejump.report.text import fixed, listed

PLACES = {
    "fit-sdsdj-best": "tab-sse-bic-leads",
    "Table 1": "tab-sse-moments",
    "Figure 1(a)": "fig-sse-returns",
    "Table 4": "tab-sse-criteria",
    "Figure 2": "fig-sse-volatility",
    "Figure 3": "fig-sse-jumps",
    "Figure 4": "fig-sse-quantiles",
}

_CRITICAL = 1.645  # of a two-sided test at 10%
_SAME_LIKELIHOOD = (2, 20)  # reproduced, and close
_NOT_MAXIMA = "fit-not-maxima"
_POOR = ["SDJ", "DVSDJ"]  # the paper puts them below Heston-Nandi


def sample(returns: pd.Series, moments: pd.Series, dividends: pd.Series) -> Iterator[Claim]:
    for name, printed in published_table("shi-moments").iloc[0].to_dict().items():
        claim, unit = f"The returns' {name}", last_digit(printed)
        within = unit, 10 * unit
        yield figure_claim(f"data-{name}", "Table 1", claim, printed, moments[name], within)
    lagged = (returns**2).autocorr()
    ours = f"squared returns have autocorrelation {fixed(lagged)}"
    significant, claim = lagged > 2 / len(returns) ** 0.5, "Large moves cluster"
    yield statement("data-clustering", "Figure 1(a)", claim, "they do", ours, significant)
    ours = f"{len(dividends.loc['2015-02':])} since the options’, {len(dividends)} since the ETF’s"
    claim = "Dividend adjustments since “the product’s launch”"
    yield undecided("data-dividends", "Section 2", claim, 17.0, ours)
    recent = annualised(returns.loc["2015-02":].rolling(10).var()).mean()
    claim = "Mean ten-day volatility since 2015, %"
    # The paper gives no formula, and its window is longer than its returns.
    yield undecided("data-volatility", "Section 2", claim, 22.59, round(float(recent), 1))


def printed_estimates(sdj: BothScores) -> Iterator[Claim]:
    """`sdj` holds SDJ's log-likelihoods at the paper's estimates."""
    printed, squared = (abs(float(published_loglikelihoods()["SDJ"]) - each) for each in sdj)
    with_square = f"by {fixed(squared, 0)}" if np.isfinite(squared) else "breaks down"
    ours = f"SDJ misses its likelihood by {fixed(printed, 0)} without it, and {with_square} with it"
    claim = "The estimates belong to the score without its square"
    holds = printed < (np.inf if np.isnan(squared) else squared)
    yield statement("fit-printed-score", "Table 4", claim, "equation (8)", ours, holds)
    claim, why = "γ exceeds α, so the states interact", "the two weigh scores in different units"
    yield undecided("fit-interaction", "Table 4", claim, "holds", why)


def sdsdj_is_best(theirs: Mapping[str, Scored], varied: Mapping[str, Mapping[str, Gap]]) -> Claim:
    """The headline. `varied` holds the leads under each other choice."""
    claim = "SDSDJ fits the returns significantly better than the GARCH models with jumps"
    reported = published_loglikelihoods().astype(float)
    printed = (f"{fixed(reported['SDSDJ-1'] - reported[name], 0)} over {name}" for name in RIVALS)
    published = f"the best likelihood, AIC and BIC, with leads in log points of {listed(printed)}"

    def judged(gaps: Mapping[str, Gap]) -> Claim:
        return comparisons("fit-sdsdj-best", "Abstract", claim, published, gaps)

    found, reply = judged(leads(theirs)), ""
    if found.verdict != "reproduced":
        reply = (
            "They could say that DVSDJ should count only with parameters that keep its variance "
            "and intensity positive whatever the returns, as the free model need not. "
            "Against a DVSDJ with intercepts of zero or more and both of its e at zero, which is "
            f"more than that needs, SDSDJ is {varied[POSITIVE]['against DVSDJ']}."
        )
    if _gains(theirs)["DVSDJ"] > _SAME_LIKELIHOOD[1]:
        found = found.because_of(_NOT_MAXIMA)
    return found.as_headline(reply, {choice: judged(gaps) for choice, gaps in varied.items()})


def _gains(theirs: Mapping[str, Scored]) -> pd.Series:
    """Our log-likelihoods less the published ones."""
    ours = pd.Series({family: fit.log_densities.sum() for family, fit in theirs.items()})
    return ours - published_loglikelihoods().astype(float)


def likelihoods(theirs: Mapping[str, Scored]) -> Iterator[Claim]:
    """The published log-likelihoods, and the finding that two models fit badly."""
    reported, gains = published_loglikelihoods().astype(float), _gains(theirs)
    for family in (name for name in theirs if name not in _POOR):
        key, claim = f"fit-likelihood-{family.lower()}", f"{family}: log-likelihood"
        ours = reported[family] + gains[family]
        yield figure_claim(key, "Table 4", claim, reported[family], ours, _SAME_LIKELIHOOD)
    claim = f"The published fits of {listed(_POOR)} are the maxima of their likelihoods"
    printed, found = (listed(fixed(each[_POOR], 0)) for each in (reported, reported + gains))
    maxima = (gains[_POOR] <= _SAME_LIKELIHOOD[1]).all()
    yield statement(_NOT_MAXIMA, "Table 4", claim, printed, found, maxima)
    claim = f"Heston-Nandi, which has no jumps, fits better than {listed(_POOR)}"
    printed = f"by {listed(fixed(reported['Heston-Nandi'] - reported[_POOR], 0))}"
    gaps = {
        f"against {name}": likelihood_gap(theirs["Heston-Nandi"], theirs[name], "loglikelihood")
        for name in _POOR
    }
    ranking = comparisons("fit-no-jumps-better", "Table 4", claim, f"{printed} log points", gaps)
    yield ranking if maxima else ranking.because_of(_NOT_MAXIMA)


def premia(estimates: pd.DataFrame, errors: pd.DataFrame) -> Iterator[Claim]:
    """The paper's tests of the two premia. Both tables have a row for each family."""
    ratios = estimates / errors
    jump, normal = ratios["lambda_y"].dropna(), ratios["lambda_z"].dropna()
    for key, claim, cases in [
        ("fit-jump-premium", "The jump premium is insignificant", jump.abs() < _CRITICAL),
        ("fit-normal-premium", "The normal premium is significantly positive", normal > _CRITICAL),
    ]:
        exceptions = list(cases.index[~cases])
        found = in_all_cases(key, "Table 4", claim, cases, "models")
        if exceptions:
            found = found.noting(f"not in {listed(exceptions)}")
        # Where every exception is a fit that we moved, the published test was of another point.
        yield found.because_of(_NOT_MAXIMA) if set(exceptions) <= set(_POOR) else found


def mean_jumps(estimates: pd.DataFrame, errors: pd.DataFrame) -> Iterator[Claim]:
    means, spread = 100 * estimates["mu"].dropna(), 100 * errors["mu"]
    ours = listed(f"{fixed(means[k])}% ({fixed(spread[k])}) in {k}" for k in means.index)
    for key, claim, published, room in [
        ("size", "is smaller in size than 1%", "small beside the S&P 500's −1%", 1 - means.abs()),
        ("sign", "is negative", "in every model, though the table's SDSDJ has a plus", -means),
    ]:
        gaps = {name: Gap.of(room[name], spread[name]) for name in room.index}
        found = comparisons(f"fit-jump-{key}", "Table 4", f"The mean jump {claim}", published, gaps)
        yield replace(found, replicated=f"{ours}, with standard errors in brackets", interval=None)


def highest_states(volatility: pd.Series, jumps: pd.Series) -> Iterator[Claim]:
    """From each family's highest volatility and highest expected number of jumps."""
    claim = "Score-driven volatility peaks above Heston-Nandi's and GARCHJ's"
    above = volatility[["SDJ", "SDSDJ-1"]] > volatility[["Heston-Nandi", "GARCHJ"]].max()
    yield in_all_cases("fit-volatility-peaks", "Figure 2", claim, above, "models")
    claim = "Moving intensities give higher peaks of jumps than constant ones"
    above = jumps[["DVSDJ", "SDSDJ-1"]] > jumps[["GARCHJ", "SDJ"]].max()
    yield in_all_cases("fit-jump-peaks", "Figure 3", claim, above, "models")


def normality(lead: Gap) -> Claim:
    """From `residuals.sdsdj_lead` for the filtered shocks. The paper does not define its own."""
    claim = "SDSDJ's filtered shocks are nearer to normal than those of every GARCH model"
    return comparison("fit-normal-shocks", "Figure 4", claim, "nearer", lead).on_our_version()
