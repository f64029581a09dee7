"""Verdicts on SDCJ: on its design sample, out of sample, and on held-out option quotes."""

from collections.abc import Iterator

import pandas as pd

from scorejump.replication.beyond.experiments import (
    CANDIDATE,
    LOG_SCORE,
    RIVALS,
    TARGET,
    TO_BEAT,
    Standing,
)
from scorejump.replication.common.value_at_risk import SIZE
from scorejump.report.checks import Verdict
from scorejump.report.claims import Claim, in_all_cases, statement
from scorejump.report.text import fixed, listed, percent

PLACES = {"Design": "tab-sdcj-criteria"}
# As the scorecard names the out-of-sample evaluation, and the data of its summary rows.
_OUT_OF_SAMPLE, ALL_MARKETS = "Trial", "the trial's series together"


def lead_over(rival: str, lead: float, decimals: int) -> str:
    return f"{'leads' if lead > 0 else 'trails'} {rival} by {fixed(abs(lead), decimals)}"


def bic_lead(criteria: pd.DataFrame) -> tuple[str, float]:
    """The converged rival with the lowest BIC, and how far SDCJ's is below it."""
    rivals = criteria[criteria["converged"]]["bic"].drop(CANDIDATE.label, errors="ignore")
    return str(rivals.idxmin()), rivals.min() - criteria["bic"][CANDIDATE.label]


def design(criteria: pd.DataFrame) -> Iterator[Claim]:
    """SDCJ's fit to its design sample, from every model's `criteria`."""
    converged, found = criteria.loc[CANDIDATE.label][["converged", "loglikelihood"]]
    claim = "SDCJ's log-likelihood on its design sample"
    aim = f"the search's aim: at least {fixed(TARGET, 0)}"
    yield statement("Design", claim, aim, fixed(found), converged and found >= TARGET)
    claim, (rival, lead) = "SDCJ's BIC on its design sample", bic_lead(criteria)
    yield statement("Design", claim, "best", lead_over(rival, lead, 0), converged and lead > 0)


def across_markets(wins: pd.DataFrame) -> Iterator[Claim]:
    """From whether SDCJ beats both of `TO_BEAT`, for each loss (rows) and market."""
    density, tails = wins.loc[LOG_SCORE], wins.drop(LOG_SCORE).to_numpy()
    claim = "SDCJ's one-day log score out of sample, against EGARCH and APARCH"
    found = "; ".join(
        f"{side} on {listed(market.split(',')[0] for market in cases.index[cases])}"
        for side, cases in [("ahead", density), ("behind", ~density)]
        if cases.any()
    )
    verdict = in_all_cases(_OUT_OF_SAMPLE, claim, density).verdict
    yield Claim(_OUT_OF_SAMPLE, claim, "ahead of both", found, verdict)
    claim = "SDCJ's VaR and shortfall losses out of sample, against EGARCH and APARCH"
    found = f"lower in {tails.sum()} of {tails.size} comparisons"
    verdict = in_all_cases(_OUT_OF_SAMPLE, claim, tails).verdict
    yield Claim(_OUT_OF_SAMPLE, claim, "lower than both", found, verdict)


def on_market(market: str, standing: Standing) -> Iterator[Claim]:
    """SDCJ's log score, tail losses and coverage on one market."""
    totals, papers = standing.log_scores, [model.label for model in RIVALS]
    for whom, rivals in [("EGARCH and APARCH", TO_BEAT), ("the papers' models", papers)]:
        best = str(totals[rivals].idxmax())
        lead = totals[CANDIDATE.label] - totals[best]
        claim = f"SDCJ's log score against {whom}, {market}"
        yield statement(_OUT_OF_SAMPLE, claim, "higher", lead_over(best, lead, 1), lead > 0)
    for claim, cases in [
        ("Lower VaR and ES losses than EGARCH and APARCH", standing.wins.drop(LOG_SCORE)),
        ("In the Model Confidence Set", standing.in_confidence_set),
    ]:
        yield in_all_cases(_OUT_OF_SAMPLE, f"{claim}, {market}", cases, "losses")
    claim = f"Hit rate of the 1% VaR, {market}"
    found = f"{percent(standing.hit_rate, 2)}, p = {fixed(standing.kupiec_p, 3)}"
    yield statement(_OUT_OF_SAMPLE, claim, "1%", found, standing.kupiec_p >= SIZE)


def option_standing(errors: pd.Series, settled: pd.Series) -> tuple[str, Verdict]:
    """SDCJ's error against the best `settled` rival's, in words, and whether it is the lowest.

    Nothing is decided if SDCJ is not settled, or leads only because a lower error is left out.
    """
    own, rivals = errors[CANDIDATE.label], errors.drop(CANDIDATE.label)
    best = rivals[settled].idxmin()
    found = f"{fixed(own)} against {fixed(errors[best])} for {best}"
    if not settled.all():
        left_out = (f"{name} ({fixed(error)})" for name, error in errors[~settled].items())
        found += f"; not settled: {listed(left_out)}"
    if not settled[CANDIDATE.label] or rivals.min() <= own < errors[best]:
        return found, "not comparable"
    return found, "reproduced" if own < errors[best] else "differs"


def options(label: str, errors: pd.DataFrame, settled: pd.DataFrame) -> Iterator[Claim]:
    """SDCJ's error on the held-out quotes of one data set, for each way of fitting."""
    for column in errors.filter(like="held out").columns:
        claim = f"SDCJ's error on {label.split(',')[0]} ({column.lower()})"
        yield Claim("Options", claim, "lowest", *option_standing(errors[column], settled[column]))
