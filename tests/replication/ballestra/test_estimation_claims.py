from types import SimpleNamespace

import pandas as pd
import pytest

from scorejump.replication.ballestra.claims import estimation as claims
from scorejump.replication.ballestra.experiments.estimation import (
    AtPublished,
    published_criteria,
    published_estimates,
)
from scorejump.report.checks import last_digit, published_table
from scorejump.report.estimates import published_params

R, C, D, N = "reproduced", "close", "differs", "not comparable"
CRITERIA = published_criteria().astype(float)


def verdicts(found):
    return [each.verdict for each in found]


@pytest.mark.parametrize(("gap", "verdict"), [(0.005, R), (0.04, C), (0.06, D)])
def test_moments(gap, verdict):
    ours = pd.Series({"skewness": -0.27, "kurtosis": 11.85}) + gap
    assert verdicts(claims.moments(ours)) == [verdict] * 2


@pytest.mark.parametrize(("days", "gap", "verdict"), [(7559, 0.05, R), (7558, 1, C), (7557, 3, D)])
def test_sample_and_likelihoods(days, gap, verdict):
    ours = CRITERIA["loglikelihood"] + gap
    assert verdicts(claims.sample(days, ours["SDJ"])) == [verdict] * 2
    assert verdicts(claims.sample(days, None)) == [verdict, N]
    assert verdicts(claims.likelihoods(ours)) == [verdict] * 5


@pytest.mark.parametrize(
    ("sign", "bounded", "expected"),
    [(1, [], [R] * 7), (-1, [], [D] * 7), (1, ["SDSDJ-2"], [R, R, N, R, R, N, R])],
)
def test_rankings(sign, bounded, expected):
    assert verdicts(claims.rankings(sign * CRITERIA["bic"], bounded)) == expected


@pytest.mark.parametrize(("errors", "verdict"), [(0, R), (1, C), (3, D)])
def test_one_estimate_decides_a_models_verdict(errors, verdict):
    fits = {}
    for label, printed in published_estimates().items():
        params = published_params(printed)
        std_err = 100 * printed.set_index("parameter")["estimate"].map(last_digit)
        params.iloc[0] += errors * std_err.iloc[0]
        fits[label] = SimpleNamespace(params=params, std_err=std_err)
    assert verdicts(claims.estimates(fits)) == [verdict] * 5


@pytest.mark.parametrize(
    ("ratio", "variance", "floored", "gain", "expected"),
    [(1.2, 0.5, 0, 2, [R] * 4), (1.9, 0.5, 0.1, 0, [C, R, D, R]), (3, 2, 0.1, 3, [D] * 4)],
)
def test_printed_values(ratio, variance, floored, gain, expected):
    found = AtPublished({"SDJ": ratio}, pd.Series([1e-4, variance]), floored, 0.1, 100)
    assert verdicts(claims.printed_values(found, 120, 100 + gain)) == expected


@pytest.mark.parametrize(("factor", "verdict", "higher"), [(1.01, R, R), (1.05, C, R), (-1, D, D)])
def test_extremes(factor, verdict, higher):
    printed = published_table("ballestra-extremes").set_index(["model", "moment"])["value"]
    table = factor * printed.astype(float).unstack()
    states = {label: table.loc[[label]] for label in table.index}
    assert verdicts(claims.extremes(states)) == [verdict] * 6 + [higher]
