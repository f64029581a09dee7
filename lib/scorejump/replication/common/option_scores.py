"""Several models' volatilities for the same quotes, and the gaps that rank them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from scorejump.replication.common.option_fit import OptionFit
from scorejump.replication.common.option_gaps import (
    UNIT,
    Loss,
    Priced,
    numerical_noise,
    pricing_gap,
    root_mean_gap,
    squared_errors,
    with_search_doubts,
)
from scorejump.report.gaps import Gap, mean_gap

RELATIVE = "Scored on relative errors, which the fits minimise"


@dataclass(frozen=True, eq=False)
class Scores:
    """`volatilities` has a column for each model, and `fits` the joint fits of each panel."""

    quotes: pd.DataFrame
    volatilities: pd.DataFrame
    fits: Sequence[Mapping[str, OptionFit]]
    loss: Loss = "ivrmse"

    def where(self, kept: pd.Series) -> Self:
        """The same fits, scored on some of the quotes."""
        return replace(self, quotes=self.quotes[kept.loc[self.quotes.index]])

    def under(self, loss: Loss) -> Self:
        return replace(self, loss=loss)

    def errors(self) -> pd.Series:
        """Each model's IVRMSE."""
        return self.volatilities.apply(lambda each: squared_errors(each, self.quotes).mean() ** 0.5)

    def priced(self, label: str) -> Priced:
        """A model, with those of its fits that price any of the quotes."""
        every = (panel[label] for panel in self.fits if label in panel)
        used = [fit for fit in every if fit.volatilities.index.isin(self.quotes.index).any()]
        return Priced(label, self.volatilities[label], used)

    def gap(self, favoured: str, rival: str) -> Gap:
        return pricing_gap(self.priced(favoured), self.priced(rival), self.quotes, self.loss)

    def leads(self, favoured: str, rivals: Iterable[str]) -> dict[str, Gap]:
        return {f"against {each}": self.gap(favoured, each) for each in rivals if each != favoured}

    def pairs(self, pairs: Iterable[tuple[str, str]]) -> dict[str, Gap]:
        """The lead of the first model of each pair."""
        return {f"{one} against {other}": self.gap(one, other) for one, other in pairs}

    def ease(self, label: str, easy: pd.Series, hard: pd.Series) -> Gap:
        """How much lower one model's IVRMSE is on the `easy` quotes than on the `hard` ones."""
        side = self.priced(label)
        squares = squared_errors(side.volatilities, self.quotes)
        gap = root_mean_gap(squares[easy], squares[hard], self.quotes["date"], UNIT)
        return with_search_doubts(gap.with_noise(numerical_noise(side, self.quotes)), side, side)

    def dependence(self, label: str) -> float:
        """By what factor a standard error is too small if it takes the errors as independent.

        It is that of the mean relative error, whose interval over dates we can measure.
        """
        errors = self.volatilities[label].loc[self.quotes.index] / self.quotes["implied_vol"]
        errors = errors.fillna(0.0) - errors.fillna(0.0).mean()
        daily = errors.groupby(self.quotes["date"]).sum()
        over_dates = mean_gap(daily).times(len(daily) / len(errors))
        return max(_reach(over_dates) / _reach(mean_gap(errors, independent=True)), 1.0)

    def likelihood_gap(
        self, favoured: str, rival: str, log_densities: pd.DataFrame, *, bic: bool = False
    ) -> Gap:
        """A lead in the joint likelihood (41), when these are the quotes of one fit in sample.

        `log_densities` are those of the returns, at each model's joint estimate. The interval adds
        the uncertainty of the returns' part to that of the options', as if they were independent.
        """
        sides = self.priced(favoured), self.priced(rival)
        ours, theirs = (side.fits[0].facts for side in sides)
        half = ours["n_obs"] / 2
        sigmas = [squared_errors(each.volatilities, self.quotes, True) for each in sides]
        # Each side's errors over their own size, since the likelihood has the log of that size.
        shares = [each / each.mean() for each in sigmas]
        options = root_mean_gap(shares[0], shares[1], self.quotes["date"], "")
        for side, squares in zip(sides, sigmas, strict=True):
            noise = numerical_noise(side, self.quotes, relative=True)
            options = options.with_noise(noise / squares.mean() ** 0.5)
        returns = mean_gap(log_densities[favoured] - log_densities[rival])
        reach = half * np.hypot(_reach(options), _reach(returns))
        lead = float(ours["loglikelihood"] - theirs["loglikelihood"])
        gap = Gap(lead, lead - reach, lead + reach, "log points", degrees=options.degrees)
        if bic:
            penalty = np.log(ours["n_obs"]) * (theirs["n_params"] - ours["n_params"])
            gap = replace(gap.times(2).plus(penalty), unit="BIC points")
        return with_search_doubts(gap, *sides)


def _reach(gap: Gap) -> float:
    return (gap.high - gap.low) / 2
