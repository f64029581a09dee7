"""Verdicts on Section 5.1: which filter tracks the variance of Bates paths."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np
import pandas as pd

from scorejump.replication.ballestra.claims.estimation import NOT_RECOVERED, short
from scorejump.replication.ballestra.claims.levels import inside, worded
from scorejump.replication.ballestra.experiments.bates import Bates
from scorejump.replication.ballestra.experiments.misspecification import (
    ALL_PATHS,
    NO_JUMP,
    SOME_JUMP,
    mean_ratio,
    median_ratio,
)
from scorejump.replication.ballestra.experiments.replies import COUNTERPARTS
from scorejump.report.checks import published_table
from scorejump.report.claims import Claim, comparisons, nothing_to_test
from scorejump.report.gaps import Gap
from scorejump.report.text import fixed, listed, number

Losses = Mapping[str, pd.DataFrame]  # by kind of loss, for each path and model
Ratio = Callable[[pd.DataFrame, str, str], Gap]
Pairs = Sequence[tuple[str, str]]
Row = tuple[str, str, str]  # a claim's key, item and words

PLACES = {
    "Introduction": "tab-bates-readings",
    "Table 9": "tab-bates-losses",
    "Section 5.1": "tab-bates-losses",
    "bates-sdj-garchj": "tab-bates-readings",
    "Figures 5, 6": "fig-bates-means",
}
UNCHECKED = [
    nothing_to_test(
        "bates-process",
        "Table 8",
        "The parameters of the Bates process",
        f"{len(Bates._fields)} values",
        "inputs, not results; used as printed",
    ),
    nothing_to_test(
        "bates-figures",
        "Figures 5, 6",
        "The mean filtered volatilities beside the true one",
        "plotted",
        "redrawn; our copy has only the captions",
    ),
]

_MARGIN = 0.03  # of a ratio in Table 9
_FAR = 10.0  # the factor between two ratios from which a row says that their sizes differ


def table_9() -> pd.DataFrame:
    """The published losses relative to SDJ's, by model."""
    return published_table("ballestra-filtering").set_index("model").astype(float)


def ratio(value: float) -> str:
    return fixed(value, 3) if 0.1 <= value < 10 else number(value)


def with_interval(gap: Gap) -> str:
    return f"{ratio(gap.estimate)} ({ratio(max(gap.low, 0))} to {ratio(gap.high)})"


def loss_ratios(losses: Losses) -> Iterator[Claim]:
    """Table 9: a row for each model, with both its mean losses over SDJ's."""
    for label, printed in table_9().drop("SDJ").iterrows():
        found = {loss: mean_ratio(each, str(label), "SDJ") for loss, each in losses.items()}
        claim = comparisons(
            f"bates-{short(str(label))}-losses",
            "Table 9",
            f"Mean {listed(losses)} of {label}, over SDJ's",
            listed(fixed(printed[loss], 4) for loss in losses),
            {loss: inside(gap, printed[loss], _MARGIN) for loss, gap in found.items()},
        )
        claim = worded(claim, listed(map(with_interval, found.values())))
        # The paper gives no bounds, starts or treatment of bad fits, so the experiment is ours.
        claim = claim.on_our_version()
        yield claim.because_of(NOT_RECOVERED) if label == "SDSDJ-2" else claim


def _confirmed(lead: Gap, others: Mapping[str, Gap]) -> Gap:
    """The lead, in doubt unless each other way of measuring it surely has the same sign."""
    against = [name for name, gap in others.items() if gap.sign != lead.sign]
    doubt = f"not confirmed by {listed(against)}" * bool(against)
    return lead.with_doubts(favoured=doubt, rival=doubt)


def _quoted(pairs: Pairs, losses: Losses, measure: Ratio) -> str:
    return "; ".join(
        f"{one} over {other}: "
        + ", ".join(f"{k} {with_interval(measure(each, one, other))}" for k, each in losses.items())
        for one, other in pairs
    )


