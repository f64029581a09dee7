"""What a panel's implied volatilities look like, before any model."""

import numpy as np
import pandas as pd

from scorejump.pricing.black import implied_total_volatility
from scorejump.pricing.contracts import DAYS_A_YEAR
from scorejump.replication.common.option_fit import group
from scorejump.replication.common.option_gaps import UNIT, pooled_gap
from scorejump.report.gaps import Gap

# Upper limits. Depth is how far the spot has passed the strike, as a share of the spot.
_DEPTHS = {"DOTM": -0.1, "OTM": -0.03, "ATM": 0.03, "ITM": 0.1, "DITM": np.inf}
_MATURITIES = {
    "under 10": 9,
    "10 to 30": 30,
    "31 to 60": 60,
    "61 to 90": 90,
    "91 to 180": 180,
    "over 180": np.inf,
}


def at_spot(quotes: pd.DataFrame, interest: bool = False) -> pd.DataFrame:
    """The same prices with no dividend: each forward is the spot, with or without interest."""
    discount = quotes["discount"] if interest else 1.0
    forward, calls = quotes["spot"] / discount, quotes["kind"] == "call"
    total = implied_total_volatility(quotes["price"] / discount, forward, quotes["strike"], calls)
    years = quotes["days"].where(quotes["days"] > 0) / DAYS_A_YEAR
    return quotes.assign(forward=forward, discount=discount, implied_vol=total / years**0.5)


def with_groups(quotes: pd.DataFrame) -> pd.DataFrame:
    """Add the `depth` and the `maturity` by which Table 3 of Shi et al. sorts the quotes."""
    side = np.where(quotes["kind"] == "call", 1, -1)
    depth = group(side * (1 - quotes["strike"] / quotes["spot"]), _DEPTHS)
    return quotes.assign(depth=depth, maturity=group(quotes["days"], _MATURITIES))


def volatility_gap(higher: pd.DataFrame, lower: pd.DataFrame) -> Gap:
    """How far the mean implied volatility of some quotes exceeds that of others."""
    dates = pd.concat([higher["date"], lower["date"]])
    return pooled_gap(100 * lower["implied_vol"], 100 * higher["implied_vol"], dates, UNIT)


def mean_volatilities(quotes: pd.DataFrame) -> pd.DataFrame:
    """Table 3 of Shi et al.: mean volatility in percent, by depth or maturity, and by kind."""
    quotes = with_groups(quotes)
    by_depth, by_maturity = (
        pd.crosstab(quotes[name], quotes["kind"], 100 * quotes["implied_vol"], aggfunc="mean")
        for name in ("depth", "maturity")
    )
    table = pd.concat([by_depth.iloc[::-1], by_maturity]).rename(index=str)
    return table.reindex(columns=["call", "put"])


def at_the_money(quotes: pd.DataFrame) -> pd.DataFrame:
    """By date and kind: the volatility at the strike nearest the forward, about a month out."""
    live = quotes[quotes["implied_vol"].notna() & (quotes["steps"] >= 5)]
    ranked = live.assign(
        wait=(live["days"] - 30).abs(), distance=(live["strike"] - live["forward"]).abs()
    ).sort_values(["wait", "distance"], kind="stable")
    nearest = ranked.groupby(["date", "kind"])["implied_vol"].first().unstack()
    return nearest.reindex(columns=["call", "put"])
