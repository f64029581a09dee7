"""The outcomes of the paper's backtests and of ours, in one form.

Outcomes have a row for each period, model, level and horizon. `kupiec` and `independence` say
whether that test rejects, `ratio` is SDJ's quantile loss over the model's, and `inside` says
whether the model is in the confidence set of the five jump models.
"""

from dataclasses import dataclass
from itertools import product
from typing import ClassVar

import pandas as pd

from scorejump.estimation.space import Parameter, restricted
from scorejump.models import GARCHJ
from scorejump.models.base import Nested
from scorejump.models.return_equation import Scale
from scorejump.replication.common import risk_gaps
from scorejump.replication.common.risk_exhibits import indexed_as_summary
from scorejump.replication.common.value_at_risk import JUMP_MODELS, SIZE, Study, loss_ratios
from scorejump.report.checks import published_table
from scorejump.report.gaps import Gap
from scorejump.workflows.backtesting.design import Forecaster
from scorejump.workflows.backtesting.rolling import RollingModel

LABELS = [model.label for model in JUMP_MODELS]
TESTS = ["kupiec", "independence"]
# Each score-driven model that we recover in sample, with its GARCH counterpart.
COUNTERPARTS = {"SDJ": "GARCHJ", "SDSDJ-1": "DVSDJ"}
SYMMETRIC = "GARCHJ without leverage"


@dataclass(frozen=True)
class SymmetricGARCHJ(GARCHJ):
    """GARCHJ with c = 0, so that it has no leverage. The paper's estimate has next to none."""

    family: ClassVar[str] = SYMMETRIC

    def parameters(self, scale: Scale) -> list[Parameter]:
        return restricted(super().parameters(scale), {"c": (0.0, 0.0)})

    def starting_points(self, scale: Scale) -> list[dict[str, float]]:
        return [
            each | {"c": 0.0, "beta": each["beta"] + each["alpha"] * each["c"] ** 2}
            for each in super().starting_points(scale)
        ]

    def nested(self) -> Nested:
        return {}


WITHOUT_LEVERAGE: list[Forecaster] = [RollingModel(SymmetricGARCHJ())]


def outcomes(study: Study, summary: pd.DataFrame, seed: int) -> pd.DataFrame:
    """Our outcomes, and the mean `quantile_loss`."""
    return summary[["quantile_loss"]].assign(
        **{test: summary[f"{test}_p"] < SIZE for test in TESTS},
        ratio=loss_ratios(summary),
        inside=study.confidence_sets(LABELS, seed),
    )


def published_outcomes() -> pd.DataFrame:
    """The paper's outcomes, and the statistics and p-values of its `table3` and `table4`."""
    table, p_values = (
        indexed_as_summary(published_table(name))
        for name in ("ballestra-var", "ballestra-var-p-values")
    )
    tests = {"table3_rejects": "kupiec", "table4_rejects": "independence"}
    return table.join(p_values).rename(columns=tests | {"loss_ratio": "ratio", "in_set": "inside"})


def rejection_counts(outcomes: pd.DataFrame) -> pd.DataFrame:
    """By model and test."""
    return outcomes[TESTS].groupby("model", observed=True).sum()


def mean_ratios(outcomes: pd.DataFrame) -> pd.Series:
    """By period and model."""
    return outcomes["ratio"].groupby(["period", "model"], sort=False, observed=True).mean()


def times_in_set(outcomes: pd.DataFrame) -> pd.Series:
    """By period and jump model."""
    return (
        outcomes["inside"]
        .dropna()
        .astype(int)
        .groupby(["period", "model"], sort=False, observed=True)
        .sum()
    )


def against(*pairs: tuple[str, str]) -> risk_gaps.Sides:
    """Comparisons of one model with another, by default of the `COUNTERPARTS`."""
    return {
        f"{one} against {other}": ([one], [other]) for one, other in pairs or COUNTERPARTS.items()
    }


def leads(scores: pd.DataFrame, *pairs: tuple[str, str]) -> dict[str, Gap]:
    """In quantile loss, for the comparisons of `against`."""
    return risk_gaps.loss_gaps(scores, against(*pairs))


def varied_leads(scores: pd.DataFrame, summed: pd.DataFrame) -> dict[str, dict[str, Gap]]:
    """The counterparts' `leads` under each other choice."""
    found = risk_gaps.varied_loss_gaps(scores, summed, against())
    found["Re-scored at the 1% level only"] = leads(scores[scores["level"] == 0.01])
    if (scores["model"] == SYMMETRIC).any():
        pairs = COUNTERPARTS | {"SDJ": SYMMETRIC}
        found["GARCHJ refitted without leverage"] = leads(scores, *pairs.items())
    return found


def rejection_leads(scores: pd.DataFrame) -> dict[str, Gap]:
    """How many fewer rejections each score-driven model has than its counterpart, by both tests."""
    return {
        one: risk_gaps.rejection_gap(scores, [one], [other], TESTS)
        for one, other in COUNTERPARTS.items()
    }


def excess_hits(scores: pd.DataFrame) -> dict[tuple[str, float], Gap]:
    """By score-driven model and level."""
    cases = product(COUNTERPARTS, scores["level"].unique())
    return {case: risk_gaps.excess_hits(scores, *case) for case in cases}


def varied_hits(
    scores: pd.DataFrame, summed: pd.DataFrame
) -> dict[str, dict[tuple[str, float], Gap]]:
    """`excess_hits` under each other choice."""
    days = scores["target"].drop_duplicates().sort_values()
    early = scores["target"] < days.iloc[len(days) // 2]
    choices = risk_gaps.rescored(scores, summed) | {
        "Re-scored on the first half of the days": scores[early],
        "Re-scored on the second half of the days": scores[~early],
    }
    return {choice: excess_hits(rows) for choice, rows in choices.items()}


def published_leads(theirs: pd.DataFrame, favoured: str, rival: str) -> pd.Series:
    """The paper's lead in quantile loss, in percent of the rival's, overall and by period."""
    ratios = theirs["ratio"].unstack("model")
    found = (100 * (1 - ratios[rival] / ratios[favoured])).groupby("period", observed=True).mean()
    return pd.Series({risk_gaps.ALL_PERIODS: found.mean(), **found})
