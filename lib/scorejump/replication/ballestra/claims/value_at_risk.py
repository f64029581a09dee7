"""The paper's claims about Value-at-Risk: Section 4.2, and Tables 3 to 7.

`theirs` and `ours` are outcomes, as `experiments.value_at_risk` describes them.
"""

from collections.abc import Iterator

import pandas as pd
from scipy import stats

from scorejump.replication.ballestra.experiments.value_at_risk import (
    LABELS,
    TESTS,
    mean_ratios,
    rejection_counts,
    times_in_set,
)
from scorejump.replication.common.risk_claims import rejection_count, rejection_pair
from scorejump.report.claims import Claim, figure_claim, in_all_cases, statement
from scorejump.report.text import fixed

PLACES = {
    "Abstract": "tab-rejections",
    "Table 3": "fig-kupiec",
    "Table 4": "fig-independence",
    "Section 4.2": "tab-rejections",
    "Table 5": "tab-ratios",
    "Table 6": "tab-ratios",
    "Table 7": "tab-ratios",
}

_COUNTERPARTS = [["SDJ", "GARCHJ"], ["SDSDJ-1", "DVSDJ"]]


def all_periods(theirs: pd.DataFrame, ours: pd.DataFrame) -> Iterator[Claim]:
    """Rejections and losses over all periods together."""
    printed, found = rejection_counts(theirs), rejection_counts(ours)
    for item, test, title in zip(
        ("Table 3", "Table 4"), TESTS, ("Kupiec", "independence"), strict=True
    ):
        for model in LABELS:
            claim = f"{model}: rejections by the {title} test"
            yield rejection_count(item, claim, printed[test][model], found[test][model])
    their_total, total = printed.sum(axis=1), found.sum(axis=1)
    for pair in [*_COUNTERPARTS, ["SDSDJ-2", "DVSDJ"]]:
        claim = f"{pair[0]} is rejected less often than {pair[1]}, by both tests together"
        yield rejection_pair("Section 4.2", claim, their_total[pair], total[pair])
    claim, pair = "SDSDJ-1 and SDSDJ-2 are rejected about as often", ["SDSDJ-1", "SDSDJ-2"]
    yield rejection_pair("Section 4.2", claim, their_total[pair], total[pair], similar=True)
    claim = "The score-driven models forecast Value-at-Risk better than their GARCH counterparts"
    loss = ours["quantile_loss"].groupby("model").mean()
    leads = [each[one] < each[other] for each in (total, loss) for one, other in _COUNTERPARTS]
    yield in_all_cases("Abstract", claim, leads, "comparisons")


def each_period(theirs: pd.DataFrame, ours: pd.DataFrame) -> Iterator[Claim]:
    """Loss ratios and rejections in each of the paper's three periods."""
    early, middle, late = periods = theirs.index.unique("period")
    printed, found = mean_ratios(theirs), mean_ratios(ours)
    for item, period in zip(("Table 5", "Table 6", "Table 7"), periods, strict=True):
        for model in LABELS[1:]:
            claim, ratio = f"{model}: mean loss ratio, {period}", round(printed[period, model], 3)
            yield figure_claim(item, claim, ratio, found[period, model], (0.02, 0.05))
    for period, tests, words in [
        (early, TESTS, "less often than GARCHJ"),
        (middle, TESTS, "about as often as GARCHJ"),
        (late, ["kupiec"], "less often than GARCHJ, by Kupiec's test"),
    ]:
        their_pair, pair = (
            rejection_counts(each.loc[period]).loc[["SDJ", "GARCHJ"], tests].sum(axis=1)
            for each in (theirs, ours)
        )
        claim = f"{period}: SDJ is rejected {words}"
        yield rejection_pair("Section 4.2", claim, their_pair, pair, similar=period == middle)


def loss_rankings(theirs: pd.DataFrame, ours: pd.DataFrame) -> Iterator[Claim]:
    """What the paper concludes from each period's losses."""
    early, middle, late = theirs.index.unique("period")
    ratios = mean_ratios(theirs), mean_ratios(ours)

    claim = "Each score-driven model has a lower loss than each GARCH rival"
    ends = [(each[early][LABELS[:3]].min(), each[early][LABELS[3:]].max()) for each in ratios]
    printed, found = (f"ratios from {fixed(low)}, against up to {fixed(top)}" for low, top in ends)
    yield statement("Table 5", claim, printed, found, ends[1][0] > ends[1][1])

    gaps = [(each[middle][LABELS] - 1).abs().max() for each in ratios]
    printed, found = (f"within {fixed(gap)}" for gap in gaps)
    yield statement("Table 6", "All five perform about the same", printed, found, gaps[1] <= 0.05)

    claim = "Constant intensities are in the confidence set less often than moving ones"
    constant, counts = ["SDJ", "GARCHJ"], [times_in_set(each)[late] for each in (theirs, ours)]
    ends = [(each[constant].max(), each.drop(constant).min()) for each in counts]
    printed, found = (f"up to {most:.0f}, against from {least:.0f}" for most, least in ends)
    yield statement("Table 7", claim, printed, found, ends[1][0] < ends[1][1])


def printed_tables(theirs: pd.DataFrame) -> Iterator[Claim]:
    """The paper's tables against themselves."""
    claim = "The printed p-values follow from the statistics, at one degree of freedom"
    for table in (3, 4):
        gaps = theirs[f"table{table}_p"] - stats.chi2.sf(theirs[f"table{table}"], 1)
        yield in_all_cases(f"Table {table}", claim, gaps.abs() <= 0.01, "cells")
    claim = "The statistics are of conditional coverage, and so no lower than Kupiec's"
    yield in_all_cases("Table 4", claim, theirs["table4"] >= theirs["table3"], "cells")
    cell, ratio = ["period", "level", "horizon"], theirs["ratio"]
    lowest, highest = (
        theirs["inside"][ratio == ratio.groupby(cell).transform(end)].groupby(cell).max()
        for end in ("min", "max")
    )
    claim = "As captioned, the lowest ratio marks the best model, which is in the confidence set"
    note = f"cells; the highest is in {highest.sum():.0f}"
    yield in_all_cases("Tables 5 to 7", claim, lowest, note)
