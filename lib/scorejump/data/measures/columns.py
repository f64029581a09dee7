"""Which columns of a daily table hold which realized measures."""

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

import pandas as pd

from scorejump.data.intraday.settings import flag
from scorejump.data.tables.dates import parse_dates
from scorejump.data.tables.names import Role, folded
from scorejump.data.tables.numbers import is_number
from scorejump.data.tables.selection import date_column
from scorejump.data.tables.table import Table
from scorejump.data.wording import quoted_list
from scorejump.errors import InputError

_REALIZED = "reali[sz]ed"
_SIZE = "(?:var|variance|variation|vol|volatility)"
# Each measure's names, the preferred first, in lower case and without spaces or punctuation.
_NAMES = {
    "rv": (
        "rv",
        "rv5",
        rf"(?:{_REALIZED}|r){_SIZE}|已实现(?:波动率|方差)",
        rf"(?:rv|{_REALIZED}{_SIZE})(?:\d+(?:ss)?|{_SIZE})",
        rf"(?:rk|tsrv|rkernel|{_REALIZED}kernel|qmle)(?:\d*|parzen|th2|twoscale|trade|{_SIZE})",
        r"(?:med|min)rv\d*|variance|volatility",
    ),
    "rv5": ("rv5",),
    "crv": (rf"crv|cv|cont(?:inuous)?(?:{_SIZE}|rv|part)?",),
    "jrv": (rf"jrv|jv|rj|j|jump(?:{_SIZE}|rv|part)",),
    "rbv": (rf"(?:rbv|bv|r?bpv|(?:{_REALIZED})?bipower{_SIZE}?)\d*",),
    "rjv": ("rjv",),
    "tbpv": ("tbpv",),
    "jumps": ("jumps?|n(?:um)?jumps|jumpcount",),
    "jump_sum": ("jumpsum",),
    "jump_minute": ("jumpminute",),
    "ctz": ("ctz",),
    "open_to_close": ("open(?:to)?close|oc|(?:ret|return|r)oc|oc(?:ret|return)",),
}
_WORDS = {
    "rv5": "five-minute variance",
    "rbv": "bipower variation",
    "rjv": "excess over the bipower variation",
    "tbpv": "threshold bipower variation",
    "jumps": "count of jumps",
    "jump_sum": "sum of the jumps' sizes",
    "jump_minute": "time of the largest jump",
    "ctz": "statistic of the jump test",
    "open_to_close": "return within the session",
}
# What may stand for the day's variance, the preferred first.
VARIANCES = ("rv", "crv", "rbv")
_BESIDE_THE_POINT = re.compile(
    r"\([^()]*\)|\[[^\[\]]*\]"
    r"|(?<![a-z])(?:daily|d|t|ann|annual|annuali[sz]ed|pct|percent|sqrt|min|minutes?|m)$"
    r"|^(?:daily|ann|annual|annuali[sz]ed|sqrt|\d+[-_ ]?min(?:ute)?)(?![a-z])"
)
_ANOTHER_QUANTITY = ("log", "ln", "lag", "lagged", "next", "prev", "implied", "delta", "diff")


class DailyMeasuresError(Exception):
    """What the reader of intraday prices raises on finding a table of daily measures."""


class _Named(NamedTuple):
    rank: float
    column: str
    asset: str  # as in SPY_RV5, or SPX2.rv


def _named(columns: Iterable[str], measure: str) -> list[_Named]:
    found = []
    for column in columns:
        text = folded(column)
        plain = _BESIDE_THE_POINT.sub("", text).strip()
        asset, rest = [*re.split(r"(?<=\w)[._ ]", plain, maxsplit=1), ""][:2]
        spellings = [("", text), ("", plain)]
        if asset not in _ANOTHER_QUANTITY and re.match("r[vkj]|b|[cj]rv|oc|real", rest):
            spellings.append((asset, rest))
        found += [
            _Named(rank + len(_NAMES) * bool(prefix) + (spelling != text) / 2, column, prefix)
            for prefix, spelling in spellings
            for rank, pattern in enumerate(_NAMES[measure])
            if re.fullmatch(pattern, re.sub(r"[\W_]", "", spelling))
        ][:1]
    return sorted(found, key=lambda each: each.rank)


def is_measure(column: str, measures: Iterable[str] = _NAMES) -> bool:
    return any(_named([column], measure) for measure in measures)


def holds_measures(head: Table) -> bool:
    """Whether a table's first rows have a realized variance, and too few a day to be bars."""
    if not any(is_measure(name, VARIANCES) for name in head.cells.columns):
        return False
    try:
        dates = head.cells[date_column(head)]
    except InputError:
        return True  # the daily reader says what is wrong
    for day_first in (True, False):
        with suppress(InputError):
            days = parse_dates(dates, day_first).stamps.dt.normalize()
            rows = head.cells[head.columns(Role.TICKER)].assign(day=days).dropna()
            return 10 * len(rows.drop_duplicates()) >= len(days)
    return True


def measure_columns(table: Table, choice: str | None) -> dict[str, str]:
    """The column of each measure that the table has, with the variance of the user's `choice`."""
    # Only the time of a jump may be empty throughout.
    columns = [
        name
        for name, cells in table.cells.items()
        if name == "jump_minute" or (is_measure(name) and any(map(is_number, cells)))
    ]
    lead = choice or _likeliest_variance(table, columns)
    # An asset's measures go together, as do RV5 and BPV5.
    asset = next((each.asset for name in VARIANCES for each in _named([lead], name)), "")
    chosen = {}
    for measure in _NAMES:
        found = [each.column for each in _named(columns, measure) if each.asset == asset]
        if measure == "rbv":
            found.sort(key=lambda name: re.findall(r"\d+", name) != re.findall(r"\d+", lead))
        if found:
            chosen[measure] = found[0]
    if lead not in (chosen.get("rv"), chosen.get("crv")) and choice:
        # Any parts in the table are those of another variance.
        kept = ("rbv", "open_to_close")
        return {"rv": lead} | {
            name: chosen[name] for name in kept if chosen.get(name, lead) != lead
        }
    # "Jumps" may be their number or their variation, and "J" the variation or a flag.
    for measure, other in [("jumps", "jrv"), ("jrv", "jumps")]:
        if measure in chosen:
            values = table.numbers(chosen[measure], strict=False).dropna()
            if values.any() and (values % 1 == 0).all() != (measure == "jumps"):
                chosen.setdefault(other, chosen.pop(measure))
    return chosen


def _likeliest_variance(table: Table, columns: list[str]) -> str:
    found = next(filter(None, (_named(columns, measure) for measure in VARIANCES)), None)
    if not found:
        raise InputError(
            f"there are no numbers under a name for realized variance, among "
            f"{quoted_list(table.cells.columns)}. Name one with {flag('variance_column')}."
        )
    if len(best := [each.column for each in found if each.rank == found[0].rank]) > 1:
        raise InputError(
            f"any of {quoted_list(best)} could be the realized variance. "
            f"Choose with {flag('variance_column')}."
        )
    if others := [each.column for each in found[1:] if each.column != "rv5"]:
        table.notes.append(
            f"To take one of {quoted_list(others)} instead, use {flag('variance_column')}."
        )
    return best[0]


def lacking(table: pd.DataFrame, measures: Iterable[str]) -> str:
    """Those of the measures that a table of `read_realized` does not have, in words."""
    return " or ".join(f"{_WORDS[name]} ({name})" for name in measures if name not in table)
