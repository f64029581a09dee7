from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import scorejump as sj
from scorejump.replication.common.likelihood_gaps import Scored
from scorejump.replication.shi.claims import returns as claims
from scorejump.replication.shi.experiments import rankings, residuals
from scorejump.replication.shi.experiments.returns import (
    LABELS,
    BothScores,
    published_loglikelihoods,
)

R, C, D, N = "reproduced", "close", "differs", "not comparable"
REPORTED = published_loglikelihoods().astype(float)
CAUSE = "fit-not-maxima"


def verdicts(found):
    return [each.verdict for each in found]


def by_family(*values):
    return pd.Series(values, list(LABELS))


def fits(**gains):
    """With the published log-likelihoods plus these gains, and an error of 14 in each gap."""
    generator, found = np.random.default_rng(0), {}
    for family in LABELS:
        noise = generator.normal(0, 10 / 4000**0.5, 4000)
        daily = noise - noise.mean() + (REPORTED[family] + gains.get(family, 0)) / 4000
        found[family] = Scored(family, pd.Series(daily), 10)
    return found


@pytest.mark.parametrize(
    ("units", "volatility", "clustered", "verdict"),
    [(0.5, 22.6, True, R), (5, 24.6, True, C), (11, 30, False, D)],
)
def test_sample(units, volatility, clustered, verdict):
    moments = pd.Series(
        {"mean": 3.04e-4, "deviation": 1.64e-2, "skewness": -0.127, "kurtosis": 8.43}
    )
    moments += units * np.array([1e-6, 1e-4, 1e-3, 1e-2])
    sizes = np.repeat([1, 2], 50) if clustered else np.tile([1, 2], 50)
    returns = pd.Series(sizes * np.tile([1, -1], 50), pd.bdate_range("2016", periods=100))
    returns *= volatility / 100 / 252**0.5 / returns.rolling(10).std().mean()
    found = list(claims.sample(returns, moments, returns[:3]))
    assert found[-1].replicated == pytest.approx(volatility, abs=0.1)
    assert verdicts(found) == [verdict] * 4 + [R if clustered else D, N, N]


@pytest.mark.parametrize(
    ("gaps", "verdict"), [((1, 9), R), ((1, -np.inf), R), ((1, np.nan), R), ((9, 1), D)]
)
def test_printed_estimates(gaps, verdict):
    sdj = BothScores(*(REPORTED["SDJ"] + gap for gap in gaps))
    assert verdicts(claims.printed_estimates(sdj)) == [verdict, N]


@pytest.mark.parametrize(
    ("theirs", "verdict", "cause"),
    [
        (fits(), R, None),
        (fits(DVSDJ=380), N, CAUSE),
        (fits(DVSDJ=600), D, CAUSE),
        (fits(GARCHJ=300), D, None),
        (fits() | {"DVSDJ": fits()["DVSDJ"]._replace(converged=False)}, N, None),
    ],
)
def test_sdsdj_is_best(theirs, verdict, cause):
    found = claims.sdsdj_is_best(theirs, {rankings.POSITIVE: rankings.leads(fits())})
    assert (found.verdict, found.follows_from, bool(found.reply)) == (verdict, cause, verdict != R)
    assert [each.outcome for each in found.robustness] == ["holds"]


@pytest.mark.parametrize(
    ("gains", "expected"),
    [
        ({}, [R, R, R, R, R]),
        ({"GARCHJ": -10, "SDSDJ-1": 30, "SDJ": 19}, [R, C, D, R, R]),
        ({"SDJ": 106}, [R, R, R, D, N]),
        ({"DVSDJ": 300}, [R, R, R, D, D]),
    ],
)
def test_likelihoods(gains, expected):
    found = list(claims.likelihoods(fits(**gains)))
    assert verdicts(found) == expected
    assert (found[3].key, found[4].follows_from) == (CAUSE, None if expected[3] == R else CAUSE)


@pytest.mark.parametrize(
    ("misses", "verdict", "cause"),
    [([], R, None), (["DVSDJ"], C, CAUSE), (["DVSDJ", "GARCHJ"], D, None)],
)
def test_premia(misses, verdict, cause):
    ratios = pd.DataFrame({"lambda_y": 0.0, "lambda_z": 2.0}, list(LABELS))
    ratios.loc[misses] = -2.0
    ratios.loc["Heston-Nandi", "lambda_y"] = np.nan
    found = claims.premia(3 * ratios, 3 + 0 * ratios)
    assert [(each.verdict, each.follows_from) for each in found] == [(verdict, cause)] * 2


@pytest.mark.parametrize(
    ("mean", "error", "verdict"), [(-0.005, 0.001, R), (0.02, 0.001, D), (-0.005, 0.01, N)]
)
def test_mean_jumps(mean, error, verdict):
    means = by_family(np.nan, -0.005, -0.005, -0.005, mean).to_frame("mu")
    errors = by_family(np.nan, 0.001, 0.001, 0.001, error).to_frame("mu")
    assert verdicts(claims.mean_jumps(means, errors)) == [verdict] * 2


@pytest.mark.parametrize(("sdsdj", "verdict"), [(3, R), (0, D)])
def test_highest_states(sdsdj, verdict):
    volatility, jumps = by_family(1, 1, 2, 9, sdsdj), by_family(0, 1, 1, 2, sdsdj)
    assert verdicts(claims.highest_states(volatility, jumps)) == [verdict] * 2


@pytest.mark.parametrize(("sdsdj", "garchj", "outcome"), [(1, 1.5, "holds"), (1.5, 1, "fails")])
def test_normality(sdsdj, garchj, outcome):
    normal = np.random.default_rng(0).permutation(stats.norm.ppf(np.arange(1, 2000) / 2000))
    widths = by_family(2, garchj, 1, 2, sdsdj)
    lead = residuals.sdsdj_lead(pd.DataFrame(np.outer(normal, widths), columns=widths.index))
    assert lead.estimate == pytest.approx(3 * (garchj - sdsdj), rel=0.1)
    found = claims.normality(lead)
    assert (found.verdict, found.outcome) == (N, outcome)


def test_a_maximum_that_was_set_aside_is_taken_only_if_it_is_higher():
    returns = pd.Series(np.random.default_rng(0).standard_t(4, 600) / 100)
    high, low = sj.SDJ().fit(returns), sj.SDJ().fit(returns, fixed={"mu": 0.02})
    for kept, aside in [(low, high), (high, low)]:
        ends = [kept.search.best, replace(aside.search.best, rejection="too many jumps")]
        fit = replace(kept, search=replace(kept.search, candidates=ends))
        found = rankings.at_any_intensity(fit)
        assert found.converged
        assert found.loglikelihood == high.loglikelihood > low.loglikelihood
