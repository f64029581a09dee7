"""The realized models' errors on options, as gaps, and under the choices that the paper leaves."""

from collections.abc import Collection
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd

from scorejump.execution import run_blocks
from scorejump.replication.alitab.experiments import premia_fit
from scorejump.replication.alitab.experiments.premia_fit import ARJ, PremiaFit
from scorejump.replication.common.option_gaps import UNIT, ivrmse_gap, squared_errors
from scorejump.report.gaps import Gap, mean_gap, smooth_gap

NEAR = "Strikes of 0.9 to 1.1 times the spot, re-scored"
EARLIER_STATE = "Priced from the close before, at the same premia"
LATER_DAYS = "Estimated on the later half of the days, and recalibrated"
LOOSER_TEST = "Jumps tested at 1%, estimated anew and recalibrated"
LOOSER_LEVEL = 0.01
# `calibrate_premia` counts minima within this share of each other as one.
_SEARCH_NOISE = 0.005
_MANY_EXPIRIES = 100


class Errors(NamedTuple):
    """Each model's (columns) volatilities for the `quotes`, or for more than these."""

    volatilities: pd.DataFrame
    quotes: pd.DataFrame
    jump_factor: float  # LHARG-ARJ's
    unconverged: Collection[str] = ()

    @classmethod
    def of(cls, priced: dict[str, PremiaFit], quotes: pd.DataFrame) -> Self:
        unconverged = [label for label, each in priced.items() if not each.premia.converged]
        return cls(premia_fit.volatilities(priced), quotes, priced[ARJ].jump_factor, unconverged)

    def among(self, **cells: Collection[str]) -> Self:
        """In these ranges of `moneyness` or `maturity`."""
        inside = self.quotes[list(cells)].isin(cells).all(axis=1)
        return self._replace(quotes=self.quotes[inside])

    def error(self, label: str) -> float:
        return float(squared_errors(self.volatilities[label], self.quotes).mean() ** 0.5)

    def gap(self, favoured: str, rival: str) -> Gap:
        """With the noise of both searches. One that stopped short can win but not lose."""
        gap = ivrmse_gap(self.volatilities[favoured], self.volatilities[rival], self.quotes)
        ours, theirs = (
            f"the premia of {label} did not converge" * (label in self.unconverged)
            for label in (favoured, rival)
        )
        noise = _SEARCH_NOISE * np.hypot(self.error(favoured), self.error(rival))
        return gap.with_noise(noise).with_doubts(favoured=ours, rival=theirs)

    def excess(self, label: str) -> Gap:
        """The model's volatility less the market's, on the average date."""
        above = self._model(label) - self.quotes["implied_vol"]
        return mean_gap(100 * above.groupby(self.quotes["date"]).mean(), UNIT)

    def shape_explained(self, label: str) -> Gap:
        """The share of the market's variation about each date's mean volatility that is matched."""
        market, dates = self.quotes["implied_vol"], self.quotes["date"]
        both = pd.DataFrame({"missed": market - self._model(label), "all": market})
        squares = (both - both.groupby(dates).transform("mean")) ** 2
        return smooth_gap(lambda m: 1 - m["missed"] / m["all"], squares.groupby(dates).sum())

    def _model(self, label: str) -> pd.Series:
        return self.volatilities[label].loc[self.quotes.index].fillna(0.0)


def under_other_choices(
    priced: dict[str, PremiaFit],
    table: pd.DataFrame,
    quotes: pd.DataFrame,
    looser: pd.DataFrame,
) -> dict[str, Errors]:
    """`looser` is the `table` again, with its jumps tested at `LOOSER_LEVEL`."""
    ours = Errors.of(priced, quotes)
    tasks = [(each.fit.model, each.fit.params, each.premia.params) for each in priced.values()]
    earlier = run_blocks(_from_day_before, [(*each, table, quotes) for each in tasks], "Prices")
    # BPJVM's measures owe nothing to the jump test.
    retested = priced | recalibrated(looser, quotes, ["LHARG", ARJ])
    return {
        NEAR: ours._replace(quotes=premia_fit.near_the_money(quotes)),
        EARLIER_STATE: ours._replace(volatilities=pd.concat(earlier, axis=1, keys=priced)),
        LATER_DAYS: Errors.of(recalibrated(later_half(table, quotes), quotes, priced), quotes),
        LOOSER_TEST: Errors.of(retested, quotes),
    }


def later_half(table: pd.DataFrame, quotes: pd.DataFrame) -> pd.DataFrame:
    """The measures from halfway to the first quote."""
    return table.iloc[len(table.loc[: quotes["date"].min()]) // 2 :]


def recalibrated(
    table: pd.DataFrame, quotes: pd.DataFrame, labels: Collection[str]
) -> dict[str, PremiaFit]:
    """To save time, a large panel gives only every fifth expiry to the search. All are priced."""
    expiries = quotes.groupby(["date", "expiry"]).ngroup()
    left_out = (expiries % 5 > 0) & (expiries.max() >= _MANY_EXPIRIES)
    return premia_fit.fit_premia(table, quotes.assign(held_out=left_out), list(labels))


def _from_day_before(
    model: Any, params: pd.Series, premia: pd.Series, table: pd.DataFrame, quotes: pd.DataFrame
) -> pd.Series:
    late = table.iloc[:-1].set_axis(table.index[1:])
    return model.fix(late, params).price(quotes, premia=premia)["implied_vol"]
