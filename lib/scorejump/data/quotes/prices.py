"""Each quote's price, checked against its bid and ask, and its unit against put-call parity."""

import numpy as np
import pandas as pd

from scorejump.data.quotes.parity import SERIES, Pairs, pairs_by_series
from scorejump.data.reading_options import QUOTE_MEND
from scorejump.data.wording import counted
from scorejump.errors import InputError

_PRICES = ["price", "bid", "ask"]
_TELLING_SERIES, _ONE_FORWARD = 50, 0.4


def described(row: pd.Series) -> str:
    return f"the {row['strike']:g} {row['kind']} of {row['expiry'].date()} on {row['date'].date()}"


def priced(rows: pd.DataFrame, warnings: list[str], *, chosen: bool) -> pd.DataFrame:
    """Fill in `price`. One that the user has `chosen` is kept, whatever its bid and ask."""
    # Vendors write an ask of zero where there is no market.
    two_sided = (rows["ask"] > 0) & (rows["bid"] <= rows["ask"])
    mid = ((rows["bid"] + rows["ask"]) / 2).where(two_sided)
    # A settlement price or a last trade may lie a little outside.
    astray = (rows["price"] - mid).abs() > 1.5 * (rows["ask"] - rows["bid"]) + 0.05 * mid
    if astray.any():
        warnings.append(
            f"The price is far outside the bid and ask in {counted(astray.sum(), 'quote')}, first "
            f"{described(rows[astray].iloc[0])}. "
            + ("It was kept, as chosen." if chosen else "The middle of bid and ask was used.")
        )
    if 2 * astray.sum() > two_sided.sum():
        astray[:] = True
    price = rows["price"].mask(astray & (not chosen)).fillna(mid)

    closed = price.notna().groupby(rows["date"]).transform("mean") < 0.2
    traded = closed & price.isna() & (rows["close"] > 0)
    if traded.any():
        warnings.append(
            "Nearly every bid and ask is zero, as in a table saved out of hours. Last trades, "
            f"which may be days old, were used for {counted(traded.sum(), 'quote')}."
        )
    markets = {name: rows[name].mask(traded) for name in ("bid", "ask")}
    return rows.assign(price=price.mask(traded, rows["close"]), **markets)


def in_the_strikes_unit(rows: pd.DataFrame, warnings: list[str]) -> pd.DataFrame:
    """C - P falls by about one for each unit of strike, if prices and strikes have one unit."""
    series = rows.groupby(SERIES).ngroup()
    first = series < _TELLING_SERIES
    pairs = pairs_by_series(rows[first], series[first]).values()
    lines = [(pair, slope) for pair in pairs if np.isfinite(slope := pair.discount())]
    slope = np.median([slope for _, slope in lines]) if lines else 1
    spot = rows["spot"].fillna(rows["forward"])
    if not lines and rows["in_coins"].all() and rows["price"].max() < 1 and spot.min() > 100:
        return _from_coins(rows, spot, "as their symbols' exchange quotes them", warnings)
    if lines and np.median([_scatter(pair, own) for pair, own in lines]) > _ONE_FORWARD:
        raise InputError(
            "the calls and puts of one expiry imply very different forwards, as when several "
            f"underlyings are mixed. Choose one with {QUOTE_MEND['ticker']}."
        )
    if 0.3 < slope < 3:
        return rows
    if slope < 0 and -slope > 0.3:
        raise InputError("the calls' prices rise with the strike. Are calls and puts swapped?")
    rows, unit = rows.copy(), 10.0 ** np.round(np.log10(max(slope, 1e-12)))
    # In units of the underlying, C - P = 1 - K / F.
    at_zero = np.median([np.median(pair.gaps + own * pair.strikes) for pair, own in lines])
    if slope < 1 and 0.8 < at_zero < 1.1:
        return _from_coins(rows, spot, "as put-call parity requires", warnings)
    if not 0.7 < slope / unit < 1.1:
        raise InputError(
            f"a call less a put falls by {slope:.3g} for each unit of strike, and not by about 1. "
            "Give prices for one unit, in the strikes' currency. If there are several "
            f"underlyings, choose one with {QUOTE_MEND['ticker']}."
        )
    if slope < 1 and not 0.3 < (rows["strike"] / spot).median() < 3:
        rows["strike"] *= unit
        mend = f"The strikes were in another unit, and were divided by {1 / unit:,g}"
    else:
        rows[_PRICES] /= unit
        mend = f"The prices were in another unit than the strikes, and were divided by {unit:,g}"
    warnings.append(f"{mend}, as put-call parity requires.")
    return rows


def _scatter(pair: Pairs, slope: float) -> float:
    """How far the strikes' forwards lie apart, as a share of the strikes' own spread."""
    if len(pair.strikes) < 4 or not slope:
        return 0.0
    return float(np.subtract(*np.quantile(pair.forwards(slope), [0.8, 0.2])) / np.ptp(pair.strikes))


def _from_coins(rows: pd.DataFrame, spot: pd.Series, why: str, warnings: list[str]) -> pd.DataFrame:
    if spot.isna().any():
        raise InputError(
            "the prices are in units of the underlying, whose price is missing. Add a column "
            f"'spot', or give {QUOTE_MEND['spot']}."
        )
    warnings.append(f"The prices were in units of the underlying, {why}, and were converted.")
    return rows.assign(**rows[_PRICES].mul(spot, axis=0))


def doubts(rows: pd.DataFrame) -> list[str]:
    """Signs in the finished quotes that they are not what they were taken for."""
    found = []
    live = rows[(rows["price"] > 0) & (rows["days"] > 0)]
    distance = np.abs(np.log(live["strike"] / live["forward"]))
    nearest = distance == distance.groupby([live["date"], live["expiry"]]).transform("min")
    if len(live) > 2 and live["implied_vol"][nearest].between(0.01, 4).mean() < 0.5:
        found.append(
            "Most quotes at the money have no implied volatility between 1% and 400%. The prices "
            "may be in another unit than the strikes, or the spot or the column of prices is wrong."
        )
    spots = rows.groupby("date")["spot"].agg(["min", "max"])
    for day, (low, high) in spots[spots["max"] > 1.15 * spots["min"]].head(1).iterrows():
        found.append(
            f"On {day.date()} the spot runs from {low:g} to {high:g}, so there may be several "
            f"underlyings. Choose one with {QUOTE_MEND['ticker']}."
        )
    return found
