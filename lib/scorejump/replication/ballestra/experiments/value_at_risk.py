"""The outcomes of the paper's backtests and of ours, in one form.

Outcomes have a row for each period, model, level and horizon. `kupiec` and `independence` say
whether that test rejects, `ratio` is SDJ's quantile loss over the model's, and `inside` says
whether the model is in the confidence set of the five jump models.
"""

import pandas as pd

from scorejump.replication.common.risk_exhibits import indexed_as_summary
from scorejump.replication.common.value_at_risk import JUMP_MODELS, SIZE, Study, loss_ratios
from scorejump.report.checks import published_table

LABELS = [model.label for model in JUMP_MODELS]
TESTS = ["kupiec", "independence"]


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
    return outcomes[TESTS].groupby("model").sum()


def mean_ratios(outcomes: pd.DataFrame) -> pd.Series:
    """By period and model."""
    return outcomes["ratio"].groupby(["period", "model"], sort=False).mean()


def times_in_set(outcomes: pd.DataFrame) -> pd.Series:
    """By period and jump model."""
    return outcomes["inside"].dropna().astype(int).groupby(["period", "model"], sort=False).sum()
