import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import oracle
import scorejump as sj
from examples import EXAMPLES, SDJ, each_model
from scorejump.distributions.poisson_normal import Mixture
from scorejump.models.option_prices import filtered_path
from scorejump.pricing.black import implied_total_volatility
from scorejump.pricing.contracts import Contracts
from scorejump.pricing.measure import risk_neutral
from scorejump.pricing.monte_carlo.panel import PanelPricer
from scorejump.pricing.monte_carlo.paths import Draws, Smiles, growth_simulator
from scorejump.pricing.tilted import tilted
from scorejump.replication.ballestra.experiments.derivations import quadrature

PRICED = sj.SDJ(), sj.SDSDJ1(), sj.GARCHJ(), sj.DVSDJ()
TODAY = ["2019-12-31"]


@given(st.floats(-0.02, 0.02), st.floats(-0.03, 0.03), st.floats(2e-5, 1e-3))
def test_the_tilted_day_is_a_martingale(lambda_y, mu, tau2):
    measure = risk_neutral({"lambda_z": 3.0, "lambda_y": lambda_y, "mu": mu, "tau2": tau2})
    tilt, xi = measure.jump, np.expm1(mu + tau2 / 2)
    day = Mixture(1e-4, 0.1, 2.5, lambda_y - xi, mu, tau2)
    x, weight = quadrature(tilted(day, measure.tilt))
    assert weight @ np.exp(x) == pytest.approx(1, abs=1e-9)
    x, weight = quadrature(tilted(day, measure.tilt._replace(mu=measure.tilt.mu + 1e-3)))
    assert weight @ np.exp(x) > 1 + 1e-7
    # Equation (38) as the paper writes it.
    product = np.exp(tilt * mu + tilt**2 * tau2 / 2) * np.expm1(mu + tilt * tau2 + tau2 / 2)
    assert lambda_y - xi + product == pytest.approx(0, abs=1e-12)


def test_a_premium_that_no_measure_removes_is_refused():
    with pytest.raises(sj.InputError, match="no usable solution"):
        risk_neutral({"lambda_z": 0.0, "lambda_y": -0.02, "mu": -0.01, "tau2": 0.0})


@each_model(*PRICED, sj.HestonNandi())
def test_paths_are_a_martingale_before_any_correction(model, sp500):
    fit = model.fix(sp500, EXAMPLES[model])
    for draws in (Draws.plain(40, 30_000, 0), Draws.sobol(40, 30_000, 0)):
        (growth,) = growth_simulator(model.pricing_rule(), fit.vector, draws)(
            fit.state_path[-1], [40]
        )
        assert growth.mean() == pytest.approx(1, abs=3.5 * stats.sem(growth))


@each_model(*PRICED, sj.HestonNandi())
def test_put_call_parity(model, sp500, contracts):
    fit, strikes = model.fix(sp500, EXAMPLES[model]), np.array([90, 100, 105])
    call, put = (
        fit.price(contracts(TODAY, [30], strikes, kind), paths=512, seed=0)["price"]
        for kind in ("call", "put")
    )
    np.testing.assert_allclose(call - put, 0.99 * (100 - strikes), atol=1e-10)


@each_model(sj.SDSDJ1(), sj.DVSDJ())
def test_risk_neutral_states_are_the_filters_function_of_the_returns(model):
    params, draws = EXAMPLES[model], Draws.plain(30, 8, 1)
    fit = model.fix([0.0], params)
    growth = growth_simulator(model.pricing_rule(), fit.vector, draws)(
        fit.state_path[0], np.arange(1, 31)
    )
    returns = np.diff(np.log(growth[:, 0]), prepend=0)
    h, chi = oracle.run(model, params, returns)[:, :2].T
    tilt = risk_neutral(params).tilt
    jumps = stats.poisson.ppf(draws.noise[0][:, 0], chi * tilt.intensity)
    shock = np.sqrt(h + jumps * params["tau2"]) * draws.noise[1][:, 0] + jumps * tilt.mu
    compensator = np.expm1(tilt.mu + params["tau2"] / 2) * tilt.intensity * chi
    np.testing.assert_allclose(returns, shock - h / 2 - compensator, atol=1e-9)


@pytest.mark.parametrize(
    ("years", "jumps", "expected"), [(0.1, 1, 3.42), (0.25, 5, 5.96), (0.5, 10, 9.03)]
)
def test_a_frozen_state_gives_mertons_prices(years, jumps, expected, sp500, contracts):
    steps, tau2 = round(years * 100), 0.25 * 0.25**2 / jumps
    h = 0.75 * 0.25**2 / 100
    frozen = {"omega_h": np.log(h), "alpha_h": 0.0, "beta_h": 0.0, "h1": h, "lambda_y": 0.0}
    fit = sj.SDJ().fix(sp500, SDJ | frozen | {"chi": jumps / 100, "mu": -tau2 / 2, "tau2": tau2})
    growth = np.exp(0.08 * years)
    quotes = contracts(TODAY, [steps], [100.0]).assign(forward=100 * growth, discount=1 / growth)
    assert fit.price(quotes, paths=65_536, seed=0)["price"][0] == pytest.approx(expected, abs=0.015)


