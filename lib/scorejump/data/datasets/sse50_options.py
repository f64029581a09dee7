"""The closes of the SSE 50 ETF's options, with the strikes that held on each day.

On an ex-date the exchange multiplies every open contract's strike by (S - D) / S, and its size by
the inverse. The source gives each contract its last strike throughout its life.
"""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

import pandas as pd

from scorejump.data.datasets import shibor, store
from scorejump.data.datasets.sse50 import closes_and_dividends
from scorejump.data.wording import counted
from scorejump.execution import write_to_cache
from scorejump.source_files import digest_files

_FILE = "option_data.rda"

_COLUMNS = {
    "交易日期": "date",
    "类型": "kind",
    "到期日期": "expiry",
    "执行价": "strike",
    "收盘价": "price",
}
_STRIKE_STEP = 0.05


def _unpacked(path: Path) -> pd.DataFrame:
    """The R file's one table. Parsing it takes a third of a minute, so a copy is kept."""
    copy = store.cache_folder() / "unpacked" / f"{digest_files([path])}.parquet"
    with suppress(OSError, ValueError):
        return pd.read_parquet(copy)
    import rdata

    (table,) = rdata.read_rda(path, default_encoding="utf-8").values()
    write_to_cache(copy, table.rename(columns=str).to_parquet())
    return table


def read_closes(path: Path) -> pd.DataFrame:
    table = _unpacked(path).rename(columns=_COLUMNS).reset_index(drop=True)
    return table.assign(
        date=pd.to_datetime(table["date"]),
        expiry=pd.to_datetime(table["expiry"]),
        kind=table["kind"].map({"看涨": "call", "看跌": "put"}),
    )


def strikes_as_listed(table: pd.DataFrame, closes: pd.Series, dividends: pd.Series) -> pd.Series:
    """Undo each adjustment on the days before it was made."""
    strikes = table["strike"]
    # A dividend after the table's last day had not been applied when the table was saved.
    for day, dividend in dividends.loc[: table["date"].max()].iloc[::-1].items():
        before = closes.shift()[day]
        steps = (strikes * before / (before - dividend) / _STRIKE_STEP).round()
        early = (table["date"] < day) & (day <= table["expiry"])
        strikes = strikes.mask(early, (steps * _STRIKE_STEP).round(2))
    return strikes


def repaired(paths: Mapping[str, Path]) -> tuple[pd.DataFrame, list[str]]:
    """A table for the reader of quotes, with spots and Shibor discounts, and what was done."""
    table = read_closes(paths[_FILE])
    closes, dividends = closes_and_dividends(paths)
    listed = strikes_as_listed(table, closes, dividends)
    moved, table = (listed != table["strike"]).sum(), table.assign(strike=listed)
    # Of two contracts at one strike the adjusted one comes first. Trade moves to the other.
    twins = table.duplicated(["date", "expiry", "kind", "strike"], keep="last")
    missing = table["price"].isna() & ~twins
    table = table[~twins & ~missing]
    days = (table["expiry"] - table["date"]).dt.days
    return table.assign(
        spot=closes.reindex(table["date"]).to_numpy(),
        discount=shibor.discount_factors(shibor.read_curve(paths), table["date"], days),
    ), [
        f"{counted(moved, 'strike')} had been adjusted for a dividend that was still to come, "
        "and were put back.",
        f"Dropped {counted(twins.sum(), 'quote')} of adjusted contracts that share a strike with "
        f"a standard one, and {counted(missing.sum(), 'row')} with no close.",
        "Discount factors came from Shibor.",
    ]
