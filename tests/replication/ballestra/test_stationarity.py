import numpy as np
import pandas as pd
import pytest

import scorejump as sj
from examples import SDJ, SDSDJ
from scorejump.replication.ballestra.experiments import stationarity


def test_condition_at_the_estimates_matches_the_cross_check(sdj_fit):
    g = stationarity.expected_g(sdj_fit.params, 10_000, seed=0)
    assert g.loc["1", "value"] == pytest.approx(3.9e12, rel=0.02)
    assert stationarity.g_bound(sdj_fit.params) == pytest.approx(0.059, abs=5e-4)
    assert stationarity.daily_contraction(sdj_fit).mean() == pytest.approx(-0.080, abs=5e-4)


def test_g_tends_to_its_limit_for_huge_frequent_jumps():
    z = np.array([0.0, 1.0, -2.0])
    limit = 2 * z**2 * (z**2 + np.sqrt((z**2 + 1) / 8)) + 2 * z**2 + 1
    assert stationarity.g_terms(z, 0 * z, 1e7, 0.0, 1e7).sum(0) == pytest.approx(limit, rel=1e-5)


def test_with_no_score_the_rate_is_log_beta(sp500):
    fit = sj.SDJ().fix(sp500, SDJ | {"alpha_h": 0.0})
    np.testing.assert_allclose(stationarity.daily_contraction(fit), np.log(0.98), rtol=1e-6)


def test_two_state_rate_is_how_fast_an_error_really_shrinks(sp500):
    fit = sj.SDSDJ1().fix(sp500[:60], SDSDJ)
    nudged = SDSDJ | {name: SDSDJ[name] * np.exp(1e-5) for name in ("h1", "chi1")}
    gaps = np.linalg.norm(sj.SDSDJ1().fix(sp500[:60], nudged).state_path - fit.state_path, axis=1)
    total = stationarity.daily_contraction(fit).sum()
    assert total == pytest.approx(np.log(gaps[-1] / gaps[0]), abs=1e-2)


@pytest.mark.parametrize(
    ("other", "day"), [([2, 1, 2, 1, 1], 4), ([1] * 5, 1), ([1, 1, 1, 1, np.nan], None)]
)
def test_paths_merge_only_if_they_stay_together(other, day):
    assert stationarity.days_to_merge(pd.DataFrame({"a": 1.0, "b": other}, range(1, 6))) == day


def test_with_no_score_paths_close_their_distance_at_the_rate_of_the_persistence(sp500):
    fit = sj.SDJ().fix(sp500.iloc[:10], SDJ | {"alpha_h": 0.0, "beta_h": 0.99})
    closed = stationarity.distance_closed(fit, days=50, paths=3, seed=0)
    assert closed.estimate == pytest.approx(100 * (1 - 0.99**50))
