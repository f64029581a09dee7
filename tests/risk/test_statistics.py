import numpy as np
import pandas as pd
import pytest
from scipy import stats

from scorejump.risk.coverage import coverage_tests, independence, kupiec
from scorejump.risk.losses import confidence_set_pvalues, quantile_loss, shortfall_loss


@pytest.mark.parametrize(
    ("days", "hits", "level", "expected"),
    [
        (1043, 57, 0.05, 0.46147),
        (1043, 17, 0.01, 3.5118),
        (250, 0, 0.01, 5.025168),
        (4523, 253, 0.05, 3.236772),
    ],
)
def test_kupiec_reference_values(days, hits, level, expected):
    assert kupiec(days, hits, level) == pytest.approx(expected, rel=2e-5)


def test_independence_reference_value():
    assert independence(932, 53, 53, 4) == pytest.approx(0.25866, abs=1e-5)
    hits = [0] * 933 + [1, 0] * 49 + [1, 1, 0] * 4
    tests = coverage_tests(hits, 0.05)
    assert (tests["days"], tests["hits"]) == (1043, 57)
    assert tests["independence_p"] == pytest.approx(0.61104, abs=1e-5)
    assert tests["conditional_p"] == pytest.approx(np.exp(-(0.46147 + 0.25866) / 2), abs=1e-5)


@pytest.mark.parametrize("hits", [[0] * 250, [1] * 250, [0] * 249 + [1], [0]])
def test_degenerate_sequences_show_no_dependence(hits):
    assert coverage_tests(hits, 0.01)["independence"] == pytest.approx(0, abs=1e-12)


def test_losses_are_lowest_at_the_truth():
    x = stats.norm.ppf((np.arange(200_000) + 0.5) / 200_000)
    var = stats.norm.ppf(0.05)
    es = -stats.norm.pdf(var) / 0.05
    for factor in (0.97, 1.03):
        assert quantile_loss(x, var, 0.05).mean() < quantile_loss(x, factor * var, 0.05).mean()
        least = shortfall_loss(x, var, es, 0.05).mean()
        assert least < shortfall_loss(x, factor * var, es, 0.05).mean()
        assert least < shortfall_loss(x, var, factor * es, 0.05).mean()


def test_confidence_set_with_ties_shifts_and_failures():
    good, noise = np.random.default_rng(0).normal(size=(2, 500))
    losses = pd.DataFrame(
        {"good": good, "twin": good, "shifted": good + 0.5, "bad": noise + 1, "failed": np.nan}
    ).assign(rival=noise - noise.mean() + good.mean() + 0.01)
    p = confidence_set_pvalues(losses, seed=0, replications=300)
    assert p["good"] == p["twin"] == 1
    assert p["rival"] > 0.5
    assert p[["shifted", "bad", "failed"]].max() < 0.01
    assert list(confidence_set_pvalues(losses[["good", "twin"]], seed=0)) == [1, 1]
