from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest
from arch import arch_model

import scorejump as sj
from examples import SDJ
from scorejump.estimation.sample import make_sample
from scorejump.execution import BLOCKS, Workers
from scorejump.risk.estimates import MEASURES
from scorejump.workflows.backtesting.backtest import _forecast_block, run_backtest
from scorejump.workflows.backtesting.benchmarks import HistoricalSimulation, RollingArch
from scorejump.workflows.backtesting.design import Design
from scorejump.workflows.backtesting.rolling import RollingModel

SMALL = {"window": 300, "horizon": 2, "paths": 600, "jobs": 1}


@pytest.mark.parametrize(
    "forecaster",
    [
        RollingModel(sj.SDJ()),
        RollingModel(sj.SDSDJ1()),
        RollingArch("GJR skew-t"),
        HistoricalSimulation(),
    ],
    ids=lambda each: each.label,
)
def test_no_later_return_moves_a_forecast(forecaster, sp500):
    returns = sp500["2006":][:370]
    today = returns.index[355]
    changed = returns.where(returns.index <= today, 0.003 - 3 * returns)
    design = Design(300, 3, paths=600, refit_every=5)
    one, two = (
        run_backtest([forecaster], make_sample(each), design, 0, Workers(1)).forecasts
        for each in (returns, changed)
    )
    past = one["origin"] <= today
    assert one.loc[past, list(MEASURES)].equals(two.loc[past, list(MEASURES)])
    assert not one.loc[~past, list(MEASURES)].equals(two.loc[~past, list(MEASURES)])


def test_hit_rates_match_the_level_on_simulated_data():
    returns = sj.SDJ().simulate(SDJ, days=8000, seed=0).returns[0]
    result = sj.backtest(sj.SDJ(), returns, window=2000, horizon=2, refit_every=500, jobs=1)
    for (_, level, _), row in result.summary().iterrows():
        assert row["hit_rate"] == pytest.approx(level, abs=3 * np.sqrt(level / row["days"]))


def test_a_rolling_forecast_is_that_of_a_plain_fit_on_its_window(sp500):
    returns = sp500["2007":][:320]
    result = sj.backtest(sj.GARCHJ(), returns, **SMALL)
    fit = sj.GARCHJ().fit(returns[10:310])
    rows = result.forecasts[result.forecasts["origin"] == returns.index[309]]
    assert list(rows["target"]) == list(returns.index[[310, 310, 311, 311]])
    assert rows["cumulative_realised"].iloc[-1] == pytest.approx(returns[310:312].sum())
    np.testing.assert_allclose(rows["var"][:2], fit.forecast(1)["var"], rtol=0.02)
    density = sj.GARCHJ().fix(returns[10:311], fit.params).states["log_density"].iloc[-1]
    assert result.windows["log_score"][10] == pytest.approx(density, abs=0.05)


def test_arch_benchmark_matches_archs_own_simulation(sp500):
    returns = sp500["2007":][:403]
    result = run_backtest([RollingArch("GJR skew-t")], make_sample(returns), Design(400, 2), 0)
    model = arch_model(100 * returns[:400], o=1, dist="skewt")
    fit = model.fit(disp="off")
    draw = type(model.distribution)(seed=0).simulate(fit.params[-2:])
    paths = fit.forecast(horizon=2, method="simulation", simulations=100_000, rng=draw).simulations
    expected = np.quantile(paths.values[-1] / 100, [0.01, 0.05], axis=0).T.ravel()
    np.testing.assert_allclose(result.forecasts["var"][:4], expected, rtol=0.05)


def test_results_do_not_depend_on_the_workers(sp500, tmp_path, monkeypatch):
    results = []
    for jobs in (1, 2):
        monkeypatch.setenv(BLOCKS, str(tmp_path / str(jobs)))
        results.append(sj.backtest(sj.GARCHJ(), sp500[-410:], **SMALL | {"jobs": jobs}))
    pd.testing.assert_frame_equal(results[0].forecasts, results[1].forecasts, check_exact=True)


def test_a_window_that_cannot_be_fitted_is_counted_not_dropped(sp500):
    returns = sp500[-330:].copy()
    returns.iloc[:260] = 0.0
    with pytest.warns(sj.DataWarning, match="frozen for 260 days|No window can be fitted"):
        result = sj.backtest(sj.SDJ(), returns, **SMALL)
    assert result.sources().loc["SDJ", "historical"] > 0
    assert result.sources().loc["SDJ"].sum() == 30
    assert np.isfinite(result.forecasts["var"]).all()
    assert np.isfinite(result.windows["log_score"]).all()


@dataclass(frozen=True)
class Wild(HistoricalSimulation):
    def forecast(self, sample, design, generator):
        block = super().forecast(sample, design, generator)
        block.source[:] = "fitted"
        block.risk[:4] *= np.array([50, -1, np.nan, 1.2])[:, None, None, None]
        return block


def test_absurd_forecasts_are_replaced_and_counted(sp500):
    forecasters, sample = [Wild("Wild"), HistoricalSimulation()], make_sample(sp500[-310:])
    block = _forecast_block(forecasters[0], sample.returns, sample.rate, Design(300, 1), (0, 0))
    plain = forecasters[1].forecast(sample, Design(300, 1), None)
    assert list(block.source[:4]) == ["historical"] * 3 + ["fitted"]
    np.testing.assert_array_equal(block.risk[:3], plain.risk[:3])


def test_a_window_longer_than_the_sample_is_refused(sp500):
    with pytest.raises(sj.InputError, match="need more than 302 returns"):
        sj.backtest(sj.SDJ(), sp500[:300], **SMALL)


def test_the_upper_tail_is_the_lower_tail_of_the_short_position(sp500):
    long, short = (
        sj.backtest(sj.GARCH(), sign * sp500[-700:], levels=level, refit_every=100, **SMALL)
        for sign, level in [(-1, 0.05), (1, 0.95)]
    )
    one, two = (each.summary().iloc[0] for each in (long, short))
    np.testing.assert_allclose(one, two, rtol=1e-3)
    assert one["hits"] > 5
    assert long.traffic_light()["hits"].item() == short.traffic_light()["hits"].item()


@pytest.mark.parametrize(
    ("models", "labels"),
    [
        (sj.GARCH, ["GARCH"]),
        ("garch", ["GARCH"]),
        ([sj.GARCH, "t-gas"], ["GARCH", "t-GAS"]),
        ({"mine": sj.GARCH(), "yours": "t-gas"}, ["mine", "yours"]),
    ],
)
def test_models_may_be_classes_names_or_a_dictionary(models, labels, sp500):
    expected = sj.backtest(sj.GARCH(), sp500[-304:], **SMALL).forecasts
    result = sj.backtest(models, sp500[-304:], **SMALL)
    assert list(result.sources().index) == labels
    assert result.only(labels[:1]).forecasts["var"].equals(expected["var"])


def test_swapped_arguments_and_a_series_with_no_usable_window_are_named(sp500):
    with pytest.raises(sj.InputError, match="models and then returns"):
        sj.backtest(sp500, sj.GARCH())
    with pytest.warns(sj.DataWarning, match="No window can be fitted.*only 3 different values"):
        sj.backtest(sj.GARCH(), np.sign(sp500[-2000:]) / 100, **SMALL | {"window": 1990})


def test_two_forecasts_give_no_confidence_set(sp500):
    result = sj.backtest([sj.GARCH(), sj.TGAS()], sp500[-303:], **SMALL)
    with pytest.raises(sj.InputError, match="too few forecasts"):
        result.confidence_set()
