"""What the models make of the returns and seeds that they are given."""

import numpy as np
import pandas as pd
import polars as pl
import pytest

import scorejump as sj
from examples import SDJ

pytestmark = pytest.mark.filterwarnings("error::scorejump.DataWarning")

DAYS = pd.bdate_range(end="2024-03-01", periods=400)
RETURNS = pd.Series(np.random.default_rng(0).normal(0, 0.01, 400), DAYS)
PRICES = np.exp(RETURNS.cumsum())
LABELS = {
    "text": DAYS.strftime("%Y-%m-%d"),
    "offset": DAYS.tz_localize("America/New_York").map(str),
    "month first": DAYS.strftime("%m/%d/%Y"),
    "day first": DAYS.strftime("%d.%m.%Y"),
    "month named": DAYS.strftime("%b %d, %Y"),
    "number": DAYS.strftime("%Y%m%d").astype(int),
    "date": pd.Index(DAYS.date),
    "period": DAYS.to_period("D"),
    "zone": DAYS.tz_localize("Asia/Tokyo"),
    "levels": pd.MultiIndex.from_product([["AAA"], DAYS]),
}
CALLS = {
    "fit": lambda returns: sj.SDJ().fit(returns),
    "fix": lambda returns: sj.SDJ().fix(returns, SDJ),
    "update": lambda returns: sj.SDJ().fix(RETURNS[:1], SDJ).update(returns),
    "backtest": lambda returns: sj.backtest(sj.SDJ(), returns, jobs=1),
}


def log_returns(prices):
    return np.log(prices).diff().dropna()


@pytest.mark.parametrize("labels", LABELS.values(), ids=list(LABELS))
def test_any_dated_index_is_kept_and_must_increase(labels):
    returns = RETURNS.set_axis(labels)
    fit = sj.SDJ().fix(returns, SDJ)
    assert fit.states.index.equals(labels)
    assert f"{fit.forecast(1)['target'][0]:%Y-%m-%d}" == "2024-03-04"
    with pytest.raises(sj.InputError, match="2024-02-29 follows 2024-03-01"):
        sj.SDJ().fit(returns.iloc[::-1])
    with pytest.raises(sj.InputError, match="2024-03-01 follows 2024-03-01"):
        sj.SDJ().fit(returns.iloc[[*range(400), 399]])


def test_row_numbers_may_run_backwards_but_a_total_is_no_day():
    assert sj.SDJ().fix(RETURNS.set_axis(range(20_400, 20_000, -1)), SDJ).n_obs == 400
    with pytest.raises(sj.InputError, match="399 has no valid date"):
        sj.SDJ().fit(RETURNS.set_axis([*LABELS["text"][:-1], "Total"]))


@pytest.mark.parametrize("kind", ["text", "month first", "date", "period"])
def test_an_update_takes_any_dated_index(kind):
    returns = RETURNS.set_axis(LABELS[kind])
    updated = sj.SDJ().fix(returns.iloc[:-20], SDJ).update(returns.iloc[-20:])
    assert updated.states.equals(sj.SDJ().fix(RETURNS, SDJ).states)


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        (0.009 * PRICES, "prices or gross returns"),
        (1 + RETURNS, "prices or gross returns"),
        (RETURNS.cumsum() / 5, "log prices"),
        (np.log(0.009 * PRICES), "log prices"),
        (100 * RETURNS, "percentages"),
        (RETURNS.mask(DAYS == "2024-01-02", -99.0), "2024-01-02 is -99.*missing value"),
        (log_returns(PRICES.asfreq("D").ffill()), "weekends look filled"),
        (log_returns(PRICES.asfreq("D").ffill()).to_numpy(), "weekends look filled"),
        (log_returns(PRICES.asfreq("D").interpolate()), "weekends look filled"),
        (RETURNS.asfreq("D").ffill(), "weekends look filled"),
    ],
)
def test_what_is_not_returns_is_refused_everywhere_unless_it_is_meant(wrong, message):
    for call in CALLS.values():
        with pytest.raises(sj.InputError, match=f"{message}.*check=False"):
            call(wrong)
    assert sj.SDJ().fix(wrong, SDJ, check=False).n_obs == len(wrong)


