import numpy as np
import pandas as pd
import pytest
from scipy import stats

import scorejump as sj
from examples import EXAMPLES, SDJ, each_model
from scorejump.data import open_realized
from scorejump.models import MODELS
from scorejump.risk.estimates import ESTIMATED


@each_model(sj.SDJ(), sj.SDSDJ1(), sj.GARCHJ(), sj.DVSDJ(), sj.HestonNandi())
def test_simulated_one_day_risk_agrees_with_the_exact(model, sp500):
    fit = model.fix(sp500["2008":"2008-10-15"], EXAMPLES[model], rate=1e-4)
    draws = fit.simulate(days=1, paths=400_000, seed=0).returns.loc[1]
    for row in fit.forecast(horizon=1).itertuples():
        tail = draws[draws < row.var]
        assert stats.binomtest(len(tail), len(draws), row.level).pvalue > 0.001
        assert tail.mean() == pytest.approx(row.es, abs=4 * tail.sem())


def test_with_a_frozen_variance_every_horizon_has_a_closed_form(sp500):
    params = {"omega": 1e-4, "alpha": 0.0, "beta": 0.0, "c": 0.0, "lambda_z": 3.5, "h1": 1e-4}
    fit = sj.HestonNandi().fix(sp500, params, rate=1e-4)
    table = fit.forecast(levels=(0.01, 0.5, 0.99), paths=4_000_000, seed=0)
    z = stats.norm.ppf(table["level"])
    shortfall = stats.norm.pdf(z) / np.where(z > 0, 1 - table["level"], -table["level"])
    for prefix, days, error in [("", 1, 1e-8), ("cumulative_", table["horizon"], 5e-5)]:
        np.testing.assert_allclose(table[prefix + "volatility"], 0.01 * days**0.5, atol=error)
        for name, standard in [("var", z), ("es", shortfall)]:
            expected = 4e-4 * days + 0.01 * np.sqrt(days) * standard
            np.testing.assert_allclose(table[prefix + name], expected, atol=error)
            np.testing.assert_allclose(table[prefix + name][:3], expected[:3], rtol=1e-9)


def test_sums_of_days_with_jumps_and_a_frozen_variance_are_one_longer_day(sp500):
    frozen = SDJ | {"alpha_h": 0.0, "beta_h": 0.0}
    fit = sj.SDJ().fix(sp500, frozen)
    law, days = fit.next_law, 20
    last = fit.forecast(days, 0.01, seed=0).iloc[-1]
    j = np.arange(60)
    mean = days * (law.a * law.h + law.b * law.chi) + j * law.mu
    below = stats.norm.cdf(last["cumulative_var"], mean, np.sqrt(days * law.h + j * law.tau2))
    assert stats.poisson.pmf(j, days * law.chi) @ below == pytest.approx(0.01, rel=0.05)


def test_volatility_follows_garchs_closed_form(sp500):
    params = {"mu": 0.0, "omega": 2e-6, "alpha": 0.1, "beta": 0.88, "nu": 9.0, "h1": 1e-4}
    fit = sj.TGARCH().fix(sp500, params)
    table = fit.forecast(10, 0.05, seed=0)
    variances = 1e-4 + (fit.next_law.h - 1e-4) * 0.98 ** np.arange(10)
    np.testing.assert_allclose(table["volatility"], variances**0.5, rtol=0.003)
    np.testing.assert_allclose(
        table["cumulative_volatility"], variances.cumsum() ** 0.5, rtol=0.003
    )


@pytest.fixture(scope="module")
def measures():
    return open_realized("spy-1min", stand_in=True).measures.dropna(subset="return")[-600:]


@pytest.mark.filterwarnings("ignore::scorejump.ConvergenceWarning")
@pytest.mark.parametrize(
    "name", ["sdj", "sdsdj1", "dvsdj", "t-gas", "reset-clustering", "lharg-arj", "bpjvm"]
)
def test_later_days_agree_with_plain_simulation(name, sp500, measures):
    model = MODELS[name]
    fit = model.fit(measures if model.measures else sp500["2014":"2018"], starts=1)
    ours, plain = (
        fit.forecast(4, (0.01, 0.95), paths=400_000, seed=0, method=method)[2:]
        for method in ("lattice", "plain")
    )
    for column in ESTIMATED:
        noise = np.hypot(ours[f"{column}_error"], plain[f"{column}_error"])
        assert (abs(ours[column] - plain[column]) < 6 * noise).all(), column
        assert (noise < 0.03 * abs(plain[column])).all(), column


@pytest.mark.parametrize("method", ["lattice", "plain"])
def test_the_reported_error_is_the_spread_over_seeds(sdj_fit, method):
    runs = pd.concat(
        sdj_fit.forecast(5, 0.01, paths=20_000, seed=seed, method=method)[-1:] for seed in range(40)
    )
    for column in ESTIMATED:
        reported = (runs[f"{column}_error"] ** 2).mean() ** 0.5
        assert 0.6 < reported / runs[column].std() < 1.6, column


def test_a_long_plain_run_reports_the_error_of_a_normal_quantile(sp500):
    params = {"omega": 1e-4, "alpha": 0.0, "beta": 0.0, "c": 0.0, "lambda_z": 0.0, "h1": 1e-4}
    fit, paths = sj.HestonNandi().fix(sp500[-200:], params), 400_000
    errors = fit.forecast(20, 0.01, paths=paths, seed=0, method="plain")["var_error"][1:]
    exact = (0.01 * 0.99 / paths) ** 0.5 * 0.01 / stats.norm.pdf(stats.norm.ppf(0.01))
    np.testing.assert_allclose(errors, exact, rtol=0.3)


