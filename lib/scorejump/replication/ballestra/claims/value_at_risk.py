"""The paper's claims about Value-at-Risk: Section 4.2, and Tables 3 to 7.

`theirs` and `ours` are outcomes, as `experiments.value_at_risk` describes them, and `scores` are
our forecasts, as `risk_gaps.scored` gives them.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import pandas as pd
from scipy import stats

from scorejump.replication.ballestra.experiments import value_at_risk as experiments
from scorejump.replication.ballestra.experiments.value_at_risk import (
    COUNTERPARTS,
    SYMMETRIC,
    leads,
    mean_ratios,
    rejection_counts,
)
from scorejump.replication.common.risk_claims import SAME_LOSS, all_within, published_counts
from scorejump.replication.common.risk_gaps import ALL_PERIODS, excess_hits, loss_gap
from scorejump.report.claims import (
    Claim,
    comparison,
    comparisons,
    in_all_cases,
    likeness,
    statement,
)
from scorejump.report.gaps import Gap
from scorejump.report.text import fixed, listed, percent

PLACES = {
    "var-beats-garch": "tab-var-leads",
    "var-agrees-with-returns": "fig-kupiec",
    "Table 3": "fig-kupiec",
    "Tables 3 and 4": "tab-rejections",
    "Table 4": "fig-independence",
    "Section 4.2": "tab-ratios",
    "Table 5": "tab-var-leads",
    "Table 6": "tab-ratios",
    "Table 7": "tab-ratios",
    "Tables 5 to 7": "tab-ratios",
}

_SAME_RATE = 50  # percent of the promised hit rate
_RECOVERED = [*COUNTERPARTS, *COUNTERPARTS.values()]


def beats_garch(
    theirs: pd.DataFrame, scores: pd.DataFrame, summed: pd.DataFrame, fewer: Mapping[str, Gap]
) -> Claim:
    """The headline on losses. `fewer` holds the leads in rejections."""
    claim = "The score-driven models forecast Value-at-Risk better than their GARCH counterparts"
    published = f"far fewer rejections, and {_published_leads(theirs, ALL_PERIODS)}"

    def judged(gaps: Mapping[str, Gap]) -> Claim:
        return comparisons("var-beats-garch", "Conclusion", claim, published, gaps)

    found, reply = judged(leads(scores)), ""
    if found.verdict != "reproduced" and (scores["model"] == SYMMETRIC).any():
        confirmed = judged(leads(scores[scores["confirmed"]]))
        reply = (
            "They could say that their GARCHJ had next to no leverage, and that they judged first "
            "by coverage tests. Against a GARCHJ without leverage, SDJ is "
            f"{loss_gap(scores, ['SDJ'], [SYMMETRIC])}. By the coverage tests, against their "
            f"counterparts, {listed(f'{model} is {gap}' for model, gap in fewer.items())}. "
            "They could add that many of our rivals’ fits are not confirmed maxima, or need bounds "
            f"of ours. On confirmed maxima alone, {confirmed.replicated}."
        )
    printed = (
        experiments.published_leads(theirs, *pair)[ALL_PERIODS] for pair in COUNTERPARTS.items()
    )
    pairs = zip(COUNTERPARTS, printed, leads(scores).values(), strict=True)
    if beyond := [model for model, lead, gap in pairs if lead > gap.high]:
        found = found.noting(f"the published lead of {listed(beyond)} lies beyond the interval")
    varied = experiments.varied_leads(scores, summed)
    return found.as_headline(reply, {choice: judged(gaps) for choice, gaps in varied.items()})


def _published_leads(theirs: pd.DataFrame, period: str) -> str:
    return "a loss " + listed(
        f"{fixed(experiments.published_leads(theirs, *pair)[period], 1)}% lower for {pair[0]}"
        for pair in COUNTERPARTS.items()
    )


def agrees_with_returns(scores: pd.DataFrame, summed: pd.DataFrame) -> Claim:
    """The headline on hit rates."""
    claim = "Out of sample the score-driven models agree closely with the returns"

    def judged(excess: Mapping[tuple[str, float], Gap]) -> Claim:
        published = "coverage tests rarely reject SDSDJ-1, and reject SDJ in about a third of cases"
        gaps = {str(case): gap for case, gap in excess.items()}
        found = all_within(
            "var-agrees-with-returns", "Abstract", claim, published, gaps, _SAME_RATE
        )
        lowest = min(level for _, level in excess)
        above = sum(gap.sign > 0 for (_, level), gap in excess.items() if level == lowest)
        ends = (percent(lowest * (1 + sign * _SAME_RATE / 100), 1) for sign in (-1, 1))
        return replace(
            found,
            replicated=f"{_hit_rates(excess, lowest)}; {above} of these rates are surely above "
            f"the promised one, but we read “closely” as any rate between {listed(ends)}",
        )

    excess = experiments.excess_hits(scores)
    found, reply = judged(excess), ""
    if found.verdict != "reproduced":
        rival = {(name, 0.01): excess_hits(scores, name, 0.01) for name in COUNTERPARTS.values()}
        reply = (
            "They could say that a 1% tail is hard for any model fitted to short windows. For the "
            f"GARCH rivals, {_hit_rates(rival, 0.01)}. Further in, {_hit_rates(excess, 0.05)}."
        )
    varied = experiments.varied_hits(scores, summed)
    return found.as_headline(reply, {choice: judged(each) for choice, each in varied.items()})


def _hit_rates(excess: Mapping[tuple[str, float], Gap], level: float) -> str:
    rates = []
    for (model, its_level), gap in excess.items():
        if its_level == level:
            ends = (gap.estimate, *gap.interval)
            rate, low, high = (percent(max(level * (1 + end / 100), 0.0), 2) for end in ends)
            rates.append(f"{rate} of days for {model} (95% interval {low} to {high})")
    return f"the {percent(level)} VaR is hit on {listed(rates)}"


def exact_rate(theirs: pd.DataFrame, scores: pd.DataFrame) -> Claim:
    """The question that Kupiec's test asks, as one test at 5% on all days and horizons."""
    levels = scores["level"].unique()
    excess = {("SDSDJ-1", level): excess_hits(scores, "SDSDJ-1", level) for level in levels}
    passes = all(gap.among(len(excess)).sign == 0 for gap in excess.values())
    rejected = theirs["kupiec"].xs("SDSDJ-1", level="model")
    printed = f"rejected in {rejected.sum():.0f} of {len(rejected)} cases"
    ours = "; ".join(_hit_rates(excess, level) for level in levels)
    claim = "SDSDJ-1's hit rate cannot be told from the promised one"
    # The rolling fits are ours, and so is the pooling of the tests.
    return statement("var-exact-rate", "Table 3", claim, printed, ours, passes).on_our_version()


