import numpy as np
import pandas as pd
import pytest

from scorejump.replication.shi.claims import returns as claims
from scorejump.replication.shi.experiments.returns import (
    LABELS,
    BothScores,
    published_loglikelihoods,
    published_rejections,
)

R, C, D, N = "reproduced", "close", "differs", "not comparable"
REPORTED = published_loglikelihoods().astype(float)
BOTH_FORMS = pd.Series({**REPORTED, **REPORTED.rename(LABELS)})


def verdicts(found):
    return [each.verdict for each in found]


def by_family(*values):
    return pd.Series(values, list(LABELS))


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
    found = claims.sample(returns, moments, returns[:3])
    assert verdicts(found) == [verdict] * 4 + [R if clustered else D, N, verdict]


@pytest.mark.parametrize(
    ("gaps", "verdict"), [((1, 9), R), ((1, -np.inf), R), ((1, np.nan), R), ((9, 1), D)]
)
def test_printed_estimates(gaps, verdict):
    sdj = BothScores(*(REPORTED["SDJ"] + gap for gap in gaps))
    assert verdicts(claims.printed_estimates(sdj)) == [verdict, N]


@pytest.mark.parametrize(
    ("sign", "gap", "misses", "best", "verdict"),
    [(1, 1, [], R, R), (1, 10, ["DVSDJ"], R, C), (-1, 0, ["DVSDJ", "GARCHJ"], D, D)],
)
def test_rankings(sign, gap, misses, best, verdict):
    ours = sign * BOTH_FORMS + gap
    criteria = pd.DataFrame({"loglikelihood": ours, "aic": -ours, "bic": -ours})
    t_ratios = pd.DataFrame({"lambda_y": 0.0, "lambda_z": 2.0}, ours.index)
    t_ratios.loc[misses] = -2.0
    t_ratios.loc["Heston-Nandi", "lambda_y"] = np.nan
    expected = [verdict] * 5 + 2 * ([best] * 3 + [verdict] * 2)
    assert verdicts(claims.rankings(criteria, t_ratios.T)) == expected


@pytest.mark.parametrize(("sign", "verdict"), [(1, R), (-1, D)])
def test_poor_fits(sign, verdict):
    assert verdicts(claims.poor_fits(sign * BOTH_FORMS, 13_500)) == [verdict] * 4


@pytest.mark.parametrize(("misses", "verdict"), [(0, R), (1, C), (2, D)])
def test_mean_jumps(misses, verdict):
    assert verdicts(claims.mean_jumps([0.01] * misses + [-0.001] * (4 - misses))) == [verdict] * 2


@pytest.mark.parametrize(("sdsdj", "verdict"), [(3, R), (0, D)])
def test_states_and_residuals(sdsdj, verdict):
    volatility, jumps = by_family(1, 1, 2, 9, sdsdj), by_family(0, 1, 1, 2, sdsdj)
    assert verdicts(claims.highest_states(volatility, jumps)) == [verdict] * 2
    gaps = by_family(2, 2, 2, 2, 4 - sdsdj)
    assert verdicts(claims.normality(gaps, gaps)) == [verdict] * 2


@pytest.mark.parametrize(("changed", "verdict"), [(2, R), (5, C), (6, D)])
def test_rejection_counts(changed, verdict):
    theirs = published_rejections()
    # Changing only the commoner outcome moves every count by the same amount.
    cases = theirs.groupby(["model", "level"])
    commoner = theirs == (cases.transform("mean") > 0.5)
    ours = theirs ^ (commoner & (commoner.groupby(["model", "level"]).cumsum() <= changed))
    assert verdicts(claims.value_at_risk(ours))[:8] == [verdict] * 8


@pytest.mark.parametrize(("level", "verdict"), [(0.01, R), (0.05, D)])
def test_which_kind_is_rejected_less_often(level, verdict):
    cells = published_rejections().index.to_frame()
    ours = cells["model"].isin(["GARCHJ", "DVSDJ"]) == (cells["level"] == level)
    assert verdicts(claims.value_at_risk(ours))[8:] == [verdict] * 2
