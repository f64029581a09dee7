"""Reading and filtering option quotes as their flags say, for every command that takes them."""

import json
import math
import warnings
from dataclasses import asdict, dataclass, fields
from typing import Annotated, Any

import pandas as pd
import typer

from scorejump.cli.flags import named_pairs, with_flags
from scorejump.cli.output import announce
from scorejump.data import QuoteFilters, ReadingOptions, filter_quotes, open_quotes
from scorejump.data.wording import counted
from scorejump.errors import DataWarning, InputError

_FILTERING = "Filtering the quotes (any switches a filter off)"

Quotes = Annotated[
    str,
    typer.Argument(
        metavar="QUOTES", help="A file or folder of options, or a name such as spx-options."
    ),
]


def _reading(text: str) -> Any:
    return typer.Option(help=text, rich_help_panel="Reading the quotes")


@dataclass(frozen=True, kw_only=True)
class QuoteOptions:
    date: Annotated[str | None, _reading("The day to take, or that of a file with no dates.")] = (
        None
    )
    expiry: Annotated[str | None, _reading("The expiry, likewise.")] = None
    quote_ticker: Annotated[str | None, _reading("The underlying to take of several.")] = None
    quote_column: Annotated[
        list[str] | None, _reading("A part's column, as in price=Mark. It can be repeated.")
    ] = None
    quote_sheet: Annotated[str | None, _reading("The sheet to take of several.")] = None
    spot: Annotated[float | None, _reading("The underlying's price.")] = None
    rate: Annotated[float | None, _reading("The annual rate, where parity gives no good one.")] = (
        None
    )
    dividend_yield: Annotated[float | None, _reading("The annual yield, likewise.")] = None
    calendar: Annotated[str, _reading("The exchange's code.")] = "XNYS"


with_quote_options = with_flags("market", QuoteOptions)


def read_options(quotes: str, market: QuoteOptions, reading: ReadingOptions) -> pd.DataFrame:
    """The quotes that have a daily return left before they settle."""
    shared = {name: getattr(reading, name) for name in ("day_first", "decimal_comma", "encoding")}
    options = {name.removeprefix("quote_"): value for name, value in asdict(market).items()}
    options["columns"] = named_pairs("--quote-column", options.pop("column"))
    data = open_quotes(quotes, options | shared)
    announce(data)
    table = data.quotes[data.quotes["steps"] > 0]
    if expired := len(data.quotes) - len(table):
        count = counted(expired, "option")
        typer.echo(f"Left out {count} with no daily return before settlement.", err=True)
    return table


def _filtering(text: str, metavar: str) -> Any:
    return typer.Option(help=text, metavar=metavar, rich_help_panel=_FILTERING)


def _value(name: str, text: str) -> Any:
    if text.lower() in ("none", "any"):
        return None
    if name == "weekday":
        return text.capitalize()
    try:
        numbers = [float(each) for each in text.split(",")]
    except ValueError:
        numbers = [math.nan]
    if name in ("most_traded", "min_price"):
        if len(numbers) == 1 and numbers[0] >= 0:
            return int(numbers[0]) if numbers[0].is_integer() else numbers[0]
        wanted = "a number, 0 or more"
    elif len(numbers) == 2 and numbers[0] <= numbers[1]:
        return tuple(numbers)
    else:
        wanted = "LOW,HIGH, with the lower first"
    raise InputError(f"--{name.replace('_', '-')} is {text!r}. Give {wanted}, or any.")


def _filters(
    *,
    days: Annotated[str | None, _filtering("Calendar days to expiry (14,365).", "LOW,HIGH")] = None,
    steps: Annotated[str | None, _filtering("Trading days to expiry (any).", "LOW,HIGH")] = None,
    moneyness: Annotated[str | None, _filtering("Strike over spot (0.8,1.2).", "LOW,HIGH")] = None,
    weekday: Annotated[str | None, _filtering("The quotes' day (Wednesday).", "DAY")] = None,
    most_traded: Annotated[str | None, _filtering("Strikes kept an expiry (6).", "COUNT")] = None,
    min_price: Annotated[str | None, _filtering("The lowest price (3.8).", "PRICE")] = None,
    in_the_money: Annotated[
        bool,
        typer.Option("--in-the-money", help="Keep these too.", rich_help_panel=_FILTERING),
    ] = False,
    filters: Annotated[
        str | None, _filtering("Several at once, such as '{\"weekday\": null}'.", "JSON")
    ] = None,
) -> dict[str, Any]:
    try:
        chosen = dict(json.loads(filters or "{}"))
    except (TypeError, ValueError):
        raise InputError(f"--filters is {filters!r}, which is not a JSON object.") from None
    names = [field.name for field in fields(QuoteFilters)]
    if unknown := sorted(set(chosen) - set(names)):
        raise InputError(f"Unknown filter {unknown[0]!r}. Choose from {', '.join(names)}.")
    flags = {"days": days, "steps": steps, "moneyness": moneyness, "weekday": weekday}
    flags |= {"most_traded": most_traded, "min_price": min_price}
    chosen |= {name: _value(name, text) for name, text in flags.items() if text is not None}
    if in_the_money:
        chosen["out_of_the_money"] = False
    QuoteFilters(**chosen)  # refuses bad values before any file is read
    return chosen


with_filter_options = with_flags("rules", _filters)


def filtered(quotes: pd.DataFrame, rules: dict[str, Any]) -> pd.DataFrame:
    """The quotes that pass. Standard error gets a count of what each rule removed."""
    if quotes["date"].nunique() == 1:
        rules = {"weekday": None} | rules
    with warnings.catch_warnings(action="ignore", category=DataWarning):
        kept, removed = filter_quotes(quotes, QuoteFilters(**rules))
    removed = removed[removed["removed"] > 0]
    for rule, count, left in removed.itertuples(index=False):
        typer.echo(f"{rule}: removed {count:,}, which leaves {left:,}.", err=True)
    if kept.empty:
        cause = f": the rule '{removed['rule'].iloc[-1]}' removed the last" if len(removed) else ""
        raise InputError(
            f"No quote passes the filters{cause}. Loosen a filter with its flag, or switch it off, "
            "as in --weekday any or --min-price none."
        )
    return kept
