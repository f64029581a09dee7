import numpy as np
import pytest
from scipy import stats

from scorejump.pricing.black import black_price, implied_total_volatility
from scorejump.pricing.cos import cos_price


def merton(variance, jumps=0.0, mean=0.0, spread=0.0):
    def raw(z):
        return variance * z * z / 2 + jumps * np.expm1(mean * z + (spread * z) ** 2 / 2)

    return lambda z: raw(z) - z * raw(1.0)


def merton_series(strike, is_call, variance, jumps, mean, spread):
    count, growth = np.arange(60)[:, None], mean + spread**2 / 2
    forward = 100 * np.exp(count * growth - jumps * np.expm1(growth))
    prices = black_price(forward, strike, np.sqrt(variance + count * spread**2), is_call)
    return (stats.poisson.pmf(count, jumps) * prices).sum(axis=0)


def test_fang_and_oosterlees_black_scholes_prices():
    prices = cos_price(merton(0.25**2 * 0.1), 100 * np.exp(0.01), [80, 100, 120], True)
    expected = [20.799226309, 3.659968453, 0.044577814]
    np.testing.assert_allclose(prices * np.exp(-0.01), expected, rtol=0, atol=1e-9)


@pytest.mark.parametrize(
    ("years", "rate", "price"), [(0.1, 1, 3.42), (0.25, 5, 5.96), (0.5, 10, 9.03)]
)
def test_haugs_merton_calls(years, rate, price):
    spread, growth = np.sqrt(0.25**3 / rate), np.exp(0.08 * years)
    law = merton(0.75 * 0.25**2 * years, rate * years, -(spread**2) / 2, spread)
    assert cos_price(law, 100 * growth, 100, True) / growth == pytest.approx(price, abs=0.01)


@pytest.mark.parametrize(
    "law",
    [
        (1e-5, 0.004, -0.1, 0.15),  # one calm day with a chance of a crash
        (1e-5, 1e-5, -0.5, 0.001),  # a rare jump of one size, far outside ten deviations
        (1e-4, 3.0, 0.05, 0.001),  # a comb, whose transform dies and revives
        (4.0, 5.0, -0.2, 0.3),
    ],
)
@pytest.mark.parametrize("is_call", [True, False])
def test_hard_laws_at_all_strikes(law, is_call):
    strikes = 100 * np.exp(np.r_[-8, np.linspace(-1, 1, 81), 4])
    expected = merton_series(strikes, is_call, *law)
    found = cos_price(merton(*law), 100, strikes, is_call)
    np.testing.assert_allclose(found, expected, rtol=0, atol=2e-9)


def test_one_day_volatility_survives_five_deviations_out():
    strikes = 100 * np.exp(0.005 * np.linspace(-5, 5, 21))
    prices = cos_price(merton(0.005**2), 100, strikes, strikes > 100)
    np.testing.assert_allclose(
        implied_total_volatility(prices, 100, strikes, strikes > 100), 0.005, 1e-6
    )


def test_a_law_that_fails_does_not_spoil_the_others():
    variances = np.array([[0.01], [-0.01], [np.nan], [0.04]])
    prices = cos_price(merton(variances), 100, 105, True, law=[3, 2, 1, 0])
    np.testing.assert_allclose(prices, black_price(100, 105, [0.2, np.nan, np.nan, 0.1], True))
