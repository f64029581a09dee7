import json

import numpy as np
import pytest
from scipy import integrate, stats

from examples import SHARED, needs_shared
from scorejump.pricing.black import (
    black_price,
    black_vega,
    implied_total_volatility,
    why_no_volatility,
)


@pytest.mark.parametrize(
    ("strike", "is_call"), [(80, True), (100, False), (170, True), (50, False)]
)
def test_price_is_the_lognormal_expectation(strike, is_call):
    law, sign = stats.lognorm(0.2, scale=100 * np.exp(-0.02)), 1 if is_call else -1
    limits = (strike, 1000) if is_call else (0, strike)
    expected = integrate.quad(lambda s: sign * (s - strike) * law.pdf(s), *limits, epsabs=1e-13)[0]
    assert black_price(100, strike, 0.2, is_call) == pytest.approx(expected, rel=1e-9)


def test_vega_is_the_slope_and_everything_broadcasts():
    strikes, deviations = np.array([[70.0], [100], [140]]), np.array([0.1, 0.5])
    up, down = (black_price(100, strikes, deviations + step, False) for step in (1e-6, -1e-6))
    np.testing.assert_allclose(black_vega(100, strikes, deviations), (up - down) / 2e-6, atol=1e-7)


def test_no_deviation_leaves_intrinsic_value_and_a_negative_one_nothing():
    assert list(black_price(100, [90, 100, 110], 0, True)) == [10, 0, 0]
    assert np.isnan(black_price(100, [90, 100], -0.1, True)).all()


def test_inversion_is_near_machine_precision_from_the_money_to_the_far_tails():
    generator = np.random.default_rng(0)
    deviation = np.exp(generator.uniform(np.log(1e-3), np.log(5), 100_000))
    distance = generator.choice([0, 1e-6, 0.1, 1, 5, 25], 100_000) * generator.uniform(
        -1, 1, 100_000
    )
    strike = 100 * np.exp(distance * deviation)
    price = black_price(100, strike, deviation, strike > 100)
    found = implied_total_volatility(price, 100, strike, strike > 100)
    np.testing.assert_allclose(found, deviation, rtol=2e-14, atol=3e-14)


def test_each_missing_volatility_has_its_reason():
    price, strike = [np.nan, 5, 9, 10, 100, 12], [90, 0, 90, 90, 0.1, 90]
    reasons = why_no_volatility(price, 100, strike, True)
    assert list(reasons) == [
        "no price",
        "no positive forward and strike",
        *["at or below intrinsic value"] * 2,
        "at or above the upper bound",
        "",
    ]
    assert list(np.isnan(implied_total_volatility(price, 100, strike, True))) == list(reasons != "")


@needs_shared
def test_jaeckels_cases():
    cases = json.loads((SHARED / "reference" / "black_implied_vol_cases.json").read_text())
    forward, strike, sigma, years, sign = (
        np.array([case[name] for case in cases["input"]]) for name in ("F", "K", "sigma", "T", "q")
    )
    price, deviation = np.array([case["black"] for case in cases["output"]]), sigma * years**0.5
    np.testing.assert_allclose(black_price(forward, strike, deviation, sign > 0), price, atol=1e-12)
    # In the money, rounding in the price can hide the whole time value.
    telling = black_vega(forward, strike, deviation) > 1e-3 * price
    assert telling.sum() > 800
    found = implied_total_volatility(price, forward, strike, sign > 0)
    np.testing.assert_allclose(found[telling], deviation[telling], rtol=1e-11)
