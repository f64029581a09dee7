"""Simulated quotes that let a chapter run when its data set has not been fetched."""

import numpy as np
import pandas as pd

from scorejump.data.daily.reader import read_values
from scorejump.data.daily.sources import open_returns
from scorejump.data.datasets.store import BUNDLED_SP500
from scorejump.pricing.black import black_price
from scorejump.pricing.contracts import DAYS_A_YEAR, TRADING_DAYS

_RATE, _DIVIDEND_YIELD = 0.024, 0.019
_FRIDAYS_AHEAD = (2, 3, 4, 6, 8, 12, 16, 21, 30, 38, 50)
_LONG_RUN_VOLATILITY, _REVERSION = 0.15, 4.0
_TICK = 0.05


def spx_stand_in(seed: int) -> pd.DataFrame:
    dates = pd.date_range("2019-05-01", periods=12, freq="7D")
    return simulate_quotes(read_values(BUNDLED_SP500), dates, range(2200, 3601, 25), seed)


def chains_stand_in(seed: int) -> pd.DataFrame:
    closes = read_values(BUNDLED_SP500)
    dates = pd.date_range("2020-03-18", periods=10, freq="98D").intersection(closes.index)
    return simulate_quotes(closes, dates, range(1800, 5601, 50), seed)


def sse50_stand_in(seed: int) -> pd.DataFrame:
    """One Wednesday in four of 2023, on the ETF's returns or their own stand-in."""
    returns = open_returns("sse50", stand_in=True, seed=seed).returns
    dates = pd.date_range("2023-01-04", periods=13, freq="28D").intersection(returns.index)
    closes = np.exp(returns.cumsum())
    return simulate_quotes(3000 * closes / closes[dates[0]], dates, range(1200, 6001, 200), seed)


def simulate_quotes(
    closes: pd.Series, dates: pd.DatetimeIndex, strikes: range, seed: int
) -> pd.DataFrame:
    """A skewed smile around the closes, whose level follows recent returns."""
    generator = np.random.default_rng(seed)
    recent = np.sqrt(TRADING_DAYS * (np.log(closes).diff() ** 2).ewm(span=20).mean())
    grid = pd.MultiIndex.from_product(
        [dates, _FRIDAYS_AHEAD, strikes], names=["date", "weeks", "strike"]
    ).to_frame(index=False)
    days = 7 * grid.pop("weeks").to_numpy() + 2
    years, strike = days / DAYS_A_YEAR, grid["strike"].to_numpy()
    spot = closes[grid["date"]].to_numpy()
    forward = spot * np.exp((_RATE - _DIVIDEND_YIELD) * years)

    gap = 0.05 + 0.7 * recent[grid["date"]].to_numpy() - _LONG_RUN_VOLATILITY
    level = _LONG_RUN_VOLATILITY + gap * np.exp(-_REVERSION * years)
    distance = np.log(strike / forward) / (level * np.sqrt(years))
    # Gatheral and Jacquier's surface SVI, with correlation -0.75.
    slope = 0.7 * distance
    smile = np.sqrt((1 - 0.75 * slope + np.sqrt((slope - 0.75) ** 2 + 1 - 0.75**2)) / 2)
    deviation = level * smile * np.sqrt(years) * generator.lognormal(0, 0.01, len(grid))

    grid = grid.assign(expiry=grid["date"] + pd.to_timedelta(days, "D"), spot=spot)
    sides = []
    for kind in ("call", "put"):
        price = np.exp(-_RATE * years) * black_price(forward, strike, deviation, kind == "call")
        half_spread = _TICK + 0.005 * price
        interest = 500 * np.exp(-np.abs(distance) / 2) * generator.lognormal(0, 1, len(grid))
        sides.append(
            grid.assign(
                kind=kind,
                bid=np.maximum(price - half_spread, 0).round(2),
                ask=(price + half_spread).round(2),
                volume=generator.poisson(interest),
                open_interest=generator.poisson(10 * interest),
            )
        )
    return pd.concat(sides, ignore_index=True)
