"""Reading a price file as its flags say, written once for every command that takes one."""

import inspect
from collections.abc import Callable
from dataclasses import fields
from typing import Annotated, Any

import pandas as pd
import typer

from scorejump.cli.flags import with_flags
from scorejump.cli.output import announce
from scorejump.data import ReadingOptions, open_realized, open_returns
from scorejump.data.period import select_period
from scorejump.errors import InputError
from scorejump.models.base import Model

_FLAGS = {
    "column": ("--column", "The column of prices or returns."),
    "date_column": ("--date-column", "The column of dates."),
    "ticker": ("--ticker", "The ticker to take from a file of several."),
    "sheet": ("--sheet", "The sheet to take from a workbook of several."),
    "kind": ("--kind", "What the column holds; 'returns' are simple returns."),
    "percent": ("--percent/--decimal", "Whether a return of 1.5 means 1.5%."),
    "dividends": ("--dividends/--no-dividends", "Whether to add the dividend column to prices."),
    "day_first": ("--day-first/--month-first", "Whether 01/02/2024 is in February or January."),
    "decimal_comma": ("--decimal-comma/--decimal-point", "Which mark begins the decimals."),
    "encoding": ("--encoding", "The text's encoding, such as gbk or cp1252."),
}
_DAILY_ONLY = ("kind", "percent", "dividends")


def _parameter(name: str, annotation: Any) -> inspect.Parameter:
    flag, text = _FLAGS[name]
    option = typer.Option(flag, help=text, show_default=False, rich_help_panel="Reading a file")
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=Annotated[annotation, option]
    )


def with_reading_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Replace a command's parameter `reading` with one flag for each of its fields.

    Put it under ``@app.command()``, so that typer sees the flags.
    """
    flags = [_parameter(field.name, field.type) for field in fields(ReadingOptions)]
    return with_flags("reading", ReadingOptions, flags)(command)


def read(
    model: Model, prices: str, reading: ReadingOptions, start: str | None, end: str | None
) -> pd.Series | pd.DataFrame:
    """What the model is fitted to: daily returns, or the measures of intraday prices."""
    if not model.measures:
        data = open_returns(prices, reading)
        announce(data)
        return select_period(data.returns, start, end)
    if daily := [_FLAGS[name][0] for name in reading.given() if name in _DAILY_ONLY]:
        raise InputError(f"{model.label} reads intraday prices, and {daily[0]} is for daily files.")
    try:
        realized = open_realized(prices, reading.given())
    except InputError as error:
        raise InputError(f"{model.label} reads intraday prices. {error}") from None
    announce(realized)
    return realized.measures.loc[select_period(realized.measures["return"], start, end).index]
