"""Score-driven jump models: estimation, filtering, simulation, risk forecasts and option prices.

The examples in the docstrings start from these names. The measures and the quotes are simulated
unless their data sets have been fetched.

>>> import numpy as np, pandas as pd, scorejump as sj
>>> from scorejump.data import filter_quotes, open_quotes, open_realized
>>> returns = sj.load_returns("sp500")["2015":"2019"]
>>> fit = sj.SDJ().fit(returns)
>>> measures = open_realized("spy-1min", stand_in=True).measures.dropna(subset="return")[-500:]
>>> quotes = filter_quotes(open_quotes("spx-options", stand_in=True).quotes)[0][:100]
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

import scorejump.source_files  # noqa: F401  (it notes the time, before any other code is loaded)
from scorejump._moved import serve_released_paths

serve_released_paths()

if TYPE_CHECKING:
    from scorejump._public import *  # noqa: F403


def __getattr__(name: str) -> Any:
    """Load the library only when it is used, so that `scorejump --help` need not wait for it."""
    if name == "__version__":
        return import_module("importlib.metadata").version(__name__)
    if name == "__all__" or not name.startswith("_"):
        public = import_module("scorejump._public")
        globals().update({each: getattr(public, each) for each in ["__all__", *public.__all__]})
    if name not in globals():
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return globals()[name]


def __dir__() -> list[str]:
    return [*__getattr__("__all__"), "__version__"]
