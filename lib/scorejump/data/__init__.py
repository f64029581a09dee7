"""Returns, option quotes and realized measures from a user's file, a data set or a stand-in.

The ways in are `sources`, `quote_sources` and `realized_sources`. Their readers are `daily`,
`quotes` and `intraday`, which all take their cells from `table`. `registry`, `store` and
`download` look after the data sets' files.
"""

from scorejump.data.options import ReadingOptions
from scorejump.data.quote_filters import QuoteFilters, filter_quotes
from scorejump.data.quote_sources import (
    QuoteData,
    load_dividends,
    load_quotes,
    load_vix,
    open_quotes,
    read_quotes,
)
from scorejump.data.realized_sources import (
    RealizedData,
    load_realized,
    open_realized,
    read_realized,
)
from scorejump.data.sources import ReturnData, load_returns, open_returns, read_returns
from scorejump.data.store import fingerprint

__all__ = [
    "QuoteData",
    "QuoteFilters",
    "ReadingOptions",
    "RealizedData",
    "ReturnData",
    "filter_quotes",
    "fingerprint",
    "load_dividends",
    "load_quotes",
    "load_realized",
    "load_returns",
    "load_vix",
    "open_quotes",
    "open_realized",
    "open_returns",
    "read_quotes",
    "read_realized",
    "read_returns",
]
