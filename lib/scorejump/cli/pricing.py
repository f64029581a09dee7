"""The command that prices options."""

from typing import Annotated, Any

import typer

from scorejump.cli.flags import AsJson, Check, End, ModelName, Prices, Seed, Start
from scorejump.cli.output import print_json
from scorejump.cli.quotes import QuoteOptions, Quotes, read_options, with_quote_options
from scorejump.cli.reading import read, with_reading_options, with_realized_options
from scorejump.data import ReadingOptions
from scorejump.models import model_named
from scorejump.pricing.contracts import Contracts

_SHOWN = ["date", "expiry", "kind", "strike", "price", "implied_vol"]


@with_reading_options
@with_realized_options
@with_quote_options
def price(
    model: ModelName,
    prices: Prices,
    quotes: Quotes,
    paths: Annotated[int, typer.Option(min=1, help="Simulated paths from each state.")] = 32_768,
    start: Start = None,
    end: End = None,
    seed: Seed = 0,
    as_json: AsJson = False,
    check: Check = True,
    *,
    market: QuoteOptions,
    reading: ReadingOptions,
    realized: dict[str, Any],
) -> None:
    chosen = model_named(model)
    if not chosen.kernels:
        chosen.pricing_rule()  # refuses before the time is spent on a fit
    table = read_options(quotes, market, reading)
    returns = read([chosen], prices, reading, realized, start, end, market.calendar)
    # This refuses quotes that the returns do not reach, before the time is spent on a fit.
    Contracts.of(table, returns.index)
    params = chosen.fit(returns.loc[: table["date"].min()], check=check).params
    found = chosen.fix(returns, params, check=check).price(table, paths=paths, seed=seed)
    shown = table[_SHOWN].rename(columns={"price": "market_price", "implied_vol": "market_vol"})
    result = shown.join(found)
    if as_json:
        print_json(result.to_dict("records"))
    else:
        print(result.to_string(index=False, float_format="{:.6g}".format, na_rep="-"))
