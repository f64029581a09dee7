import pytest

from risk_examples import made_up_study
from scorejump.replication.common import risk_gaps
from scorejump.replication.shi.claims import value_at_risk as claims
from scorejump.replication.shi.experiments import value_at_risk as experiments
from scorejump.replication.shi.experiments.returns import published_rejections
from scorejump.replication.shi.experiments.value_at_risk import BENCHMARK, DRIVEN, GARCH
from scorejump.report.gaps import Gap

R, D, U = "reproduced", "differs", "undecided"


def scores(driven, garch, days=1000):
    """With each kind's VaR this multiple of the true one."""
    factors = dict.fromkeys(DRIVEN, driven) | dict.fromkeys(GARCH, garch) | {BENCHMARK: 1}
    return risk_gaps.scored(made_up_study(factors, days, periods=5))


@pytest.mark.parametrize("in_paper", [True, False])
@pytest.mark.parametrize(("driven", "garch", "label"), [(1, 0.6, R), (0.6, 1, D), (1, 1, U)])
def test_extreme_losses(driven, garch, label, in_paper):
    rows = scores(driven, garch)
    found = claims.extreme_losses(rows, rows, Gap.of(20, 1), in_paper)
    assert (found.label, found.headline, bool(found.reply)) == (label, True, label != R)
    *by_loss, by_count, by_pair = (each.outcome for each in found.robustness)
    assert ([*by_loss, by_pair], by_count) == ([found.outcome] * 6, "holds")


@pytest.mark.parametrize(
    ("garch", "days", "label"),
    [([0.3, 1, 0.3, 0.3, 0.3], 1000, R), ([1, 0.3, 1, 1, 1], 1000, D), (0.8, 100, U)],
)
def test_garchj_is_judged_on_the_stable_period(garch, days, label):
    rows = scores(1, garch, days)
    assert claims.garchj_when_stable(rows, rows, in_paper=True).label == label


def test_stable_and_turbulent_days():
    rows = scores(1, 1, days=100)
    calm, wild = (part(rows, False) for part in (experiments.stable, experiments.turbulent))
    assert len(calm) + len(wild) == len(rows)
    assert calm["variance"].max() < wild["variance"].min()
    crises = experiments.turbulent(rows, True)["period"].unique()
    assert list(crises) == ["period 0", "period 2", "period 3"]


@pytest.mark.parametrize(("driven", "garch", "label"), [(1, 0.6, R), (0.6, 1, D), (1, 1, U)])
def test_rejections(driven, garch, label):
    fewer = experiments.fewer_rejections(scores(driven, garch))
    found = claims.rejections(published_rejections(), fewer)
    assert (found.label, found.published) == (label, "5 against 23")


def test_published_figures():
    assert claims.published_figures(published_rejections()).outcome == "holds"
    assert claims.published_figures(~published_rejections()).outcome == "fails"