def _filters_better(
    row: Row,
    pairs: Pairs,
    losses: Losses,
    freed: Losses | None = None,
    *,
    means_alone: bool = False,
) -> Claim:
    """That the first model of each pair has the lower loss of each kind, by median and by mean.

    For the models that `freed` has, the median must agree without our narrow bounds too.
    """
    table, gaps, theirs, means, notes = table_9(), {}, [], [], []
    for (one, other), (loss, each) in product(pairs, losses.items()):
        mean = mean_ratio(each, one, other)
        theirs.append(table[loss][one] / table[loss][other])
        means.append(mean.estimate)
        leads = {"the mean": (-mean).plus(1)}
        if freed is not None and other in freed[loss]:
            leads["fits without our bounds"] = (-median_ratio(freed[loss], one, other)).plus(1)
        gap = _confirmed((-median_ratio(each, one, other)).plus(1), leads)
        gaps[f"{one}'s {loss} against {other}"] = leads["the mean"] if means_alone else gap
        if abs(np.log(mean.estimate / theirs[-1])) > np.log(_FAR):
            notes.append(
                f"the size is not the paper's: {one}'s mean {loss} is {ratio(mean.estimate)} "
                f"times {other}'s, against a published {ratio(theirs[-1])}"
            )
    published = f"mean loss ratios of {ratio(min(theirs))} to {ratio(max(theirs))}"
    found = comparisons(*row, published, gaps)
    if notes and found.verdict == "reproduced":
        found = replace(found, verdict="close", outcome="nearly holds")
    texts = [] if means_alone else [f"on the median path, {_quoted(pairs, losses, median_ratio)}"]
    texts.append(f"in the mean, as in the paper, {_quoted(pairs, losses, mean_ratio)}")
    if doubts := sorted({gap.doubt for gap in gaps.values()} - {""}):
        texts.append(f"some of these gaps are {max(doubts, key=len)}")
    # The paper's own criterion is the mean.
    recurs = None if np.isnan(means).any() else bool(max(means) < 1)
    return replace(worded(found, "; ".join(texts + notes)), recurs=recurs)


def rankings(losses: Losses) -> Iterator[Claim]:
    """The rankings of Section 5.1, but for SDSDJ-1 against DVSDJ, which the headline quotes."""

    def better(key: str, one: str, *others: str) -> Claim:
        row = key, "Section 5.1", f"{one} filters the variance better than {listed(others)}"
        return _filters_better(row, [(one, other) for other in others], losses)

    yield better("bates-sdj-garchj", "SDJ", "GARCHJ")
    yield better("bates-sdsdj1-sdj", "SDSDJ-1", "SDJ")
    found = better("bates-sdsdj2-rivals", "SDSDJ-2", "SDJ", "DVSDJ")
    yield found.on_our_version().because_of(NOT_RECOVERED)


def headline(parts: Mapping[str, Losses], freed: Losses | None) -> Claim:
    """From an experiment's `comparisons`. `freed` has the two-state models' without our bounds."""
    claim = (
        "On simulated returns that none of the models describes, the score-driven models track "
        "the true variance better than their GARCH counterparts"
    )
    beats = partial(_filters_better, ("bates-beats-garch", "Introduction", claim), COUNTERPARTS)
    losses = parts[ALL_PATHS]
    choices = {"Mean losses alone, as in the paper": beats(losses, means_alone=True)}
    choices |= {title: beats(each) for title, each in parts.items() if title != ALL_PATHS}
    if freed is not None:
        constant, moving = map(list, COUNTERPARTS)
        both = {k: freed[k][moving].join(losses[k][constant], how="inner") for k in freed}
        paths = len(both["MAE"])
        title = f"SDSDJ-1 and DVSDJ refitted without narrow bounds, on the first {paths} paths"
        choices[title] = beats(both)
    found = beats(losses, freed)
    if freed is not None and found.recurs and choices[title].recurs is False:
        found = found.noting("the means favour them only within our bounds on the parameters")
    jumped, calm = (
        with_interval(median_ratio(parts[part]["MAE"], *COUNTERPARTS[0]))
        for part in (SOME_JUMP, NO_JUMP)
    )
    means = listed(with_interval(mean_ratio(losses["MAE"], *pair)) for pair in COUNTERPARTS)
    reply = (
        "They could say that their claim is about mean losses, and that a robust filter is meant "
        "for the paths with a crash. The mean absolute errors of SDJ and SDSDJ-1 are "
        f"{means} times their counterparts'. On the median path with a jump SDJ's is {jumped} "
        f"times GARCHJ's, and on the median path with none it is {calm} times."
    )
    return found.as_headline(reply * (found.verdict != "reproduced"), choices)
