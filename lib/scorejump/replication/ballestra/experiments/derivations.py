"""The mixture's closed forms beside brute-force numerical values."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from scorejump.distributions import scores
from scorejump.distributions.poisson_normal import (
    Mixture,
    Term,
    component,
    decompose,
    drift,
    moments,
    posterior_means,
)
from scorejump.models.result import Fit
from scorejump.models.score_driven.sdj import SDJ
from scorejump.numerics.compiled import Array, evaluate
from scorejump.numerics.lanes import Lanes, inlined
from scorejump.report.checks import published_table
from scorejump.report.estimates import published_params

_STEP = 1e-4


@inlined
def _gradients(day: Mixture, x: Lanes) -> tuple[Lanes, Lanes, Lanes]:
    return posterior_means(scores.gradients, day, x)


@inlined
def _variance_scores(day: Mixture, x: Lanes) -> tuple[Lanes, Lanes, Lanes]:
    return (
        posterior_means(scores.unadjusted, day, x)[1],
        posterior_means(scores.damped, day, x)[1],
        posterior_means(scores.printed, day, x)[1],
    )


def typical_day(fit: Fit) -> Mixture:
    """The law of a day on which the variance and the intensity are at their medians."""
    return Mixture(*(float(np.median(field)) for field in fit.laws))


def standard_deviation(day: Mixture) -> float:
    return np.sqrt(day.h + day.chi * (day.mu**2 + day.tau2))


def log_density(day: Mixture, x: Array) -> Array:
    return evaluate(decompose, day, x, 4)[0]


def log_term(day: Mixture, j: int, x: Array) -> Array:
    """The log of the mixture's j-th term, by SciPy."""
    mean, variance = component(day, j)
    return stats.poisson.logpmf(j, day.chi) + stats.norm.logpdf(x, mean, np.sqrt(variance))


def variance_scores(day: Mixture, x: Array) -> pd.DataFrame:
    """The three forms of the variance's driving force, at excess returns `x`."""
    forms = ["unadjusted", "adjusted", "printed"]
    return pd.DataFrame(evaluate(_variance_scores, day, x, 3).T, columns=forms)


def scores_on_a_quiet_day(day: Mixture, psi: Array) -> pd.DataFrame:
    """Figure 1: the scores against log h when both shocks are zero."""
    days = day._replace(h=np.exp(psi))
    calm = days._replace(chi=0.0)
    curves = variance_scores(days, drift(days))
    return curves.assign(no_jumps=variance_scores(calm, drift(calm))["unadjusted"]).set_axis(psi)


def quadrature(day: Mixture) -> tuple[Array, Array]:
    """Nodes and probabilities for expectations. The trapezoid rule converges exponentially here."""
    reach = max(abs(j * day.mu) + 12 * np.sqrt(component(day, j)[1]) for j in (0, 20 + 3 * day.chi))
    x = drift(day) + np.arange(-reach, reach, np.sqrt(day.h) / 8)
    return x, np.exp(log_density(day, x)) * (x[1] - x[0])


def _compared(closed_form: dict[str, float], numerical: list[Any]) -> pd.DataFrame:
    table = pd.DataFrame({"closed form": closed_form}).assign(numerical=numerical)
    return table.assign(error=(table["numerical"] / table["closed form"] - 1).abs())


def check_moments(day: Mixture) -> pd.DataFrame:
    """Total probability, four moments and the expected growth, against quadrature."""
    x, weight = quadrature(day)
    mean = weight @ x
    variance, third, fourth = (weight @ (x - mean) ** power for power in (2, 3, 4))
    xi = np.expm1(day.mu + day.tau2 / 2)
    premium = (day.a + 0.5) * day.h + (day.b + xi) * day.chi
    shape = [third / variance**1.5, fourth / variance**2]
    return _compared(
        {"probability": 1.0} | moments(day) | {"growth": np.exp(premium)},
        [weight.sum(), mean, variance, *shape, weight @ np.exp(x)],
    )


def _moved(day: Mixture, psi: float, delta: float) -> Mixture:
    return day._replace(h=day.h * np.exp(psi * _STEP), chi=day.chi * np.exp(delta * _STEP))


def check_gradients(day: Mixture, x: Array) -> pd.DataFrame:
    """The scores in psi and delta at each return in `x`, against central differences."""
    _, in_psi, in_delta = evaluate(_gradients, day, x, 3)

    def difference(psi: float, delta: float) -> Array:
        up, down = _moved(day, psi, delta), _moved(day, -psi, -delta)
        return (log_density(up, x) - log_density(down, x)) / (2 * _STEP)

    columns = {"psi": in_psi, "psi numerical": difference(1, 0)}
    return pd.DataFrame(columns | {"delta": in_delta, "delta numerical": difference(0, 1)}, x)


def check_information(day: Mixture, j: int) -> pd.DataFrame:
    """The information given `j` jumps, against the term's second differences, averaged."""
    mean, variance = component(day, j)
    nodes, weights = np.polynomial.hermite_e.hermegauss(20)
    x, weights = mean + np.sqrt(variance) * nodes, weights / weights.sum()

    def curvature(one: Array, two: Array) -> float:
        corners = [
            first * second * log_term(_moved(day, *(10 * (first * one + second * two))), j, x)
            for first in (1, -1)
            for second in (1, -1)
        ]
        return float(-weights @ sum(corners) / (20 * _STEP) ** 2)

    psi, delta = np.eye(2)
    closed_form = scores.information(day, Term(j, 0.0, variance, 1 / variance))
    return _compared(
        dict(zip(["psi", "delta", "cross"], closed_form, strict=True)),
        [curvature(psi, psi), curvature(delta, delta), curvature(psi, delta)],
    )


def published_loglikelihoods(returns: pd.Series) -> tuple[float, float, float]:
    """SDJ's as the paper reports it, then ours at its estimates with and without the square."""
    params = published_params(published_table("ballestra-estimates").query("model == 'SDJ'"))
    reported = published_table("ballestra-criteria").set_index("model")["loglikelihood"]["SDJ"]
    squared, unsquared = (
        model.fix(returns, params).loglikelihood for model in (SDJ(), SDJ(score="printed"))
    )
    return float(reported), squared, unsquared
