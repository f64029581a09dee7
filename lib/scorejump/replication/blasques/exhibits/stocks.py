"""The exhibits on the updates that t-GARCH and t-GAS make on daily returns."""

from collections.abc import Sequence

import pandas as pd

from scorejump.pricing.contracts import TRADING_DAYS
from scorejump.replication.blasques.claims.stocks import Stock
from scorejump.replication.blasques.exhibits import figures
from scorejump.replication.blasques.experiments import updates
from scorejump.replication.blasques.experiments.summaries import LABELS
from scorejump.report.gaps import mean_gap
from scorejump.report.page import Page
from scorejump.report.text import fixed, literal, percent


def daily_updates(page: Page, stocks: Sequence[Stock]) -> None:
    """A figure of each stock's `updates.compare_updates`, and a table of them all."""
    periods, sentences = {}, []
    for place, stock in enumerate(stocks):
        name, days, turbulent = literal(stock.label), stock.daily, stock.turbulent
        source = f" After the paper's {'Figure 8' if place else 'Figures 2 and 8'}."
        page.figure(
            f"fig-updates-{place}",
            figures.plot_updates(stock.returns, days, turbulent),
            f"{name}. From the top: returns, the two volatilities, t-GAS's log density less "
            "t-GARCH's, and the updates that make the day's return less likely."
            + (source if page.replicates else ""),
            alt="Four panels through time, with turbulent days shaded: returns, the volatilities "
            "of t-GARCH and t-GAS, their gap in log density, and a tick for each update that makes "
            "the return less likely",
        )
        periods[name] = updates.by_period(days, turbulent)
        gain = mean_gap(updates.differences(days)["gain"], "log points").times(len(days))
        sentences.append(f"Over all days of {name}, t-GAS is {stock.doubted(gain)}.")
    _updates_table(page, pd.concat(periods, names=["series", "days"]))
    page.glue(likelihoods=" ".join(sentences))


def _updates_table(page: Page, periods: pd.DataFrame) -> None:
    cells = percent(periods[LABELS], 1)
    gap = 100 * TRADING_DAYS**0.5 * periods["volatility_gap"]
    cells["Gap in volatility"] = fixed(gap, 1)
    cells["Gain of t-GAS"] = fixed(periods["gain"], 4)
    cells.index = pd.Index([f"{name}, {which}" for name, which in cells.index], name="Days")
    caption = (
        "The share of each model's updates that make the return less likely, the mean absolute gap "
        "between the two volatilities in percent a year, and t-GAS's mean gain in log density."
    )
    page.table("tab-updates", cells, caption, periods)
