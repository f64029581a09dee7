"""The command that tests rolling forecasts against what followed."""

import sys
from typing import Annotated, Any

import pandas as pd
import typer

import scorejump as sj
from scorejump.cli.flags import (
    DEFAULT_LEVELS,
    AsJson,
    Check,
    End,
    Horizon,
    Jobs,
    Levels,
    Paths,
    Plot,
    Prices,
    Rate,
    Scheduler,
    Seed,
    Start,
)
from scorejump.cli.output import check_plot, print_json, write_plot
from scorejump.cli.reading import read, with_reading_options, with_realized_options
from scorejump.data import ReadingOptions
from scorejump.data.wording import counted
from scorejump.errors import InputError
from scorejump.models import MODELS, model_named
from scorejump.workflows.backtesting.design import SOURCES
from scorejump.workflows.backtesting.results import Backtest

_TESTS = [
    "kupiec",
    "independence",
    "conditional",
    "overlap_rate",
    "overlap_independence",
    "shortfall",
]
_SHOWN = ["days", "hits", "hit_rate", *(f"{name}_p" for name in _TESTS), "quantile_loss"]


@with_reading_options
@with_realized_options
def backtest(
    model: Annotated[
        list[str], typer.Argument(metavar="MODEL...", help=f"One or more of {', '.join(MODELS)}.")
    ],
    prices: Prices,
    window: Annotated[
        int | None, typer.Option(help="Returns in each fit; a fifth of the sample by default.")
    ] = None,
    refit_every: Annotated[int, typer.Option(min=1, help="Days between refits.")] = 1,
    horizon: Horizon = 5,
    levels: Levels = None,
    paths: Paths = 100_000,
    start: Start = None,
    end: End = None,
    rate: Rate = 0.0,
    seed: Seed = 0,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
    plot: Plot = None,
    check: Check = True,
    *,
    reading: ReadingOptions,
    realized: dict[str, Any],
) -> None:
    check_plot(plot)
    names = [
        name for word in ([model] if isinstance(model, str) else model) for name in word.split(",")
    ]
    chosen = [model_named(name) for name in names]
    result = sj.backtest(
        chosen,
        read(chosen, prices, reading, realized, start, end),
        window=window,
        horizon=horizon,
        levels=levels or DEFAULT_LEVELS,
        paths=paths,
        refit_every=refit_every,
        rate=rate,
        seed=seed,
        jobs=jobs,
        scheduler=scheduler,
        check=check,
    )
    write_plot(plot, result.plot)
    parts = [result.only([each.label]) for each in chosen]
    ranks = _confidence_set(result, seed) if len(chosen) > 1 else None
    if as_json:
        each = [{"model": name} | _as_json(part) for name, part in zip(names, parts, strict=True)]
        rows = None if ranks is None else ranks.reset_index().to_dict("records")
        print_json({"models": each, "confidence_set": rows} if len(each) > 1 else each[0])
        return
    print("\n\n".join(map(_as_text, parts)))
    if ranks is not None:
        print("\nModel Confidence Set p-values, on quantile loss. Below 0.1, a model is out.\n")
        print(ranks.to_string(float_format="{:.3f}".format))


def _confidence_set(result: Backtest, seed: int) -> pd.DataFrame | None:
    try:
        return result.confidence_set(seed=seed)
    except InputError as error:
        print(f"Warning: {error}", file=sys.stderr)
        return None


def _as_json(result: Backtest) -> dict[str, Any]:
    origins = result.windows["origin"]
    tests, lights = (
        each.droplevel("model").reset_index() for each in (result.summary(), result.traffic_light())
    )
    return (
        {"window": result.window, "origins": len(origins)}
        | {"start": origins.iloc[0], "end": origins.iloc[-1]}
        | {"log_score": result.windows["log_score"].mean()}
        | {"sources": result.sources().iloc[0].to_dict(), "tests": tests.to_dict("records")}
        | {"traffic_light": lights.to_dict("records")}
    )


def _as_text(result: Backtest) -> str:
    summary, sources = result.summary().droplevel("model"), result.sources().iloc[0]
    lines = [
        f"{sources.name}: {len(result.windows)} windows of {result.window} returns\n",
        summary[_SHOWN].to_string(float_format="{:.3g}".format),
        "",
        *(
            ["Beyond one day the forecasts overlap, so read the overlap tests there."]
            if summary.index[-1][1] > 1
            else []
        ),
        *(
            f"Basel traffic light at {level:g}: {row['zone']}, with {counted(row['hits'], 'hit')} "
            f"in the last {counted(row['days'], 'day')}."
            + " The zones are meant for 250."
            * (row["days"] < 250)
            for (_, level), row in result.traffic_light().iterrows()
        ),
        f"Mean log score {result.windows['log_score'].mean():.4f}. "
        f"Exploded paths: {summary['exploded'].max()}.",
        *(f"{count:>6} windows used {SOURCES[source]}" for source, count in sources.items()),
    ]
    return "\n".join(lines)
