"""The empirical part of Pan (1997): the calendar, the implied moments, and the tests."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from arch.covariance.kernel import Bartlett
from scipy import special, stats

from scorejump.distributions.variance_tree import mixture_moments, nodes_of
from scorejump.estimation.sample import make_sample
from scorejump.execution import run_blocks
from scorejump.filters.tree_bound import enclose
from scorejump.filters.tree_rule import TreeRule
from scorejump.models.garch.standard import GARCH
from scorejump.models.reset import Reset
from scorejump.models.result import Fit
from scorejump.models.return_equation import Scale
from scorejump.numerics.compiled import Array

WEEKDAYS = 260  # a year of the paper's calendar
MOMENTS = ["mean", "deviation", "skewness", "kurtosis"]

_STEP = 1e-3  # in standard errors


def on_weekdays(returns: pd.Series, start: str, end: str) -> pd.Series:
    """A return for every weekday, as if each holiday repeated the last close."""
    return returns.reindex(pd.bdate_range(start, end, name=returns.index.name), fill_value=0.0)


def _general(params: Mapping[str, float]) -> dict[str, float]:
    """GARCH's or the constant-volatility model's parameters as those of the full model."""
    level = params.get("h_reset", 0.0)
    no_jumps = {"p": 0.0, "mu_jump": 0.0, "tau2": 0.0, "h_reset": level}
    return no_jumps | {"omega": level, "alpha": 0.0, "beta": 0.0} | dict(params)


def variance_moments(params: Mapping[str, float]) -> tuple[float, float]:
    """The stationary means of h and of its square. One that does not exist is infinite."""
    given = _general(params)
    p, reset, omega, alpha, beta = (given[k] for k in ("p", "h_reset", "omega", "alpha", "beta"))
    first_room = 1 - (1 - p) * (alpha + beta)
    second_room = 1 - (1 - p) * ((alpha + beta) ** 2 + 2 * alpha**2)
    if first_room <= 0:
        return np.inf, np.inf
    mean = (p * reset + (1 - p) * omega) / first_room
    inflow = p * reset**2 + (1 - p) * omega * (omega + 2 * (alpha + beta) * mean)
    return mean, inflow / second_room if second_room > 0 else np.inf


def _annual(year: int, mean: Any, variance: Any, skewness: Any, kurtosis: Any) -> pd.Series:
    return pd.Series([year * mean, np.sqrt(year * variance), skewness, kurtosis], MOMENTS, float)


@np.errstate(invalid="ignore")
def implied_moments(params: Mapping[str, float], year: int) -> pd.Series:
    """The stationary return's annual mean and deviation, and its daily skewness and kurtosis."""
    given, (mean, square) = _general(params), variance_moments(params)
    jumps = np.arange(2 if given["p"] else 1)
    added = jumps * given["tau2"]
    found = mixture_moments(
        np.array([1 - given["p"], given["p"]])[jumps],
        given["mu"] + jumps * given["mu_jump"],
        mean + added,
        3 * (square + 2 * mean * added + added**2),
    )
    return _annual(year, *found.values())


@np.errstate(invalid="ignore")
def shortened_moments(params: Mapping[str, float], year: int) -> pd.Series:
    """A guess at the formulas behind Table II. They are not the model's moments.

    The variance leaves out the mean jump, and the third moment has tau2 where 3 tau2 belongs.
    """
    p, mu_jump, tau2 = params["p"], params["mu_jump"], params["tau2"]
    variance = variance_moments(params)[0] + p * tau2
    third = p * (1 - p) * mu_jump * (tau2 + (1 - 2 * p) * mu_jump**2)
    return pd.Series({"deviation": np.sqrt(year * variance), "skewness": third / variance**1.5})


@np.errstate(invalid="ignore")
def characteristics(params: Mapping[str, float], year: int) -> pd.Series:
    """What section II of the paper reads off its estimates. Volatilities are annual."""
    p, mu_jump, reset = params["p"], params["mu_jump"], params["h_reset"]
    persistence, (mean, square) = params["alpha"] + params["beta"], variance_moments(params)
    variance = implied_moments(params, 1)["deviation"] ** 2
    return pd.Series(
        {
            "p": p,
            "mu_jump": mu_jump,
            "tau": np.sqrt(params["tau2"]),
            "persistence": persistence,
            "autocorrelation": (1 - p) * persistence,
            "reset_volatility": np.sqrt(year * reset),
            "mean_volatility": np.sqrt(year * mean),
            "correlation": p * mu_jump * (reset - mean) / np.sqrt(variance * (square - mean**2)),
        }
    )


