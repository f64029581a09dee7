import numpy as np
import pandas as pd
import pytest

import scorejump as sj


def spoiled(value):
    return lambda returns: returns.mask(returns.index == "2019-03-05", value)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (spoiled(np.nan), r"2019-03-05 is missing"),
        (spoiled(-np.inf), r"2019-03-05 is infinite"),
        (lambda returns: returns * 0 + 0.001, r"constant.*2019-01-02 to 2019-12-31"),
        (lambda returns: returns[:30], r"too short: 30 returns from 2019-01-02"),
        (lambda returns: 100 * returns, r"percentages.*2019-01-04"),
        (lambda returns: np.exp(returns.cumsum()), r"look like prices"),
        (lambda returns: returns[::-1], r"2019-12-30 follows 2019-12-31"),
        (lambda returns: returns[:0], r"no returns"),
        (lambda returns: np.ones((200, 2)), r"one series"),
        (lambda returns: ["a"] * 200, r"must be numbers"),
    ],
)
def test_bad_returns_get_their_cause_and_date(spoil, message, sp500):
    with pytest.raises(sj.InputError, match=message):
        sj.SDJ().fit(spoil(sp500["2019"]))


@pytest.mark.parametrize(
    ("rate", "message"),
    [
        (0.05, "looks annual"),
        (np.nan, "rate of 2019-01-02 is missing"),
        (pd.Series(1e-4, pd.to_datetime(["2019-01-01"])), "rate of 2019-02-04 is missing"),
        ([1e-4, 1e-4], "indexed by date"),
    ],
)
def test_bad_rates_are_refused(rate, message, sp500):
    with pytest.raises(sj.InputError, match=message):
        sj.SDJ().fit(sp500["2019"], rate=rate)
