"""The fits to returns again, under choices that the paper leaves open."""

from collections.abc import Sequence

import pandas as pd

from scorejump.data import open_returns
from scorejump.estimation.sample import MIN_RETURNS, make_sample
from scorejump.execution import run_blocks
from scorejump.models.base import Model
from scorejump.models.result import Fit
from scorejump.pricing.contracts import TRADING_DAYS
from scorejump.report.page import BALLESTRA

TOTAL_RETURNS = "Refitted to total returns"

_RATE = 0.03  # a year


def total_returns() -> pd.Series | None:
    """The index with dividends over the paper's years, if that data set has been fetched."""
    total = open_returns("sp500-total-return", stand_in=True)
    return total.returns.loc[BALLESTRA.start : BALLESTRA.end] if total.origin == "dataset" else None


def refits(
    models: Sequence[Model], returns: pd.Series, total: pd.Series | None
) -> dict[str, dict[str, Fit]]:
    """By choice and model: fits with other sample ends, another rate, and any `total` returns."""
    sixth = len(returns) // 6
    samples = {
        "Refitted without the first sixth of the sample": (returns.iloc[sixth:], 0.0),
        "Refitted without the last sixth of the sample": (returns.iloc[:-sixth], 0.0),
        f"Refitted with a risk-free rate of {_RATE:.0%} a year": (returns, _RATE / TRADING_DAYS),
    }
    if total is not None:
        samples[TOTAL_RETURNS] = total, 0.0
    samples = {choice: each for choice, each in samples.items() if len(each[0]) >= MIN_RETURNS}
    tasks = [(model, *each) for each in samples.values() for model in models]
    found = iter(run_blocks(_fit, tasks, "Other choices"))
    return {choice: {model.label: next(found) for model in models} for choice in samples}


def _fit(model: Model, returns: pd.Series, rate: float) -> Fit:
    return model.best_fit(make_sample(returns, rate))
