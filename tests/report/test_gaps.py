import numpy as np
import pandas as pd
import pytest
from scipy import signal, stats

from scorejump.report import gaps
from scorejump.report.gaps import Gap


def persistent(rng, days, samples, persistence):
    shocks = rng.standard_normal((samples, days + 200))
    return signal.lfilter([1], [1, -persistence], shocks)[:, 200:]


def coverage(found, truth=0.0):
    return np.mean([gap.low <= truth <= gap.high for gap in found])


def test_independent_differences_get_students_interval():
    values = np.random.default_rng(0).standard_normal(15) + 0.3
    expected = stats.ttest_1samp(values, 0).confidence_interval()
    assert gaps.mean_gap(values, independent=True).interval == pytest.approx(tuple(expected))


@pytest.mark.parametrize(("days", "persistence"), [(12, 0.3), (200, 0.7), (2000, 0.9)])
def test_the_interval_keeps_its_level_on_persistent_losses(days, persistence):
    samples = persistent(np.random.default_rng(1), days, 600, persistence)
    assert coverage(map(gaps.mean_gap, samples)) == pytest.approx(0.94, abs=0.03)
    assert coverage(gaps.mean_gap(each, independent=True) for each in samples) < 0.9


@pytest.mark.parametrize("values", [[], [1.0], [1.0, 2.0, 3.0], [1.0] * 20 + [np.inf]])
def test_too_little_decides_nothing(values):
    assert gaps.mean_gap(values).sign == 0


def test_the_delta_method_agrees_with_the_closed_form_for_a_ratio():
    rng = np.random.default_rng(2)
    terms = pd.DataFrame({"a": rng.gamma(2, size=400), "b": rng.gamma(3, size=400), "c": 1.0})
    found = gaps.smooth_gap(lambda m: m["a"] / m["b"] - m["c"], terms, independent=True)
    ratio = terms["a"].mean() / terms["b"].mean()
    error = (terms["a"] - ratio * terms["b"]).sem() / terms["b"].mean()
    assert found.interval == pytest.approx(Gap.of(ratio - 1, error, degrees=399).interval)


def test_the_bootstrap_of_a_mean_agrees_with_its_long_run_variance():
    (values,) = persistent(np.random.default_rng(3), 4000, 1, 0.5)
    found = gaps.bootstrap_gap(np.mean, values, block=40)
    assert found.high - found.low == pytest.approx(2 * 1.96 * 2 / np.sqrt(4000), rel=0.15)


def test_a_median_is_not_moved_by_the_few_cases_that_make_the_mean():
    values = np.random.default_rng(4).normal(-1, 1, 120)
    values[:6] = 1e4
    assert gaps.heavy_tailed_gap(values, independent=True).estimate > 400
    assert "median −" in str(gaps.heavy_tailed_gap(values, independent=True))
    assert gaps.median_gap(values).sign == -1
    assert gaps.median_gap([1.0, 2.0]).sign == 0


def test_independent_errors_add_in_squares():
    assert Gap.of(1, 0.3).with_noise(0.4).interval == pytest.approx(Gap.of(1, 0.5).interval)
    assert Gap.of(1, 0.3).with_noise(np.nan).sign == 0


def test_a_side_that_might_do_better_can_win_but_not_lose():
    ahead = Gap.of(5, 1)
    assert ahead.with_doubts(favoured="short").sign == 1
    assert ahead.with_doubts(rival="short").sign == 0
    assert (-ahead.with_doubts(favoured="short")).sign == -1
    assert str(ahead.with_doubts(rival="it stopped short")).endswith(", but it stopped short")


def test_a_gap_reads_as_a_lead_with_the_digits_that_are_known():
    gap = Gap(-75.123, -170.4, 20.2, "BIC points")
    assert str(gap) == "behind by 75 BIC points (95% interval −20 to 170)"
    assert str(Gap(1.2345, 1.0, 1.469, "%")) == "ahead by 1.23% (95% interval 1.00 to 1.47)"
