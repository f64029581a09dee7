import numpy as np
import pandas as pd
import pytest
from scipy import stats

from risk_examples import made_up_study
from scorejump.replication.common import risk_gaps
from scorejump.replication.common.risk_claims import all_within, published_counts
from scorejump.replication.common.value_at_risk import rejections
from scorejump.report.gaps import Gap

TESTS = ["kupiec", "independence"]


def expected_loss(factor, level):
    """The tick loss of a standard normal at a multiple of its quantile."""
    q = factor * stats.norm.ppf(level)
    return stats.norm.pdf(q) + q * (stats.norm.cdf(q) - level)


def test_the_interval_covers_the_true_lead_and_excludes_zero():
    scores = risk_gaps.scored(made_up_study({"right": 1, "narrow": 0.6}, days=20_000))
    gap = risk_gaps.loss_gap(scores, ["right"], ["narrow"])
    truth = np.mean([100 * (1 - expected_loss(1, p) / expected_loss(0.6, p)) for p in (0.01, 0.05)])
    assert 0 < gap.low < truth < gap.high
    assert risk_gaps.loss_gap(scores, ["right"], ["narrow"], "shortfall_loss").sign == 1


def test_horizons_that_repeat_a_forecast_add_no_evidence():
    one, five = (
        risk_gaps.loss_gap(
            risk_gaps.scored(made_up_study({"a": 1, "b": 0.8}, horizons=each)), ["a"], ["b"]
        )
        for each in [(1,), (1, 2, 3, 4, 5)]
    )
    assert five.interval == pytest.approx(one.interval)


def test_numerical_error_widens_the_interval():
    scores = risk_gaps.scored(made_up_study({"a": 1, "b": 0.6}))
    assert risk_gaps.loss_gap(scores, ["a"], ["b"]).sign == 1
    assert risk_gaps.loss_gap(scores.assign(error=0.1), ["a"], ["b"]).sign == 0


def test_a_model_with_no_forecasts_decides_nothing():
    scores = risk_gaps.scored(made_up_study({"a": 1, "b": 0.6})).query("model == 'a'")
    assert risk_gaps.loss_gap(scores, ["a"], ["b"]).sign == 0
    assert risk_gaps.excess_hits(scores, "b", 0.01).sign == 0


def test_one_crash_moves_the_mean_and_not_the_median_month():
    scores = risk_gaps.scored(made_up_study({"a": 1, "b": 1}))
    scores.loc[scores["model"].eq("b").idxmax(), "quantile_loss"] += 1
    row = risk_gaps.lead_table(scores, {"a": (["a"], ["b"])}).iloc[0]
    assert row["lead"] > 10
    assert row["low"] < row["median"] == 0


def test_excess_hits_cover_the_true_rate_even_with_no_hit():
    scores = risk_gaps.scored(made_up_study({"narrow": 0.8, "wide": 9}, days=5000))
    gap = risk_gaps.excess_hits(scores, "narrow", 0.05)
    assert 0 < gap.low < 100 * (stats.norm.cdf(0.8 * stats.norm.ppf(0.05)) / 0.05 - 1) < gap.high
    assert risk_gaps.excess_hits(scores[scores["target"] < "1970-03"], "wide", 0.01).sign == 0


@pytest.mark.parametrize(("factor", "sign"), [(0.6, 1), (0.97, 0)])
def test_the_gap_in_rejections_is_that_of_the_backtests_own_tests(factor, sign):
    study = made_up_study({"a": 1, "b": factor}, periods=3)
    counts = rejections(study.summary())[TESTS].sum(axis=1)
    gap = risk_gaps.rejection_gap(risk_gaps.scored(study), ["a"], ["b"], TESTS)
    assert (gap.estimate, gap.sign) == (counts["b"] - counts["a"], sign)


def test_runs_of_hits_survive_the_resampling():
    scores = risk_gaps.scored(made_up_study({"a": 1, "b": 1}, periods=3))
    day = scores.groupby(["model", "level"], observed=True).cumcount()
    scores["hit"] = np.where(scores["model"] == "a", day % 50 == 0, day % 100 < 2)
    gap = risk_gaps.rejection_gap(scores, ["a"], ["b"], ["independence"])
    assert gap.estimate == gap.low == 6


@pytest.mark.parametrize(
    ("estimate", "error", "label"),
    [(1, 1, "reproduced"), (-9, 1, "differs"), (9, 1, "differs"), (0, 9, "undecided")],
)
def test_all_within(estimate, error, label):
    gaps = {"near": Gap.of(0, 1), "far": Gap.of(estimate, error)}
    found = all_within("key", "item", "claim", "", gaps, 5)
    assert (found.label, found.interval) == (label, gaps["far"].interval)


@pytest.mark.parametrize(("miss", "outcome"), [(5, "holds"), (6, "fails")])
def test_published_counts_weigh_neither_way(miss, outcome):
    found = published_counts("key", "item", pd.Series([9, 9]), pd.Series([9 - miss, 9 + miss]))
    assert (found.label, found.outcome) == ("undecided", outcome)
