import numpy as np
import pandas as pd
import pytest
from scipy import stats

import scorejump as sj
from examples import EXAMPLES
from scorejump.pricing.black import black_price
from scorejump.replication.common import option_fit
from scorejump.replication.shi.experiments import half_years, residuals, smiles


@pytest.fixture(scope="module")
def quotes():
    dates = pd.to_datetime(["2018-03-07", "2018-06-27", "2018-07-03", "2018-10-10", "2019-02-06"])
    table = pd.MultiIndex.from_product([dates, [95, 100, 104]]).to_frame(False, ["date", "strike"])
    return table.assign(
        expiry=table["date"] + pd.Timedelta(days=28),
        kind=np.where(table["strike"] < 100, "put", "call"),
        days=28,
        steps=20,
        spot=100.0,
        forward=100.0,
        discount=1.0,
        implied_vol=np.linspace(0.14, 0.2, len(table)),
    )


def test_nothing_from_a_second_half_year_reaches_that_years_parameters(quotes, sp500, monkeypatch):
    monkeypatch.setenv("SCOREJUMP_JOBS", "1")
    returns = sp500["2012":]
    shocked = returns.mask(returns.index >= "2018-07-01", -3 * returns)
    changed = quotes.assign(
        implied_vol=quotes["implied_vol"].mask(quotes["date"] >= "2018-07-01", 0.6)
    )
    found = []
    for series, table in [(returns, quotes), (shocked, changed)]:
        years = half_years.by_year(half_years.classify(table))
        assert list(years) == ["2018"]
        fits = option_fit.fit_panels([sj.SDJ()], series, years, option_fit.Sizes(64, 2, 512), 0)
        found.append((fits["2018"]["SDJ"].params, half_years.errors(fits, years, series, True)))
    (params, errors), (other_params, other_errors) = found
    assert params.equals(other_params)
    assert errors.models["Black-Scholes"].equals(other_errors.models["Black-Scholes"])
    assert set(errors.quotes["date"].dt.month) == {7, 10}
    assert not errors.models["SDJ"].equals(other_errors.models["SDJ"])


def test_the_turbulent_dates_are_the_half_with_the_higher_volatility(quotes):
    assert half_years.turbulent(quotes[:12]).tolist() == 6 * [False] + 6 * [True]


def test_a_panel_with_no_whole_year_is_refused(quotes):
    with pytest.raises(sj.InputError, match="end of June"):
        half_years.by_year(half_years.classify(quotes[:6]))


def test_ignoring_interest_makes_calls_dear_and_puts_cheap(quotes):
    price = black_price(101.0, quotes["strike"], 0.2 * (28 / 365) ** 0.5, quotes["kind"] == "call")
    means = smiles.mean_volatilities(smiles.at_spot(quotes.assign(price=price)))
    assert means.loc["OTM", "put"] < 20 < means.loc["OTM", "call"] < means.loc["ATM", "call"]


def test_under_the_true_model_normal_scores_are_normal_and_filtered_shocks_are_not():
    model = sj.SDJ()
    fit = model.fix(model.simulate(EXAMPLES[model], 20_000, seed=0).returns[0], EXAMPLES[model])
    assert stats.kstest(residuals.normal_scores(fit), "norm").pvalue > 0.01
    assert residuals.filtered_shocks(fit).std() < 0.96
