"""The comparisons of VaR forecasts that the paper draws, from `risk_gaps.scored`."""

import pandas as pd

from scorejump.replication.common import risk_gaps
from scorejump.replication.shi.experiments.returns import LABELS
from scorejump.report.gaps import Gap

BENCHMARK = "GJR skew-t"
DRIVEN = [LABELS["SDJ"], LABELS["SDSDJ-1"]]
GARCH = ["GARCHJ", "DVSDJ"]
EXTREME, ORDINARY = 0.01, 0.05  # levels
SIDES: risk_gaps.Sides = {"SDJ": (DRIVEN[:1], GARCH), "SDSDJ": (DRIVEN[1:], GARCH)}

# Of the paper's five periods: those that it ties to a crisis, and the one that it calls stable.
_CRISES, _STABLE = [0, 2, 3], [1]


def at_level(scores: pd.DataFrame, level: float) -> pd.DataFrame:
    return scores[scores["level"] == level]


def pairwise_leads(scores: pd.DataFrame) -> dict[str, Gap]:
    """In the 1% VaR, of each score-driven model over each GARCH model."""
    pairs = {
        f"{name} against {rival}": (favoured, [rival])
        for name, (favoured, rivals) in SIDES.items()
        for rival in rivals
    }
    return risk_gaps.loss_gaps(at_level(scores, EXTREME), pairs)


def turbulent(scores: pd.DataFrame, in_paper: bool) -> pd.DataFrame:
    """The paper's crises, or else the days that `stable` leaves."""
    return scores[scores["period"].cat.codes.isin(_CRISES) if in_paper else ~_is_calm(scores)]


def stable(scores: pd.DataFrame, in_paper: bool) -> pd.DataFrame:
    """The paper's stable period, or else the half of the days with the lowest forecast variance."""
    return scores[scores["period"].cat.codes.isin(_STABLE) if in_paper else _is_calm(scores)]


def _is_calm(scores: pd.DataFrame) -> pd.Series:
    """By the benchmark, so that no model in the comparison chooses its own days."""
    variance = scores[scores["model"] == BENCHMARK].groupby("origin")["variance"].first()
    return scores["origin"].isin(variance.index[variance <= variance.median()])


def extreme_leads(scores: pd.DataFrame) -> dict[str, Gap]:
    """Each score-driven model's lead in the 1% quantile loss, over the GARCH models' mean."""
    return risk_gaps.loss_gaps(at_level(scores, EXTREME), SIDES)


def varied_extreme_leads(
    scores: pd.DataFrame, summed: pd.DataFrame, in_paper: bool
) -> dict[str, dict[str, Gap]]:
    found = risk_gaps.varied_loss_gaps(at_level(scores, EXTREME), at_level(summed, EXTREME), SIDES)
    return found | {"Re-scored in turbulent times only": extreme_leads(turbulent(scores, in_paper))}


def fewer_rejections(scores: pd.DataFrame) -> Gap:
    """The score-driven models' lead in Kupiec rejections of the 1% VaR."""
    return risk_gaps.rejection_gap(at_level(scores, EXTREME), DRIVEN, GARCH)


def garchj_lead(scores: pd.DataFrame, level: float = ORDINARY) -> Gap:
    """In quantile loss, over the score-driven models' mean."""
    return risk_gaps.loss_gap(at_level(scores, level), ["GARCHJ"], DRIVEN)


def varied_garchj_leads(
    scores: pd.DataFrame, summed: pd.DataFrame, in_paper: bool
) -> dict[str, Gap]:
    """In stable times, under each other choice."""
    calm = stable(scores, in_paper)
    choices = risk_gaps.rescored(calm, stable(summed, in_paper))
    if in_paper:
        choices["Re-scored on the calmer half of all days"] = stable(scores, in_paper=False)
    found = {choice: garchj_lead(rows) for choice, rows in choices.items()}
    return found | {"Re-scored at the 1% level": garchj_lead(calm, EXTREME)}