def slopes(
    function: Callable[[pd.Series], pd.Series], point: pd.Series, covariance: pd.DataFrame
) -> pd.DataFrame:
    """Central differences, with a column for each coordinate that has a standard error."""
    errors = pd.Series(np.sqrt(np.diag(covariance)), point.index).dropna()
    return pd.DataFrame(
        {
            name: (function(point + step) - function(point - step)) / (2 * step[name])
            for name, error in errors.items()
            for step in [pd.Series(_STEP * error * (point.index == name), point.index)]
        }
    )


def _delta_method(
    function: Callable[[pd.Series], pd.Series], point: pd.Series, covariance: pd.DataFrame
) -> pd.DataFrame:
    values = function(point).to_frame("estimate").assign(std_err=np.nan)
    gradient = slopes(function, point, covariance)
    if len(free := gradient.columns):
        values["std_err"] = np.sqrt(np.diag(gradient @ covariance.loc[free, free] @ gradient.T))
    return values


def derived(fit: Fit, function: Callable[[Any, int], pd.Series], year: int) -> pd.DataFrame:
    """Functions of the estimates, with standard errors from the Hessian by the delta method."""
    return _delta_method(lambda params: function(params, year), fit.params, fit.covariance())


def sample_moments(returns: pd.Series, year: int, lags: int = 5) -> pd.DataFrame:
    """The sample's counterpart of `implied_moments`, with Newey-West standard errors."""
    centre, unit = returns.mean(), returns.std()
    powers = pd.DataFrame({k: ((returns - centre) / unit) ** k for k in (1, 2, 3, 4)})

    def from_raw(raw: pd.Series) -> pd.Series:
        m1, m2, m3, m4 = raw
        variance = m2 - m1**2
        skewness = (m3 - 3 * m1 * m2 + 2 * m1**3) / variance**1.5
        kurtosis = (m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4) / variance**2
        return _annual(year, centre + unit * m1, unit**2 * variance, skewness, kurtosis)

    long_run = pd.DataFrame(Bartlett(powers, bandwidth=lags).cov.long_run)
    return _delta_method(from_raw, powers.mean(), long_run / len(returns))


def weekly_kurtosis(returns: pd.Series) -> pd.Series:
    """The kurtosis of weekly returns, by the day on which the weeks end."""
    days = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday"]
    weeks = {day: returns.resample(f"W-{day[:3].upper()}").sum() for day in days}
    return pd.Series({day: stats.kurtosis(each, fisher=False) for day, each in weeks.items()})


def outside_month(returns: pd.Series, day: pd.Timestamp) -> pd.Series:
    """The returns outside this day's calendar month."""
    return returns[pd.DatetimeIndex(returns.index).to_period("M") != day.to_period("M")]


def likelihood_ratio(full: Fit, restricted: Fit) -> float:
    return 2 * (full.loglikelihood - restricted.loglikelihood)


def gaps_in_errors(one: Fit, other: Fit) -> pd.Series:
    """One fit's estimates less the other's, in standard errors, taking the two as independent."""
    return (one.params - other.params) / np.hypot(*one.std_err.align(other.std_err))


def jumps_found(fit: Fit) -> pd.Series:
    """The expected `count` of the sample's jumps, and the root mean square `size` of a jump."""
    size = np.hypot(fit.params["mu_jump"], fit.params["tau2"] ** 0.5)
    return pd.Series({"count": fit.states["expected_jumps"].sum(), "size": size})


def years_between_falls(params: Mapping[str, float], fall: float, year: int) -> float:
    """The mean wait for a jump day on which the price loses this share, with h at its mean."""
    spread = np.sqrt(variance_moments(params)[0] + params["tau2"])
    z = (np.log1p(-fall) - params["mu"] - params["mu_jump"]) / spread
    with np.errstate(divide="ignore"):
        return float(1 / (year * params["p"] * special.ndtr(z)))


