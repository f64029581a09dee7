"""Section 7 of Ballestra et al.: the errors and the smiles of the joint fits."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from scorejump.data import QuoteFilters, filter_quotes
from scorejump.data.daily.reader import read_values
from scorejump.data.datasets.store import BUNDLED_SP500
from scorejump.models.base import Model
from scorejump.replication.common.option_fit import OptionFit, ivrmse

IN_SAMPLE = "Joint, in sample"


def overall_errors(alone: pd.DataFrame, joint: pd.DataFrame, panel: pd.DataFrame) -> pd.DataFrame:
    """Each model's (rows) error in sample and held out, from the volatilities of both estimates."""
    errors = pd.concat([ivrmse(each, panel, "held_out").T for each in (alone, joint)], axis=1)
    titles = ["Returns alone, in sample", "Returns alone, held out", IN_SAMPLE, "Joint, held out"]
    return errors.set_axis(titles, axis=1)


def group_errors(volatilities: pd.DataFrame, panel: pd.DataFrame) -> pd.DataFrame:
    """Each model's (columns) error in sample, by each grouping that the quotes have."""
    inside = panel[~panel["held_out"]]
    names = [name for name in ("moneyness", "maturity", "vix") if inside[name].notna().any()]
    return pd.concat({name: ivrmse(volatilities, inside, name) for name in names})


def moves_after_quotes(panel: pd.DataFrame) -> pd.Series:
    """By date, the log return of the S&P 500 from the spot beside the quotes to its close."""
    spots = panel.groupby("date")["spot"].median()
    return np.log(read_values(BUNDLED_SP500).loc[spots.index] / spots)


def up_to_quotes(returns: pd.Series, later_moves: pd.Series) -> pd.Series:
    """Returns whose day ends at the time of the quotes. The rest goes to the next day's."""
    moves = later_moves.reindex(returns.index, fill_value=0.0)
    return returns - moves + moves.shift(fill_value=0.0)


def all_strikes(quotes: pd.DataFrame, day: pd.Timestamp, filters: dict[str, Any]) -> pd.DataFrame:
    """One date's quotes that pass the filters, however little they were traded."""
    rules = replace(QuoteFilters(**filters), most_traded=None)
    kept, _ = filter_quotes(quotes[quotes["date"] == day], rules)
    return kept.drop_duplicates(["expiry", "strike"])


def fitted_smiles(
    models: Sequence[Model],
    fits: Mapping[str, OptionFit],
    returns: pd.Series,
    quotes: pd.DataFrame,
    paths: int,
    seed: int,
) -> pd.DataFrame:
    """Each joint fit's (columns) volatilities for these quotes."""
    by_label = {model.label: model for model in models}
    prices = {
        label: by_label[label].fix(returns, fit.params).price(quotes, paths=paths, seed=seed)
        for label, fit in fits.items()
    }
    return pd.DataFrame({label: each["implied_vol"] for label, each in prices.items()})