def rejections(
    theirs: pd.DataFrame, ours: pd.DataFrame, fewer: Mapping[str, Gap]
) -> Iterator[Claim]:
    """The paper's own criterion: the rejections by both tests together."""
    totals = [rejection_counts(each).sum(axis=1) for each in (theirs, ours)]
    for (one, other), key in zip(COUNTERPARTS.items(), ("sdj", "sdsdj1"), strict=True):
        claim = f"The coverage tests reject {one} less often than {other}"
        printed, counted = (f"{each[one]:.0f} against {each[other]:.0f}" for each in totals)
        found = comparison(f"var-rejections-{key}", "Tables 3 and 4", claim, printed, fewer[one])
        yield found.noting(f"the counts are {counted}")


def each_period(theirs: pd.DataFrame, scores: pd.DataFrame) -> Iterator[Claim]:
    """What the paper concludes from the losses of each of its three periods."""
    early, middle, late = (rows for _, rows in scores.groupby("period", observed=True))
    claim = "From 1996 to 2003 the score-driven models have lower losses than their counterparts"
    printed = _published_leads(theirs, theirs.index.unique("period")[0])
    yield comparisons("var-losses-1996-2003", "Table 5", claim, printed, leads(early))
    claim = f"From 2004 to 2011 the models' losses are about the same: within {SAME_LOSS}% of SDJ's"
    gaps = leads(middle, *((model, "SDJ") for model in _RECOVERED[1:]))
    yield all_within("var-losses-2004-2011", "Table 6", claim, "about the same", gaps, SAME_LOSS)
    claim = "From 2012 to 2019 a moving intensity gives a lower loss than a constant one"
    gaps = leads(late, ("SDSDJ-1", "SDJ"), ("DVSDJ", "GARCHJ"))
    yield comparisons("var-losses-2012-2019", "Table 7", claim, "lower", gaps)


def sdsdj2(scores: pd.DataFrame) -> Claim:
    """The paper's one claim that needs SDSDJ-2, whose published fit we could not recover."""
    claim = f"SDSDJ-2 forecasts about as well as SDSDJ-1: its loss is within {SAME_LOSS}%"
    gap = loss_gap(scores, ["SDSDJ-2"], ["SDSDJ-1"])
    found = likeness("var-sdsdj2", "Section 4.2", claim, "about the same", gap, SAME_LOSS)
    return found.on_our_version().because_of("fit-sdsdj2-not-recovered")


def published_figures(theirs: pd.DataFrame, ours: pd.DataFrame) -> Iterator[Claim]:
    """The counts and the mean loss ratios, which belong to the authors' rolling fits."""
    counts = (
        rejection_counts(each).loc[_RECOVERED].stack(future_stack=True) for each in (theirs, ours)
    )
    yield published_counts("var-published-counts", "Tables 3 and 4", *counts)
    misses = (mean_ratios(ours) - mean_ratios(theirs)).loc[:, _RECOVERED[1:]].abs()
    claim = "The published mean loss ratios recur, each within 0.02"
    note = f"ratios; the largest miss is {fixed(misses.max())}"
    found = in_all_cases("var-published-ratios", "Tables 5 to 7", claim, misses <= 0.02, note)
    yield found.on_our_version()


def printed_tables(theirs: pd.DataFrame) -> Iterator[Claim]:
    """The paper's tables against themselves."""
    claim = "The printed p-values follow from the statistics, at one degree of freedom"
    implied = stats.chi2.sf(theirs[["table3", "table4"]], 1)
    follow = (theirs[["table3_p", "table4_p"]] - implied).abs() <= 0.01
    yield in_all_cases("var-printed-p-values", "Tables 3 and 4", claim, follow, "cells")
    claim = "The statistics are of conditional coverage, and so no lower than Kupiec's"
    no_lower = theirs["table4"] >= theirs["table3"]
    yield in_all_cases("var-conditional-coverage", "Table 4", claim, no_lower, "cells")
    cell, ratio = ["period", "level", "horizon"], theirs["ratio"]
    lowest, highest = (
        theirs["inside"][ratio == ratio.groupby(cell, observed=True).transform(end)]
        .groupby(cell, observed=True)
        .max()
        for end in ("min", "max")
    )
    claim = "As captioned, the lowest ratio marks the best model, which is in the confidence set"
    note = f"cells; the highest is in {highest.sum():.0f}"
    yield in_all_cases("var-ratio-captions", "Tables 5 to 7", claim, lowest, note)
