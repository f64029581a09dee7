"""Numbers as people write them: either decimal mark, thousands, currency and percent signs."""

import math
import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from scorejump.data.reading_options import MEND
from scorejump.data.wording import quoted
from scorejump.errors import InputError

_MISSING = re.compile(
    r"[-–—.?]*|(?:n[./]?[acdv]|k\.? ?a|s[./]d|b[./]d|н[./]д)\.?|nan|nat|null|none|nil|missing"
    r"|<na>|\\n|停牌|#n/a.*|#n[av]|#n/[bd]|#н/д|#[\w/¡]+[!?]|\$\$er:.*",
    re.IGNORECASE,
)
# What CRSP, SAS, OptionMetrics and French's library write in place of a number.
_MISSING_LETTER = re.compile(r"\.?[A-Z]")
_MISSING_CODES = (-44, -55, -66, -77, -88, -99, -99.99, -999, -999.99, -9999, -99999)
_CURRENCY = (
    r"(?:[A-Z]{0,2}\$|[€£¥₩₹₽₺元円원]|USD|EUR|GBP|JPY|CNY|RMB|HKD|CHF|CAD|AUD|INR|KRW|RUB|SEK|PLN"
    r"|kr\.?|zł|Kč|руб\.?)"
)
_DECORATION = re.compile(rf"^([-+(]?) ?{_CURRENCY} ?| ?(?:{_CURRENCY}|%)(?=\)?$)")
_SPACED_THOUSANDS = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")
# Anything larger is some program's stand-in for infinity, and would overflow a sum.
_LARGEST = 1e30
_EXPONENT = r"(?:[eE][-+]?\d+)?"
# The two-digit groups are India's, as in 1,23,456.
_WITH_POINT = re.compile(
    rf"[-+]?(?=\.?\d)(?:\d*|[1-9]\d{{0,2}}(?:,\d\d)*(?:,\d{{3}})+)(?:\.\d*)?{_EXPONENT}"
)
_WITH_COMMA = re.compile(rf"[-+]?(?=,?\d)(?:\d*|[1-9]\d{{0,2}}(?:\.\d{{3}})+)(?:,\d+)?{_EXPONENT}")
# Most cells need no cleaning. Three decimals might be a group of thousands, so they do not count.
_PLAIN = re.compile(r"\d+(?:\.(?:\d\d?|\d{4,}))?", re.ASCII)


def text_of(cell: Any) -> str:
    """A cell as trimmed text, without the wrapping that keeps a spreadsheet from changing it."""
    if not isinstance(cell, str):
        return "" if pd.api.types.is_scalar(cell) and pd.isna(cell) else str(cell)
    text = cell if cell.isascii() else unicodedata.normalize("NFKC", cell).replace("\u200b", "")
    text = text.strip()
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text.strip("'")


def is_missing(cell: Any) -> bool:
    return _MISSING.fullmatch(text_of(cell)) is not None


def is_number(cell: Any) -> bool:
    return not all(map(math.isnan, _readings(cell)))


def _readings(cell: Any) -> tuple[float, float]:
    """The cell's value with a decimal point and with a decimal comma; NaN where it has none."""
    if isinstance(cell, str) and _PLAIN.fullmatch(cell):
        return float(cell), math.nan if "." in cell else float(cell)
    if isinstance(cell, float | Real | Decimal) and not isinstance(cell, bool):
        return float(cell), float(cell)
    text = _DECORATION.sub(r"\1", text_of(cell).replace("−", "-").replace("–", "-"))
    text = _SPACED_THOUSANDS.sub("", text)
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1]
    elif text.endswith("-"):
        text = "-" + text[:-1]
    return (
        float(text.replace(",", "")) if _WITH_POINT.fullmatch(text) else math.nan,
        float(text.replace(".", "").replace(",", ".")) if _WITH_COMMA.fullmatch(text) else math.nan,
    )


def shows_decimal_comma(cells: Iterable[Any]) -> bool | None:
    """The decimal mark of the first cell that can be read in one way only, if there is one."""
    for cell in cells:
        with_point, with_comma = _readings(cell)
        if math.isnan(with_point) != math.isnan(with_comma):
            return math.isnan(with_point)
    return None


def parse_numbers(
    cells: pd.Series, decimal_comma: bool | None, *, any_scale: bool = False, strict: bool = True
) -> pd.Series:
    """The cells as floats, with NaN for a missing-value mark, and unless `strict` for all junk.

    With no decimal mark given, cells such as 1,234 are refused, unless the caller takes
    `any_scale` and the two readings differ only by a common factor.
    """
    with_point, with_comma = np.fromiter(map(_readings, cells), (float, 2), len(cells)).T
    values = with_comma if decimal_comma else with_point
    unread = ~(np.abs(values) < _LARGEST)
    for position in np.flatnonzero(unread & strict):
        cell = cells.iloc[position]
        if is_missing(cell) or _MISSING_LETTER.fullmatch(text_of(cell)):
            continue
        where = _place(cells, position)
        if abs(with_point[position]) < _LARGEST or abs(with_comma[position]) < _LARGEST:
            raise InputError(
                f"{where} is not a number with a decimal {'comma' if decimal_comma else 'point'}. "
                f"Correct the cell, or use {MEND['decimal_comma']}."
            )
        raise InputError(f"{where} is not a number. Correct the cell, or leave it empty.")

    doubtful = np.flatnonzero(np.abs(with_point - with_comma) > 0)
    if strict and decimal_comma is None and doubtful.size:
        factor = with_point[doubtful[0]] / with_comma[doubtful[0]]
        if not (any_scale and np.allclose(with_point, factor * with_comma, equal_nan=True)):
            first = doubtful[0]
            raise InputError(
                f"{_place(cells, first)} could be {with_point[first]:g} or {with_comma[first]:g}. "
                f"Say which with {MEND['decimal_comma']}."
            )
    values = np.where(unread | np.isin(values, _MISSING_CODES), np.nan, values)
    return pd.Series(values, index=cells.index, name=cells.name)


def _place(cells: pd.Series, position: int | np.integer) -> str:
    row, cell = cells.index[int(position)], cells.iloc[int(position)]
    return f"in row {row}, {quoted(cell)} under {quoted(cells.name)}"
