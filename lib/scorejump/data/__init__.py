"""Returns, option quotes and realized measures from a user's file, a data set or a stand-in.

`daily`, `quotes`, `indices`, `intraday` and `measures` read one kind of data each, from the cells
of `tables`. `datasets` looks after the data that go by a name.
"""

from scorejump.data.daily.sources import ReturnData, load_returns, open_returns, read_returns
from scorejump.data.datasets.store import fingerprint
from scorejump.data.indices.sources import IndexData, load_indices, open_indices, read_indices
from scorejump.data.intraday.sources import (
    RealizedData,
    load_realized,
    open_realized,
    read_realized,
)
from scorejump.data.quotes.filters import QuoteFilters, filter_quotes
from scorejump.data.quotes.sources import (
    QuoteData,
    load_dividends,
    load_quotes,
    load_vix,
    open_quotes,
    read_quotes,
)
from scorejump.data.reading_options import ReadingOptions

__all__ = [
    "IndexData",
    "QuoteData",
    "QuoteFilters",
    "ReadingOptions",
    "RealizedData",
    "ReturnData",
    "filter_quotes",
    "fingerprint",
    "load_dividends",
    "load_indices",
    "load_quotes",
    "load_realized",
    "load_returns",
    "load_vix",
    "open_indices",
    "open_quotes",
    "open_realized",
    "open_returns",
    "read_indices",
    "read_quotes",
    "read_realized",
    "read_returns",
]
