import numpy as np
import pandas as pd
import pytest

from option_examples import joint_fit as fit
from scorejump.replication.common.option_fit import ivrmse
from scorejump.replication.common.option_gaps import Priced, ivrmse_gap, pricing_gap


def panel(days=200, seed=0):
    """Quotes, and two models whose errors are shared by the quotes of a date."""
    random = np.random.default_rng(seed)
    day = np.repeat(np.arange(days), random.integers(3, 9, days))
    quotes = pd.DataFrame({"date": day, "implied_vol": 0.2, "all": 0})
    errors = random.normal(0, 0.01, (days, 2))[day]
    return quotes, pd.Series(0.2 + errors[:, 0]), pd.Series(0.2 + 2 * errors[:, 1])


def test_the_gap_is_that_of_the_tables_and_a_missing_volatility_is_zero():
    quotes, good, bad = panel()
    bad[3] = np.nan
    some, both = quotes.iloc[:500], pd.DataFrame({"good": good, "bad": bad})
    gap = ivrmse_gap(good, bad, some)
    assert gap.estimate == pytest.approx(ivrmse(both, some, "all").diff(axis=1).iloc[0, 1])
    assert gap.median == pytest.approx(ivrmse(both, some, "date").diff(axis=1)["bad"].median())


def test_the_interval_covers_the_true_gap():
    gaps = [ivrmse_gap(*each[1:], each[0]) for each in (panel(seed=k) for k in range(150))]
    assert 0.9 <= np.mean([gap.low < 1 < gap.high for gap in gaps]) < 1


def test_no_quotes_or_few_dates_decide_nothing():
    quotes, good, bad = panel()
    for some in (quotes.iloc[:0], quotes[quotes["date"] < 3]):
        assert pricing_gap(Priced("A", good, [fit()]), Priced("B", bad), some).sign == 0


@pytest.mark.parametrize(
    ("winner", "loser", "sign"),
    [
        ([fit()], [fit()], 1),
        ([fit(gap=0.05)], [], 1),
        ([fit()], [fit(), fit(gap=0.05)], 0),
        ([fit()], [fit(starts=1)], 0),
        ([fit(rejected=True)], [fit()], 0),
        ([fit()], [fit(rejected=True)], 0),
        ([fit(simulation_gap=1.1)], [fit()], 0),
    ],
)
def test_a_ranking_needs_a_settled_loser_and_prices_that_stand(winner, loser, sign):
    quotes, good, bad = panel()
    sides = Priced("A", good, winner), Priced("B", bad, loser)
    assert pricing_gap(*sides, quotes).sign == sign == -pricing_gap(*sides[::-1], quotes).sign


def test_a_steady_gap_within_the_noise_of_a_search_decides_nothing():
    quotes, good, _ = panel()
    worse = 0.2 + 1.01 * (good - 0.2)
    assert ivrmse_gap(good, worse, quotes).sign == 1
    assert pricing_gap(Priced("A", good, [fit()]), Priced("B", worse, [fit()]), quotes).sign == 0
