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

_LEAST_CUT = 100  # days, so that what remains can still be fitted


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


def turbulent(
    returns: pd.Series, window: int = TURBULENCE_WINDOW, share: float = TURBULENT_SHARE
) -> pd.Series:
    """The days around which the median absolute return is highest. No model has a say in it."""
    size = returns.abs().rolling(window, center=True, min_periods=1).median()
    return size > size.quantile(1 - share)


def daily_updates(model: Model, returns: pd.Series, zero_mean: bool = True) -> pd.DataFrame:
    """A fit's variance and log density, and whether each update lowers that density."""
    fit = model.fit(returns, fixed={"mu": 0.0} if zero_mean else {})
    today, excess = fit.laws, fit.sample.excess
    tomorrow = today._replace(h=np.append(today.h[1:], fit.next_law.h))
    before, after = log_densities(today, excess), log_densities(tomorrow, excess)
    columns = {"variance": today.h, "log_density": before, "lowers": after < before}
    return pd.DataFrame(columns, fit.sample.index).assign(converged=fit.converged)


def compare_updates(returns: pd.Series, zero_mean: bool = True) -> pd.DataFrame:
    """`daily_updates` of both models, with columns by quantity and model."""
    tables = {m.label: daily_updates(m, returns, zero_mean) for m in (TGARCH(), TGAS())}
    return pd.concat(tables, axis=1).swaplevel(axis=1)


def refitted(returns: pd.Series) -> dict[str, pd.DataFrame]:
    """`compare_updates` under the choices that the paper leaves open, by their description."""
    tables = {"Refitted with an estimated mean": compare_updates(returns, zero_mean=False)}
    if (cut := len(returns) // 4) >= _LEAST_CUT:
        tables["Refitted without the first quarter of the days"] = compare_updates(returns[cut:])
        tables["Refitted without the last quarter of the days"] = compare_updates(returns[:-cut])
    return tables


def differences(updates: pd.DataFrame) -> pd.DataFrame:
    """Each day's gap between the two volatilities, and t-GAS's gain in log density."""
    volatility, log_density = np.sqrt(updates["variance"]), updates["log_density"]
    gap = (volatility["t-GAS"] - volatility["t-GARCH"]).abs()
    gain = log_density["t-GAS"] - log_density["t-GARCH"]
    return pd.DataFrame({"volatility_gap": gap, "gain": gain})


def by_period(updates: pd.DataFrame, turbulent: pd.Series) -> pd.DataFrame:
    """Means of `compare_updates` on turbulent, calm and all days (rows)."""
    daily = updates["lowers"].join(differences(updates))
    periods = {"turbulent": daily[turbulent], "calm": daily[~turbulent], "all": daily}
    return pd.DataFrame({name: days.mean() for name, days in periods.items()}).T
