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


def test_the_median_date_is_not_moved_by_one_wild_date_and_its_interval_covers():
    quotes, good, bad = panel()
    wild = good.mask(quotes["date"] == 7, 5.0)
    assert ivrmse_gap(wild, bad, quotes).estimate < 0 < ivrmse_gap(wild, bad, quotes, "median").low
    draws = np.abs(np.random.default_rng(0).normal(size=(2, 10**6)))
    truth = np.median(2 * draws[0] - draws[1])
    gaps = [ivrmse_gap(*x[1:], x[0], "median") for x in (panel(seed=k) for k in range(100))]
    assert 0.88 <= np.mean([gap.low < truth < gap.high for gap in gaps]) < 1


def test_relative_errors_are_in_percent_of_the_market():
    quotes, good, bad = panel()
    points, relative = (ivrmse_gap(good, bad, quotes, loss) for loss in ("ivrmse", "relative"))
    assert relative.interval == pytest.approx(points.times(1 / 0.2).interval)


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
