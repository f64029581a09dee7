import numpy as np
import pandas as pd
import pytest
from scipy import stats

import scorejump as sj
from scorejump.replication.your_series import exhibits, experiments
from scorejump.replication.your_series.experiments import Ranking
from scorejump.report.gaps import Gap

AHEAD, LEVEL = Gap.of(5, 1), Gap.of(1, 1)


@pytest.fixture(scope="module")
def fit():
    return sj.SDJ().fit(sj.load_returns("sp500")["2005":"2012"])


def test_the_chance_of_a_jump_is_bayes_rule_on_the_plain_mixture(fit):
    p, states, jumps = fit.params, fit.states, np.arange(30)[:, None]
    h = states["variance"].to_numpy()
    means = states["mean"].to_numpy() + p["mu"] * (jumps - p["chi"])
    weights = stats.poisson.pmf(jumps, p["chi"])
    joint = weights * stats.norm.pdf(fit.returns, means, np.sqrt(h + jumps * p["tau2"]))
    expected = 1 - joint[0] / joint.sum(axis=0)
    assert experiments.jump_chances(fit).to_numpy() == pytest.approx(expected, abs=1e-6)


def test_a_lead_must_allow_for_the_choice_of_the_best():
    scores = pd.Series({"c": 0.0, "a": 9.0, "b": 6.9})
    ranking = Ranking.of(scores, lambda one, other: Gap.of(scores[one] - scores[other], 1))
    assert (ranking.best, ranking.level_with_best) == ("a", ["b"])
    assert exhibits.verdict(ranking, "it").endswith("cannot separate it from b.")


@pytest.mark.parametrize(
    ("over_normal", "over_fat_tails", "words"),
    [
        (LEVEL, AHEAD, "do not show"),
        (AHEAD, AHEAD, "better than fat-tailed shocks too"),
        (AHEAD, LEVEL, "cannot tell"),
        (AHEAD, -AHEAD, "do better still"),
    ],
)
def test_the_answer_on_jumps_says_no_more_than_the_gaps(over_normal, over_fat_tails, words):
    assert words in exhibits.jumps_answer(over_normal, over_fat_tails)


def test_a_short_series_is_refused_with_the_remedy(fit):
    with pytest.raises(sj.InputError, match="at least 220 returns"):
        experiments.fit_all(fit.returns[:150])