@pytest.mark.parametrize(
    ("odd", "message"),
    [
        (12 * RETURNS, "may be in percent"),
        (RETURNS / 1e4, "tiny"),
        (RETURNS.mask(DAYS >= "2024-02-01", 0.0), "frozen for 22 days, from 2024-02-01"),
        (RETURNS.mask(RETURNS.abs() < 0.005, 0.0), "stands still on"),
        (RETURNS.mask(DAYS == "2024-01-02", 1.5), "1.50 on 2024-01-02"),
        (RETURNS.set_axis(pd.date_range("2024", periods=400, freq="h")), "several returns"),
        (RETURNS.set_axis(pd.period_range("1990", periods=400, freq="M")), "31 days apart"),
    ],
)
def test_doubtful_returns_get_one_warning(odd, message):
    with pytest.warns(sj.DataWarning, match=message) as issued:
        sj.SDJ().fix(odd, SDJ)
    assert [each.filename for each in issued] == [__file__]
    sj.SDJ().fix(odd, SDJ, check=False)


def test_real_and_simulated_returns_pass_in_silence(sdj_fit):
    paths = sdj_fit.simulate(1000, 40, seed=0).returns
    years = sdj_fit.returns.groupby(sdj_fit.returns.index.year)
    for _, returns in [*paths.items(), *years]:
        assert sj.SDJ().fix(returns, SDJ).n_obs == len(returns)


def test_a_calm_series_is_not_updated_with_percentages():
    calm = RETURNS / 100
    with pytest.warns(sj.DataWarning, match="no price or percentage"):
        sj.SDJ().fix(calm[:-10], SDJ).update(100 * calm[-10:])


@pytest.mark.parametrize("cycle", [[1e-6, 2e-6, 1.5e-6, 3e-6], [0.01, -0.01, 0.02, -0.02]])
def test_a_few_repeated_values_are_never_fitted(cycle):
    with pytest.raises(sj.InputError, match="only 4 different values"):
        sj.SDJ().fit(cycle * 50, check=False)


def test_a_variance_that_collapses_onto_a_halt_has_not_converged(sp500):
    halted = sp500["2017":].mask(lambda returns: returns.index >= "2019-10", 0.0)
    with pytest.warns(sj.ConvergenceWarning, match="variance collapses"):
        fit = sj.SDCJ().fit(halted, check=False)
    assert not fit.converged
    with pytest.warns(sj.ForecastWarning, match="check for a halt"):
        fit.forecast(1)


def test_polars_and_tables_of_one_column_are_taken():
    expected, values = sj.SDJ().fix(RETURNS, SDJ), RETURNS.to_numpy()
    dated = pl.DataFrame({"day": list(DAYS.date), "r": values})
    for given in (dated["r"], dated[["r"]], RETURNS.to_frame(), values[:, None]):
        assert sj.SDJ().fix(given, SDJ).loglikelihood == expected.loglikelihood
    for given in (dated, dated.lazy(), RETURNS.reset_index()):
        assert sj.SDJ().fix(given, SDJ).states.equals(expected.states)
    assert sj.SDJ().fix(dated[:-2], SDJ).update(dated[-2:]).states.equals(expected.states)
    with pytest.raises(sj.InputError, match="dates must increase"):
        sj.SDJ().fit(dated.reverse())
    with pytest.raises(sj.InputError, match="Choose one column"):
        sj.SDJ().fit(dated.with_columns(other=0.01))


@pytest.mark.parametrize("seed", [-1, 1.5, "one"])
def test_a_bad_seed_is_named(seed, contracts):
    fit, quotes = sj.SDJ().fix(RETURNS, SDJ), contracts(["2024-03-01"], [20], [100.0])
    for call in (
        lambda: sj.SDJ().fit(RETURNS, seed=seed),
        lambda: sj.SDJ().simulate(SDJ, 5, seed=seed),
        lambda: sj.backtest(sj.SDJ(), RETURNS, seed=seed),
        lambda: sj.calibrate(fit, quotes, seed=seed),
        lambda: fit.simulate(seed=seed),
        lambda: fit.forecast(seed=seed),
        lambda: fit.price(quotes, seed=seed),
    ):
        with pytest.raises(sj.InputError, match="seed must be a whole number"):
            call()
