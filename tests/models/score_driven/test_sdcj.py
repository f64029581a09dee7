import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import oracle
import scorejump as sj
from scorejump.pricing.monte_carlo.paths import Draws, Smiles, growth_simulator

MODEL = sj.SDCJ()
PARAMS = (
    {"omega_h": -10.0, "alpha_slow": 0.15, "beta_slow": 0.99, "gamma_slow": 0.04, "h1": 6e-5}
    | {"alpha_fast": 0.05, "beta_fast": 0.87, "gamma_fast": 0.14, "omega_chi": -0.5, "kappa": 2.0}
    | {"lambda_z": 2.0, "lambda_y": 5e-4, "mu": -0.003, "tau2": 5e-5}
)


def plain_filter(p, returns):
    """Rows of h, chi and the log density, from the chapter's equations."""
    components, rows = {"slow": np.log(p["h1"]) - p["omega_h"], "fast": 0.0}, []
    for x in returns:
        h = np.exp(p["omega_h"] + sum(components.values()))
        free = np.exp(p["omega_chi"] + components["slow"] + p["kappa"] * components["fast"])
        chi = 5 * free / (5 + free)
        day = oracle.observe(p, h, chi, x)
        rows.append((h, chi, day.log_f))
        xi = np.expm1(p["mu"] + p["tau2"] / 2)
        mean = (p["lambda_z"] - 0.5) * h + (p["lambda_y"] - xi + p["mu"]) * chi
        z = (x - mean) / np.sqrt(h + chi * (p["mu"] ** 2 + p["tau2"]))
        size, z = (5 * np.sin(np.arctan(news / 5)) for news in (day.scores["adjusted"][0], z))
        components = {
            name: p[f"beta_{name}"] * value + p[f"alpha_{name}"] * size - p[f"gamma_{name}"] * z
            for name, value in components.items()
        }
    return np.array(rows)


@pytest.fixture(scope="module")
def fit(sp500):
    return MODEL.fit(sp500)


def test_filter_matches_the_oracle_through_the_1987_crash():
    returns = sj.load_returns("sp500")["1987-06":"1988-06"]
    got = MODEL.fix(returns, PARAMS).states[["variance", "intensity", "log_density"]]
    np.testing.assert_allclose(got, plain_filter(PARAMS, returns), rtol=1e-7)


def test_every_start_reaches_a_peak_above_arch_on_the_design_sample(fit):
    assert fit.converged
    assert fit.loglikelihood > 25340
    assert fit.runs["loglikelihood"].min() > fit.loglikelihood - 0.01


@given(st.lists(st.floats(-0.9, 0.9), min_size=1, max_size=5))
def test_no_returns_move_a_component_by_more_than_its_bound(returns):
    filtered = MODEL.fix(returns, PARAMS)
    for name, path in zip(("slow", "fast"), filtered.state_path.T, strict=True):
        news = path[1:] - PARAMS[f"beta_{name}"] * path[:-1]
        assert (np.abs(news) < 5 * (PARAMS[f"alpha_{name}"] + PARAMS[f"gamma_{name}"])).all()
    assert np.isfinite(filtered.loglikelihood)
    assert filtered.next_law.chi < 5


@pytest.mark.parametrize("shock", [-0.5, 0.5])
def test_the_filter_recovers_from_a_wild_day(fit, sp500, shock):
    returns = sp500["2016":].to_numpy()
    shocked = np.where(np.arange(len(returns)) == 200, shock, returns)
    calm, wild = (MODEL.fix(each, fit.params).states["variance"] for each in (returns, shocked))
    assert 0.3 < wild[201] / calm[201] < 10
    assert wild.iloc[-1] == pytest.approx(calm.iloc[-1], rel=1e-3)


def test_decades_of_paths_from_a_crisis_stay_plausible_under_both_measures(fit, sp500):
    crisis = MODEL.fix(sp500[:"2008-10-15"], fit.params)
    paths = crisis.simulate(days=5000, paths=200, seed=0)
    assert np.sqrt(252 * paths.variance.max(axis=None)) < 3
    assert paths.returns.to_numpy()[1000:].std() == pytest.approx(sp500.std(), rel=0.3)
    simulator = growth_simulator(MODEL.pricing_rule(), fit.vector, Draws.plain(5000, 200, 0))
    daily = np.diff(np.log(simulator(crisis.state_path[-1], np.arange(1, 5001))), axis=0)
    assert np.abs(daily).max() < 0.6
    assert daily[1000:].std() == pytest.approx(sp500.std(), rel=0.3)


def test_both_samplers_give_a_martingale_and_the_same_smile(sp500):
    state = MODEL.fix(sp500["2019"], PARAMS).state_path[-1]
    vector, strikes, smiles = pd.Series(PARAMS)[list(MODEL.names)], np.array([-0.08, 0, 0.04]), []
    for draws in (Draws.plain(40, 100_000, 0), Draws.sobol(40, 16_384, 0)):
        growth = growth_simulator(MODEL.pricing_rule(), vector.to_numpy(), draws)(state, [40])
        assert growth.mean() == pytest.approx(1, abs=3.5 * stats.sem(growth[0]))
        smiles.append(Smiles(growth).total_volatilities(np.zeros(3, dtype=int), strikes))
    np.testing.assert_allclose(*smiles, rtol=0.015)


def test_a_panel_is_priced_as_its_dates_are_alone(fit):
    dates = fit.returns["2018"].index[::8]
    quotes = pd.DataFrame({"date": dates, "expiry": dates + pd.Timedelta(days=60)})
    quotes = quotes.assign(days=60, steps=41, strike=95.0, kind="put", forward=100.0)
    quotes = quotes.assign(discount=1.0, no_vol_reason="no price")
    panel = fit.price(quotes, paths=4096, seed=0)["implied_vol"]
    alone = fit.price(quotes[::4], paths=4096, seed=0)["implied_vol"]
    assert (panel[::4] - alone).abs().max() < 0.002


def test_estimates_recover_the_parameters_of_a_simulated_path():
    found = MODEL.fit(MODEL.simulate(PARAMS, days=30_000, seed=0).returns[0], starts=1)
    errors = ((found.params - pd.Series(PARAMS)) / found.std_err).drop("h1")
    assert found.converged
    assert errors.drop(list(found.on_bound), errors="ignore").abs().max() < 3.5
    assert set(found.on_bound) <= {"lambda_z", "lambda_y", "h1"}  # the premia are nearly collinear
    assert found.std_err["gamma_fast"] < 0.15 * PARAMS["gamma_fast"]


@pytest.mark.parametrize("held", [{"alpha_slow": 0.0}, {"tau2": 0.0}])
def test_a_parameter_that_scales_another_can_be_held_at_zero(held, sp500):
    assert np.isfinite(MODEL.fit(sp500["2017":], fixed=held, starts=1).loglikelihood)


def test_short_rolling_windows_through_a_crisis_need_no_stand_in(sp500):
    result = sj.backtest(
        MODEL, sp500["2007":"2008"], window=403, horizon=1, paths=8, refit_every=5, jobs=1
    )
    assert (result.windows["source"] == "fitted").mean() > 0.9
    assert "historical" not in set(result.windows["source"])
