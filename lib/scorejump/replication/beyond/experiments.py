"""The evaluation of SDCJ on returns and quotes that played no part in its design.

The constants are the evaluation's rules. They were fixed, with the model, before it met those data.
"""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from scorejump.data import (
    QuoteData,
    QuoteFilters,
    ReturnData,
    filter_quotes,
    load_returns,
    load_vix,
    open_quotes,
    open_returns,
)
from scorejump.errors import ConvergenceWarning, InputError
from scorejump.estimation.sample import MIN_RETURNS, Sample, make_sample
from scorejump.execution import run_blocks
from scorejump.models import model_named
from scorejump.models.base import Model
from scorejump.models.result import Fit
from scorejump.replication.common import option_fit
from scorejump.replication.common.comparison import criteria, peer_criteria
from scorejump.replication.common.value_at_risk import SET_SIZE
from scorejump.risk.losses import confidence_set_pvalues
from scorejump.workflows.backtesting.backtest import run_backtest
from scorejump.workflows.backtesting.benchmarks import ARCH_MODELS, RollingArch
from scorejump.workflows.backtesting.design import Block, Design, Forecaster
from scorejump.workflows.backtesting.results import Backtest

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


def all_criteria(fit: Fit, rivals: Sequence[Model], returns: pd.Series) -> pd.DataFrame:
    """`criteria` for SDCJ's `fit`, then for `rivals`, then for the models of `arch`."""
    return pd.concat([criteria([fit]), rival_criteria(rivals, returns), peer_criteria(returns)])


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


class Standing(NamedTuple):
    """How SDCJ did on one market."""

    log_scores: pd.Series  # each model's total
    wins: pd.Series  # for each loss, whether it beats all of `TO_BEAT`
    in_confidence_set: pd.Series  # for each loss
    hit_rate: float  # of the lowest VaR
    kupiec_p: float


class Evaluation(NamedTuple):
    """One market out of sample. The tables have a column a model, and lower losses are better."""

    backtest: Backtest
    daily_log_score: pd.DataFrame  # by the day that was forecast
    losses: pd.DataFrame  # the mean of each loss, the log score with its sign changed
    pvalues: pd.DataFrame  # of the Model Confidence Set, for each loss

    def beats(self, rivals: Sequence[str]) -> pd.Series:
        """For each loss, whether SDCJ's mean is below that of every one of `rivals`."""
        return self.losses[CANDIDATE.label] < self.losses[list(rivals)].min(axis=1)

    def coverage(self) -> pd.DataFrame:
        """Each model's hit rate and Kupiec's p-value, for the lowest VaR."""
        lowest = self.backtest.summary().xs((LEVELS[0], 1), level=["level", "horizon"])
        return lowest[["hit_rate", "kupiec_p"]]

    def in_confidence_set(self) -> pd.Series:
        """For each loss, whether SDCJ is in the Model Confidence Set."""
        return self.pvalues[CANDIDATE.label] >= SET_SIZE

    def standing(self) -> Standing:
        totals, coverage = self.daily_log_score.sum(), self.coverage().loc[CANDIDATE.label]
        return Standing(totals, self.beats(TO_BEAT), self.in_confidence_set(), *coverage)


