"""The return series that go by a name."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from scorejump.data.daily.reader import Reading
from scorejump.data.datasets import sse50


@dataclass(frozen=True)
class NamedSeries:
    label: str
    # None for the series that comes with the package.
    data_set: str | None
    files: tuple[str, ...]
    # The first day, last day and daily volatility that a stand-in imitates.
    outline: tuple[str, str, float]
    # For a series that the ordinary reader cannot make from one file.
    reader: Callable[[Mapping[str, Path]], Reading] | None = None
    warnings: tuple[str, ...] = ()


SERIES = {
    "sp500": NamedSeries("S&P 500", None, (), ("1985-12-03", "2022-12-28", 0.012)),
    "sp500-long": NamedSeries(
        "S&P 500 since 1928", "sp500-long", ("GSPC.csv",), ("1928-01-03", "2026-06-08", 0.012)
    ),
    "sp500-total-return": NamedSeries(
        "S&P 500 total return",
        "sp500-total-return",
        ("SP500TR.csv",),
        ("1988-01-05", "2026-06-08", 0.011),
        warnings=(
            "The source has bad closes on 1990-01-24, 2014-12-09, 2019-03-12 and 2019-07-03, "
            "each reversed the next trading day. They were left as they are.",
        ),
    ),
    "goldman-sachs": NamedSeries(
        "Goldman Sachs", "stocks", ("GS.csv",), ("1999-05-05", "2024-02-16", 0.023)
    ),
    "google": NamedSeries("Google", "stocks", ("GOOGL.csv",), ("2004-08-20", "2024-02-16", 0.019)),
    "sse50": NamedSeries(
        "SSE 50 ETF",
        "sse50",
        (sse50.UNADJUSTED, sse50.FORWARD_ADJUSTED),
        ("2005-02-24", "2025-12-09", 0.016),
        reader=sse50.read_sse50,
    ),
}