def filtered_variance(fit: Fit) -> pd.DataFrame:
    """The `mean` and `variance` of tomorrow's h, dated by the last return that they use."""
    fields = np.column_stack([np.array(fit.laws)[:, 1:], fit.next_law])
    law = type(fit.laws)(*fields)
    spread = np.zeros(fit.n_obs)
    if isinstance(fit.model, Reset):
        nodes = nodes_of(law)
        spread = (nodes.weight * (nodes.variance - law.h[:, None]) ** 2).sum(axis=1)
    return pd.DataFrame({"mean": law.h, "variance": spread}, fit.sample.index)


def annual_variance(fit: Fit, year: int) -> pd.DataFrame:
    """`filtered_variance` for a year's variance in place of a day's."""
    return filtered_variance(fit) * [year, year**2]


def node_table(fit: Fit, days: pd.Index) -> pd.DataFrame:
    """The `weight` and `variance` of every node, as they stood on the evening before each day."""
    nodes, rows = nodes_of(fit.laws), fit.sample.index.get_indexer(days)
    columns = {"weight": nodes.weight[rows].ravel(), "variance": nodes.variance[rows].ravel()}
    return pd.DataFrame(columns, days.repeat(nodes.weight.shape[1]))


def misplaced_probability(fit: Fit) -> pd.Series:
    """By day, the share of the printed recursion's weights that Bayes' rule puts on other nodes."""
    exact, printed = (
        nodes_of(Fit(replace(fit.model, recursion=each), fit.sample, fit.vector).laws).weight
        for each in ("exact", "printed")
    )
    return pd.Series(np.abs(exact - printed).sum(axis=1) / 2, fit.sample.index)


def merging_errors(fit: Fit, sizes: list[int]) -> pd.Series:
    """For trees of these sizes, a proven bound on the error of an exact fit's log-likelihood."""
    rule, excess = fit.model.rule, fit.sample.excess
    assert isinstance(rule, TreeRule) and not rule.tree.printed
    ends = np.array(enclose(rule.tree, rule.dynamics(fit.vector), excess))
    dynamics = rule.dynamics(fit.vector[:, None])
    totals = {n: replace(rule.tree, nodes=n).run(dynamics, excess)[0].sum() for n in sizes}
    return pd.Series({n: np.abs(total - ends).max() for n, total in totals.items()})


def around(returns: pd.Series, day: Any, before: int, after: int) -> pd.Index:
    """The dates near one day, as far as the sample goes."""
    at = int(returns.index.searchsorted(day))
    return returns.index[max(at - before, 0) : at + after + 1]


def aftermath(fit: Fit, day: Any, year: int, days: int = 20) -> pd.Series:
    """How a model takes one day's return: its annual volatility about it, and its log densities."""
    at = int(fit.sample.index.searchsorted(day))
    states = fit.states
    last = fit.model.rule.distribution.moments(fit.next_law)["total_variance"]
    volatility = np.sqrt(year * np.append(states["total_variance"], last))
    return pd.Series(
        {
            "before": volatility[at],
            "after": volatility[at + 1],
            "later": volatility[at + days] if at + days < len(volatility) else np.nan,
            "throughout": np.sqrt(np.mean(volatility[at + 1 : at + 1 + days] ** 2)),
            "on_the_day": states["log_density"].iloc[at],
            "following": states["log_density"].iloc[at + 1 : at + 1 + days].sum(),
            "loglikelihood": fit.loglikelihood,
        }
    )


def volatility_after(returns: pd.Series, day: Any, year: int, days: int = 20) -> float:
    """The annual volatility of the returns that follow a day."""
    return np.sqrt(year * (returns[around(returns, day, -1, days)] ** 2).mean())


def _null_ratio(params: dict[str, float], days: int, seed: tuple[int, int]) -> float:
    paths = GARCH().simulate(params, days, seed=np.random.default_rng(seed))
    sample = make_sample(paths.returns[0])
    scale = Scale.of(sample.excess)
    full = Reset().estimate(sample, Reset().starting_points(scale))
    null = GARCH().estimate(sample, GARCH().starting_points(scale), {"h1": full.params["h1"]})
    return max(2 * (full.loglikelihood - null.loglikelihood), 0.0)


def ratios_without_jumps(garch: Fit, samples: int, seed: int) -> Array:
    """The likelihood ratio of the full model to GARCH, on samples simulated from this GARCH."""
    tasks = [(garch.params.to_dict(), garch.n_obs, (seed, each)) for each in range(samples)]
    return np.array(run_blocks(_null_ratio, tasks, "Likelihood ratios"))
