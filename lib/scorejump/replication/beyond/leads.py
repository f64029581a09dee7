"""SDCJ's leads out of sample, in forecasts and in option prices, with their intervals."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from scorejump.replication.beyond.experiments import (
    CANDIDATE,
    LOG_SCORE,
    TO_BEAT,
    Evaluation,
    OptionErrors,
)
from scorejump.replication.common.option_gaps import Priced, pricing_gap
from scorejump.report.gaps import Gap, mean_gap

Losses = dict[str, pd.DataFrame]  # by name, each with a row a day and a column a model
Selection = Callable[[pd.DataFrame], pd.Series]

MONTH = 21  # days

QUOTE_CHOICES: dict[str, Selection] = {
    "Puts only, re-scored": lambda quotes: quotes["kind"] == "put",
    "Calls only, re-scored": lambda quotes: quotes["kind"] == "call",
    "Up to 50 days to expiry, re-scored": lambda quotes: quotes["days"] <= 50,
    "Over 50 days to expiry, re-scored": lambda quotes: quotes["days"] > 50,
}


def forecast_lead(losses: Losses, loss: str, rival: str) -> Gap:
    """The rival's mean loss less SDCJ's. Its median is that of the months."""
    own = losses[loss][CANDIDATE.label]
    # The other losses are logarithms, whose differences do not depend on the returns' units.
    if loss.startswith("VaR"):
        factor, unit = 100 / own.mean(), "% of SDCJ's loss"
    elif loss == LOG_SCORE:
        factor, unit = 1000, "log points in 1,000 days"
    else:
        factor, unit = 100, "hundredths a day"
    daily = factor * (losses[loss][rival] - own)
    monthly = daily.groupby(np.arange(len(daily)) // MONTH).mean()
    return replace(mean_gap(daily, unit), median=float(monthly.median()))


def forecast_leads(
    markets: Mapping[str, Losses], rivals: Iterable[str], *, tails: bool = False
) -> dict[str, Gap]:
    """In the log score or in the `tails`, on each market, over each of `rivals` that was run."""
    return {
        f"{f'{loss} on ' * tails}{short(market)} against {rival}": forecast_lead(each, loss, rival)
        for rival in rivals
        for market, each in markets.items()
        for loss, table in each.items()
        if (loss != LOG_SCORE) == tails and rival in table
    }


def short(label: str) -> str:
    """A data set's name, without the description that follows it."""
    return label.split(",")[0]


def daily_losses(evaluations: Mapping[str, Evaluation]) -> dict[str, Losses]:
    return {market: each.daily_losses() for market, each in evaluations.items()}


def on_other_days(evaluations: Mapping[str, Evaluation]) -> dict[str, dict[str, Losses]]:
    """The same forecasts' losses on parts of each market's days."""
    choices: dict[str, dict[str, Losses]] = {}
    for market, each in evaluations.items():
        losses, count = each.daily_losses(), len(each.daily_log_score)
        early = np.arange(count) < count // 2
        fitted = (each.sources()[[CANDIDATE.label, *TO_BEAT]] == "fitted").all(axis=1)
        for choice, days in {
            "The first half of each series' forecasts, re-scored": early,
            "The second half of each series' forecasts, re-scored": ~early,
            "Only days on which all three fits converged, re-scored": fitted,
        }.items():
            kept = {loss: table.loc[days] for loss, table in losses.items()}
            choices.setdefault(choice, {})[market] = kept
    return choices


def option_leads(result: OptionErrors, kind: str, only: Selection | None = None) -> dict[str, Gap]:
    """On the held-out quotes, over each rival. `kind` is "returns" or "joint"."""
    quotes = result.market.quotes.query("held_out")
    quotes = quotes if only is None else quotes[only(quotes)]
    priced = {
        label: Priced.of(label, fit) if kind == "joint" else Priced(label, fit.volatilities[kind])
        for label, fit in result.fits.items()
    }
    own = priced.pop(CANDIDATE.label)
    return {label: pricing_gap(own, rival, quotes) for label, rival in priced.items()}
