"""The trial of SDCJ on returns that played no part in its design.

The constants are the trial's rules. They were fixed, with the model, before it met those returns.
"""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from scorejump.errors import ConvergenceWarning, InputError
from scorejump.estimation.sample import MIN_RETURNS, Sample, make_sample
from scorejump.execution import run_blocks
from scorejump.models import model_named
from scorejump.models.base import Model
from scorejump.models.result import Fit
from scorejump.replication.common.comparison import criteria
from scorejump.risk.losses import confidence_set_pvalues
from scorejump.workflows.backtesting.backtest import Backtest, run_backtest
from scorejump.workflows.backtesting.benchmarks import ARCH_MODELS, RollingArch
from scorejump.workflows.backtesting.design import Block, Design, Forecaster

CANDIDATE = model_named("sdcj")
RIVALS = [
    model_named(name) for name in ("sdj", "sdsdj1", "sdsdj2-damped", "garchj", "dvsdj", "t-gas")
]
TO_BEAT = ["EGARCH skew-t", "APARCH skew-t"]
TARGET = 25340.0  # the log-likelihood aimed at on the design sample

FIRST_UNSEEN = "2020"  # of the S&P 500
OTHER_MARKETS = ("sse50", "goldman-sachs", "google")
WINDOW, REFIT_EVERY, LEVELS = 2000, 252, (0.01, 0.05)

# The 50 ETF's options: their first date, and a price floor near the SPX one as a share of the spot.
FIRST_ETF_QUOTE, LEAST_ETF_PRICE = "2023", 0.003

LOG_SCORE = "Log score"

# Simpler forms of SDCJ, as the values that they hold fixed.
_ONE_COMPONENT = {"alpha_fast": 0.0, "gamma_fast": 0.0, "beta_fast": 0.0, "kappa": 1.0}
RESTRICTIONS = {
    "SDCJ": {},
    "No score in the fast component": {"alpha_fast": 0.0},
    "No leverage in the slow component": {"gamma_slow": 0.0},
    "Jumps follow both components alike": {"kappa": 1.0},
    "No fast component": _ONE_COMPONENT,
    "No leverage": {"gamma_slow": 0.0, "gamma_fast": 0.0},
}


def restricted_criteria(returns: pd.Series) -> pd.DataFrame:
    """`criteria` for each of `RESTRICTIONS`."""
    rows = [criteria([CANDIDATE.fit(returns, fixed=held)]) for held in RESTRICTIONS.values()]
    return pd.concat(rows).set_axis(list(RESTRICTIONS))


def rival_criteria(models: Sequence[Model], returns: pd.Series) -> pd.DataFrame:
    """`criteria` for each model's default fit, as stored blocks."""
    return pd.concat(run_blocks(_criteria, [(model, returns) for model in models], "Rivals"))


def _criteria(model: Model, returns: pd.Series) -> pd.DataFrame:
    return criteria([model.fit(returns)])


@dataclass(frozen=True)
class HeldModel:
    """One-day forecasts from a filter that runs on between refits.

    `RollingModel` filters each day's window afresh, which is most of the work if refits are rare.
    """

    model: Model

    @property
    def label(self) -> str:
        return self.model.label

    def forecast(self, sample: Sample, design: Design, generator: np.random.Generator) -> Block:
        window, family = design.window, self.model.rule.distribution
        block, fit = Block.empty(len(sample) - window, design, "historical"), None
        for first in range(0, len(sample) - window, design.refit_every):
            fit, source = self._refit(sample[first : first + window], fit)
            if fit is None:
                continue
            days = slice(first, first + design.refit_every)
            onward = Fit(self.model, sample[first : days.stop + window], fit.vector)
            laws = family.record(*np.array(onward.laws)[:, window:, None])
            with np.errstate(all="ignore"):
                tail = np.stack(family.tail_risk(laws, np.array(design.levels)) * 2, axis=-1)
            block.risk[days, 0] = tail + onward.sample.rate[window:, None, None]
            block.log_score[days] = onward.states["log_density"].to_numpy()[window:]
            block.source[days] = source
        return block

    def _refit(self, window: Sample, last: Fit | None) -> tuple[Fit | None, str]:
        """From the last estimate, and failing that from all the built-in starts."""
        found = None
        for starts in [None] if last is None else [last.params, None]:
            try:
                with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
                    found = self.model.fit(window.excess, starts=starts)
            except InputError:
                continue
            if found.converged:
                return found, "fitted"
        return (last, "carried") if last and last.converged else (found, "unconfirmed")


def forecasters(everyone: bool) -> list[Forecaster]:
    """SDCJ and all its rivals, or only those that it set out to beat."""
    models = [CANDIDATE, *RIVALS] if everyone else [CANDIDATE]
    return [*map(HeldModel, models), *map(RollingArch, ARCH_MODELS if everyone else TO_BEAT)]


class Hearing(NamedTuple):
    """One market's results. The tables have a column a model, and lower losses are better."""

    backtest: Backtest
    daily_log_score: pd.DataFrame  # by the day that was forecast
    losses: pd.DataFrame  # the mean of each loss, the log score with its sign changed
    pvalues: pd.DataFrame  # of the Model Confidence Set, for each loss


def hear(
    returns: pd.Series, entrants: Sequence[Forecaster], seed: int, days: int | None = None
) -> Hearing:
    """Forecast every return after the first window, or only the first `days` of them.

    A series with no year to spare after the window gives it half of its days instead.
    """
    window = WINDOW if len(returns) > WINDOW + REFIT_EVERY else max(len(returns) // 2, MIN_RETURNS)
    sample = make_sample(returns.iloc[: days and window + days])
    design = Design(window, 1, LEVELS, paths=8, refit_every=REFIT_EVERY)  # one day needs no paths
    backtest = run_backtest(entrants, sample, design, seed, title="Trial")

    def by_model(table: pd.DataFrame, column: str) -> pd.DataFrame:
        wide = table.pivot(index="origin", columns="model", values=column)
        return wide.set_axis(list(wide.columns), axis=1).set_axis(sample.index[window:])

    log_score = by_model(backtest.windows, "log_score")
    daily = {LOG_SCORE: -log_score} | {
        f"{name} {level:.0%}": by_model(rows, column)
        for name, column in [("VaR", "quantile_loss"), ("ES", "shortfall_loss")]
        for level, rows in backtest.scored().groupby("level")
    }
    return Hearing(
        backtest,
        log_score,
        pd.DataFrame({name: each.mean(skipna=False) for name, each in daily.items()}).T,
        pd.DataFrame({name: confidence_set_pvalues(each, seed) for name, each in daily.items()}).T,
    )


def unseen(index: pd.Series) -> pd.Series:
    """The S&P 500 from `FIRST_UNSEEN` on, after one window of earlier returns."""
    return index.iloc[-len(index.loc[FIRST_UNSEEN:]) - WINDOW :]


def beats(hearing: Hearing, rivals: Sequence[str]) -> pd.Series:
    """For each loss, whether SDCJ's mean is below that of every one of `rivals`."""
    losses = hearing.losses
    return losses[CANDIDATE.label] < losses[list(rivals)].min(axis=1)