def test_the_default_forecast_has_almost_no_noise_and_more_paths_have_less(sdj_fit):
    runs = pd.concat(sdj_fit.forecast(5, 0.01, seed=seed)[-1:] for seed in range(30))
    assert runs["var"].std() < 0.001 * -runs["var"].mean()
    assert runs["cumulative_var"].std() < 0.005 * -runs["cumulative_var"].mean()
    finer = sdj_fit.forecast(5, 0.01, paths=10_000_000, seed=0).iloc[-1]
    assert finer["cumulative_var_error"] < runs["cumulative_var"].std() / 2
    assert sdj_fit.forecast(seed=3).equals(sdj_fit.forecast(seed=3))


@pytest.mark.parametrize(
    ("days", "calendar", "expected"),
    [
        (pd.date_range(end="2024-03-01", periods=200), None, ["03-02", "03-03"]),
        (pd.bdate_range(end="2024-03-28", periods=200), None, ["03-29", "04-01"]),
        (pd.bdate_range(end="2024-03-28", periods=200), "XNYS", ["04-01", "04-02"]),
        (pd.date_range(end="2024-03-01", periods=200, tz="Asia/Tokyo"), None, ["03-02", "03-03"]),
        (pd.date_range(end="2024-03-01", periods=200, freq="W-FRI"), None, ["03-08", "03-15"]),
        (
            pd.bdate_range(end="2024-02-29", periods=200, freq="C", weekmask="Sun Mon Tue Wed Thu"),
            None,
            ["03-03", "03-04"],
        ),
    ],
)
def test_targets_follow_the_datas_week_or_a_calendar(days, calendar, expected, sp500):
    fit = sj.SDJ().fix(sp500[-200:].set_axis(days), SDJ, check=False)
    targets = fit.forecast(2, 0.05, calendar=calendar)["target"]
    assert list(targets.dt.strftime("%m-%d")) == expected


@pytest.mark.parametrize(
    ("frequency", "calendar", "message"),
    [
        ("D", "XNYS", "fall on Saturdays and Sundays, when XNYS is closed"),
        ("B", "24/7", "No returns fall on Saturdays and Sundays, when 24/7 is open"),
    ],
)
def test_a_calendar_that_contradicts_the_datas_week_warns(frequency, calendar, message, sp500):
    days = pd.date_range(end="2024-03-07", periods=200, freq=frequency)
    fit = sj.SDJ().fix(sp500[-200:].set_axis(days), SDJ)
    with pytest.warns(sj.DataWarning, match=message):
        fit.forecast(1, calendar=calendar)
    with pytest.warns(sj.DataWarning, match=message):
        fit.update({"2024-03-08": 0.01}, calendar=calendar)


def test_an_implausible_forecast_warns_with_its_cause(sp500):
    returns = sp500["2017":"2019"]
    halted = pd.concat([returns[:-200], 0 * returns[-200:]])
    params = {"mu": 0.0, "omega": 1e-12, "alpha": 0.1, "beta": 0.85, "h1": 1e-4}
    with pytest.warns(sj.ForecastWarning, match="collapsed.*last 200 returns are all 0"):
        sj.GARCH().fix(halted, params, check=False).forecast(1)
    with pytest.warns(sj.ForecastWarning, match="is a gain.*not prices"):
        sj.GARCH().fix(returns / 10 + 0.05, params | {"mu": 0.05}, check=False).forecast(1)
    broken = pd.concat([returns[:-1], 0 * returns[-1:] - 0.2])
    with pytest.warns(sj.ForecastWarning, match="exploded.*-0.2, on 2019-12-31"):
        sj.SDJ().fix(broken, SDJ | {"tau2": 1e-5, "chi": 0.001}).forecast(1)


def test_rows_carry_their_dates(sp500):
    table = sj.SDJ().fix(sp500[:"2019-12-13"], SDJ).forecast(2, 0.05, paths=1000, seed=0)
    assert list(table["origin"]) == [pd.Timestamp("2019-12-13")] * 2
    assert list(table["target"].astype(str)) == ["2019-12-16", "2019-12-17"]


def test_exploded_paths_are_counted_and_announced():
    fit = sj.SDJ(score="unadjusted").fix([0.0], SDJ | {"alpha_h": 1.0})
    with pytest.warns(sj.ExplosionWarning, match="of 2000 paths exploded"):
        table = fit.forecast(20, 0.05, paths=2000, seed=0, method="plain")
        lattice = fit.forecast(20, 0.05, paths=2000, seed=0)
    assert lattice["var"].iloc[-1] == pytest.approx(table["var"].iloc[-1], rel=0.6)
    assert lattice["exploded"].iloc[-1] == pytest.approx(table["exploded"].iloc[-1], rel=0.3)
    assert table["exploded"].iloc[-1] == fit.simulate(20, 2000, seed=0).exploded.sum() > 0
    assert np.isfinite(table["var"]).all()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"levels": 99}, "give 0.01"),
        ({"method": "grid"}, "lattice or plain"),
        ({"calendar": "Mars"}, "no calendar"),
        ({"horizon": 0}, "horizon"),
        ({"paths": 50}, "500 paths"),
    ],
)
def test_bad_arguments(arguments, message, sdj_fit):
    with pytest.raises(sj.InputError, match=message):
        sdj_fit.forecast(**arguments)
