"""Reading a price file as its flags say, written once for every command that takes one."""

import inspect
from collections.abc import Sequence
from dataclasses import fields
from typing import Annotated, Any, Literal

import pandas as pd
import typer

from scorejump.cli.flags import Command, with_flags
from scorejump.cli.output import announce
from scorejump.data import ReadingOptions, open_realized, open_returns
from scorejump.data.intraday.settings import flag
from scorejump.data.intraday.sources import BARS
from scorejump.data.measures.columns import lacking
from scorejump.data.measures.units import UNITS
from scorejump.errors import InputError
from scorejump.models import MODELS, model_named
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


def _parameter(name: str, annotation: Any) -> inspect.Parameter:
    spelling, text = _FLAGS[name]
    option = typer.Option(spelling, help=text, show_default=False, rich_help_panel="Reading a file")
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=Annotated[annotation, option]
    )


def with_reading_options(command: Command) -> Command:
    """Replace a command's parameter `reading` with one flag for each of its fields.

    Put it under ``@app.command()``, so that typer sees the flags.
    """
    flags = [_parameter(field.name, field.type) for field in fields(ReadingOptions)]
    return with_flags("reading", ReadingOptions, flags)(command)


def _realized(text: str, metavar: str | None = None) -> Any:
    return typer.Option(help=text, metavar=metavar, rich_help_panel="Reading realized measures")


def _realized_options(
    *,
    calendar: Annotated[str | None, _realized("The bars' exchange (XNYS).", "CODE")] = None,
    timezone: Annotated[str | None, _realized("That of the stamps, such as UTC.", "ZONE")] = None,
    hours: Annotated[str | None, _realized("The session, on its clock.", "09:30-16:00")] = None,
    stamped: Annotated[
        Literal["start", "end"] | None, _realized("The end of a bar that its stamp marks.")
    ] = None,
    time_column: Annotated[str | None, _realized("The column of times of day.", "NAME")] = None,
    returns: Annotated[
        str | None, _realized("Daily prices, for daily measures that have none.", "FILE")
    ] = None,
    variance_column: Annotated[
        str | None, _realized("A daily file's column of realized variance.", "NAME")
    ] = None,
    unit: Annotated[str | None, _realized(f"That column's: {', '.join(UNITS)}.", "NAME")] = None,
) -> dict[str, Any]:
    return {name: value for name, value in locals().items() if value is not None}


def with_realized_options(command: Command) -> Command:
    """Replace a command's parameter `realized` with the flags for `read_realized` that it lacks."""
    taken = inspect.signature(command).parameters
    flags = inspect.signature(_realized_options).parameters
    own = [each for name, each in flags.items() if name not in taken]
    return with_flags("realized", _realized_options, own)(command)


def read(
    models: Sequence[Model],
    prices: str,
    reading: ReadingOptions,
    realized: dict[str, Any],
    start: str | None,
    end: str | None,
    calendar: str | None = None,
) -> pd.Series | pd.DataFrame:
    """What the models are fitted to: daily returns, or with them their realized measures.

    `calendar` is one that the command has for another purpose, and that a user's bars then share.
    """
    observed = [model for model in models if model.measures]
    if not (observed or realized):
        data = open_returns(prices, reading, start=start, end=end)
        announce(data)
        return data.returns
    options = reading.given() | realized | {"start": start, "end": end}
    if calendar and prices not in BARS:
        options["calendar"] = calendar
    try:
        found = open_realized(prices, options)
    except InputError as error:
        reader = f"{observed[0].label} reads" if observed else f"{flag(min(realized))} is for"
        raise InputError(f"{reader} intraday prices or daily realized measures. {error}") from None
    announce(found)
    for model in observed:
        if missing := lacking(found.measures, model.measures):
            usable = [
                name
                for name in MODELS
                if (needs := model_named(name).measures) and not lacking(found.measures, needs)
            ]
            raise InputError(
                f"{found.label} has no {missing}, which {model.label} needs. Add the columns, give "
                f"intraday prices, or use {' or '.join(usable)}."
            )
    return found.measures if observed else found.measures["return"].dropna()
