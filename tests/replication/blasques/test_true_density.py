import numpy as np
import pytest
from scipy import stats

from scorejump.replication.blasques.experiments.stochastic_volatility import Process
from scorejump.replication.blasques.experiments.true_density import grid_filter, particle_filter

PROCESS = Process(3)


def test_the_grid_filter_matches_direct_integration_over_three_days():
    returns = np.array([0.3, -6.0, 2.0])
    nodes, weights = np.polynomial.hermite_e.hermegauss(40)
    news = np.meshgrid(nodes, nodes, nodes, indexing="ij")
    joint = np.einsum("i,j,k->ijk", weights, weights, weights) / weights.sum() ** 3
    log_variance, totals = 0.065 / np.sqrt(1 - 0.98**2) * news[0], []
    for day, x in enumerate(returns):
        if day:
            log_variance = 0.98 * log_variance + 0.065 * news[day]
        joint = joint * stats.t.pdf(x, 3, scale=np.sqrt(np.exp(log_variance) / 3))
        totals.append(np.log(joint.sum()))
    np.testing.assert_allclose(grid_filter(PROCESS, returns).cumsum(), totals, atol=1e-9)


def test_the_particle_filter_closes_on_the_grid_filter_at_the_monte_carlo_rate():
    generator = np.random.default_rng(0)
    returns = PROCESS.simulate(3000, generator).returns
    exact = grid_filter(PROCESS, returns)
    np.testing.assert_allclose(grid_filter(PROCESS, returns, points=200), exact, atol=1e-6)
    few, many = (
        np.sqrt(np.mean((particle_filter(PROCESS, returns, size, generator) - exact) ** 2))
        for size in (200, 5000)
    )
    assert many < 0.004
    assert few / many == pytest.approx(5, rel=0.3)


def test_backward_paths_have_the_law_of_forward_paths_that_end_alike():
    generator = np.random.default_rng(0)
    forward = np.log(PROCESS.simulate(1_000_000, generator).variance)
    earlier = forward[:-30][np.abs(forward[30:] - 0.4) < 0.02]
    backward = np.log(PROCESS.leading_to(np.exp(0.4), 20_000, 31, generator).variance)
    np.testing.assert_allclose(backward[:, -1], 0.4)
    assert backward[:, 0].mean() == pytest.approx(earlier.mean(), abs=0.015)
    assert backward[:, 0].std() == pytest.approx(earlier.std(), abs=0.01)
