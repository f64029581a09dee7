"""The command that prices options."""

from typing import Annotated

import typer

from scorejump.cli.flags import AsJson, End, ModelName, Prices, Seed, Start
from scorejump.cli.output import announce, print_json
from scorejump.cli.reading import read, with_reading_options
from scorejump.data import ReadingOptions, open_quotes
from scorejump.data.wording import counted
from scorejump.models import model_named
from scorejump.pricing.contracts import Contracts
from scorejump.pricing.measure import require_priceable

_PANEL = "Reading the quotes"
_SHOWN = ["date", "expiry", "kind", "strike", "price", "implied_vol"]


@with_reading_options
def price(
    model: ModelName,
    prices: Prices,
    quotes: Annotated[
        str,
        typer.Argument(
            metavar="QUOTES", help="A file or folder of options, or a name such as spx-options."
        ),
    ],
    paths: Annotated[int, typer.Option(min=1, help="Simulated paths from each state.")] = 32_768,
    start: Start = None,
    end: End = None,
    seed: Seed = 0,
    as_json: AsJson = False,
    date: Annotated[
        str | None,
        typer.Option(
            help="The day to take from a data set, or that of a file with no dates.",
            rich_help_panel=_PANEL,
        ),
    ] = None,
    spot: Annotated[
        float | None, typer.Option(help="The underlying's price.", rich_help_panel=_PANEL)
    ] = None,
    rate: Annotated[
        float | None,
        typer.Option(help="The annual rate, where parity gives none.", rich_help_panel=_PANEL),
    ] = None,
    dividend_yield: Annotated[
        float | None, typer.Option(help="The annual yield, likewise.", rich_help_panel=_PANEL)
    ] = None,
    calendar: Annotated[
        str, typer.Option(help="The exchange's code.", rich_help_panel=_PANEL)
    ] = "XNYS",
    *,
    reading: ReadingOptions,
) -> None:
    """Fit a model to the returns up to the first quote, and price European options."""
    chosen = model_named(model)
    if not chosen.kernels:
        require_priceable(chosen)
    options = {"date": date, "spot": spot, "rate": rate, "dividend_yield": dividend_yield}
    shared = {name: getattr(reading, name) for name in ("day_first", "decimal_comma", "encoding")}
    data = open_quotes(quotes, options | shared | {"calendar": calendar})
    announce(data)
    table = data.quotes[data.quotes["steps"] > 0]
    if expired := len(data.quotes) - len(table):
        count = counted(expired, "option")
        typer.echo(f"Left out {count} with no daily return before settlement.", err=True)

    returns = read(chosen, prices, reading, start, end)
    # This refuses quotes that the returns do not reach, before the time is spent on a fit.
    Contracts.of(table, returns.index)
    params = chosen.fit(returns.loc[: table["date"].min()]).params
    found = chosen.fix(returns, params).price(table, paths=paths, seed=seed)
    market = table[_SHOWN].rename(columns={"price": "market_price", "implied_vol": "market_vol"})
    result = market.join(found)
    if as_json:
        print_json(result.to_dict("records"))
    else:
        print(result.to_string(index=False, float_format="{:.6g}".format, na_rep="-"))
