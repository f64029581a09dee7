"""What a contract's symbol says: its root, expiry, kind and strike, and when it settles."""

import re
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from scorejump.data.tables.dates import parse_dates
from scorejump.data.tables.numbers import text_of
from scorejump.data.tables.table import distinct_cells

# Index options that settle on the opening prices. Their weeklies have other roots.
MORNING_ROOTS = ("SPX", "NDX", "RUT", "DJX")
EVENING_ROOTS = {"SPXW": "SPX", "SPXQ": "SPX", "SPXPM": "SPX", "NDXP": "NDX", "RUTW": "RUT"}

_STRIKE = r"(?P<strike>\d+(?:\.\d+)?)"
_FORMS = [
    re.compile(form)
    for form in (
        # The Options Clearing Corporation's, SPXW190517C02900000, and brokers' short forms of it.
        rf"(?:O:|[.-])?(?P<root>[A-Z]+)\d? *(?P<compact>\d{{6}})(?P<kind>[CP]){_STRIKE}(?:-\w)?",
        # Cboe's older tables: 11 Jan 1075.00 (SPXW1128A1075-E), with one letter for month and kind.
        rf".*\((?P<root>[A-Z]+)\d?(?P<year>\d\d)(?P<day>\d\d)(?P<letter>[A-X]){_STRIKE}(?:-\w)?\)",
        # Deribit's BTC-21JUN24-60000-C, and OKX's BTC-USD-240621-60000-C.
        rf"(?P<root>[A-Z]+)(?:[-_]USD[CT]?)?-(?:(?P<compact>\d{{6}})|(?P<date>\d\d?[A-Z]{{3}}\d\d))"
        rf"-{_STRIKE}-(?P<kind>[CP])",
        # Bloomberg's SPXW US 06/21/19 C2900 Index.
        r"(?P<root>[A-Z]+)(?: [A-Z]{2})? (?P<month>\d\d?)/(?P<day>\d\d?)/(?P<year>\d\d) "
        rf"(?P<kind>[CP]){_STRIKE}(?: INDEX| EQUITY)?",
    )
]


class _Symbol(NamedTuple):
    root: str | None = None
    expiry: str | None = None
    kind: str | None = None
    strike: float = np.nan
    in_coins: bool = False


def _symbol(cell: Any) -> _Symbol:
    text = text_of(cell).upper()
    match = next(filter(None, (form.fullmatch(text) for form in _FORMS)), None)
    if match is None:
        # A column of roots alone still tells morning from evening.
        return _Symbol(root=text if text in (*MORNING_ROOTS, *EVENING_ROOTS) else None)
    parts = match.groupdict()
    if "letter" in parts:
        put, month = divmod(ord(parts["letter"]) - ord("A"), 12)
        parts |= {"kind": "CP"[put], "month": month + 1}
    if parts.get("compact"):
        expiry = "20" + parts["compact"]
    else:
        expiry = parts.get("date") or f"20{parts['year']}-{parts['month']}-{parts['day']}"
    in_thousandths = len(parts["strike"]) == 8 and parts["strike"].isdigit()
    strike = float(parts["strike"]) / (1000 if in_thousandths else 1)
    kind, in_coins = "call" if parts["kind"] == "C" else "put", "date" in parts
    return _Symbol(parts["root"], expiry, kind, strike, in_coins)


def is_symbol(cell: Any) -> bool:
    return _symbol(cell).kind is not None


def parse_symbols(cells: pd.Series) -> pd.DataFrame:
    """Each cell's root, expiry, kind and strike, if any, and whether it may be priced in coins."""
    distinct, codes = distinct_cells(cells)
    found = pd.DataFrame([_symbol(cell) for cell in distinct], columns=_Symbol._fields)
    days, places = distinct_cells(found["expiry"])
    found["expiry"] = parse_dates(days, None, strict=False).stamps.to_numpy()[places]
    return found.iloc[codes].set_axis(cells.index)
