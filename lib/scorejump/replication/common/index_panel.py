"""Implied indices and chains as panels of volatilities, and the baselines that a desk would use.

A panel of indices has a row for each date and index, so it is scored and ranked as quotes are.
"""

from typing import Any

import numpy as np
import pandas as pd
from scipy.interpolate import griddata

from scorejump.data import QuoteFilters, filter_quotes
from scorejump.errors import InputError
from scorejump.estimation.sample import day_name
from scorejump.pricing.indices.definitions import CALENDAR_DAYS, INDICES, smile_slope
from scorejump.replication.common.option_fit import BLACK_SCHOLES, VIX, group
from scorejump.replication.common.option_scores import Scores

LAST_SURFACE, AT_THE_VIX = "Last surface", "Flat at the VIX"
BASELINES = (BLACK_SCHOLES, AT_THE_VIX, LAST_SURFACE)
TITLES = {name: name.upper() for name in INDICES}


def level_of(indices: pd.DataFrame) -> pd.Series:
    """The VIX, or on a day without it the mean of the other maturities."""
    others = indices.filter(CALENDAR_DAYS).mean(axis=1)
    if others.isna().all():
        raise InputError("The chapter needs a volatility index, and not SKEW alone.")
    return indices["vix"].fillna(others) if "vix" in indices else others


def fitted_years(
    indices: pd.DataFrame, dates: pd.Index, first: Any, last: Any
) -> tuple[pd.Timestamp, pd.Timestamp]:
    """The first and last date to calibrate on. By default they span two thirds of the days."""
    days = level_of(indices).dropna().index.intersection(dates)
    if len(days) < 90:
        raise InputError(
            f"The indices and the returns share {len(days)} days, and the chapter needs 90. The "
            f"returns run from {day_name(dates[0])} to {day_name(dates[-1])}."
        )
    days = days.to_series()[first:]
    inside = days[:last] if last else days.iloc[: 2 * len(days) // 3]
    if not 30 <= len(inside) <= len(days) - 20:
        raise InputError(
            f"Of the days with indices, {len(inside)} would be fitted and "
            f"{len(days) - len(inside)} held out. Set first_fitted and last_fitted so that at "
            "least 30 and 20 are."
        )
    return inside.iloc[0], inside.iloc[-1]


def panel_of(indices: pd.DataFrame, dates: pd.Index, fitted: tuple[Any, Any]) -> pd.DataFrame:
    """From the first fitted day on. `implied_vol` is the market's, and `level` the day's VIX."""
    level = level_of(indices).dropna()
    days = level.index.intersection(dates)
    days = days[days >= fitted[0]]
    rows = indices.loc[days].melt(ignore_index=False, var_name="index").dropna()
    rows = rows.rename_axis("date").reset_index().sort_values("date", kind="stable")
    rows = rows.assign(level=level[rows["date"]].to_numpy()).reset_index(drop=True)
    return rows.assign(
        implied_vol=as_volatilities(indices, rows),
        held_out=rows["date"] > fitted[1],
        vix=group(rows["level"], VIX),
    )


def as_volatilities(indices: pd.DataFrame, panel: pd.DataFrame) -> pd.Series:
    """Each row's index in decimals. A SKEW is the volatility that it gives one deviation down."""
    table = indices.reindex(index=panel["date"], columns=list(INDICES)).to_numpy()
    column = pd.Index(INDICES).get_indexer(panel["index"])
    values = pd.Series(table[np.arange(len(panel)), column], panel.index)
    tilted = panel["level"] + smile_slope(values, panel["level"])
    return values.mask(panel["index"] == "skew", tilted) / 100


def _flat(volatility: pd.Series) -> pd.DataFrame:
    """The indices of Black and Scholes's model at each day's volatility."""
    return pd.DataFrame(dict.fromkeys(CALENDAR_DAYS, volatility) | {"skew": 100.0})


def _constant_volatility(panel: pd.DataFrame) -> float:
    return float(panel.loc[~panel["held_out"] & (panel["index"] != "skew"), "implied_vol"].mean())


def index_baselines(indices: pd.DataFrame, panel: pd.DataFrame) -> pd.DataFrame:
    """They know the day before, since the day's own indices are what is being predicted."""
    before = indices.ffill().shift().bfill()
    constant = pd.Series(100 * _constant_volatility(panel), indices.index)
    tables = (_flat(constant), _flat(level_of(before)), before)
    return pd.DataFrame(
        {n: as_volatilities(t, panel) for n, t in zip(BASELINES, tables, strict=True)}
    )


def chains_of(
    quotes: pd.DataFrame | None,
    filters: dict[str, Any],
    indices: pd.DataFrame,
    dates: pd.Index,
    fitted: tuple[Any, Any],
) -> pd.DataFrame:
    """The quotes that pass Ballestra et al.'s filters, on any day with a return and a VIX."""
    level = level_of(indices).dropna()
    if (
        quotes is None
        or not (covered := quotes["date"].isin(level.index.intersection(dates))).any()
    ):
        return pd.DataFrame()
    rules: dict[str, Any] = {"weekday": None} | filters
    kept = filter_quotes(quotes[covered], QuoteFilters(**rules))[0]
    return kept.assign(
        level=level[kept["date"]].to_numpy(),
        fitted=kept["date"].between(*fitted),
        held_out=kept["date"] > fitted[1],
    ).reset_index(drop=True)


def any_later(chains: pd.DataFrame) -> bool:
    return bool(len(chains) and chains["held_out"].any())


def chain_baselines(chains: pd.DataFrame, panel: pd.DataFrame) -> pd.DataFrame:
    """The flat smile knows the day's VIX. The last surface is the chain before, however old."""
    last, before = chains["level"] / 100, None
    for _, day in chains.groupby("date"):
        if before is not None:
            last[day.index] = _interpolated(before, day)
        before = day
    columns = _constant_volatility(panel), chains["level"] / 100, last
    return pd.DataFrame(dict(zip(BASELINES, columns, strict=True)))


def _interpolated(known: pd.DataFrame, wanted: pd.DataFrame) -> np.ndarray:
    """Linear in moneyness and the root of the maturity, and the nearest quote outside them."""
    points, places = (
        np.column_stack([10 * np.log(each["strike"] / each["forward"]), (each["days"] / 90) ** 0.5])
        for each in (known, wanted)
    )
    values = known["implied_vol"].to_numpy()
    nearest = griddata(points, values, places, "nearest")
    if np.linalg.matrix_rank(points - points[0]) < 2:
        return nearest
    inside = griddata(points, values, places, "linear")
    return np.where(np.isnan(inside), nearest, inside)


def shape_explained(model: pd.DataFrame, chains: pd.DataFrame) -> pd.Series:
    """The share of the variance across a date's quotes that each model (columns) matches."""
    errors = model.loc[chains.index].fillna(0.0).sub(chains["implied_vol"], axis=0)
    market = chains["implied_vol"] - chains.groupby("date")["implied_vol"].transform("mean")
    left = errors - errors.groupby(chains["date"]).transform("mean")
    return 1 - (left**2).sum() / (market**2).sum()


def other_losses(scores: Scores) -> dict[str, Scores]:
    """Other ways to score the same fits on the same days."""
    skew = scores.quotes["index"] == "skew"
    choices = {"Scored on relative errors": scores.under("relative")}
    return choices | ({"Scored without SKEW": scores.where(~skew)} if skew.any() else {})
