import math

import numpy as np
import pandas as pd
import pytest

from scorejump import InputError
from scorejump.realized.adjust import clean_extremes, overnight_factor
from scorejump.realized.days import Day, measure_days, sample
from scorejump.realized.jumps import find_jumps
from scorejump.realized.prints import bad_prints
from scorejump.realized.simulation import as_days, diffusion
from scorejump.realized.threshold import ctz_statistic, threshold_bipower
from scorejump.realized.variation import two_scale_variance


def minutes(days, seed=0):
    return diffusion(np.full(days, 1e-4), np.random.default_rng(seed))


def plain_threshold_measures(r):
    """TBPV and C-Tz in loops, with the constants as they are usually printed."""
    n, variance = len(r), [math.inf] * len(r)
    for _ in range(10):
        kept = [i for i in range(n) if r[i] ** 2 <= 9 * variance[i]]
        for j in range(n):
            near = {i: math.exp(-(((i - j) / 25) ** 2) / 2) for i in kept if 2 <= abs(i - j) <= 25}
            variance[j] = sum(w * r[i] ** 2 for i, w in near.items()) / sum(near.values())
    past = [r[j] ** 2 > 9 * variance[j] for j in range(n)]
    tbpv = sum(abs(r[j] * r[j - 1]) for j in range(1, n) if not (past[j] or past[j - 1]))
    one = [1.094366 * (9 * variance[j]) ** 0.5 if past[j] else abs(r[j]) for j in range(n)]
    two = [
        1.129357 * (9 * variance[j]) ** (2 / 3) if past[j] else abs(r[j]) ** (4 / 3)
        for j in range(n)
    ]
    bipower = math.pi / 2 * sum(one[j] * one[j - 1] for j in range(1, n))
    tripower = n * 0.830861**-3 * sum(two[j] * two[j - 1] * two[j - 2] for j in range(2, n))
    spread = math.sqrt((math.pi**2 / 4 + math.pi - 5) * max(1, tripower / bipower**2))
    return math.pi / 2 * tbpv, math.sqrt(n) * (1 - bipower / sum(r**2)) / spread


def test_threshold_measures_match_plain_loops():
    returns = np.random.default_rng(1).standard_t(3, (8, 78))
    tbpv, ctz = np.transpose([plain_threshold_measures(day) for day in returns])
    np.testing.assert_allclose(threshold_bipower(returns), tbpv)
    np.testing.assert_allclose(ctz_statistic(returns), ctz, atol=2e-5)


def test_two_scales_remove_noise_that_swamps_the_sum_of_squares():
    generator = np.random.default_rng(2)
    steps = generator.normal(0, 23_400**-0.5, (40, 23_400))
    prices = steps.cumsum(axis=1) + generator.normal(0, 0.02, steps.shape)
    assert np.sum(np.diff(prices[0]) ** 2) > 15
    assert np.mean([two_scale_variance(day, 100) for day in prices]) == pytest.approx(1, abs=0.04)


def test_size_tends_to_the_level():
    generator = np.random.default_rng(3)
    few, many = (ctz_statistic(generator.standard_normal((6000, n))) for n in (78, 390))
    assert 0.05 < np.mean(few > 1.645) < 0.085
    assert 0.04 < np.mean(many > 1.645) < np.mean(few > 1.645)
    assert np.std(many) == pytest.approx(1, abs=0.05)


def test_planted_jumps_are_counted_sized_and_timed():
    returns = minutes(300)
    returns[:, [52, 201, 333]] += [0.015, -0.03, 0.02]
    found = measure_days(as_days(returns))
    assert (found["jumps"] == 3).mean() > 0.97
    assert (found["jump_minute"] == 205).all()
    assert found["jump_sum"].mean() == pytest.approx(0.005, rel=0.1)
    assert found["jrv"].mean() == pytest.approx(0.015**2 + 0.03**2 + 0.02**2, rel=0.03)
    np.testing.assert_allclose(found["crv"] + found["jrv"], found["rv"])


def test_a_lone_jump_carries_the_whole_jump_variance():
    returns = minutes(200)
    returns[::2, 100] -= 0.02
    found = measure_days(as_days(returns))
    lone, none = found[found["jumps"] == 1], found[found["jumps"] == 0]
    assert min(len(lone), len(none)) > 95
    np.testing.assert_allclose(lone["jump_sum"] ** 2, lone["jrv"])
    assert lone["crv"].equals(lone["tbpv"].rename("crv"))
    assert not none[["jrv", "jump_sum"]].any(axis=None)


def test_the_count_ends_once_no_variance_is_left_to_explain():
    returns = np.random.default_rng(4).standard_normal((200, 78)) * np.resize([1, 0.3], 78)
    jumps = find_jumps(returns, 0.001)
    rest = returns * ~jumps
    adjusted = np.where(jumps, (rest.sum(axis=1) / (~jumps).sum(axis=1))[:, None], returns)
    rejected = ctz_statistic(adjusted) > 3.0903
    assert rejected.any()
    assert (np.sum(rest**2, axis=1) <= threshold_bipower(returns))[rejected].all()


def test_a_gap_keeps_its_variance_and_is_not_a_jump():
    days = [
        Day(*(np.delete(part, slice(101, 190)) for part in day)) for day in as_days(minutes(200))
    ]
    carried = np.insert(days[0].log_prices, 101, [days[0].log_prices[100]] * 89)[::5]
    assert np.sum(sample(days[0]).returns ** 2) == pytest.approx(np.sum(np.diff(carried) ** 2))
    assert (measure_days(days)["jumps"] > 0).mean() < 0.02


def test_bad_prints_are_told_from_jumps_and_crashes():
    prices = minutes(1)[0].cumsum()
    prices[200:] += 0.03
    prices[120:123] -= [0.01, 0.03, 0.017]
    assert not bad_prints(prices)[[121, 199, 200]].any()
    prices[120:123] += [0.01, 0.03, 0.017]
    assert not bad_prints(prices).any()
    prices[[0, 70, 71, 300]] += [0.02, -0.02, -0.02, 2.3]
    assert list(np.flatnonzero(bad_prints(prices))) == [0, 70, 71, 300]


def test_cleaning_caps_extremes_without_looking_ahead():
    variance = pd.Series(np.random.default_rng(5).uniform(1, 2, 400))
    variance[300] = 50
    cleaned = clean_extremes(variance)
    assert cleaned[300] == pytest.approx(variance[100:300].mean() + 4 * variance[100:300].std())
    assert cleaned.drop(300).equals(variance.drop(300))
    assert clean_extremes(variance[:301]).equals(cleaned[:301])


def test_the_overnight_factor_uses_the_days_that_have_both():
    returns = pd.Series([np.nan, 0.02, -0.04, 0.5])
    assert overnight_factor(returns, pd.Series([9, 2e-4, 8e-4])) == pytest.approx(2)
    with pytest.raises(InputError, match="2 returns, but 1"):
        overnight_factor([0.1, 0.2], [0.1])
    with pytest.raises(InputError, match="No day"):
        overnight_factor([np.nan], [0.1])