def test_simulation_agrees_with_the_closed_form_of_heston_nandi(sp500, contracts):
    params = EXAMPLES[sj.HestonNandi()]
    no_jumps = params | {"chi": 0.0, "mu": 0.0, "tau2": 1e-4, "lambda_y": 0.0}
    quotes = contracts(TODAY, [20, 120], [94, 100, 103])
    exact = sj.HestonNandi().fix(sp500, params).price(quotes)
    simulated = sj.GARCHJ().fix(sp500, no_jumps).price(quotes, seed=0)
    assert ((simulated["price"] - exact["price"]).abs() < 4 * simulated["std_err"]).all()
    assert (simulated["implied_vol"] - exact["implied_vol"]).abs().max() < 0.001


@each_model(*PRICED)
def test_a_panel_agrees_with_brute_force_on_dates_that_were_not_simulated(model, sp500, contracts):
    fit = model.fix(sp500, EXAMPLES[model])
    quotes = contracts(sp500["2015":].index[::25], [15, 40], [96, 100, 102])
    found = fit.price(quotes, paths=16_384, seed=0)["implied_vol"]
    panel = Contracts.of(quotes, sp500.index)
    states = fit.state_path[panel.state_rows]
    date = min(set(range(5, 50)) - set(PanelPricer(filtered_path(fit), panel).anchors))
    growth = growth_simulator(model.pricing_rule(), fit.vector, Draws.plain(40, 200_000, 1))(
        states[date], [15, 40]
    )
    for row in np.flatnonzero(panel.date == date):
        strike, ends = quotes["strike"][row] / 100, growth[int(quotes["steps"][row] == 40)]
        payoff = np.maximum((ends - strike) * (1 if strike >= 1 else -1), 0)
        low, high = payoff.mean() + np.array([-3, 3]) * stats.sem(payoff)
        low, high = (
            implied_total_volatility([low, high], 1.0, strike, strike >= 1) / panel.root_years[row]
        )
        assert low - 0.001 < found[row] < high + 0.001


def test_prices_move_smoothly_with_the_intensity(sp500):
    def values(draws):
        found = []
        for chi in 0.1 + 1e-4 * np.arange(8):
            fit = sj.SDJ().fix(sp500[-50:], SDJ | {"chi": chi})
            growth = growth_simulator(fit.model.pricing_rule(), fit.vector, draws)(
                fit.state_path[-1], [60]
            )
            found.append(Smiles(growth).at_the_money[0])
        return np.abs(np.diff(found, 2)).max() / np.abs(np.diff(found)).mean()

    assert values(Draws.sobol(60, 1024, 0)) < 0.05 < values(Draws.plain(60, 1024, 0))


def test_an_option_that_no_path_reaches_still_has_a_volatility(sp500, contracts):
    found = sj.SDJ().fix(sp500, SDJ).price(contracts(TODAY, [5], [60, 150]), paths=512, seed=0)
    assert (found["implied_vol"] > 0.02).all()


def test_no_later_return_reaches_a_quote(sp500, contracts):
    quotes = contracts(["2019-06-05"], [20], [100])

    def price(returns):
        return sj.SDJ().fix(returns, SDJ).price(quotes, paths=512, seed=0)["price"][0]

    assert price(sp500) == price(sp500.mask(sp500.index > "2019-06-05", -0.05))
    assert price(sp500) != price(sp500.mask(sp500.index >= "2019-06-05", -0.05))


def test_what_cannot_be_priced_says_why(sp500, contracts):
    with pytest.raises(sj.InputError, match=r"SDSDJ-2 cannot price.*explode"):
        sj.SDSDJ2().fix(sp500[:99], EXAMPLES[sj.SDSDJ2()]).price(contracts(TODAY, [5], [100]))
    with pytest.raises(sj.InputError, match="no recent return for the quotes of 2020-02-03"):
        sj.SDJ().fix(sp500, SDJ).price(contracts(["2020-02-03"], [5], [100]))


def test_bare_contracts_are_priced_in_their_order(sp500):
    table = pd.DataFrame({"kind": "call", "strike": [105, 95, 100], "spot": 100.0})
    found = sj.SDJ().fix(sp500, SDJ).price(table.assign(date=TODAY[0], expiry="2020-02-21"), seed=0)
    assert list(found["price"].rank()) == [1, 3, 2]
