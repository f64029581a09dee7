import numpy as np
import pandas as pd
import pytest

import scorejump as sj
from scorejump.replication.beyond import experiments
from scorejump.replication.beyond.claims import option_standing
from scorejump.replication.beyond.exhibits import (
    evaluation_table,
    option_cells,
)


@pytest.fixture(autouse=True)
def one_process(monkeypatch):
    monkeypatch.setenv("SCOREJUMP_JOBS", "1")


def test_each_forecast_is_that_of_the_last_refit_on_earlier_returns_alone(sp500):
    model, returns = sj.SDJ(), sp500.iloc[-2300:]
    evaluation = experiments.evaluate(returns, [experiments.HeldModel(model)], seed=0)
    forecasts = evaluation.backtest.forecasts.set_index("target")
    for first, day in [(0, 2000), (0, 2251), (252, 2252), (252, 2299)]:
        params = model.fit(returns.iloc[first : first + 2000]).params
        expected = model.fix(returns.iloc[first:day], params).forecast(horizon=1)
        date = returns.index[day]
        np.testing.assert_allclose(
            forecasts.loc[date, ["var", "es"]], expected[["var", "es"]], rtol=3e-3
        )
        score = model.fix(returns.iloc[first : day + 1], params).states["log_density"].iloc[-1]
        assert evaluation.daily_log_score.loc[date, "SDJ"] == pytest.approx(score, abs=5e-3)


def test_the_table_shows_who_beats_the_candidate(sp500):
    forecasters = [experiments.HeldModel(model) for model in (sj.SDCJ(), sj.GARCH())]
    evaluation = experiments.evaluate(sp500.iloc[-3000:], forecasters, seed=0, days=750)
    cells, values = evaluation_table(evaluation)
    totals = evaluation.daily_log_score.sum()
    assert len(evaluation.daily_log_score) == 750
    assert cells.loc["GARCH", "Log score"] == f"{totals['SDCJ'] - totals['GARCH']:.1f}‡"
    assert cells.loc["SDCJ", "Log score"] == "**0.0**"
    assert evaluation.beats(["GARCH"])["Log score"]
    assert not evaluation.beats(["GARCH", "SDCJ"]).any()
    ticks = evaluation.backtest.summary()["quantile_loss"]
    assert values.loc["GARCH", "VaR 5%"] == pytest.approx(ticks["GARCH", 0.05, 1])


def test_a_window_that_cannot_be_fitted_is_left_to_historical_simulation(sp500):
    returns = sp500.iloc[:300].mask(np.arange(300) < 150, 0.0)
    evaluation = experiments.evaluate(returns, [experiments.HeldModel(sj.SDCJ())], seed=0)
    assert set(evaluation.backtest.windows["source"]) == {"historical"}


def test_the_unseen_years_follow_one_whole_window():
    series = pd.Series(0.0, pd.bdate_range("2005", "2021"))
    assert experiments.unseen(series).index[experiments.WINDOW] == pd.Timestamp("2020-01-01")


@pytest.mark.parametrize(
    ("errors", "stalled", "bold", "verdict"),
    [
        ([1.0, 2.0, 3.0], [], "SDCJ", "reproduced"),
        ([1.0, 2.0, 3.0], ["SDJ"], "SDCJ", "reproduced"),
        ([1.0, 2.0, 3.0], ["SDCJ"], "SDJ", "not comparable"),
        ([2.0, 1.0, 3.0], [], "SDJ", "differs"),
        ([2.0, 1.0, 3.0], ["SDJ"], "SDCJ", "not comparable"),
        ([3.0, 1.0, 2.0], ["SDJ"], "GARCHJ", "differs"),
    ],
)
def test_a_fit_that_is_not_settled_ranks_nothing(errors, stalled, bold, verdict):
    errors = pd.Series(errors, ["SDCJ", "SDJ", "GARCHJ"])
    settled = pd.Series(~errors.index.isin(stalled), errors.index)
    cells = option_cells(errors.to_frame(), settled.to_frame())[0]
    assert list(cells.index[cells.str.startswith("**")]) == [bold]
    assert list(cells.index[cells.str.endswith("†")]) == stalled
    assert option_standing(errors, settled)[1] == verdict
