import numpy as np
import pandas as pd
import pytest

import scorejump as sj
from examples import SDJ
from scorejump.data import open_realized


@pytest.fixture
def returns(sp500):
    return sp500["2017":"2019"]


@pytest.mark.parametrize("first", ["2017", "2019-06", "2019-07-05"])
def test_an_update_is_fix_on_the_whole_series(returns, first):
    fit = sj.SDJ().fix(returns["2018":"2019-07-03"], SDJ, rate=1e-4)  # July 4 is a holiday
    updated, whole = fit.update(returns[first:]), sj.SDJ().fix(returns["2018":], SDJ, rate=1e-4)
    pd.testing.assert_frame_equal(updated.states, whole.states, check_exact=True, check_freq=False)
    assert updated.forecast(seed=0).equals(whole.forecast(seed=0))
    assert fit.n_obs < updated.n_obs == updated.update(returns[-3:]).n_obs


def test_undated_returns_and_realized_measures_are_updated_too(returns):
    values = returns.to_numpy()
    updated = sj.SDJ().fix(values[:-3], SDJ).update(values[-3:-1]).update(values[-1])
    assert updated.states.equals(sj.SDJ().fix(values, SDJ).states)
    table = open_realized("spy-1min", stand_in=True).measures.dropna(subset="return")[-500:]
    fit = sj.LHARG().fit(table[:-5])
    assert fit.update(table[-6:]).loglikelihood == sj.LHARG().fix(table, fit.params).loglikelihood
    with pytest.raises(sj.InputError, match="needs the table"):
        fit.update(table["return"][-6:])


def test_a_dated_rate_need_cover_only_the_new_days(returns):
    rate = pd.Series(2e-4, returns.index[-2:])
    updated = sj.SDJ().fix(returns[:-2], SDJ).update(returns, rate=rate)
    np.testing.assert_array_equal(updated.sample.rate[-3:], [0, 2e-4, 2e-4])


@pytest.mark.parametrize(
    ("new", "calendar", "message"),
    [
        (lambda r: r["2019-06-13":], None, "lack 1 trading day from 2019-06-12"),
        (lambda r: r.drop(r["2019-08"].index), None, "lack 22 trading days from 2019-08-01"),
        (lambda r: r.drop(pd.Timestamp("2019-08-07")), None, "lack 1 trading day.*XNYS was open"),
        (lambda r: {"2019-06-15": 0.0}, "XNYS", "2019-06-15, when XNYS was closed"),
        (lambda r: {"2019-06-12": 2879.84}, None, "looks like a price"),
        (lambda r: {"2016-06-13": 0.01}, None, "before the fit's begin"),
        (lambda r: r["2019-06-11":] + 0.001, None, "conflict .* on 2019-06-11"),
        (lambda r: r.drop(pd.Timestamp("2019-06-11")), None, "on 2019-06-11 .* have no return"),
        (lambda r: [0.01], None, "need dates"),
        (lambda r: {"2019-06-13": 0.01, "2019-06-12": 0.0}, None, "dates must increase"),
        (lambda r: {"2019-06-12": np.nan}, None, "missing"),
    ],
)
def test_a_gap_or_a_conflict_is_refused(returns, new, calendar, message):
    with pytest.raises(sj.InputError, match=message):
        sj.SDJ().fix(returns[:"2019-06-11"], SDJ).update(new(returns), calendar=calendar)


def test_a_weekend_is_a_gap_in_a_seven_day_week(returns):
    fit = sj.SDJ().fix(returns.set_axis(pd.date_range(end="2024-03-01", periods=len(returns))), SDJ)
    assert fit.update({"2024-03-02": 0.01}).n_obs == fit.n_obs + 1
    with pytest.raises(sj.InputError, match="lack 2 trading days from 2024-03-02"):
        fit.update({"2024-03-04": 0.01})


def test_a_percentage_or_a_weekend_is_flagged(returns):
    fit = sj.SDJ().fix(returns[:"2019-06-14"], SDJ)
    with pytest.warns(sj.DataWarning, match="percentage"):
        fit.update({"2019-06-17": 0.83})
    with pytest.warns(sj.DataWarning, match="does not trade"):
        fit.update({"2019-06-16": 0.01})


def test_one_odd_row_does_not_hide_the_exchange(returns):
    fit = sj.SDJ().fix(returns[:"2019-07-03"].drop(pd.Timestamp("2019-03-05")), SDJ)
    assert fit.update({"2019-07-05": 0.0}).n_obs == fit.n_obs + 1
    assert fit.update(returns["2019-07-03":].drop(pd.Timestamp("2019-08-07"))).n_obs > fit.n_obs
