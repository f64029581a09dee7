from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from scorejump.replication.ballestra.claims import estimation as claims
from scorejump.replication.ballestra.exhibits.estimation import blow_up
from scorejump.replication.ballestra.experiments.estimation import (
    AtPublished,
    published_criteria,
    published_estimates,
)
from scorejump.replication.ballestra.experiments.standard_errors import Refits, generous_errors
from scorejump.report.checks import last_digit, published_table
from scorejump.report.estimates import published_params

R, C, D, U = "reproduced", "close", "differs", "undecided"
LIKELIHOODS = published_criteria()["loglikelihood"].astype(float)


def labels(found):
    return [each.label for each in found]


@pytest.mark.parametrize(("gap", "verdict"), [(0.005, R), (0.04, C), (0.06, D)])
def test_moments(gap, verdict):
    ours = pd.Series({"skewness": -0.27, "kurtosis": 11.85}) + gap
    assert labels(claims.moments(ours)) == [verdict] * 2


@pytest.mark.parametrize(("days", "gap", "verdict"), [(7559, 0.05, R), (7558, 1, C), (7557, 3, D)])
def test_sample_and_likelihoods(days, gap, verdict):
    ours = LIKELIHOODS + gap
    assert labels(claims.sample(days, ours["SDJ"])) == [verdict] * 2
    assert labels(claims.sample(days, None)) == [verdict, U]
    assert labels(claims.likelihoods(ours))[:3] == [verdict, verdict, U]


@pytest.mark.parametrize(("gains", "verdict"), [((1, 1), R), ((0, 3), D), ((3, 0), D)])
def test_a_higher_point_of_either_rival_is_one_finding(gains, verdict):
    ours = LIKELIHOODS.add(pd.Series(gains, claims.RIVALS), fill_value=0)
    *_, found = claims.likelihoods(ours)
    assert (found.key, found.label) == ("fit-rivals-not-maxima", verdict)


@pytest.mark.parametrize(("errors", "verdict"), [(0, R), (1, C), (3, D)])
def test_one_estimate_decides_a_models_verdict(errors, verdict):
    fits = {}
    for label, printed in published_estimates().items():
        params = published_params(printed)
        std_err = 100 * printed.set_index("parameter")["estimate"].map(last_digit)
        params.iloc[0] += errors * std_err.iloc[0]
        fits[label] = SimpleNamespace(params=params, std_err=std_err)
    found = list(claims.estimates(fits))
    assert labels(found) == [verdict, verdict, U, verdict, verdict]
    rivals = [None if verdict == R else claims.NOT_MAXIMA] * 2
    assert [each.follows_from for each in found] == [None, None, claims.NOT_RECOVERED, *rivals]


@pytest.mark.parametrize(
    ("variance", "floored", "gain", "expected"),
    [
        (0.5, 0, 2, [R] * 3),
        (0.5, 0.1, 0, [R, D, R]),
        (2, 0, 3, [D, R, D]),
        (np.nan, 0, 0, [D, R, R]),
    ],
)
def test_printed_values(variance, floored, gain, expected):
    held = {"GARCHJ": SimpleNamespace(loglikelihood=100)}
    found = AtPublished({}, pd.Series([1e-4, variance]), floored, held)
    garchj = SimpleNamespace(loglikelihood=100 + gain, params={"c": 120})
    assert labels(claims.printed_values(found, garchj)) == expected


@pytest.mark.parametrize(
    ("last", "words"),
    [(0.5, "never passes 0.50"), (30, "leaps to 30 on 2 May"), (np.nan, "breaks down on 2 May")],
)
def test_the_prose_does_not_presume_an_unstable_filter(last, words):
    assert words in blow_up(pd.Series([1e-4, last], pd.date_range("2000-05-01", periods=2)))


@pytest.mark.parametrize(
    ("spread", "samples", "verdict"), [(1, 400, R), (20, 400, D), (1.19, 9, U)]
)
def test_standard_errors_are_judged_by_their_coverage(spread, samples, verdict):
    errors = generous_errors(published_estimates()["SDJ"])
    noise = np.random.default_rng(0).standard_normal((samples, len(errors)))
    estimates = pd.DataFrame(spread * noise, columns=errors.index) * errors
    refits = Refits(0 * errors, estimates, 0 * estimates + spread * errors, samples)
    assert claims.standard_errors({"SDJ": refits}).label == verdict


@pytest.mark.parametrize(("factor", "verdict", "higher"), [(1.01, R, R), (1.05, C, R), (-1, D, D)])
def test_extremes(factor, verdict, higher):
    printed = published_table("ballestra-extremes").set_index(["model", "moment"])["value"]
    table = factor * printed.astype(float).unstack()
    states = {label: table.loc[[label]] for label in table.index}
    *extremes, peaks = claims.extremes(states)
    # A miss counts only where the published fit is known not to be the maximum.
    expected = [U if verdict == D and not each.follows_from else verdict for each in extremes]
    assert labels([*extremes, peaks]) == [*expected, higher]
    assert sum(bool(each.follows_from) for each in extremes) == 3 * (verdict != R)
