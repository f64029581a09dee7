"""Forwards and discount factors: as given, else from C - P = D (F - K), else from rates."""

import numpy as np
import pandas as pd

from scorejump.data.quotes.parity import SERIES, Pairs, pairs_by_series
from scorejump.data.reading_options import QUOTE_MEND
from scorejump.data.wording import counted
from scorejump.errors import InputError
from scorejump.pricing.contracts import DAYS_A_YEAR

_FEWEST_FOR_SLOPE, _FEWEST_FOR_BEND = 3, 5
# No market's rate has been so low.
_LOWEST_MARKET_RATE = -0.015
_LOWEST_RATE, _HIGHEST_RATE = -0.03, 0.20


def add_forwards(rows: pd.DataFrame, notes: list[str], warnings: list[str]) -> pd.DataFrame:
    """Fill in `forward`, `discount` and `spot`, keeping every value that is there."""
    years = rows["days"] / DAYS_A_YEAR
    wanted = rows[["forward", "discount", "spot"]].isna()
    if not wanted.any(axis=None):
        return rows
    series = rows.groupby(SERIES).ngroup()
    pairs = pairs_by_series(rows, series)

    by_parity, american = _parity_discounts(rows, series, pairs, warnings)
    discount = rows["discount"].fillna(by_parity)
    rate = rows["rate"].fillna(_usual(-np.log(discount) / years, rows, series))
    no_rate = discount.isna() & rate.isna() & (years > 0)
    discount = discount.fillna(np.exp(-rate.fillna(0) * years))

    factor = discount.groupby(series).first()
    # Early exercise is worth least to the puts of low strikes.
    pairs |= {key: pairs[key].halves()[0] for key in series[american].unique() if key in pairs}
    levels = {key: np.median(pair.forwards(factor[key])) for key, pair in pairs.items()}
    implied = series.map({key: level for key, level in levels.items() if level > 0}).astype(float)
    implied = implied.mask(american & rows["spot"].notna() & rows["dividend_yield"].notna())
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


def _parity_discounts(
    rows: pd.DataFrame, series: pd.Series, pairs: dict[int, Pairs], warnings: list[str]
) -> tuple[pd.Series, pd.Series]:
    """Each row's discount by parity where that is plausible, and whether it looks American."""
    years, needed = rows["days"] / DAYS_A_YEAR, set(series[rows["discount"].isna()])
    slopes, noises, bends = {}, {}, {}
    for key in needed & pairs.keys():
        pair = pairs[key]
        if len(pair.strikes) >= _FEWEST_FOR_SLOPE:
            slopes[key], noises[key] = pair.discount(), pair.noise()
        if len(pair.strikes) >= _FEWEST_FOR_BEND:
            low, high = pair.halves()
            bends[key] = high.discount() - low.discount() - 2 * low.noise()
    discount, noise, bend = (series.map(each).astype(float) for each in (slopes, noises, bends))
    rate = -np.log(discount.where(discount > 0)) / years
    usual, doubt = _usual(rate, rows, series), _usual(noise / years, rows, series)
    # The right to exercise a put early grows with its strike, so C - P bends and falls too fast.
    bent = _usual(bend - 0.001 - 0.01 * years, rows, series) > 0
    steep = _usual((rate + noise / years).where(years > 0.25), rows, series) < _LOWEST_MARKET_RATE
    american = rows["american"].fillna((bent | steep).astype(float)) == 1
    overruled = rows["rate"].notna() & (american | (usual < _LOWEST_MARKET_RATE))
    if american.any():
        labelled = rows["american"][american].notna().all()
        sign = "their label" if labelled else "a departure from put-call parity"
        warnings.append(
            f"The options of {rows['date'][american].iloc[0].date()} look American, by {sign}. "
            "They are treated as European, so rely only on those out of the money. "
            + (
                "The rate given was used in place of parity's."
                if overruled[american].all()
                else f"Early exercise makes parity's rate too low; give {QUOTE_MEND['rate']}."
            )
        )
    # Some countries' rates are higher, which a clean parity may show.
    highest = (usual + 0.05).where((doubt < 0.02) & (usual < 1)).clip(lower=_HIGHEST_RATE)
    highest = highest.fillna(_HIGHEST_RATE)
    unused = ~overruled & ((usual - rows["rate"]).abs() > 0.02)
    unused &= usual.between(_LOWEST_RATE, highest)
    if unused.any():
        warnings.append(
            f"Put-call parity gives a rate of {usual[unused].iloc[0]:.1%}, which was used, and not "
            f"the {rows['rate'][unused].iloc[0]:.1%} given. A column 'discount' overrides parity."
        )
    plausible = discount.between(np.exp(-highest * years), np.exp(-_LOWEST_RATE * years))
    plausible &= ~overruled & ~(american & (rate < 0))
    return discount.where(plausible), american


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
