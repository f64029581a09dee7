"""The command that gives a model's implied indices, calibrated to the market's or not."""

from typing import Annotated, Any

import pandas as pd
import typer

from scorejump.cli.flags import AsJson, Check, End, ModelName, Prices, Seed, Start, named_pairs
from scorejump.cli.output import announce, premia_summary, print_json
from scorejump.cli.reading import read, with_reading_options, with_realized_options
from scorejump.data import ReadingOptions, open_indices
from scorejump.data.period import select_period
from scorejump.errors import InputError
from scorejump.estimation.sample import day_name
from scorejump.models import model_named
from scorejump.models.base import Model
from scorejump.models.result import Fit
from scorejump.workflows.calibration.index_errors import Observed
from scorejump.workflows.calibration.joint import calibrate
from scorejump.workflows.calibration.premia import calibrate_premia

_SHOWN_DAYS = 5


def _calibrating(text: str, metavar: str | None = None) -> Any:
    return typer.Option(help=text, metavar=metavar, rich_help_panel="Calibrating to a market")


@with_reading_options
@with_realized_options
def indices(
    model: ModelName,
    prices: Prices,
    market: Annotated[
        str | None,
        typer.Argument(metavar="[INDICES]", help="To calibrate to: a file, or cboe-indices."),
    ] = None,
    first_fitted: Annotated[str | None, _calibrating("The first day of indices.", "DATE")] = None,
    last_fitted: Annotated[str | None, _calibrating("Later days are held out.", "DATE")] = None,
    index_column: Annotated[
        list[str] | None, _calibrating("An index's column, as in vix=VHSI.", "INDEX=NAME")
    ] = None,
    starts: Annotated[int | None, _calibrating("By default, as many as needed.")] = None,
    start: Start = None,
    end: End = None,
    seed: Seed = 0,
    as_json: AsJson = False,
    check: Check = True,
    *,
    reading: ReadingOptions,
    realized: dict[str, Any],
) -> None:
    chosen = model_named(model)
    if not chosen.kernels:
        chosen.pricing_rule()  # refuses before the time is spent on a fit
    if market is None and (first_fitted or last_fitted or index_column or starts):
        raise InputError("The flags for calibrating need INDICES: a file, or cboe-indices.")
    returns = read([chosen], prices, reading, realized, start, end)
    result: dict[str, Any] = {"model": model}
    if market is None:
        fit = chosen.fit(returns, check=check)
        implied, lines = fit.implied_indices(seed=seed), [f"{chosen.label}, fitted to {prices}"]
        result["params"] = fit.params.to_dict()
    else:
        data = open_indices(
            market, {"columns": named_pairs("--index-column", index_column) or None}
        )
        announce(data)
        days = select_period(data.indices.iloc[:, 0], first_fitted, last_fitted, "indices").index
        seen = data.indices.loc[days]
        Observed.of(seen, returns.index)  # refuses before the time is spent on a fit
        alone = chosen.fit(returns.loc[: day_name(days[-1])], check=check)
        found, params, premia, summary = _calibrated(chosen, alone, seen, starts, seed)
        implied = chosen.fix(returns, params, check=check).implied_indices(premia=premia)
        errors = _errors(implied, data.indices.loc[days[0] :], days[-1])
        result |= {"converged": found.converged, "params": found.params.to_dict()}
        result |= {"evidence": found.evidence._asdict(), "errors": errors.to_dict("index")}
        table = errors.rename(index=lambda name: name.replace("_", " "))
        lines = [summary, "", "Root mean square errors, in each index's points"]
        lines.append(table.to_string(float_format="{:.2f}".format, na_rep="-"))
    if as_json:
        print_json(result | {"indices": implied.reset_index(names="date").to_dict("records")})
    else:
        print(
            *lines, "", implied.tail(_SHOWN_DAYS).to_string(float_format="{:.2f}".format), sep="\n"
        )


def _calibrated(
    model: Model, alone: Fit, seen: pd.DataFrame, starts: int | None, seed: int
) -> tuple[Any, pd.Series, pd.Series | None, str]:
    """The result, the parameters and any premia to price with, and a summary."""
    if model.kernels:
        premia = calibrate_premia(alone, seen, seed=seed)
        return premia, alone.params, premia.params, premia_summary(alone, premia, "index values")
    joint = calibrate(alone, seen, seed=seed, starts=starts, progress=True)
    return joint, joint.params, None, joint.summary()


def _errors(implied: pd.DataFrame, market: pd.DataFrame, last_fitted: pd.Timestamp) -> pd.DataFrame:
    squares = ((implied[market.columns] - market) ** 2).dropna(how="all")
    sides = squares.groupby(squares.index > last_fitted)
    table = (sides.mean() ** 0.5).assign(days=sides.size())
    return table.rename(index={False: "in_sample", True: "out_of_sample"})
