import numpy as np
import pytest

import scorejump as sj
from scorejump.pricing.black import black_price
from scorejump.pricing.cos import panel_prices

FOPTIONS = (2.3e-6, 2.9e-6, 0.85, 184.25)
NEGATIVE_OMEGA = (-8e-7, 4e-6, 0.85, 180.0)
STRIKES = np.array([90.0, 97, 100, 103])


def heston_nandi_price(omega, alpha, beta, c_star, h, *contracts):
    """Undiscounted prices by steps, forward, strike and whether each is a call."""
    params = {"omega": omega, "alpha": alpha, "beta": beta, "c": c_star - 2, "lambda_z": 2}
    transform = sj.HestonNandi().generating_function(params, None)
    columns = np.broadcast_arrays(h, *contracts)
    h, *contracts = (each.ravel() for each in columns)
    return panel_prices(transform, h[:, None], np.arange(len(h)), *contracts).reshape(
        columns[0].shape
    )


def test_the_foptions_example():
    omega, alpha, beta, c_star = FOPTIONS
    h, growth = (omega + alpha) / (1 - beta - alpha * c_star**2), np.exp(0.05)
    prices = heston_nandi_price(*FOPTIONS, h, 252, 100 * growth, [[100], [90]], [True, False])
    expected = [[8.9921, 4.115042], [15.85447, 1.465121]]
    np.testing.assert_allclose(prices / growth, expected, rtol=0, atol=2e-5)


@pytest.mark.parametrize("params", [FOPTIONS, NEGATIVE_OMEGA])
def test_two_steps_against_quadrature(params):
    omega, alpha, beta, c_star = params
    shock, weight = np.polynomial.hermite_e.hermegauss(200)
    h = 1e-4
    following = omega + beta * h + alpha * (shock - c_star * h**0.5) ** 2
    forward = 100 * np.exp(h**0.5 * shock - h / 2)
    expected = black_price(forward, STRIKES[:, None], following**0.5, False) @ weight / weight.sum()
    found = heston_nandi_price(*params, h, 2, 100, STRIKES, False)
    np.testing.assert_allclose(found, expected, rtol=0, atol=1e-9)


def test_negative_omega_against_simulation():
    omega, alpha, beta, c_star = NEGATIVE_OMEGA
    generator, h, level = np.random.default_rng(1), np.full(100_000, 6e-5), 100.0
    for _ in range(60):
        shock = generator.standard_normal(len(h))
        level = level * np.exp(h**0.5 * shock - h / 2)
        h = np.maximum(omega + beta * h + alpha * (shock - c_star * h**0.5) ** 2, 0)
    payoffs = np.maximum(STRIKES[:, None] - level, 0)
    found = heston_nandi_price(*NEGATIVE_OMEGA, 6e-5, 60, 100, STRIKES, False)
    assert (abs(found - payoffs.mean(axis=1)) < 3.5 * payoffs.std(axis=1) / len(h) ** 0.5).all()


def test_a_panel_gets_the_prices_of_its_quotes_alone():
    generator = np.random.default_rng(2)
    h, steps = generator.uniform(2e-5, 8e-4, 700), generator.integers(1, 64, 700)
    strike = generator.uniform(90, 110, 700)
    panel = heston_nandi_price(*FOPTIONS, h, steps, 100, strike, strike > 100)
    for at in range(0, 700, 35):
        alone = heston_nandi_price(*FOPTIONS, h[at], steps[at], 100, strike[at], strike[at] > 100)
        assert panel[at] == pytest.approx(alone, abs=2e-9)


def test_edges():
    price = heston_nandi_price(*FOPTIONS, 1e-4, 1, 100, 99, True)
    assert price == pytest.approx(black_price(100, 99, 0.01, True))
    assert np.isnan(heston_nandi_price(-1e-4, 1e-6, 0.9, 100, 1e-5, 100, 100, 100, True))


def test_options_that_the_closed_form_cannot_price_are_simulated(sp500, contracts):
    omega, alpha, beta, c = -7.5e-6, 8.5e-6, 0.985, 30.0
    params = {"omega": omega, "alpha": alpha, "beta": beta, "c": c, "lambda_z": 0.0, "h1": 1e-4}
    fit = sj.HestonNandi().fix(sp500, params)
    h, level = np.full(100_000, fit.states.loc["2017-06-08", "variance"]), 100.0
    assert np.isnan(heston_nandi_price(omega, alpha, beta, c, h[0], 120, 100.0, 100.0, False))
    generator = np.random.default_rng(1)
    for _ in range(120):
        shock = generator.standard_normal(len(h))
        level = level * np.exp(h**0.5 * shock - h / 2)
        h = np.maximum(omega + beta * h + alpha * (shock - c * h**0.5) ** 2, 1e-8)
    found = fit.price(contracts(["2017-06-07"], [120], STRIKES, "put"), seed=0)["price"] / 0.99
    expected = np.maximum(STRIKES[:, None] - level, 0).mean(axis=1)
    np.testing.assert_allclose(found, expected, rtol=0.03)
