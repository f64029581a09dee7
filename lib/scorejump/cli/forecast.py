"""The command that forecasts risk, from a new fit or a saved one."""

from pathlib import Path
from typing import Annotated, Any

import pandas as pd
import typer

from scorejump.cli.flags import (
    DEFAULT_LEVELS,
    AsJson,
    Check,
    End,
    Horizon,
    Levels,
    Paths,
    Plot,
    Seed,
    Start,
)
from scorejump.cli.output import check_plot, print_json, write_plot
from scorejump.cli.reading import read, with_reading_options, with_realized_options
from scorejump.data import ReadingOptions
from scorejump.errors import InputError
from scorejump.models import MODELS, model_named
from scorejump.models.result import Fit, load_fit
from scorejump.risk.estimates import ESTIMATED
from scorejump.risk.forecast import Method
from scorejump.risk.levels import checked_levels

_MODEL = f"One of {', '.join(MODELS)}. Leave it out with --fit."
_PRICES = "A file of prices, or a name such as sp500. With --fit, any new days are taken from it."


@with_reading_options
@with_realized_options
def forecast(
    model: Annotated[str | None, typer.Argument(metavar="MODEL", help=_MODEL)] = None,
    prices: Annotated[str | None, typer.Argument(metavar="PRICES", help=_PRICES)] = None,
    horizon: Horizon = 5,
    levels: Levels = None,
    paths: Paths = 100_000,
    start: Start = None,
    end: End = None,
    rate: Annotated[
        float | None,
        typer.Option(help="The daily risk-free rate; 0 by default, or a saved fit's last."),
    ] = None,
    seed: Seed = 0,
    as_json: AsJson = False,
    saved: Annotated[
        Path | None, typer.Option("--fit", metavar="FILE", help="A fit from fit --save.")
    ] = None,
    calendar: Annotated[
        str | None, typer.Option(metavar="CODE", help="The exchange, for holidays and any bars.")
    ] = None,
    method: Annotated[Method, typer.Option(help="Plain simulation is a check.")] = "lattice",
    plot: Plot = None,
    check: Check = True,
    *,
    reading: ReadingOptions,
    realized: dict[str, Any],
) -> None:
    tails = checked_levels(levels or DEFAULT_LEVELS, horizon, paths)
    check_plot(plot)
    if saved:
        fit, prices = _saved_fit(saved, *(each for each in (model, prices) if each))
        if prices:
            new = read([fit.model], prices, reading, realized, start, end, calendar)
            fit = fit.update(new, rate=rate, calendar=calendar, check=check)
        elif start or end or rate is not None:
            raise InputError("--start, --end and --rate apply to new PRICES, and there are none.")
        if end and fit.sample.index[-1] > new.index[-1]:
            raise InputError(f"The saved fit runs past --end {end}. Fit again up to that day.")
    elif model and prices:
        chosen = model_named(model)
        fit = chosen.fit(
            read([chosen], prices, reading, realized, start, end, calendar),
            rate=rate or 0.0,
            check=check,
        )
    else:
        raise InputError("Give a MODEL and PRICES, or a saved fit with --fit FILE.")
    table = fit.forecast(horizon, tails, paths=paths, seed=seed, calendar=calendar, method=method)
    if plot:
        from scorejump.plotting.risk import plot_forecast  # Matplotlib loads slowly

        write_plot(plot, lambda: plot_forecast(fit.model.label, table))
    if as_json:
        print_json(table.to_dict("records"))
    else:
        _print(table)


def _saved_fit(path: Path, *words: str) -> tuple[Fit, str | None]:
    """The fit, and any PRICES among the arguments. A MODEL before them must be its own."""
    fit = load_fit(path)
    if len(words) == 2 or (words and words[0] in MODELS and not Path(words[0]).exists()):
        if (named := model_named(words[0])) != fit.model:
            raise InputError(f"{path} holds a fit of {fit.model.label}, not of {named.label}.")
        words = words[1:]
    return fit, words[0] if words else None


def _print(table: pd.DataFrame) -> None:
    errors = [f"{name}_error" for name in ESTIMATED]
    print(table.drop(columns=errors).to_string(index=False, formatters={"level": "{:g}".format}))
    single, total = table[["var_error", "cumulative_var_error"]].max()
    if table["horizon"].max() > 1:
        print(f"\nNumerical error: up to {single:.1g} in var, and {total:.1g} in cumulative_var.")
