"""The evaluation of SDCJ on returns and quotes that played no part in its design.

The constants are the evaluation's rules. They were fixed, with the model, before it met those data.
The exceptions are `BETA_T` and `SHORTER_WINDOW`.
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
from scorejump.models import model_named
from scorejump.models.base import Model
from scorejump.models.result import Fit
from scorejump.replication.common import option_fit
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
BETA_T = [model_named(name) for name in ("beta-t-egarch", "beta-t-egarch-sdcj")]

INDEX, FIRST_UNSEEN = "S&P 500", "2020"
OTHER_MARKETS = ("sse50", "goldman-sachs", "google")
WINDOW, REFIT_EVERY, LEVELS = 2000, 252, (0.01, 0.05)
SHORTER_WINDOW = 1000

# The 50 ETF's options: their first date, and a price floor near the SPX one as a share of the spot.
FIRST_ETF_QUOTE, LEAST_ETF_PRICE = "2023", 0.003

LOG_SCORE = "Log score"
KINDS = {"returns": "Returns alone", "joint": "Joint"}  # the ways of fitting an option model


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
    models = [CANDIDATE, *RIVALS, *BETA_T] if everyone else [CANDIDATE]
    return [*map(HeldModel, models), *map(RollingArch, ARCH_MODELS if everyone else TO_BEAT)]


class Evaluation(NamedTuple):
    """One market out of sample. The tables have a column a model, and lower losses are better."""

    backtest: Backtest
    daily_log_score: pd.DataFrame  # by the day that was forecast
    losses: pd.DataFrame  # the mean of each loss, the log score with its sign changed
    pvalues: pd.DataFrame  # of the Model Confidence Set, for each loss

    def daily_losses(self) -> dict[str, pd.DataFrame]:
        """Each of the five losses, by the day that was forecast."""
        return _daily_losses(self.backtest, self.daily_log_score.index)

    def sources(self) -> pd.DataFrame:
        """Where each day's forecast came from, as in `Backtest.windows`."""
        return _by_model(self.backtest.windows, "source", self.daily_log_score.index)

    def coverage(self) -> pd.DataFrame:
        """Each model's hit rate and Kupiec's p-value, for the lowest VaR."""
        lowest = self.backtest.summary().xs((LEVELS[0], 1), level=["level", "horizon"])
        return lowest[["hit_rate", "kupiec_p"]]


def _by_model(table: pd.DataFrame, column: str, days: pd.Index) -> pd.DataFrame:
    wide = table.pivot(index="origin", columns="model", values=column)
    return wide.set_axis(list(wide.columns), axis=1).set_axis(days)


def _daily_losses(backtest: Backtest, days: pd.Index) -> dict[str, pd.DataFrame]:
    return {LOG_SCORE: -_by_model(backtest.windows, "log_score", days)} | {
        f"{name} {level:.0%}": _by_model(rows, column, days)
        for name, column in [("VaR", "quantile_loss"), ("ES", "shortfall_loss")]
        for level, rows in backtest.scored().groupby("level")
    }


def _backtest(
    returns: pd.Series, entrants: Sequence[Forecaster], window: int, seed: int
) -> Backtest:
    design = Design(window, 1, LEVELS, paths=8, refit_every=REFIT_EVERY)  # one day needs no paths
    return run_backtest(entrants, make_sample(returns), design, seed, title="Out of sample")


def evaluate(
    returns: pd.Series, entrants: Sequence[Forecaster], seed: int, days: int | None = None
) -> Evaluation:
    """Forecast every return after the first window, or only the first `days` of them.

    A series with no year to spare after the window gives it half of its days instead.
    """
    window = WINDOW if len(returns) > WINDOW + REFIT_EVERY else max(len(returns) // 2, MIN_RETURNS)
    returns = returns.iloc[: days and window + days]
    backtest = _backtest(returns, entrants, window, seed)
    daily = _daily_losses(backtest, make_sample(returns).index[window:])
    return Evaluation(
        backtest,
        -daily[LOG_SCORE],
        pd.DataFrame({name: each.mean(skipna=False) for name, each in daily.items()}).T,
        pd.DataFrame({name: confidence_set_pvalues(each, seed) for name, each in daily.items()}).T,
    )


def own_coverage(evaluations: Mapping[str, Evaluation]) -> pd.DataFrame:
    """SDCJ's row of `Evaluation.coverage`, for each market."""
    rows = {market: each.coverage().loc[CANDIDATE.label] for market, each in evaluations.items()}
    return pd.DataFrame(rows).T


def on_shorter_windows(
    markets: Mapping[str, pd.Series], seed: int
) -> dict[str, dict[str, dict[str, pd.DataFrame]]]:
    """Under the name of this choice, each market's daily losses on the days of `evaluate`."""
    if any(len(returns) <= WINDOW + REFIT_EVERY for returns in markets.values()):
        return {}
    losses = {}
    for market, returns in markets.items():
        later = returns.iloc[WINDOW - SHORTER_WINDOW :]
        backtest = _backtest(later, forecasters(everyone=False), SHORTER_WINDOW, seed)
        losses[market] = _daily_losses(backtest, returns.index[WINDOW:])
    return {f"Refitted on windows of {SHORTER_WINDOW:,} days": losses}


def unseen(index: pd.Series) -> pd.Series:
    """The S&P 500 from `FIRST_UNSEEN` on, after one window of earlier returns."""
    return index.iloc[-len(index.loc[FIRST_UNSEEN:]) - WINDOW :]


def unseen_markets(index: ReturnData) -> tuple[dict[str, pd.Series], list[str]]:
    """The returns to evaluate on, by label, and the names of the series not yet fetched.

    `index` is the S&P 500, which serves if its longer series is absent.
    """
    longer = open_returns("sp500-long", stand_in=True)
    markets = {INDEX: unseen((index if longer.origin == "simulated" else longer).returns)}
    absent = ["sp500-long"] if longer.origin == "simulated" else []
    for name in OTHER_MARKETS:
        data = open_returns(name, stand_in=True)
        if data.origin == "simulated":
            absent.append(name)
        else:
            markets[data.label] = data.returns
    return markets, absent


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
    """Each model's fits to one market's quotes, and which of `KINDS` were made."""

    market: OptionMarket
    fits: dict[str, option_fit.OptionFit]
    kinds: list[str]

    def errors(self, kind: str) -> pd.DataFrame:
        """In implied volatility, with a column a model, by whether the quotes were held out."""
        _, quotes, returns = self.market
        volatilities = option_fit.volatilities(self.fits, kind, returns, quotes)
        return option_fit.ivrmse(volatilities, quotes, "held_out")


def option_errors(
    market: OptionMarket, models: Sequence[Model], sizes: option_fit.Sizes, seed: int
) -> OptionErrors:
    """The fits to returns alone and, if `sizes` allows any iterations, the joint fits."""
    fits = option_fit.fit_options(models, market.returns, market.quotes, sizes, seed)
    return OptionErrors(market, fits, [*KINDS] if sizes.iterations else ["returns"])
