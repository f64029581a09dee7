"""Numbers, users' words and tables as Markdown."""

import math
import re
from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any

import pandas as pd

MISSING = "–"

_GREEK = ("omega", "alpha", "beta", "gamma", "lambda", "chi", "mu", "nu", "kappa")
_SYMBOLS = {"tau2": r"\tau^2", "h1": "h_1", "chi1": r"\chi_1"}


def literal(text: object) -> str:
    """Text that Markdown shows as it is, whatever it contains."""
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(str(text).split()))


def _also_by_cell(write: Callable[..., str]) -> Callable[..., Any]:
    """Let a format take a Series or a table as well as one number."""

    @wraps(write)
    def formatted(value: Any, *options: int, **named: int) -> Any:
        if isinstance(value, pd.Series | pd.DataFrame):
            return value.map(lambda cell: write(cell, *options, **named))
        return write(value, *options, **named)

    return formatted


@_also_by_cell
def fixed(value: float, decimals: int = 2) -> str:
    """A number with so many decimals, thousands marked, and a true minus sign."""
    if not math.isfinite(value):
        return MISSING if math.isnan(value) else ("∞" if value > 0 else "−∞")
    return f"{value:z,.{decimals}f}".replace("-", "−")


@_also_by_cell
def number(value: float, digits: int = 3) -> str:
    """A number to so many significant digits, as a power of ten if it is very large or small."""
    if value == 0 or not math.isfinite(value):
        return fixed(value, 0)
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    if -4 < int(exponent) < 6:
        return fixed(value, max(digits - 1 - int(exponent), 0))
    power = str(int(exponent)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"{mantissa}×10{power}".replace("-", "−")


@_also_by_cell
def percent(share: float, decimals: int = 0) -> str:
    return f"{fixed(100 * share, decimals)}%"


def date(day: Any) -> str:
    return f"{day.day} {day:%B %Y}"


def listed(items: Iterable[str], empty: str = "none") -> str:
    """The items as in a sentence: a, b and c."""
    *rest, last = list(items) or [empty]
    return f"{', '.join(rest)} and {last}" if rest else last


def symbol(parameter: str) -> str:
    """A parameter's name as the book's mathematics writes it."""
    head, *subscripts = (f"\\{part} " if part in _GREEK else part for part in parameter.split("_"))
    tex = head + (f"_{{{''.join(subscripts)}}}" if subscripts else "")
    return f"${_SYMBOLS.get(parameter, tex).strip()}$"


def markdown_table(table: pd.DataFrame) -> str:
    """A pipe table of cells that are Markdown already. Columns of figures align right."""
    cells = table.fillna("").astype(str)
    rule = [
        "--:" if column.str.fullmatch(rf"[*(]*[−+]?[\d∞].*|{MISSING}|").all() else ":--"
        for _, column in cells.items()
    ]
    rows = [[table.index.name or "", *table.columns], [":--", *rule], *cells.itertuples()]
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in rows)
