import numpy as np
import pandas as pd
import pytest

import scorejump as sj
from scorejump.replication.beyond import experiments, in_sample, leads
from scorejump.replication.beyond._released import (
    beats,
    hearing_table,
    option_cells,
    option_standing,
)
from scorejump.replication.beyond.tables import evaluation_table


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
    lead = totals["SDCJ"] - totals["GARCH"]
    assert values.loc["GARCH", "Log score lead"] == pytest.approx(1000 * lead / 750)
    assert cells.loc["GARCH", "Log score"].startswith(f"**{1000 * lead / 750:.1f} ±")
    assert hearing_table(evaluation)[0].loc["GARCH", "Log score"] == f"{lead:.1f}‡"
    assert beats(evaluation, ["GARCH"])["Log score"]
    ticks = evaluation.backtest.summary()["quantile_loss"]
    assert values.loc["GARCH", "VaR 5%"] == pytest.approx(ticks["GARCH", 0.05, 1])


def test_other_choices_score_the_same_days(sp500):
    returns = sp500.iloc[-2260:]
    evaluation = experiments.evaluate(returns, experiments.forecasters(everyone=False), seed=0)
    early, late, _ = (
        each["A"]["VaR 1%"] for each in leads.on_other_days({"A": evaluation}).values()
    )
    assert pd.concat([early, late]).equals(evaluation.daily_losses()["VaR 1%"])
    (shorter,) = experiments.on_shorter_windows({"A": returns}, seed=0).values()
    loss = shorter["A"]["Log score"]["SDCJ"]
    assert loss.index.equals(evaluation.daily_log_score.index)
    params = sj.SDCJ().fit(returns.iloc[1000:2000]).params
    densities = sj.SDCJ().fix(returns.iloc[1000:2252], params).states["log_density"]
    np.testing.assert_allclose(-loss[:252], densities[1000:], atol=1e-3)
    assert experiments.on_shorter_windows({"A": returns[:600]}, seed=0) == {}


def test_the_daily_leads_add_up_to_the_tables_criteria(sp500, monkeypatch):
    monkeypatch.setattr(in_sample, "RIVALS", [sj.SDSDJ1()])
    ranking = in_sample.rank(sp500)
    table = ranking.criteria
    for name, gap in ranking.leads(table.index.drop("SDCJ")).items():
        assert gap.estimate == pytest.approx(table["bic"][name] - table["bic"]["SDCJ"], abs=1e-6)
    higher = ranking.with_set_aside().scored["SDSDJ-1"].log_densities.sum()
    assert higher == pytest.approx(table["set_aside"]["SDSDJ-1"])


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
def test_in_the_released_chapter_an_unsettled_fit_ranks_nothing(errors, stalled, bold, verdict):
    errors = pd.Series(errors, ["SDCJ", "SDJ", "GARCHJ"])
    settled = pd.Series(~errors.index.isin(stalled), errors.index)
    cells = option_cells(errors.to_frame(), settled.to_frame())[0]
    assert list(cells.index[cells.str.startswith("**")]) == [bold]
    assert list(cells.index[cells.str.endswith("†")]) == stalled
    assert option_standing(errors, settled)[1] == verdict
