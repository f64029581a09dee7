"""Verdicts on Section 5: which filter tracks the Bates variance, and which models explode."""

from collections.abc import Iterator, Mapping

import pandas as pd

from scorejump.replication.ballestra.experiments.bates import Bates
from scorejump.replication.ballestra.experiments.explosions import DAYS, KEPT, REFITTED
from scorejump.replication.ballestra.experiments.misspecification import BY_INTENSITY
from scorejump.report.checks import Verdict, grade, published_table
from scorejump.report.claims import Claim, figure_claim, statement, undecided
from scorejump.report.text import fixed, listed, number, percent

FILTER_PLACES = {
    "Table 9": "tab-bates-losses",
    "Section 5.1": "tab-bates-losses",
    "Figure 5": "fig-bates-means",
    "Figure 6": "fig-bates-means",
}
EXPLOSION_PLACES = {"Table 10": "tab-explosions-published", "Section 5.2": "tab-explosions"}

PROCESS = undecided(
    "Table 8",
    "The parameters of the Bates process",
    f"{len(Bates._fields)} values",
    "inputs, not results; used as printed",
)
FIGURES = [
    undecided(
        item,
        f"The mean filtered volatility of {listed(group)} beside the true one",
        "plotted",
        "redrawn; our copy has only the caption",
    )
    for item, group in zip(("Figure 5", "Figure 6"), BY_INTENSITY, strict=True)
]

# The paper has the first model of each pair filter better.
_AGAINST_GARCH = [("SDJ", "GARCHJ"), ("SDSDJ-1", "DVSDJ"), ("SDSDJ-2", "DVSDJ")]
_AGAINST_SDJ = [("SDSDJ-1", "SDJ"), ("SDSDJ-2", "SDJ")]


def table_9() -> pd.DataFrame:
    """The published losses relative to SDJ's, by model."""
    return published_table("ballestra-filtering").set_index("model").astype(float)


def table_10() -> pd.DataFrame:
    """The published share of paths that `exploded` and their mean `day`, by model, as text."""
    return published_table("ballestra-explosions").set_index("model")


def ratio(value: float) -> str:
    return fixed(value, 3) if 0.1 <= value < 10 else number(value)


def interval(row: pd.Series) -> str:
    return f"{ratio(row['low'])} to {ratio(row['high'])}"


def _with_interval(row: pd.Series) -> str:
    return f"{ratio(row['ratio'])} ({interval(row)})"


def loss_ratios(relative: Mapping[str, pd.DataFrame]) -> Iterator[Claim]:
    """Table 9, from each loss's `relative_losses` against SDJ."""
    published = table_9()
    for loss, table in relative.items():
        for label, row in table.drop("SDJ").iterrows():
            target = float(published[loss][label])
            verdict = grade(row["ratio"] - target, 0.01, 0.03)
            vague = (row["high"] - row["low"]) / 2 > 0.03
            if row["low"] <= target <= row["high"] and (vague or verdict == "differs"):
                verdict = "not comparable"
            claim = f"{loss} of {label} over SDJ's"
            yield Claim("Table 9", claim, target, _with_interval(row), verdict)


def _lower_loss(one: str, other: str, loss: str, row: pd.Series, published: pd.Series) -> Claim:
    claim = f"{one} has a lower {loss} than {other}"
    sides = f"ratio {ratio(published[one] / published[other])}", _with_interval(row)
    if row["high"] < 1 or row["low"] > 1:
        return statement("Section 5.1", claim, *sides, row["high"] < 1)
    return undecided("Section 5.1", claim, *sides)


def rankings(pairwise: Mapping[str, Mapping[str, pd.DataFrame]]) -> Iterator[Claim]:
    """Section 5.1, from `relative_losses` by reference model and then by loss."""
    published, against_garch = table_9(), []
    for one, other in _AGAINST_GARCH + _AGAINST_SDJ:
        for loss, table in pairwise[other].items():
            claim = _lower_loss(one, other, loss, table.loc[one], published[loss])
            if (one, other) in _AGAINST_GARCH:
                against_garch.append(claim.verdict)
            yield claim
    order: list[Verdict] = ["differs", "not comparable", "reproduced"]
    worse, unclear, better = map(against_garch.count, order)
    yield Claim(
        "Section 5.1",
        "The score-driven models track a misspecified variance better than their GARCH "
        "counterparts",
        "holds",
        f"better in {better}, worse in {worse} and undecided in {unclear}",
        min(against_garch, key=order.index),
    )


def explosions(theirs: pd.DataFrame, ours: pd.DataFrame) -> Iterator[Claim]:
    """Table 10, from the `summary` of paths at the paper's estimates and at ours."""
    published = table_10().astype(float)
    for label in published.index[published["exploded"] == 0]:
        shares = [each["exploded"][label] for each in (theirs, ours)]
        claim = f"{label} does not explode, at its published estimates or at ours"
        words = "; ".join(percent(share, 1) for share in shares)
        yield statement("Table 10", claim, "0%", words, not any(shares))
    printed, found = published.loc["SDSDJ-2"], theirs.loc["SDSDJ-2"]
    claim = "Share of SDSDJ-2's paths that explode, at its published estimates"
    yield figure_claim("Table 10", claim, printed["exploded"], found["exploded"], (0.03, 0.1))
    claim = "Mean day of SDSDJ-2's explosions"
    if found["exploded"] > 0:
        yield figure_claim("Table 10", claim, printed["day"], found["day"], (20, 50))
    else:
        yield undecided("Table 10", claim, float(printed["day"]), "no path exploded")


def need_for_adjustment(ours: pd.DataFrame) -> Iterator[Claim]:
    """Whether SDJ explodes with the unadjusted score, from the `summary` at our estimates."""
    for label, how in [(KEPT, "with its parameters kept"), (REFITTED, "even if estimated afresh")]:
        exploded, passed = ours["exploded"][label], ours["passed"][label]
        yield statement(
            "Section 5.2",
            f"Without the adjustment SDJ explodes within {DAYS} days, {how}",
            "needed; not run for SDJ",
            f"{percent(exploded, 1)} of paths; {percent(passed, 1)} pass the limit",
            exploded > 0,
        )
