"""The data of the chapters on realized models, and the paper's printed estimates."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from scorejump.data import ReadingOptions, load_returns, open_realized, open_returns
from scorejump.data.period import select_period
from scorejump.models.base import Model
from scorejump.report.checks import published_table
from scorejump.report.page import ALITAB_BARS, BALLESTRA, IntradayPage

YEARS = {"first": "1990–2007", "second": "2007–2011"}
USUAL_QUOTES = "spx-options"
_USUAL_QUOTES_SPAN = pd.Timestamp("2018-10-01"), pd.Timestamp("2019-07-17")  # with days to fit on


def measures_of(page: IntradayPage) -> pd.DataFrame:
    """The page's measures. SPY's bars ignore its dividends, so the index gives their returns."""
    if page.realized.origin != "dataset":
        return page.measures
    return page.measures.assign(**{"return": load_returns("sp500")})


def supported(page: IntradayPage, models: Sequence[Model]) -> list[Model]:
    """Those whose measures the page has. It says which are left out, and why."""
    needs = {model.family: model.measures for model in models}
    kept = [name for name, each in needs.items() if page.has(*each, purpose=name)]
    return [model for model in models if model.family in kept]


def retested(
    page: IntradayPage, intraday: str, reading: dict[str, Any], level: float
) -> pd.DataFrame:
    """`measures_of` again, with the jumps tested at another level."""
    other = open_realized(intraday, reading | {"level": level}, stand_in=True, seed=page.seed)
    ours = measures_of(page)
    return other.measures.loc[ours.index].assign(**{"return": ours["return"]})


def index_returns() -> pd.Series:
    """Ballestra et al.'s returns, opened as a page does so that stored joint fits are found."""
    returns = open_returns(BALLESTRA.series, ReadingOptions()).returns
    return select_period(returns, BALLESTRA.start, BALLESTRA.end)


def quotes_of(page: IntradayPage, quotes: str, reading: dict[str, Any]) -> pd.DataFrame | None:
    """The page's quotes. None if they are the index's, and the bars or their dates are not."""
    first, last = _USUAL_QUOTES_SPAN
    covered = page.returns.index[0] <= first and last <= page.returns.index[-1]
    if quotes == USUAL_QUOTES and not (covered and page.realized.name == ALITAB_BARS.series):
        return None
    return page.open_quotes(quotes, reading, usual=USUAL_QUOTES)


def printed_estimates(published: pd.DataFrame, model: str, period: str) -> pd.DataFrame:
    """One column of the paper's Table 1, 3 or 4, by parameter."""
    rows = published[(published["model"] == model) & (published["period"] == period)]
    table = rows.set_index("parameter")[["estimate", "std_err"]]
    table.attrs["years"] = YEARS[period]
    return table


def printed_column(model: str, period: str) -> pd.DataFrame:
    """`printed_estimates` from the book's copy of the tables."""
    return printed_estimates(published_table("alitab-estimates"), model, period)
