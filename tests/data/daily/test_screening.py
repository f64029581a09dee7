import numpy as np
import pandas as pd
import pytest

from scorejump.data import open_returns, read_returns
from scorejump.data.daily.screening import screen
from scorejump.errors import DataWarning

DAYS = pd.bdate_range("2024-01-01", periods=100)
PRICES = pd.Series(100 * np.exp(np.random.default_rng(0).normal(0, 0.01, 100).cumsum()), DAYS)
LATER = DAYS >= "2024-03-01"


@pytest.mark.parametrize(
    ("prices", "message"),
    [
        (PRICES.mask(LATER, PRICES / 2), "2024-03-01 looks like an unadjusted 2-for-1 split"),
        (PRICES.mask(LATER, PRICES * 10), "1-for-10 split"),
        (PRICES.mask(DAYS == "2024-03-01", 1e7), "may be a bad value"),
        (PRICES[DAYS.month != 2], "gap of 30 days from 2024-01-31 to 2024-03-01"),
        (PRICES.mask(DAYS.month == 2).ffill(), "frozen for 21 days, from 2024-02-01 to 2024-02-29"),
        (PRICES[::5], "not daily.*7 days apart"),
        ((1 + PRICES.pct_change()).rename("return"), "No return is below zero"),
    ],
)
def test_suspect_data_are_read_with_one_warning(prices, message):
    with pytest.warns(DataWarning, match=message) as issued:
        read_returns(prices)
    assert len(issued) == 1
    assert issued[0].filename == __file__


@pytest.mark.parametrize(("fall", "later"), [(-0.405, 1), (-0.7, 6)])
def test_a_crash_is_not_called_a_split(fall, later):
    returns = np.log(PRICES).diff().dropna()
    returns = returns.mask(returns.index > "2024-03-01", later * returns)
    (warning,) = screen(returns.mask(returns.index == "2024-03-01", fall))
    assert "-for-" not in warning
    assert "unless the price really moved" in warning


def test_a_price_of_a_few_ticks_is_not_called_frozen():
    returns = np.log(PRICES).diff().dropna()
    returns.iloc[50:56] = 0.0
    assert "frozen for 6 days" in screen(returns)[0]
    returns.iloc[::4] = 0.0
    assert screen(returns) == []


def test_intraday_prices_give_the_last_of_each_day():
    mornings = (2 * PRICES[::-1]).set_axis(DAYS + pd.Timedelta(hours=10))
    closes = PRICES.set_axis(DAYS + pd.Timedelta(hours=16))
    with pytest.warns(DataWarning, match="several prices a day"):
        returns = read_returns(pd.concat([closes, mornings]))
    pd.testing.assert_series_equal(returns, read_returns(PRICES))


@pytest.mark.filterwarnings("error")
def test_open_returns_carries_warnings_without_issuing_them(write):
    (warning,) = open_returns(write(PRICES[::5].to_csv())).warnings
    assert "not daily" in warning
