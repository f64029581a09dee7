import numpy as np
import pandas as pd
import pytest
from scipy import stats

import scorejump as sj
from examples import EXAMPLES, SDJ, each_model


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
    table = sj.HestonNandi().fix(sp500, params, rate=1e-4).forecast(paths=400_000, seed=0)
    z = stats.norm.ppf(table["level"])
    shortfall = -stats.norm.pdf(z) / table["level"]
    for prefix, days in [("", 1), ("cumulative_", table["horizon"])]:
        for name, standard in [("var", z), ("es", shortfall)]:
            expected = 4e-4 * days + 0.01 * np.sqrt(days) * standard
            np.testing.assert_allclose(table[prefix + name], expected, rtol=0.01)
            np.testing.assert_allclose(table[prefix + name][:2], expected[:2], rtol=1e-9)


def test_rows_carry_their_dates(sp500):
    table = sj.SDJ().fix(sp500[:"2019-12-13"], SDJ).forecast(2, 0.05, paths=1000, seed=0)
    assert list(table["origin"]) == [pd.Timestamp("2019-12-13")] * 2
    assert list(table["target"].astype(str)) == ["2019-12-16", "2019-12-17"]


def test_exploded_paths_are_counted_and_announced():
    fit = sj.SDJ(score="unadjusted").fix([0.0], SDJ | {"alpha_h": 1.0})
    with pytest.warns(sj.ExplosionWarning, match="of 2000 paths exploded"):
        table = fit.forecast(20, 0.05, paths=2000, seed=0)
    assert table["exploded"].iloc[-1] == fit.simulate(20, 2000, seed=0).exploded.sum() > 0
    assert np.isfinite(table["var"]).all()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [({"levels": 0.99}, "give 0.01"), ({"horizon": 0}, "horizon"), ({"paths": 50}, "500 paths")],
)
def test_bad_arguments(arguments, message, sdj_fit):
    with pytest.raises(sj.InputError, match=message):
        sdj_fit.forecast(**arguments)
