"""The parts of the Monte Carlo study that both its exhibits and its claims read."""

from typing import Any

import numpy as np
import pandas as pd

from scorejump.replication.blasques.experiments.optimality import (
    EXTREME,
    FINITE,
    LIMIT,
    PAIR,
    Study,
)
from scorejump.replication.blasques.experiments.stochastic_volatility import Process

LABELS = [model.label for model in PAIR]
GARCH_MODELS = ["GARCH", "t-GARCH"]
BREAK_TAILS = [3, 5]
# Four days in five have a true variance in this range, whatever the tails.
MIDDLE = tuple(np.exp(Process(3).spread * EXTREME * np.array([-1, 1])))


def pseudo_true_fits(study: Study) -> pd.DataFrame:
    """The rows of `study.fits` that come from the long path, by model and tails."""
    return pd.DataFrame(study.fits.xs((LIMIT, 0), level=("kind", "sample")))


def alphas(study: Study) -> tuple[pd.DataFrame, pd.DataFrame]:
    """At five degrees of freedom: each sample's two alphas, and each model's pseudo-true fit."""
    limit = pd.DataFrame(pseudo_true_fits(study).xs(5, level="tails"))
    return study.by_model("alpha")[LABELS].loc[FINITE].loc[5], limit


def rescaled_alpha(limit: pd.DataFrame) -> float:
    """t-GAS's alpha if its score is scaled by the inverse information itself."""
    return limit["alpha"]["t-GAS"] / (1 + 3 / limit["nu"]["t-GAS"])


def median_leads(leads: pd.DataFrame) -> pd.DataFrame:
    """The median of `Study.leads` over the short samples, by tails."""
    return leads.loc[FINITE].groupby("tails").median()


def win_shares(leads: pd.DataFrame) -> pd.DataFrame:
    """The share of short samples in which the lead is positive, by tails."""
    return (leads.loc[FINITE] > 0).groupby("tails").mean()


def zero_alpha_share(study: Study) -> float:
    """The share of short samples that `Study.heeding_news` leaves out."""
    return 1 - len(study.heeding_news().each_given.loc[FINITE]) / len(study.each_given.loc[FINITE])


def lower_whisker(leads: pd.DataFrame) -> float:
    """Where the box plot of the lead over GARCH ends, at three degrees of freedom."""
    return leads.loc[FINITE].loc[3, "GARCH"].quantile(0.025)


def shown_breaks(study: Study) -> pd.DataFrame:
    """The rows of `study.breaks` that the paper's Figure 4 shows."""
    return study.breaks.loc[LABELS, :, BREAK_TAILS]


def largest_miss(breaks: pd.DataFrame) -> float:
    """The widest gap between a rate of breaks over all days and its level."""
    return breaks["all"].abs().to_numpy().max()


def median_nearness(study: Study, levels: Any) -> pd.Series:
    """At high variance, how much nearer t-GAS's rate of breaks is to the `levels` than t-GARCH's.

    It is the median over samples, by kind and tails, since a few wild filters dominate the mean.
    """
    miss = study.each_breaks["high"].loc[:, levels].abs().mean(axis=1)
    return (miss.loc["t-GARCH"] - miss.loc["t-GAS"]).groupby(["kind", "tails"]).median()


def extreme_variances(given: pd.DataFrame) -> dict[str, pd.Index]:
    """The columns of `Study.given_variance` on each side of the middle range."""
    variances = given.columns
    return {"high": variances[variances > MIDDLE[1]], "low": variances[variances < MIDDLE[0]]}


def by_state(given: pd.DataFrame) -> pd.DataFrame:
    """The mean of `Study.given_variance` at `high` and `low` variances, and at the `median`."""
    sides = {side: given[each].mean(axis=1) for side, each in extreme_variances(given).items()}
    return pd.DataFrame(sides | {"median": given[1.0]})


def step_directions(study: Study) -> pd.DataFrame:
    """The pseudo-true fits of t-GARCH and t-GAS, which hold their `directions`."""
    return pseudo_true_fits(study).loc[LABELS].select_dtypes("number")
