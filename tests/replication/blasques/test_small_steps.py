import numpy as np
import pytest
from scipy import stats

import scorejump as sj
from scorejump.replication.blasques.experiments.small_steps import OneDay
from scorejump.replication.blasques.experiments.stochastic_volatility import Process
from scorejump.replication.blasques.experiments.true_density import grid_filter, hidden_laws

PROCESS = Process(5)
RETURNS = PROCESS.simulate(60, np.random.default_rng(0)).returns
HIDDEN = hidden_laws(PROCESS, RETURNS, [20, 50])
OMEGA, ALPHA, BETA, NU = 0.05, 0.2, 0.7, 4.0
H = np.array([0.4, 2.5])


def student(nu, variance):
    return stats.t(nu, scale=np.sqrt(variance * (1 - 2 / nu)))


@pytest.fixture(scope="module")
def day():
    return OneDay(PROCESS, HIDDEN, np.array([[0, OMEGA, ALPHA, BETA, NU, 1]] * 2).T, H)


def test_the_hidden_laws_give_the_grid_filters_density():
    densities = student(5, HIDDEN.variances).pdf(RETURNS[[20, 50], None])
    expected = grid_filter(PROCESS, RETURNS)[[20, 50]]
    np.testing.assert_allclose(np.log((HIDDEN.weights * densities).sum(axis=1)), expected)


@pytest.mark.parametrize("target", ["today", "tomorrow"])
def test_the_gain_from_an_update_matches_a_simulation(day, target):
    generator, draws, h = np.random.default_rng(1), 400_000, H[0]
    f, other = generator.choice(HIDDEN.variances, (2, draws), p=HIDDEN.weights[0])
    if target == "tomorrow":
        other = f**0.98 * np.exp(0.065 * generator.standard_normal(draws))
    x, second = (student(5, each).rvs(random_state=generator) for each in (f, other))
    updated = OMEGA + ALPHA * (NU + 1) * x**2 / (NU - 2 + x**2 / h) + BETA * h
    gains = student(NU, updated).logpdf(second) - student(NU, h).logpdf(second)
    got = day.gains(day.updated(sj.TGAS()))[target][0]
    assert got == pytest.approx(gains.mean(), abs=4 * stats.sem(gains))


def test_a_small_step_gains_its_first_order_term_and_its_reverse_loses_it(day):
    forward, backward = (day.gains(day.updated(sj.TGAS(), a))["today"] for a in (1e-6, -1e-6))
    assert (forward > 0).all()
    np.testing.assert_allclose(forward, day.first_order(1e-6)["with_log"], rtol=1e-3)
    np.testing.assert_allclose(backward, -forward, rtol=1e-3)
