"""How t-GARCH and t-GAS respond to one return, and what their updates do on real ones."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from scorejump.distributions.student import log_densities
from scorejump.models.base import Model
from scorejump.models.garch.standard import TGARCH
from scorejump.models.score_driven.gas import TGAS
from scorejump.numerics.compiled import Array

TURBULENCE_WINDOW = 61
TURBULENT_SHARE = 0.25


def scaled_scores(
    model: TGAS | TGARCH, tails: Sequence[float], h: float, sizes: Array
) -> pd.DataFrame:
    """The step that each return (rows) asks of the variance `h`, at each degrees of freedom."""
    states, steps = np.full((1, len(sizes)), h), {}
    for nu in tails:
        pure_step = {"mu": 0.0, "omega": 0.0, "alpha": 1.0, "beta": 0.0, "nu": nu, "h1": h}
        params = np.array([[pure_step[name]] for name in model.names])
        steps[nu] = model.rule.step(params, states, sizes)[0] - h
    return pd.DataFrame(steps, sizes)


def opposite_steps(tails: Sequence[float], h: float, sizes: Array) -> pd.DataFrame:
    """Whether the scores of t-GAS and t-GARCH differ in sign, laid out as `scaled_scores`."""
    return scaled_scores(TGAS(), tails, h, sizes) * scaled_scores(TGARCH(), tails, h, sizes) < 0


def turbulent(returns: pd.Series) -> pd.Series:
    """The days around which the median absolute return is highest. No model has a say in it."""
    size = returns.abs().rolling(TURBULENCE_WINDOW, center=True, min_periods=1).median()
    return size > size.quantile(1 - TURBULENT_SHARE)


def daily_updates(model: Model, returns: pd.Series) -> pd.DataFrame:
    """A zero-mean fit's variance and log density, and whether each update lowers that density."""
    fit = model.fit(returns, fixed={"mu": 0.0})
    today, excess = fit.laws, fit.sample.excess
    tomorrow = today._replace(h=np.append(today.h[1:], fit.next_law.h))
    before, after = log_densities(today, excess), log_densities(tomorrow, excess)
    columns = {"variance": today.h, "log_density": before, "lowers": after < before}
    return pd.DataFrame(columns, fit.sample.index)


def compare_updates(returns: pd.Series) -> pd.DataFrame:
    """`daily_updates` of both models, with columns by quantity and model."""
    tables = {model.label: daily_updates(model, returns) for model in (TGARCH(), TGAS())}
    return pd.concat(tables, axis=1).swaplevel(axis=1)


def by_period(updates: pd.DataFrame, turbulent: pd.Series) -> pd.DataFrame:
    """Means of `compare_updates` on turbulent, calm and all days (rows)."""
    volatility, log_density = np.sqrt(updates["variance"]), updates["log_density"]
    daily = updates["lowers"].assign(
        volatility_gap=(volatility["t-GAS"] - volatility["t-GARCH"]).abs(),
        gain=log_density["t-GAS"] - log_density["t-GARCH"],
    )
    periods = {"turbulent": daily[turbulent], "calm": daily[~turbulent], "all": daily}
    return pd.DataFrame({name: days.mean() for name, days in periods.items()}).T


def responses_by_tails(h: float = 4.0) -> pd.DataFrame:
    """The `width` of the region of opposite steps, and t-GAS's `step` at five standard deviations.

    Rows are degrees of freedom, and the width is a count of points on a grid of returns.
    """
    tails, volatility = [3, 5, 9, 30], np.sqrt(h)
    width = opposite_steps(tails, h, np.linspace(0, 2 * volatility, 999)).sum()
    step = scaled_scores(TGAS(), tails, h, np.array([5 * volatility])).iloc[0]
    return pd.DataFrame({"width": width, "step": step})
