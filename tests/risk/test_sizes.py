"""Each backtest's rate of rejection at 5%, on simulated returns whose right forecasts are known."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, signal, special, stats

from scorejump.risk.coverage import coverage_tests, overlap_tests, shortfall_test, traffic_light

DAYS, TRIALS = 1500, 600
NODES, WEIGHTS = special.roots_hermitenorm(40, mu=False)
WEIGHTS = WEIGHTS / WEIGHTS.sum()


def of_normal_mixture(scales, level):
    var = optimize.brentq(lambda x: WEIGHTS @ special.ndtr(x / scales) - level, -50, 0)
    return var, -WEIGHTS @ (scales * stats.norm.pdf(var / scales)) / level


def sums(generator, horizon, level):
    """Overlapping sums of independent normal returns."""
    shocks = generator.standard_normal((TRIALS, DAYS + horizon - 1))
    total = signal.convolve(shocks, np.ones((1, horizon)), "valid") / horizon**0.5
    return total, *of_normal_mixture(np.ones(40), level)


def single_days(generator, horizon, level):
    """Returns over their forecast scale, when log volatility has since taken a random walk."""
    walk = 0.2 * horizon**0.5 * sums(generator, horizon, level)[0]
    returns = np.exp(walk) * generator.standard_normal(walk.shape)
    return returns, *of_normal_mixture(np.exp(0.2 * horizon**0.5 * NODES), level)


@cache
def rejection_rates(process, horizon, level, var_factor=1.0, depth_factor=1.0):
    returns, var, es = process(np.random.default_rng(0), horizon, level)
    hits, depths = returns < var_factor * var, (returns - var) / (depth_factor * (es - var))
    rows = [
        coverage_tests(each, level)
        | overlap_tests(each, level, horizon)
        | {"shortfall_p": shortfall_test(depth, each, horizon)}
        for each, depth in zip(hits, depths, strict=True)
    ]
    return (pd.DataFrame(rows).filter(like="_p") < 0.05).mean()


@pytest.mark.parametrize("level", [0.01, 0.05])
@pytest.mark.parametrize(
    ("process", "horizon"), [(single_days, 1), (single_days, 5), (sums, 5), (sums, 10)]
)
def test_right_forecasts_are_seldom_rejected_even_if_they_overlap(process, horizon, level):
    rates = rejection_rates(process, horizon, level)
    valid = rates if horizon == 1 else rates.filter(regex="overlap|shortfall")
    assert (valid < 0.08).all(), rates


def test_the_classic_tests_reject_right_forecasts_of_sums():
    rates = rejection_rates(sums, 5, 0.05)
    assert rates["kupiec_p"] > 0.15
    assert rates["independence_p"] > 0.9


def test_wrong_forecasts_are_rejected():
    assert rejection_rates(sums, 5, 0.05, var_factor=0.8)["overlap_rate_p"] > 0.8
    assert rejection_rates(single_days, 1, 0.05, depth_factor=0.6)["shortfall_p"] > 0.8
    in_crisis = np.random.default_rng(0).random(DAYS) < np.where(np.arange(DAYS) < 100, 0.6, 0.01)
    assert overlap_tests(in_crisis, 0.05, 5)["overlap_independence_p"] < 0.001


@pytest.mark.parametrize(
    ("hits", "zone"), [(0, "green"), (4, "green"), (5, "yellow"), (9, "yellow"), (10, "red")]
)
def test_the_traffic_light_has_basels_zones_on_the_last_250_days(hits, zone):
    days = np.r_[np.ones(30), np.arange(250) < hits]
    assert traffic_light(days, 0.01)["zone"] == zone
