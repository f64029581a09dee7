"""The command that calibrates a model to returns and options."""

from pathlib import Path
from typing import Annotated, Any

import numpy as np
import pandas as pd
import typer

from scorejump.cli.flags import AsJson, Check, End, ModelName, Prices, Seed, Start
from scorejump.cli.output import premia_summary, print_json
from scorejump.cli.quotes import (
    QuoteOptions,
    Quotes,
    filtered,
    read_options,
    with_filter_options,
    with_quote_options,
)
from scorejump.cli.reading import read, with_reading_options, with_realized_options
from scorejump.data import ReadingOptions
from scorejump.data.wording import counted
from scorejump.errors import InputError
from scorejump.estimation.sample import day_name
from scorejump.models import model_named
from scorejump.models.result import Fit
from scorejump.pricing.contracts import Contracts
from scorejump.replication.beyond.experiments import LEAST_ETF_PRICE
from scorejump.replication.common.option_fit import ivrmse
from scorejump.workflows.calibration import joint as calibration
from scorejump.workflows.calibration.premia import calibrate_premia

# The named series that follow the underlying of each named set of quotes.
_UNDERLYINGS = {"spx-options": ("sp500", "spy"), "sse50-options": ("sse50",)}


@with_reading_options
@with_realized_options
@with_quote_options
@with_filter_options
def calibrate(
    model: ModelName,
    prices: Prices,
    quotes: Quotes,
    held_out: Annotated[
        int | None, typer.Option(min=0, help="Last dates kept out of the fit; a third by default.")
    ] = None,
    starts: Annotated[
        int | None, typer.Option(min=1, help="Starting points; by default as many as needed.")
    ] = None,
    iterations: Annotated[int, typer.Option(min=0, help="The most steps from each.")] = 60,
    paths: Annotated[int, typer.Option(min=1, help="Simulated paths for the errors.")] = 32_768,
    start: Start = None,
    end: End = None,
    seed: Seed = 0,
    jobs: Annotated[int | None, typer.Option(min=1, help="Threads; one a core by default.")] = None,
    as_json: AsJson = False,
    check: Check = True,
    *,
    rules: dict[str, Any],
    market: QuoteOptions,
    reading: ReadingOptions,
    realized: dict[str, Any],
) -> None:
    chosen = model_named(model)
    if not chosen.kernels:
        chosen.pricing_rule()  # refuses before the time is spent on a fit
    returns = read([chosen], prices, reading, realized, start, end, market.calendar)
    if quotes == "sse50-options":
        rules = {"min_price": LEAST_ETF_PRICE} | rules
    panel = _split(filtered(read_options(quotes, market, reading), rules), held_out)
    # These refuse quotes that cannot be used, before the time is spent on a search.
    Contracts.of(panel, returns.index)
    Contracts.market(panel)

    inside = panel[~panel["held_out"]]
    _check_underlying(prices, quotes, returns["return"] if chosen.measures else returns, panel)
    if not chosen.kernels and len(inside) <= len(chosen.names):
        raise InputError(
            f"Only {counted(len(inside), 'quote')} to fit: {chosen.label} has "
            f"{len(chosen.names)} parameters, and needs more quotes than that. Loosen the filters."
        )
    alone = chosen.fit(returns.loc[: day_name(inside["date"].max())], check=check)
    found: Any
    if chosen.kernels:
        if starts:
            typer.echo("--starts is for joint fits. The premia have their own starts.", err=True)
        found = calibrate_premia(alone, inside, seed=seed)
        fit, premia = chosen.fix(returns, alone.params, check=check), found.params
        facts = {"distance": found.distance}
    else:
        settings = {"iterations": iterations, "seed": seed, "jobs": jobs, "starts": starts}
        found = calibration.calibrate(alone, inside, progress=True, **settings)  # type: ignore[arg-type]
        fit, premia = chosen.fix(returns, found.params, check=check), None
        names = ("loglikelihood", "sigma_u", "convergence_gap", "caveats")
        facts = {name: getattr(found, name) for name in names}
        facts |= {"std_err": found.std_err.to_dict(), "on_bound": list(found.on_bound)}
    errors = _errors(fit, panel, paths, seed, premia)
    if as_json:
        print_json(
            {"model": model, "n_obs": alone.n_obs, "converged": found.converged}
            | {"params": found.params.to_dict(), "evidence": found.evidence._asdict()}
            | facts
            | {"errors": errors.to_dict("index")}
        )
        return
    print(f"Prices: {prices}. Quotes: {quotes}.")
    print(premia_summary(alone, found, "options") if chosen.kernels else found.summary())
    print("\nRoot mean square errors in implied volatility, in points")
    shown = errors.rename(index=lambda name: name.replace("_", " "))
    print(shown.to_string(float_format="{:.2f}".format))


def _check_underlying(prices: str, quotes: str, returns: pd.Series, panel: pd.DataFrame) -> None:
    """Refuse named sets that do not belong together, and warn of a spot that the returns miss."""
    others = [each for name, own in _UNDERLYINGS.items() if name != quotes for each in own]
    if quotes in _UNDERLYINGS and prices.startswith(tuple(others)) and not Path(prices).exists():
        raise InputError(f"{quotes} are not options on {prices}. Use {_UNDERLYINGS[quotes][0]}.")
    levels = returns.cumsum().set_axis(returns.index.tz_localize(None).normalize())
    moves = np.log(panel.groupby("date")["spot"].median()).diff().dropna()
    own = levels.reindex(panel["date"].drop_duplicates().sort_values(), method="ffill").diff()
    if len(moves) > 4 and moves.std() > 0 and moves.corr(own) < 0.5:
        typer.echo(
            f"Warning: the quotes' spot does not move with {prices}: from date to date their "
            f"correlation is {moves.corr(own):.2f}. Check that both are of one underlying.",
            err=True,
        )


def _split(quotes: pd.DataFrame, held_out: int | None) -> pd.DataFrame:
    dates = quotes["date"].drop_duplicates().sort_values()
    count = len(dates) // 3 if held_out is None else held_out
    if count >= len(dates):
        raise InputError(
            f"--held-out is {count}, but the quotes that pass the filters have only {len(dates)} "
            "dates. At least one must be left to fit."
        )
    if held_out is None and not count:
        typer.echo("With fewer than three dates, none is held out.", err=True)
    return quotes.assign(held_out=quotes["date"] > dates.iloc[-1 - count])


def _errors(fit: Fit, panel: pd.DataFrame, paths: int, seed: int, premia: Any) -> pd.DataFrame:
    """From `Fit.price`, which a search has not adapted to."""
    volatilities = fit.price(panel, paths=paths, seed=seed + 1, premia=premia)[["implied_vol"]]
    table = panel.groupby("held_out")["date"].agg(
        quotes="size", dates="nunique", first="min", last="max"
    )
    table["ivrmse"] = ivrmse(volatilities, panel, "held_out")["implied_vol"]
    return table.rename(index={False: "in_sample", True: "out_of_sample"}).rename_axis(None)