def evaluate(
    returns: pd.Series, entrants: Sequence[Forecaster], seed: int, days: int | None = None
) -> Evaluation:
    """Forecast every return after the first window, or only the first `days` of them.

    A series with no year to spare after the window gives it half of its days instead.
    """
    window = WINDOW if len(returns) > WINDOW + REFIT_EVERY else max(len(returns) // 2, MIN_RETURNS)
    sample = make_sample(returns.iloc[: days and window + days])
    design = Design(window, 1, LEVELS, paths=8, refit_every=REFIT_EVERY)  # one day needs no paths
    backtest = run_backtest(entrants, sample, design, seed, title="Out of sample")

    def by_model(table: pd.DataFrame, column: str) -> pd.DataFrame:
        wide = table.pivot(index="origin", columns="model", values=column)
        return wide.set_axis(list(wide.columns), axis=1).set_axis(sample.index[window:])

    log_score = by_model(backtest.windows, "log_score")
    daily = {LOG_SCORE: -log_score} | {
        f"{name} {level:.0%}": by_model(rows, column)
        for name, column in [("VaR", "quantile_loss"), ("ES", "shortfall_loss")]
        for level, rows in backtest.scored().groupby("level")
    }
    return Evaluation(
        backtest,
        log_score,
        pd.DataFrame({name: each.mean(skipna=False) for name, each in daily.items()}).T,
        pd.DataFrame({name: confidence_set_pvalues(each, seed) for name, each in daily.items()}).T,
    )


def unseen(index: pd.Series) -> pd.Series:
    """The S&P 500 from `FIRST_UNSEEN` on, after one window of earlier returns."""
    return index.iloc[-len(index.loc[FIRST_UNSEEN:]) - WINDOW :]


def unseen_markets(index: ReturnData) -> tuple[dict[str, pd.Series], list[str]]:
    """The returns to evaluate on, by label, and the names of the series not yet fetched.

    `index` is the S&P 500, which serves if its longer series is absent.
    """
    longer = open_returns("sp500-long", stand_in=True)
    markets = {"S&P 500": unseen((index if longer.origin == "simulated" else longer).returns)}
    absent = []
    for name in OTHER_MARKETS:
        data = open_returns(name, stand_in=True)
        if data.origin == "simulated":
            absent.append(name)
        else:
            markets[data.label] = data.returns
    return markets, absent


def wins_by_market(evaluations: Mapping[str, Evaluation], rivals: Sequence[str]) -> pd.DataFrame:
    """Whether SDCJ beats all of `rivals`, for each loss (rows) and market."""
    return pd.DataFrame({market: each.beats(rivals) for market, each in evaluations.items()})


class OptionMarket(NamedTuple):
    """A data set, its classified quotes with the last third of dates held out, and the returns."""

    data: QuoteData
    quotes: pd.DataFrame
    returns: pd.Series


def _hold_out(quotes: pd.DataFrame, vix: pd.Series | None) -> pd.DataFrame:
    return option_fit.classify(quotes, quotes["date"].nunique() // 3, vix)


def spx_options(returns: pd.Series, seed: int) -> OptionMarket:
    data = open_quotes("spx-options", stand_in=True, seed=seed)
    return OptionMarket(data, _hold_out(filter_quotes(data.quotes)[0], load_vix()), returns)


def etf_options(seed: int) -> OptionMarket:
    data = open_quotes("sse50-options", stand_in=True, seed=seed)
    recent = data.quotes[data.quotes["date"] >= FIRST_ETF_QUOTE]
    quotes = filter_quotes(recent, QuoteFilters(min_price=LEAST_ETF_PRICE))[0]
    return OptionMarket(data, _hold_out(quotes, None), load_returns("sse50"))


class OptionErrors(NamedTuple):
    """The tables have a row a model, and a column for each way of fitting and part of the dates."""

    market: OptionMarket
    errors: pd.DataFrame  # in implied volatility
    settled: pd.DataFrame  # whether each error may be ranked
    troubles: list[str]


def option_errors(
    market: OptionMarket, models: Sequence[Model], sizes: option_fit.Sizes, seed: int
) -> OptionErrors:
    """The errors from returns alone and, if `sizes` allows any iterations, of the joint fits."""
    _, quotes, returns = market
    fits = option_fit.fit_options(models, returns, quotes, sizes, seed)
    kinds = {"returns": "Returns alone"} | ({"joint": "Joint"} if sizes.iterations else {})
    columns = {}
    for kind, title in kinds.items():
        volatilities = option_fit.volatilities(fits, kind, returns, quotes)
        by_part = option_fit.ivrmse(volatilities, quotes, "held_out")
        for held, part in [(False, "in sample"), (True, "held out")]:
            columns[f"{title}, {part}"] = by_part.loc[held]
    errors = pd.DataFrame(columns)
    settled = pd.DataFrame(True, errors.index, errors.columns)
    stalled = [label for label, fit in fits.items() if not fit.settled]
    settled.loc[stalled, errors.columns.str.startswith("Joint")] = False
    troubles = [trouble for fit in fits.values() for trouble in fit.troubles]
    return OptionErrors(market, errors, settled, troubles)
