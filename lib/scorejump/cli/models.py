"""The command that fits a model."""

from pathlib import Path
from typing import Annotated, Any

import typer

from scorejump.cli.flags import AsJson, Check, End, ModelName, Plot, Prices, Rate, Start
from scorejump.cli.output import check_plot, print_json, require_writable, write_plot
from scorejump.cli.reading import read, with_reading_options, with_realized_options
from scorejump.data import ReadingOptions
from scorejump.errors import InputError
from scorejump.models import model_named
from scorejump.models.diagnostics import Diagnostics


@with_reading_options
@with_realized_options
def fit(
    model: ModelName,
    prices: Prices,
    start: Start = None,
    end: End = None,
    rate: Rate = 0.0,
    as_json: AsJson = False,
    save: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Keep the fit as JSON, for forecast --fit.")
    ] = None,
    diagnostics: Annotated[
        bool, typer.Option("--diagnostics", help="Test the fit, and give its half-life.")
    ] = False,
    plot: Plot = None,
    check: Check = True,
    *,
    reading: ReadingOptions,
    realized: dict[str, Any],
) -> None:
    require_writable(save)
    check_plot(plot)
    if save and save.exists() and Path(prices).exists() and save.samefile(prices):
        raise InputError(f"--save would replace the prices in {prices}. Choose another file.")
    chosen = model_named(model)
    result = chosen.fit(
        read([chosen], prices, reading, realized, start, end), rate=rate, check=check
    )
    if save:
        result.save(save)
    write_plot(plot, result.plot)
    checks = result.diagnostics() if diagnostics else None
    if not as_json:
        print(result.summary(), *(["", checks] if checks else []), sep="\n")
        return
    first, last = result.sample.index[[0, -1]]
    print_json(
        {"model": model, "n_obs": result.n_obs, "start": first, "end": last}
        | {name: getattr(result, name) for name in ("loglikelihood", "aic", "bic", "converged")}
        | {"params": result.params.to_dict(), "std_err": result.std_err.to_dict()}
        | {"on_bound": list(result.on_bound), "evidence": result.evidence._asdict()}
        | ({"diagnostics": _as_json(checks)} if checks else {})
    )


def _as_json(checks: Diagnostics) -> dict[str, Any]:
    return {
        "tests": checks.tests.reset_index(names="test").to_dict("records"),
        "persistence": checks.persistence,
        "half_life": checks.half_life,
        "news_impact": checks.news_impact.reset_index().to_dict("records"),
    }
