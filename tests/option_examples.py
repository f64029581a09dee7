"""Made-up joint fits, for the claims that rank them."""

from dataclasses import replace

import numpy as np
import pandas as pd

from scorejump.replication.common.option_fit import OptionFit
from scorejump.replication.common.option_scores import Scores


def joint_fit(
    starts=12, gap=0.0, rejected=False, loglikelihood=0.0, lambda_y=2.0, mu=-1.0, simulation_gap=0.0
):
    """A settled fit by default. Its standard errors are one."""
    facts = {"starts": starts, "slack": gap, "rejected": rejected, "loglikelihood": loglikelihood}
    facts |= {"simulation_gap": simulation_gap, "n_params": 10, "n_obs": 4000}
    params = pd.Series({"lambda_y": lambda_y, "mu": mu})
    return OptionFit(params, params**0, (), pd.Series(facts), pd.DataFrame(), [])


def made_up_quotes(dates=120, first="2020-01-01", **groups):
    """Weekly quotes, one for each combination of the `groups`. The last third are held out."""
    days = pd.date_range(first, periods=dates, freq="7D")
    index = pd.MultiIndex.from_product([days, *groups.values()], names=["date", *groups])
    quotes = index.to_frame(index=False)
    levels = pd.Series(np.random.default_rng(0).uniform(0.15, 0.25, dates), days)
    return quotes.assign(
        implied_vol=quotes["date"].map(levels),
        held_out=quotes["date"] >= days[2 * dates // 3],
        year=quotes["date"].dt.year,
        strike=1.0,
        spot=1.0,
    )


def made_up_scores(quotes, errors, **unusual):
    """Models with about these `errors` in points, each one number or one for each quote.

    A model's likelihood falls with its error. `unusual` has arguments of `joint_fit` by model.
    """
    random, (day, days) = np.random.default_rng(1), quotes["date"].factorize()
    volatilities, fits = {}, {}
    for label, error in errors.items():
        misses = error * random.normal(1, 0.2, len(days))[day] / 100
        volatilities[label] = quotes["implied_vol"] + misses
        fit = joint_fit(loglikelihood=-2000 * np.log(np.mean(error)), **unusual.get(label, {}))
        fits[label] = replace(fit, volatilities=volatilities[label].to_frame("joint"))
    fits.pop("Black-Scholes", None)
    return Scores(quotes, pd.DataFrame(volatilities), [fits])


def equal_densities(scores):
    return pd.DataFrame(0.0, range(500), scores.volatilities.columns)


def outcomes(claims):
    """A letter a claim: holds, fails or undecided."""
    return "".join(each.outcome[0] for each in claims)


def verdicts(claims):
    """A letter a claim: reproduced, close, differs or not comparable."""
    return "".join(each.verdict[0] for each in claims)
