"""Commands that apply one model to one series."""

import json
import math
import sys
from dataclasses import asdict
from typing import Annotated, Any

import pandas as pd
import typer

from scorejump.cli.reading import with_reading_options
from scorejump.data import (
    QuoteData,
    ReadingOptions,
    RealizedData,
    ReturnData,
    open_realized,
    open_returns,
)
from scorejump.data.period import select_period
from scorejump.errors import InputError
from scorejump.estimation.sample import day_name
from scorejump.models import MODELS, model_named
from scorejump.models.base import Model

ModelName = Annotated[str, typer.Argument(metavar="MODEL", help=f"One of {', '.join(MODELS)}.")]
Prices = Annotated[
    str,
    typer.Argument(
        metavar="PRICES",
        help="A file of daily prices (intraday for a realized model), or a name such as sp500.",
    ),
]
Start = Annotated[str | None, typer.Option(metavar="DATE", help="The first return's date.")]
End = Annotated[str | None, typer.Option(metavar="DATE", help="The last return's date.")]
Rate = Annotated[float, typer.Option(help="The daily risk-free rate, as a decimal.")]
Seed = Annotated[int, typer.Option(min=0, help="The seed of every simulation.")]
Jobs = Annotated[int | None, typer.Option(min=1, help="Local processes; one a core by default.")]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="A Dask scheduler to run long work on.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]


def announce(data: ReturnData | QuoteData | RealizedData) -> None:
    """Say on standard error how a file was read."""
    for note in data.notes if data.origin == "file" else ():
        print(f"{data.label}: {note}", file=sys.stderr)
    for warning in data.warnings:
        print(f"Warning: {data.label}: {warning}", file=sys.stderr)


def read(
    model: Model, prices: str, reading: ReadingOptions, start: str | None, end: str | None
) -> pd.Series | pd.DataFrame:
    """What the model is fitted to: daily returns, or the measures of intraday prices."""
    if not model.measures:
        data = open_returns(prices, reading)
        announce(data)
        return select_period(data.returns, start, end)
    given = {name: value for name, value in asdict(reading).items() if value is not None}
    try:
        realized = open_realized(prices, given)
    except InputError as error:
        raise InputError(f"{model.label} reads intraday prices. {error}") from None
    announce(realized)
    return realized.measures.loc[select_period(realized.measures["return"], start, end).index]


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_plain(each) for each in value]
    if isinstance(value, pd.Timestamp):
        return day_name(value)
    return None if isinstance(value, float) and not math.isfinite(value) else value


def print_json(value: Any) -> None:
    """Strict JSON: dates as text, and null for a number that is missing."""
    print(json.dumps(_plain(value), indent=2))


@with_reading_options
def fit(
    model: ModelName,
    prices: Prices,
    start: Start = None,
    end: End = None,
    rate: Rate = 0.0,
    as_json: AsJson = False,
    *,
    reading: ReadingOptions,
) -> None:
    """Estimate a model by maximum likelihood."""
    chosen = model_named(model)
    result = chosen.fit(read(chosen, prices, reading, start, end), rate=rate)
    if not as_json:
        print(result.summary())
        return
    first, last = result.sample.index[[0, -1]]
    print_json(
        {"model": model, "n_obs": result.n_obs, "start": first, "end": last}
        | {name: getattr(result, name) for name in ("loglikelihood", "aic", "bic", "converged")}
        | {"params": result.params.to_dict(), "std_err": result.std_err.to_dict()}
        | {"on_bound": list(result.on_bound)}
    )
