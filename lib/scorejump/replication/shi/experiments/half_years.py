"""Sections 4.3 and 4.4 of Shi et al.: fit all the options, or each first half-year's."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from scorejump.errors import InputError
from scorejump.replication.common.option_fit import (
    OptionFit,
    group,
    ivrmse,
    require_quotes,
    volatilities,
)
from scorejump.replication.common.option_scores import Scores

# The paper's groups, as upper limits. Maturities are in trading days.
COUNTED_MONEYNESS = {"up to 0.9": 0.9, "0.9 to 1": 1.0, "1 to 1.1": 1.1, "over 1.1": np.inf}
MONEYNESS = {
    "up to 0.8": 0.8,
    "0.8 to 0.9": 0.9,
    "0.9 to 1.02": 1.02,
    "1.02 to 1.2": 1.2,
    "over 1.2": np.inf,
}
MATURITY = {"up to 30": 30, "31 to 90": 90, "over 90": np.inf}


class Errors(NamedTuple):
    """Quotes, and each model's volatilities for them."""

    quotes: pd.DataFrame
    models: pd.DataFrame

    def by(self, *columns: str) -> pd.DataFrame:
        """IVRMSE by model (columns): overall, then in the groups of each of `columns`."""
        quotes = self.quotes.assign(overall="All")
        parts = {name: ivrmse(self.models, quotes, name) for name in ("overall", *columns)}
        return pd.concat({name: part.rename(index=str) for name, part in parts.items()})

    def during(self, years: range) -> "Errors":
        return Errors(self.quotes[self.quotes["year"].isin(years)], self.models)


def classify(quotes: pd.DataFrame) -> pd.DataFrame:
    """Add each quote's year and groups. None is held out."""
    require_quotes(quotes)
    return quotes.assign(
        held_out=False,
        year=quotes["date"].dt.year,
        moneyness=group(quotes["strike"] / quotes["spot"], MONEYNESS),
        maturity=group(quotes["steps"], MATURITY),
    )


def thinned(quotes: pd.DataFrame, dates: int, longest: int) -> pd.DataFrame:
    """About so many evenly spaced dates, with no option of more than `longest` steps."""
    quotes = quotes[quotes["steps"] <= max(longest, quotes["steps"].min())]
    days = np.unique(quotes["date"])
    return quotes[quotes["date"].isin(days[:: max(len(days) // dates, 1)])]


def by_year(quotes: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Each year that has quotes in both halves, with July to December held out."""
    split = quotes.assign(held_out=quotes["date"].dt.month > 6)
    years = {
        str(year): rows for year, rows in split.groupby("year") if rows["held_out"].nunique() == 2
    }
    if not years:
        raise InputError(
            "No year has quotes both before and after the end of June, so none can be split in "
            "halves. The chapter option-calibration holds out the last dates of any panel."
        )
    return years


def errors(
    fits: Mapping[str, dict[str, OptionFit]],
    panels: Mapping[str, pd.DataFrame],
    returns: pd.Series,
    held_out: bool,
) -> Errors:
    """The joint fits of these panels, pooled over their quotes in sample or held out."""
    quotes = pd.concat(panels.values())
    models = pd.concat(
        volatilities(fits[name], "joint", returns, panel) for name, panel in panels.items()
    )
    return Errors(quotes[quotes["held_out"] == held_out], models)


def scores(
    errors: Errors, fits: Mapping[str, dict[str, OptionFit]], panels: Iterable[str]
) -> Scores:
    """The `errors` with the fits of the `panels` that they come from, ready to be ranked."""
    return Scores(errors.quotes, errors.models, [fits[name] for name in panels])


def turbulent(quotes: pd.DataFrame) -> pd.Series:
    """Whether a quote's date is in the half of the dates with the higher implied volatility."""
    levels = quotes.groupby("date")["implied_vol"].median()
    return quotes["date"].map(levels > levels.median())


def facts(fits: Mapping[str, dict[str, OptionFit]]) -> pd.DataFrame:
    """Every fit's facts and criteria, by panel and model."""
    rows = {(name, label): fit.facts for name in fits for label, fit in fits[name].items()}
    table = pd.DataFrame(rows).T.astype(float).rename_axis(["panel", "model"])
    deviance = -2 * table["loglikelihood"]
    return table.assign(
        aic=deviance + 2 * table["n_params"],
        bic=deviance + np.log(table["n_obs"]) * table["n_params"],
    )
