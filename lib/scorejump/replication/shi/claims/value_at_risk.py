"""The paper's claims about Value-at-Risk: Section 4.2 and Table 5.

`scores` are our forecasts, as `risk_gaps.scored` gives them, and `summed` the cumulative ones.
`in_paper` says whether their periods are the paper's five.
"""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from scorejump.replication.common.risk_claims import SAME_LOSS, published_counts
from scorejump.replication.shi.experiments import value_at_risk as experiments
from scorejump.replication.shi.experiments.returns import published_rejections, rejection_counts
from scorejump.replication.shi.experiments.value_at_risk import DRIVEN, EXTREME, GARCH
from scorejump.report.claims import Claim, comparison, comparisons
from scorejump.report.gaps import Gap
from scorejump.report.text import listed

PLACES = {
    "var-extreme-losses": "tab-sse-leads",
    "var-garchj-when-stable": "tab-sse-var",
    "Table 5": "tab-sse-var",
}


def extreme_losses(scores: pd.DataFrame, summed: pd.DataFrame, fewer: Gap, in_paper: bool) -> Claim:
    """The headline on the 1% VaR. `fewer` is the lead in rejections."""
    claim = (
        "SDJ and SDSDJ forecast extreme losses more accurately than the GARCH models with jumps, "
        "above all in turbulent markets"
    )

    def judged(gaps: Mapping[str, Gap]) -> Claim:
        published = f"{_counts(published_rejections())} rejections of the 1% VaR"
        return comparisons("var-extreme-losses", "Conclusion", claim, published, gaps)

    found, reply = judged(experiments.extreme_leads(scores)), ""
    if found.verdict != "reproduced":
        wild = experiments.turbulent(scores, in_paper)
        crises, fewer_then = experiments.extreme_leads(wild), experiments.fewer_rejections(wild)
        reply = (
            "They could say that they judged by Kupiec's test and not by loss, and that they "
            f"stressed turbulent markets. By that test the two models together are {fewer}, and "
            f"in turbulent times alone {fewer_then}. By loss in those times, "
            f"{listed(f'{name} is {gap}' for name, gap in crises.items())}."
        )
    varied = experiments.varied_extreme_leads(scores, summed, in_paper)
    choices = {choice: judged(gaps) for choice, gaps in varied.items()}
    choices["Re-scored by Kupiec's rejections, as in the paper"] = judged({"together": fewer})
    choices["Against each rival in place of their mean"] = judged(
        experiments.pairwise_leads(scores)
    )
    note = (
        "this is by quantile loss, against the mean of GARCHJ and DVSDJ; by the paper's own "
        f"criterion, the count of Kupiec's rejections, they are {fewer}"
    )
    # The paper's own criterion is the count.
    found = replace(found, recurs=bool(fewer.estimate > 0))
    return found.noting(note).as_headline(reply, choices)


def garchj_when_stable(scores: pd.DataFrame, summed: pd.DataFrame, in_paper: bool) -> Claim:
    """The headline on the 5% VaR: that GARCHJ is not behind by more than a margin."""
    claim = (
        f"In {'the stable period' if in_paper else 'stable times'}, GARCHJ's 5% Value-at-Risk is "
        "no more than slightly worse than the score-driven models'"
    )

    def judged(gap: Gap) -> Claim:
        published = "the fewest rejections of the 5% VaR in the stable period"
        key, room = "var-garchj-when-stable", gap.plus(SAME_LOSS)
        found = comparison(key, "Conclusion", claim, published, room)
        ours = (
            f"against the score-driven models it is {gap}; we allow it to be {SAME_LOSS}% behind, "
            "a margin of our own"
        )
        return replace(found, replicated=ours, interval=found.interval and gap.interval)

    found, reply = judged(experiments.garchj_lead(experiments.stable(scores, in_paper))), ""
    if found.verdict != "reproduced" and in_paper:
        calm = experiments.garchj_lead(experiments.stable(scores, in_paper=False))
        reply = (
            "They could say that one period is too short to show it. On the calmer half of all "
            f"days, GARCHJ is {calm}."
        )
    varied = experiments.varied_garchj_leads(scores, summed, in_paper)
    return found.as_headline(reply, {choice: judged(gap) for choice, gap in varied.items()})


def rejections(rejected: pd.Series, fewer: Gap) -> Claim:
    """The paper's own criterion. `rejected` is by period, model, level and horizon."""
    claim = "Kupiec's test rejects the score-driven 1% VaR less often than that of the GARCH models"
    found = comparison("var-rejections", "Table 5", claim, _counts(published_rejections()), fewer)
    return found.noting(f"the counts are {_counts(rejected)}")


def published_figures(rejected: pd.Series) -> Claim:
    theirs, ours = (
        each.groupby(["model", "level"], observed=True).sum()
        for each in (published_rejections(), rejected)
    )
    return published_counts("var-published-counts", "Table 5", theirs, ours)


def _counts(rejected: pd.Series) -> str:
    counts = rejection_counts(rejected)[EXTREME]
    return f"{counts[DRIVEN].sum()} against {counts[GARCH].sum()}"
