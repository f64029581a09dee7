"""Theorem 1 of Ballestra et al., and direct measures of whether a filter forgets its start."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from scorejump.models.result import Fit
from scorejump.numerics.compiled import Array
from scorejump.numerics.random_numbers import Seed
from scorejump.report.gaps import Gap, mean_gap


class Estimate(NamedTuple):
    value: float
    std_err: float

    @classmethod
    def mean_of(cls, draws: Array) -> "Estimate":
        return cls(float(draws.mean()), float(draws.std(ddof=1) / np.sqrt(len(draws))))


def g_terms(z: Array, y: Array, chi: float, mu: float, tau2: float) -> Array:
    """The four lines of Theorem 1's g(Z, y), one a row. None is ever negative."""
    k, m, root2 = chi**2 * tau2, chi * tau2, np.sqrt(2)
    size = np.abs(z)
    quadratic = z**2 + (2 * y**2 + 2) / k
    linear = (size + np.abs(y) / m + 1 / (2 * m)) / root2
    inner = z**2 + y**2 / k
    left = inner + mu**2 / (2 * tau2**2)
    left += size / (2 * np.sqrt(m)) * (np.sqrt(inner + abs(mu) / tau2) + 0.5)
    right = quadratic + np.sqrt(z**2 + 2 * y**2 / k + 1 / (2 * m) + 1) / (2 * root2)
    last = size * np.sqrt(quadratic + 1 / (2 * m)) + z**2 + (2 * y**2 + 1) / k + 1
    return np.array(
        [
            5 / k * (quadratic + 1 + linear),
            2 * left * right,
            ((quadratic + 1) / 4 + 3 * np.sqrt(3) / (16 * root2) * linear) / k,
            last + size / (2 * root2 * k),
        ]
    )


def draw_g(chi: float, mu: float, tau2: float, draws: int, seed: Seed) -> Array:
    """`g_terms` at independent draws of the normal shock and the day's total jump."""
    generator = np.random.default_rng(seed)
    z, size = generator.standard_normal((2, draws))
    jumps = generator.poisson(chi, draws)
    return g_terms(z, jumps * mu + np.sqrt(jumps * tau2) * size, chi, mu, tau2)


def expected_g(params: pd.Series, draws: int, seed: Seed) -> pd.DataFrame:
    """The Monte Carlo mean of each line of g and of their total, with standard errors."""
    terms = draw_g(params["chi"], params["mu"], params["tau2"], draws, seed)
    rows = [Estimate.mean_of(each) for each in (*terms, terms.sum(axis=0))]
    return pd.DataFrame(rows, ["1", "2", "3", "4", "total"])


def g_bound(params: pd.Series) -> float:
    """The right-hand side of condition (20)."""
    alpha = abs(params["alpha_h"])
    return (1 - abs(params["beta_h"])) / alpha if alpha else np.inf


def g_map(chis: Array, taus: Array, mu: float, draws: int, seed: int) -> pd.DataFrame:
    """E[g] for each jump standard deviation (rows) and intensity (columns)."""
    means = [[draw_g(chi, mu, tau**2, draws, seed).sum(0).mean() for chi in chis] for tau in taus]
    return pd.DataFrame(means, taus, chis)


def g_map_around(params: pd.Series, draws: int, seed: int) -> pd.DataFrame:
    """`g_map`, from below the estimated jumps to far larger and more frequent ones."""
    chis = np.geomspace(min(params["chi"], 0.01) / 2, 100, 30)
    taus = np.geomspace(min(np.sqrt(params["tau2"]), 0.002) / 2, 10, 30)
    return g_map(chis, taus, params["mu"], draws, seed)


def daily_contraction(fit: Fit) -> pd.Series:
    """The log of the factor by which each day stretches a small error in the state.

    The returns are held fixed. With one state this is log |d psi' / d psi|. With two, the error
    is carried along from day to day, so that the mean is the top Lyapunov exponent.
    """
    rule, params, excess = fit.model.rule, fit.vector[:, None], fit.sample.excess
    states = fit.state_path[:-1].T
    columns = []
    for direction in np.eye(len(states)):
        step = 1e-6 * (np.abs(states) + 1e-8) * direction[:, None]
        change = rule.step(params, states + step, excess) - rule.step(params, states - step, excess)
        columns.append(change / (2 * step.sum(axis=0)))
    error, growth = np.ones(len(states)) / np.sqrt(len(states)), []
    for jacobian in np.transpose(columns, (2, 1, 0)):
        error = jacobian @ error
        growth.append(max(np.linalg.norm(error), np.finfo(float).tiny))
        error /= growth[-1]
    return pd.Series(np.log(growth), fit.sample.index)


def contraction_rate(daily: pd.Series) -> Estimate:
    """The mean of `daily_contraction`, with a standard error from the means of long batches."""
    batches = np.array_split(daily.to_numpy(), int(len(daily) ** (1 / 3)) + 1)
    spread = Estimate.mean_of(np.array([batch.mean() for batch in batches]))
    return Estimate(float(daily.mean()), spread.std_err)


def _restarted(fit: Fit, factor: float) -> pd.Series:
    params = fit.params
    params["h1"] *= factor
    return params


def filtered_from(fit: Fit, factors: Sequence[float], days: int) -> pd.DataFrame:
    """h over the first `days` returns, with h1 multiplied by each factor."""
    returns = fit.returns.iloc[:days]
    paths = {f: fit.model.fix(returns, _restarted(fit, f)).laws.h for f in factors}
    return pd.DataFrame(paths).set_axis(pd.RangeIndex(1, len(returns) + 1))


def simulated_from(fit: Fit, factors: Sequence[float], days: int, seed: int) -> pd.DataFrame:
    """h along simulated paths that share their shocks, with h1 multiplied by each factor."""
    paths = {f: fit.model.simulate(_restarted(fit, f), days, seed=seed) for f in factors}
    return pd.DataFrame({factor: path.variance[0] for factor, path in paths.items()})


def distance_closed(fit: Fit, days: int, paths: int, seed: int) -> Gap:
    """The percentage of their distance in log h that pairs of paths on common shocks have closed.

    One starts at a hundredth of h1, and the other at a hundred times it.
    """
    low, high = (
        np.log(fit.model.simulate(_restarted(fit, factor), days + 1, paths, seed=seed).variance)
        for factor in (0.01, 100)
    )
    apart = np.abs(np.asarray(high) - np.asarray(low))
    return mean_gap(100 * (1 - apart[-1] / apart[0]), "%", independent=True)


def days_to_merge(paths: pd.DataFrame, tolerance: float = 0.01) -> int | None:
    """The day from which all paths stay within `tolerance` of each other, if there is one."""
    apart = ~(paths.max(axis=1, skipna=False) / paths.min(axis=1) < 1 + tolerance).to_numpy()
    if apart[-1]:
        return None
    return int(paths.index[np.flatnonzero(apart).max(initial=-1) + 1])
