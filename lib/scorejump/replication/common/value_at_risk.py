"""The out-of-sample study of Ballestra et al., Section 4.2, with three benchmarks added."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from scorejump.estimation.sample import MIN_RETURNS, make_sample
from scorejump.models import model_named
from scorejump.workflows.backtesting.backtest import default_window, run_backtest
from scorejump.workflows.backtesting.benchmarks import HistoricalSimulation, RollingArch
from scorejump.workflows.backtesting.design import Design, Forecaster
from scorejump.workflows.backtesting.results import Backtest
from scorejump.workflows.backtesting.rolling import RollingModel

JUMP_MODELS = [model_named(name) for name in ("sdj", "sdsdj1", "sdsdj2", "garchj", "dvsdj")]
BENCHMARKS: list[Forecaster] = [
    RollingArch("GARCH-t"),
    RollingArch("GJR skew-t"),
    HistoricalSimulation(),
]
SIZE = 0.05  # of the coverage tests
SET_SIZE = 0.10  # of the Model Confidence Set

_PERIOD = 2015  # eight years


def split_periods(
    returns: pd.Series, years: Sequence[tuple[Any, Any]] | None
) -> dict[str, pd.Series]:
    """The given years or months, or else the last three equal periods of about eight years."""
    if years:
        parts = [returns.loc[str(first) : str(last)] for first, last in years]
    else:
        recent = returns.iloc[-3 * _PERIOD :]
        days = np.array_split(np.arange(len(recent)), max(round(len(recent) / _PERIOD), 1))
        parts = [recent.iloc[each] for each in days]
    return {f"{part.index[0].year}–{part.index[-1].year}": part for part in parts}


@dataclass(frozen=True)
class Study:
    """One backtest a period."""

    periods: dict[str, Backtest]

    def summary(self, cumulative: bool = False) -> pd.DataFrame:
        parts = {name: each.summary(cumulative) for name, each in self.periods.items()}
        return pd.concat(parts, names=["period"])

    def confidence_sets(self, labels: list[str], seed: int) -> pd.Series:
        """Whether each of these models is in their set for quantile loss; indexed as `summary`."""
        parts = {
            name: each.only(labels)
            .confidence_set(seed=seed)
            .rename_axis(columns="model")
            .stack(future_stack=True)
            for name, each in self.periods.items()
        }
        inside = pd.concat(parts, names=["period"]) >= SET_SIZE
        return inside.reorder_levels(["period", "model", "level", "horizon"])

    def pooled(self) -> Backtest:
        """All periods as one backtest."""
        parts = list(self.periods.values())
        forecasts = pd.concat([each.forecasts for each in parts], ignore_index=True)
        windows = pd.concat([each.windows for each in parts], ignore_index=True)
        return replace(parts[0], forecasts=forecasts, windows=windows)


def a_fifth(days: int) -> int:
    """The window of Shi et al., which has no floor of a year."""
    return max(days // 5, MIN_RETURNS)


def run_study(
    periods: dict[str, pd.Series],
    paths: int,
    refit_every: int,
    seed: int,
    forecasters: list[Forecaster] | None = None,
    window: Callable[[int], int] = default_window,
) -> Study:
    forecasters = forecasters or [*map(RollingModel, JUMP_MODELS), *BENCHMARKS]
    results = {}
    for name, returns in periods.items():
        design = Design(window(len(returns)), paths=paths, refit_every=refit_every)
        results[name] = run_backtest(forecasters, make_sample(returns), design, seed, title=name)
    return Study(results)


def rejections(summary: pd.DataFrame) -> pd.DataFrame:
    """For each model and coverage test, the number of cells in which it rejects."""
    tests = ["kupiec", "independence", "conditional"]
    rejected = summary[[f"{test}_p" for test in tests]].set_axis(tests, axis=1) < SIZE
    return rejected.groupby("model", sort=False, observed=True).sum()


def loss_ratios(summary: pd.DataFrame, reference: str = "SDJ") -> pd.Series:
    """The reference's quantile loss over each model's: above one, the model is better."""
    losses = summary["quantile_loss"]
    base = losses.xs(reference, level="model")
    return base.reindex(losses.index.droplevel("model")).to_numpy() / losses


def one_day_scores(backtest: Backtest, seed: int, level: float = 0.01) -> pd.DataFrame:
    """Each model's one-day hit rate, losses, confidence-set p-values and log score."""
    forecasts = backtest.forecasts
    cell = replace(
        backtest, forecasts=forecasts[(forecasts["horizon"] == 1) & (forecasts["level"] == level)]
    )
    scores = cell.summary().droplevel(["level", "horizon"])
    for loss in ("quantile_loss", "shortfall_loss"):
        scores[f"{loss}_p"] = cell.confidence_set(loss, seed).iloc[0]
    return scores.assign(
        log_score=backtest.windows.groupby("model", observed=True)["log_score"].mean()
    )
