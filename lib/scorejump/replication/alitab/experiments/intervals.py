"""Functions of the estimates, and statistics of daily series, each with its 95% interval."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from scorejump.models.result import Fit
from scorejump.replication.alitab.experiments.lharg import jump_leverage
from scorejump.report.gaps import Gap, smooth_gap


def of_estimates(fit: Fit, function: Callable[[pd.Series], float]) -> Gap:
    """By the delta method, from the sandwich covariance. A parameter on a bound is held there.

    A function that no free parameter moves has no interval.
    """
    p, covariance = fit.params, fit.covariance("sandwich")
    steps = 1e-4 * fit.std_errors["sandwich"].drop(list(fit.on_bound))
    slopes = pd.Series(dtype=float)
    for name, step in steps[steps > 0].items():
        nudge = step * (p.index == name)
        slopes[name] = (function(p + nudge) - function(p - nudge)) / (2 * step)
    variance = slopes @ covariance.loc[slopes.index, slopes.index] @ slopes if slopes.any() else 0
    doubt = "" if fit.converged else f"{fit.model.label} did not converge"
    gap = Gap.of(function(p), np.sqrt(variance) if variance > 0 else np.nan)
    return gap.with_doubts(favoured=doubt, rival=doubt)


def persistence(fit: Fit, state: str) -> Gap:
    """Of the "variance" or of the "intensity"."""
    model: Any = fit.model
    gap = of_estimates(fit, lambda p: model.persistence(p)[state])
    # BPJVM's bound is on the sum, so b_z moves against a_z there and the sum stays.
    if state == "variance" and "b_z" in fit.on_bound and fit.params["b_z"] > 0:
        return replace(gap, low=gap.estimate, high=gap.estimate)
    return gap


def difference(one: Gap, other: Gap) -> Gap:
    """The reaches add, which is wide enough however the two estimates are correlated."""
    gap = Gap(one.estimate - other.estimate, one.low - other.high, one.high - other.low)
    return gap.with_doubts(
        favoured=one.may_rise or other.may_fall, rival=one.may_fall or other.may_rise
    )


def older_weight(p: pd.Series) -> float:
    """The weight in tomorrow's expected variance of the month's days before today."""
    return float(p["theta"] * (p["beta_w"] + p["beta_m"]))


def leverages(p: pd.Series, targeted: pd.Series) -> dict[str, float]:
    """(2.9) and (2.11): a return's covariance with each of the next day's, in the long run.

    The long-run means are those of the parameters `targeted`, since a fit holds them fixed.
    """
    t = targeted
    crv = t["theta"] * t["kappa"] / (1 - t["theta"] * t["beta_d"] - older_weight(t))
    jrv = t["omega_bar"] / (1 - t["xi"] - t["zeta"]) * (t["Lambda"] ** 2 + t["delta"] ** 2)
    return {
        "intensity": jump_leverage(p) * jrv / (p["Lambda"] ** 2 + p["delta"] ** 2),
        "JRV": jump_leverage(p) * jrv,
        "CRV": -2 * p["theta"] * p["alpha_d"] * p["gamma"] * crv,
    }


def mean_autocorrelation(series: pd.Series, lags: int, less: pd.Series | None = None) -> Gap:
    """Over the first so many lags, and `less` that of another series of the same days."""
    terms: dict[str, pd.Series] = {}
    for sign, each in [(1, series), *([] if less is None else [(-1, less)])]:
        centred = each - each.mean()
        past = centred.shift(fill_value=0.0).rolling(lags, min_periods=1).sum() / lags
        terms |= {f"product {sign}": sign * centred * past, f"square {sign}": centred**2}

    def total(means: pd.Series) -> float:
        return float((means.iloc[::2] / means.iloc[1::2].to_numpy()).sum(skipna=False))

    return smooth_gap(total, pd.DataFrame(terms))


def nearer_to_normal(favoured: pd.Series, rival: pd.Series, power: int) -> Gap:
    """How much nearer to zero the favoured shocks' skewness (3) or excess kurtosis (4) is."""
    sides = {"favoured": favoured - favoured.mean(), "rival": rival - rival.mean()}
    terms = {f"{side} {n}": x**n for side, x in sides.items() for n in range(1, 5)}

    def distance(means: pd.Series, side: str) -> float:
        first, second, third, fourth = (means[f"{side} {n}"] for n in range(1, 5))
        # The means are zero, so only the terms that are linear in them have a slope.
        central = third - 3 * first * second if power == 3 else fourth - 4 * first * third
        return float(abs(central / second ** (power / 2) - 3 * (power == 4)))

    return smooth_gap(lambda m: distance(m, "rival") - distance(m, "favoured"), pd.DataFrame(terms))


def slope(forecasts: pd.DataFrame) -> Gap:
    """Of the regression of `realized` on `predicted`."""
    x, y = (forecasts[name] - forecasts[name].mean() for name in ("predicted", "realized"))
    return smooth_gap(lambda m: m["xy"] / m["xx"], pd.DataFrame({"xy": x * y, "xx": x * x}))


def explained_gap(favoured: pd.DataFrame, rival: pd.DataFrame) -> Gap:
    """The difference between the R squared of two such regressions."""
    terms: dict[str, pd.Series] = {}
    for side, table in [("favoured", favoured), ("rival", rival)]:
        x, y = (table[name] - table[name].mean() for name in ("predicted", "realized"))
        terms |= {f"{side} xy": x * y, f"{side} xx": x * x, f"{side} yy": y * y}

    def explained(means: pd.Series, side: str) -> float:
        return float(means[f"{side} xy"] ** 2 / (means[f"{side} xx"] * means[f"{side} yy"]))

    return smooth_gap(
        lambda m: explained(m, "favoured") - explained(m, "rival"), pd.DataFrame(terms)
    )
