"""Daily returns from a user's file, a named data set or a simulated stand-in."""

from scorejump.data.options import ReadingOptions
from scorejump.data.sources import ReturnData, load_returns, open_returns, read_returns
from scorejump.data.store import fingerprint

__all__ = [
    "ReadingOptions",
    "ReturnData",
    "fingerprint",
    "load_returns",
    "open_returns",
    "read_returns",
]
