"""Commands that forecast Value-at-Risk, and test such forecasts."""

from typing import Annotated

import typer

import scorejump as sj
from scorejump.cli.flags import AsJson, End, Jobs, ModelName, Prices, Rate, Scheduler, Seed, Start
from scorejump.cli.output import print_json
from scorejump.cli.reading import read, with_reading_options
from scorejump.data import ReadingOptions
from scorejump.models import model_named
from scorejump.risk.forecast import checked_levels
from scorejump.workflows.backtesting.design import SOURCES

_LEVELS = [0.01, 0.05]
_SHOWN = [
    "days",
    "hits",
    "hit_rate",
    "kupiec_p",
    "independence_p",
    "conditional_p",
    "quantile_loss",
]

Horizon = Annotated[int, typer.Option(min=1, help="How many days ahead.")]
Levels = Annotated[
    list[float] | None,
    typer.Option("--level", metavar="P", help="A tail probability; 0.01 and 0.05 by default."),
]
Paths = Annotated[int, typer.Option(min=1, help="Simulated paths for each forecast.")]


@with_reading_options
def forecast(
    model: ModelName,
    prices: Prices,
    horizon: Horizon = 5,
    levels: Levels = None,
    paths: Paths = 100_000,
    start: Start = None,
    end: End = None,
    rate: Rate = 0.0,
    seed: Seed = 0,
    as_json: AsJson = False,
    *,
    reading: ReadingOptions,
) -> None:
    tails = checked_levels(levels or _LEVELS, horizon, paths)
    chosen = model_named(model)
    fit = chosen.fit(read(chosen, prices, reading, start, end), rate=rate)
    table = fit.forecast(horizon, tails, paths=paths, seed=seed)
    if as_json:
        print_json(table.to_dict("records"))
    else:
        print(table.to_string(index=False, formatters={"level": "{:g}".format}))


@with_reading_options
def backtest(
    model: ModelName,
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
    *,
    reading: ReadingOptions,
) -> None:
    chosen = model_named(model)
    result = sj.backtest(
        chosen,
        read(chosen, prices, reading, start, end),
        window=window,
        horizon=horizon,
        levels=levels or _LEVELS,
        paths=paths,
        refit_every=refit_every,
        rate=rate,
        seed=seed,
        jobs=jobs,
        scheduler=scheduler,
    )
    summary, sources = result.summary().droplevel("model"), result.sources().iloc[0]
    origins, log_score = result.windows["origin"], result.windows["log_score"].mean()
    if as_json:
        print_json(
            {"model": model, "window": result.window, "origins": len(origins)}
            | {"start": origins.iloc[0], "end": origins.iloc[-1], "log_score": log_score}
            | {"sources": sources.to_dict(), "tests": summary.reset_index().to_dict("records")}
        )
        return
    print(f"{sources.name}: {len(origins)} windows of {result.window} returns\n")
    print(summary[_SHOWN].to_string(float_format="{:.3g}".format))
    print(f"\nMean log score {log_score:.4f}. Exploded paths: {summary['exploded'].max()}.")
    for source, count in sources.items():
        print(f"{count:>6} windows used {SOURCES[source]}")
