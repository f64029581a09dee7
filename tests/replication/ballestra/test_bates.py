import numpy as np
import pytest

from scorejump.replication.ballestra.experiments.bates import DAY, Bates

PATHS = 20_000


def assert_mean(draws, expected):
    assert draws.mean() == pytest.approx(expected, abs=4 * draws.std() / np.sqrt(draws.size))


@pytest.fixture(scope="module")
def year():
    return Bates().simulate(252, PATHS, seed=0)


def test_variance_has_the_moments_of_the_square_root_process(year):
    p, v = Bates(), year.variance / DAY
    spread = p.theta * p.sigma**2 / (2 * p.gamma) * (1 - np.exp(-2 * p.gamma * 125 * DAY))
    assert_mean(v[-1], p.theta)
    assert_mean((v[125] - p.theta) ** 2, spread)
    assert_mean((v[125] - p.theta) * (v[-1] - p.theta), spread * np.exp(-p.gamma * 126 * DAY))


def test_a_years_return_has_its_known_mean_variance_and_growth(year):
    p, total = Bates(), year.returns.sum(axis=0)
    # Var(-I/2 + M) = Var(I)/4 - Cov(I, M) + E I, for integrated variance I and its martingale M.
    once, twice = (-np.expm1(-k * p.gamma) / (k * p.gamma) for k in (1, 2))
    diffusion = p.theta * (
        (p.sigma / p.gamma) ** 2 * (1 - 2 * once + twice) / 4
        - p.rho * p.sigma / p.gamma * (1 - once)
        + 1
    )
    mean = p.mu - p.theta / 2
    calm = total[~year.jumps.any(axis=0)]
    assert_mean(calm, mean)
    assert_mean((calm - mean) ** 2, diffusion)
    mean += p.lam * p.mu_j
    assert_mean(total, mean)
    assert_mean((total - mean) ** 2, diffusion + p.lam * (p.mu_j**2 + p.sigma_j**2))
    assert_mean(np.exp(total), np.exp(p.mu + p.lam * np.expm1(p.mu_j + p.sigma_j**2 / 2)))


def test_a_return_moves_the_next_days_variance(year):
    calm = year.jumps[100] == 0
    change = year.variance[101] - year.variance[100]
    assert np.corrcoef(year.returns[100, calm], change[calm])[0, 1] == pytest.approx(-0.5, abs=0.03)


def test_several_jumps_in_a_day_add_up_as_a_compound_poisson_sum():
    p = Bates(mu=0.0, theta=0.0, lam=2 / DAY)
    day = p.simulate(1, PATHS, seed=1).returns
    assert_mean((day - 2 * p.mu_j) ** 2, 2 * (p.mu_j**2 + p.sigma_j**2))


def test_a_variance_that_reaches_zero_stays_a_variance():
    paths = Bates(sigma=2.0).simulate(252, 50, seed=0)
    assert paths.variance.min() == 0
    assert np.isfinite(paths.returns).all()
