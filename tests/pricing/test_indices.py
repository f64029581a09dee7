"""The implied indices against closed forms, Cboe's formula on a strip of prices, and simulation."""

import numpy as np
import pandas as pd
import pytest

import scorejump as sj
from scorejump.data import open_realized
from scorejump.models import implied_indices
from scorejump.pricing.indices.definitions import smile_slope

DAYS = {"vix9d": 9, "vix": 30, "vix3m": 93, "vix6m": 184}


@pytest.fixture(scope="module")
def returns():
    return sj.load_returns("sp500")["2014":"2018-12-24"]


def strip(fit, steps, **options):
    """Cboe's sums over strikes: the VIX's, and the SKEW's three moments about a forward of 1."""
    strikes = np.exp(np.linspace(-1.6, 0.7, 461))
    day = fit.sample.index[-1]
    kinds = np.where(strikes < 1, "put", "call")
    table = pd.DataFrame({"strike": strikes, "kind": kinds, "steps": steps, "spot": 1.0})
    table = table.assign(date=day, expiry=day + pd.Timedelta(days=30), forward=1.0, discount=1.0)
    prices = fit.price(sj.read_quotes(table), paths=2**16, seed=0, **options)["price"].to_numpy()
    weights, k = np.gradient(strikes) / strikes**2 * prices, np.log(strikes)
    return -weights.sum(), weights @ (2 - 2 * k), weights @ (6 * k - 3 * k**2)


def by_cboes_formula(fit, **options):
    share = 30 * 252 / 365 - 20
    near, far = (np.array(strip(fit, steps, **options)) for steps in (20, 21))
    one, two, three = (1 - share) * near + share * far
    skewness = (three - 3 * one * two + 2 * one**3) / (two - one**2) ** 1.5
    return 100 * np.sqrt(-2 * one * 365 / 30), 100 - 10 * skewness


@pytest.mark.parametrize("model", [sj.HestonNandi(), sj.SDJ(), sj.GARCHJ(), sj.SDSDJ1()], ids=str)
def test_the_vix_and_skew_are_those_of_a_strip_of_prices(returns, model):
    fit = model.fit(returns)
    vix, skew = by_cboes_formula(fit)
    last = fit.implied_indices().iloc[-1]
    assert last["vix"] == pytest.approx(vix, rel=0.01)
    assert last["skew"] == pytest.approx(skew, abs=0.6)


@pytest.mark.parametrize(
    ("model", "premia"),
    [(sj.LHARGARJ(), {"nu_c": -1000, "nu_j": -500}), (sj.BPJVM(), {"chi": -1, "nu_3": -20})],
    ids=["LHARG-ARJ", "BPJVM"],
)
def test_a_realized_models_are_too(model, premia):
    measures = open_realized("spy-1min", stand_in=True).measures.dropna(subset="return")[-1000:]
    fit = model.fit(measures)
    last = fit.implied_indices(premia=premia).iloc[-1]
    assert [last["vix"], last["skew"]] == pytest.approx(
        by_cboes_formula(fit, premia=premia), rel=3e-3
    )
    assert last["vix"] != pytest.approx(fit.implied_indices()["vix"].iloc[-1], rel=3e-3)


def test_heston_and_nandis_closed_form(returns):
    params = {"omega": 2e-7, "alpha": 3e-6, "beta": 0.8, "c": 220, "lambda_z": 3, "h1": 1e-4}
    fit = sj.HestonNandi().fix(returns, params)
    persistence = 0.8 + 3e-6 * (220 + 3) ** 2
    level = (2e-7 + 3e-6) / (1 - persistence)
    variance, found = fit.state_path[1:, 0], fit.implied_indices()
    grid = implied_indices.on_grid(fit, np.arange(1, len(returns) + 1))
    for column, (name, days) in enumerate(DAYS.items()):
        weights = np.clip(days * 252 / 365 - np.arange(130), 0, 1)
        total = level * weights.sum() + (variance - level) * (
            weights @ persistence ** np.arange(130)
        )
        np.testing.assert_allclose(found[name], 100 * np.sqrt(total * 365 / days), rtol=1e-6)
        np.testing.assert_allclose(grid[:, column], found[name], rtol=1e-3)


def test_with_jumps_the_vix_is_the_log_contract_and_not_the_variance(returns):
    h, chi, mu, tau2 = 1e-4, 0.02, -0.1, 0.004
    params = {"omega": h, "alpha": 0, "beta": 0, "c": 0, "lambda_z": 0, "lambda_y": 0, "h1": h}
    fit = sj.GARCHJ().fix(returns, params | {"chi": chi, "mu": mu, "tau2": tau2})
    last = fit.implied_indices().iloc[-1]
    contract = h + 2 * chi * (np.expm1(mu + tau2 / 2) - mu)
    variance = h + chi * (mu**2 + tau2)
    assert last[list(DAYS)].tolist() == pytest.approx([100 * np.sqrt(252 * contract)] * 4, rel=2e-3)
    assert last["vix"] < 0.99 * 100 * np.sqrt(252 * variance)
    skewness = chi * (mu**3 + 3 * mu * tau2) / variance**1.5 / np.sqrt(30 * 252 / 365)
    assert last["skew"] == pytest.approx(100 - 10 * skewness, abs=0.1)


def test_simulation_serves_a_model_without_a_grid_and_agrees_with_it(returns, monkeypatch):
    fit = sj.SDJ().fix(returns[-12:], sj.SDJ().fit(returns).params)
    on_grid = fit.implied_indices()
    monkeypatch.setattr(implied_indices, "has_grid", lambda rule: False)
    pd.testing.assert_frame_equal(fit.implied_indices(paths=16384, seed=0), on_grid, rtol=0.02)


def test_an_index_does_not_depend_on_later_returns(returns):
    fit = sj.SDJ().fit(returns)
    early = sj.SDJ().fix(returns[:"2017"], fit.params).implied_indices()
    pd.testing.assert_frame_equal(early, fit.implied_indices()[:"2017"], rtol=5e-3)


def test_a_calm_sample_gets_a_grid_that_reaches_the_storms(returns):
    fit = sj.SDJ().fit(returns)
    calm = sj.SDJ().fix(returns["2017"], fit.params).implied_indices()[-20:]
    pd.testing.assert_frame_equal(calm, fit.implied_indices().loc[calm.index], rtol=0.01)


def test_the_smiles_slope_is_that_of_a_slightly_skewed_law(returns):
    params = {"omega": 8e-6, "alpha": 2e-6, "beta": 0.88, "c": 100, "lambda_z": 0, "h1": 1e-4}
    fit = sj.HestonNandi().fix(returns, params)
    last, day = fit.implied_indices().iloc[-1], returns.index[-1]
    strikes = np.exp(np.array([-1, 1]) * last["vix"] / 100 * (30 / 365) ** 0.5)
    table = pd.DataFrame({"strike": strikes, "kind": ["put", "call"], "steps": 21, "spot": 1.0})
    down, up = fit.price(table.assign(date=day, expiry=day + pd.Timedelta(days=30)))["implied_vol"]
    assert 50 * (down - up) == pytest.approx(smile_slope(last["skew"], last["vix"]), rel=0.1)


def test_a_model_that_cannot_price_is_refused(returns):
    with pytest.raises(sj.InputError, match="cannot price"):
        sj.TGAS().fit(returns).implied_indices()
