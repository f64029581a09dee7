"""Forwards and discount factors: as given, else from C - P = D (F - K), else from rates."""

import numpy as np
import pandas as pd

from scorejump.data.reading_options import QUOTE_MEND
from scorejump.data.wording import counted
from scorejump.errors import InputError
from scorejump.numerics.compiled import Array
from scorejump.pricing.contracts import DAYS_A_YEAR

# Morning and evening contracts share an expiry, but not their steps or their forward.
_SERIES = ["date", "expiry", "steps"]
# Deep in the money, quotes are wide or stale.
_MOST_PAIRS, _FEWEST_FOR_SLOPE = 60, 3
_LOWEST_RATE, _HIGHEST_RATE = -0.03, 0.20


def add_forwards(rows: pd.DataFrame, notes: list[str], warnings: list[str]) -> pd.DataFrame:
    """Fill in `forward`, `discount` and `spot`, keeping every value that is there."""
    years = rows["days"] / DAYS_A_YEAR
    wanted = rows[["forward", "discount", "spot"]].isna()
    if not wanted.any(axis=None):
        return rows
    series = rows.groupby(_SERIES).ngroup()
    pairs = _pairs(rows.assign(series=series, years=years))

    slopes = {key: _parity_discount(*pair) for key, pair in pairs.items()}
    discount = rows["discount"].fillna(series.map(slopes).astype(float))
    rate = rows["rate"].fillna(_usual(-np.log(discount) / years, rows, series))
    no_rate = discount.isna() & rate.isna() & (years > 0)
    discount = discount.fillna(np.exp(-rate.fillna(0) * years))

    factor = discount.groupby(series).first()
    levels = {key: np.median(k + gap / factor[key]) for key, (k, gap, _) in pairs.items()}
    implied = series.map({key: level for key, level in levels.items() if level > 0}).astype(float)
    forward = rows["forward"].fillna(implied)
    spot = _spot(rows, forward * discount, notes)

    implied_yield = -np.log(forward * discount / spot) / years
    dividend_yield = rows["dividend_yield"].fillna(_usual(implied_yield, rows, series))
    no_yield = forward.isna() & dividend_yield.isna() & (years > 0)
    carried = spot * np.exp(-dividend_yield.fillna(0) * years) / discount

    for source, used in {
        "put-call parity": wanted["forward"] & implied.notna(),
        "the spot, a rate and a dividend yield": forward.isna(),
    }.items():
        if used.any():
            notes.append(f"{counted(series[used].nunique(), 'forward')} came from {source}.")
    for name, assumed in {"rate": no_rate, "dividend yield": no_yield}.items():
        if assumed.any():
            notes.append(f"With no {name} given, 0 was used for {counted(assumed.sum(), 'quote')}.")
    astray = np.abs(np.log(forward / spot)) > 0.1 + _HIGHEST_RATE * years
    if astray.any():
        first = astray.idxmax()
        warnings.append(
            f"On {rows['date'][first].date()} the spot is {spot[first]:g} but a forward is "
            f"{forward[first]:g}. Check the spot, the strikes' unit and which rows are calls."
        )
    return rows.assign(spot=spot, forward=forward.fillna(carried), discount=discount)


def _pairs(rows: pd.DataFrame) -> dict[int, tuple[Array, Array, float]]:
    """For each series, the strikes nearest the money with both prices, C - P there, and T."""
    live = rows[(rows["price"] > 0) & (rows["bid"] != 0)]
    prices = live.groupby(["series", "strike", "kind"])["price"].first().unstack()
    prices = prices.reindex(columns=["call", "put"]).dropna()
    gaps = (prices["call"] - prices["put"]).rename("gap").reset_index()
    nearest = gaps.sort_values("gap", key=np.abs, kind="stable").groupby("series").head(_MOST_PAIRS)
    strikes, values = nearest["strike"].to_numpy(), nearest["gap"].to_numpy()
    years = rows.groupby("series")["years"].first()
    return {
        key: (strikes[at], values[at], years[key])
        for key, at in nearest.groupby("series").indices.items()
    }


def _parity_discount(strikes: Array, gaps: Array, years: float) -> float:
    """Minus the median slope between strikes, which stale quotes do not move. NaN if far off."""
    if len(strikes) < _FEWEST_FOR_SLOPE:
        return np.nan
    rise, run = np.subtract.outer(gaps, gaps), np.subtract.outer(strikes, strikes)
    discount = -np.median(rise[run > 0] / run[run > 0])
    plausible = np.exp(-_HIGHEST_RATE * years) <= discount <= np.exp(-_LOWEST_RATE * years)
    return discount if plausible else np.nan


def _usual(rates: pd.Series, rows: pd.DataFrame, series: pd.Series) -> pd.Series:
    """The median over each date's series, leaving out those too short to show an annual rate."""
    telling = rates.where((rows["days"] >= 14) & ~series.duplicated())
    return telling.groupby(rows["date"]).transform("median")


def _spot(rows: pd.DataFrame, present_value: pd.Series, notes: list[str]) -> pd.Series:
    spot = rows["spot"].fillna(rows.groupby("date")["spot"].transform("first"))
    if spot.notna().all():
        return spot
    by_expiry = rows.assign(value=present_value).sort_values("expiry", kind="stable")
    spot = spot.fillna(by_expiry.groupby("date")["value"].transform("first"))
    if spot.isna().any():
        raise InputError(
            f"there is no spot for {rows['date'][spot.isna()].iloc[0].date()}, and no call and put "
            f"at one strike to imply it. Add a column 'spot', or give {QUOTE_MEND['spot']}."
        )
    notes.append("Where no spot was given, it is the nearest expiry's discounted forward.")
    return spot
