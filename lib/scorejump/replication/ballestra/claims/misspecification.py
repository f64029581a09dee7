"""Verdicts on Section 5.1: which filter tracks the variance of Bates paths."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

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

PLACES = {
    "Introduction": "tab-bates-readings",
    "Table 9": "tab-bates-losses",
    "Section 5.1": "tab-bates-losses",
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
        if label == "SDSDJ-2":
            claim = claim.on_our_version().because_of(NOT_RECOVERED)
        # Our DVSDJ lacks the offsets and the negative intercepts that the paper's has.
        yield claim.on_our_version() if label == "DVSDJ" else claim


def _filters_better(
    key: str, item: str, claim: str, pairs: Pairs, losses: Losses, measure: Ratio = median_ratio
) -> Claim:
    """That the first model of each pair has the lower loss, of each kind."""
    cases = [(one, other, loss) for one, other in pairs for loss in losses]
    table = table_9()
    theirs = {case: table[case[2]][case[0]] / table[case[2]][case[1]] for case in cases}
    ours = {case: measure(losses[case[2]], *case[:2]) for case in cases}
    means = {case: losses[case[2]][list(case[:2])].mean().to_numpy() for case in cases}
    published = (
        f"mean loss ratios of {ratio(min(theirs.values()))} to {ratio(max(theirs.values()))}"
    )
    gaps = {str(case): (-gap).plus(1) for case, gap in ours.items()}
    text = "; ".join(
        f"{one} over {other}: "
        + ", ".join(f"{loss} {with_interval(ours[one, other, loss])}" for loss in losses)
        for one, other in pairs
    )
    where = "on the median path" if measure is median_ratio else "in the mean"
    found = worded(comparisons(key, item, claim, published, gaps), f"{where}, {text}")
    for (one, other, loss), (first, second) in means.items():
        if max(first / second, second / first) > _FAR:
            found = found.noting(
                f"the size is not the paper's: {one}'s mean {loss} is {ratio(first / second)} "
                f"times {other}'s, against a published {ratio(theirs[one, other, loss])}"
            )
    # The paper's own criterion is the mean.
    return replace(found, recurs=all(first < second for first, second in means.values()))


def rankings(losses: Losses) -> Iterator[Claim]:
    """The rankings of Section 5.1 that the headline leaves out."""
    claim = "SDSDJ-1 filters the variance better than SDJ"
    yield _filters_better("bates-sdsdj1-sdj", "Section 5.1", claim, [("SDSDJ-1", "SDJ")], losses)
    claim = "SDSDJ-2 filters the variance better than SDJ and DVSDJ"
    pairs = [("SDSDJ-2", "SDJ"), ("SDSDJ-2", "DVSDJ")]
    found = _filters_better("bates-sdsdj2-rivals", "Section 5.1", claim, pairs, losses)
    yield found.on_our_version().because_of(NOT_RECOVERED)


def _beats_garch(losses: Losses, measure: Ratio = median_ratio) -> Claim:
    claim = (
        "On simulated returns that none of the models describes, the score-driven models track "
        "the true variance better than their GARCH counterparts"
    )
    return _filters_better(
        "bates-beats-garch", "Introduction", claim, COUNTERPARTS, losses, measure
    )


def headline(parts: Mapping[str, Losses], freed: Losses | None) -> Claim:
    """From an experiment's `comparisons`. `freed` has the two-state models' without our bounds."""
    losses = parts[ALL_PATHS]
    choices = {"Mean losses, as in the paper": _beats_garch(losses, mean_ratio)}
    choices |= {title: _beats_garch(each) for title, each in parts.items() if title != ALL_PATHS}
    if freed is not None:
        constant = list(COUNTERPARTS[0])
        both = {
            loss: each.join(losses[loss][constant], how="inner") for loss, each in freed.items()
        }
        paths = len(both["MAE"])
        title = f"SDSDJ-1 and DVSDJ refitted without narrow bounds, on the first {paths} paths"
        choices[title] = _beats_garch(both)
    found = _beats_garch(losses)
    jumped, calm = (
        with_interval(median_ratio(parts[part]["MAE"], *COUNTERPARTS[0]))
        for part in (SOME_JUMP, NO_JUMP)
    )
    means = listed(with_interval(mean_ratio(losses["MAE"], *pair)) for pair in COUNTERPARTS)
    reply = (
        "They could say that their claim is about mean losses, and that a robust filter earns its "
        "keep on the paths with a crash. The mean absolute errors of SDJ and SDSDJ-1 are "
        f"{means} times their counterparts'. On the median path with a jump SDJ's is {jumped} "
        f"times GARCHJ's, and on the median path with none it is {calm} times."
    )
    return found.as_headline(reply * (found.verdict != "reproduced"), choices)
