import pytest
from scipy import stats

import scorejump as sj
from risk_examples import made_up_study
from scorejump.replication.ballestra.claims import value_at_risk as claims
from scorejump.replication.ballestra.experiments import value_at_risk as experiments
from scorejump.replication.ballestra.experiments.value_at_risk import LABELS, SYMMETRIC
from scorejump.replication.common import risk_gaps
from scorejump.report.gaps import Gap

R, C, D, U = "reproduced", "close", "differs", "undecided"
THEIRS = experiments.published_outcomes()
FEWER = dict.fromkeys(experiments.COUNTERPARTS, Gap.of(2, 5, "rejections"))


def labels(found):
    return [each.label for each in found]


def scores(*factors, **sizes):
    """With each model's VaR this multiple of the true one, in the order of `LABELS`."""
    named = dict(zip(LABELS, factors, strict=True))
    return risk_gaps.scored(made_up_study(named | {SYMMETRIC: 0.5}, **sizes))


@pytest.mark.parametrize(
    ("factors", "label"),
    [((1, 1, 1, 0.6, 0.6), R), ((1, 0.6, 1, 0.6, 1), D), ((1, 1, 1, 0.6, 1), U)],
)
def test_beats_garch_needs_both_pairs(factors, label):
    rows = scores(*factors)
    found = claims.beats_garch(THEIRS, rows, rows, FEWER)
    assert (found.label, found.headline, bool(found.reply)) == (label, True, label != R)
    assert [each.outcome for each in found.robustness] == [found.outcome] * 6


@pytest.mark.parametrize(
    ("factor", "days", "label"), [(1, 8000, R), (0.7, 8000, D), (2, 8000, D), (1, 300, U)]
)
def test_agreement_needs_enough_days(factor, days, label):
    rows = scores(1, factor, 1, 1, 1, days=days)
    found = claims.agrees_with_returns(rows, rows)
    assert (found.label, bool(found.reply)) == (label, label != R)


@pytest.mark.parametrize(("factor", "outcome"), [(1, "holds"), (0.8, "fails"), (1.3, "fails")])
def test_exact_rate(factor, outcome):
    found = claims.exact_rate(THEIRS, scores(1, factor, 1, 1, 1))
    assert (found.outcome, found.published) == (outcome, "rejected in 1 of 30 cases")
    assert found.label == "undecided"


@pytest.mark.parametrize(("lead", "label"), [(20, R), (2, U), (-20, D)])
def test_rejections(lead, label):
    fewer = dict.fromkeys(experiments.COUNTERPARTS, Gap.of(lead, 5))
    found = list(claims.rejections(THEIRS, THEIRS, fewer))
    assert labels(found) == [label] * 2
    assert [each.published for each in found] == ["21 against 49", "3 against 27"]


@pytest.mark.parametrize(
    ("factors", "label"),
    [
        (([1, 1, 0.6], 1, 1, [0.6, 1, 0.6], [0.6, 1, 1]), R),
        (([0.6, 0.6, 1], [1, 1, 0.6], 1, 1, 1), D),
    ],
)
def test_each_period(factors, label):
    assert labels(claims.each_period(THEIRS, scores(*factors, periods=3))) == [label] * 3


@pytest.mark.parametrize(("factor", "outcome"), [(1, "holds"), (0.5, "fails")])
def test_sdsdj2_counts_neither_way(factor, outcome):
    found = claims.sdsdj2(scores(1, 1, factor, 1, 1))
    assert (found.label, found.outcome) == (U, outcome)
    assert found.follows_from == "fit-sdsdj2-not-recovered"


def test_published_figures():
    other = THEIRS.assign(kupiec=True, independence=True, ratio=THEIRS["ratio"] + 0.03)
    for ours, outcome in [(THEIRS, "holds"), (other, "fails")]:
        found = claims.published_figures(THEIRS, ours)
        assert [(each.label, each.outcome) for each in found] == [(U, outcome)] * 2


def test_a_published_lead_is_the_share_of_the_rivals_loss_that_is_saved():
    ratio = THEIRS.index.get_level_values("model").map({"SDSDJ-1": 1.25, "DVSDJ": 0.5})
    found = experiments.published_leads(THEIRS.assign(ratio=ratio), "SDSDJ-1", "DVSDJ")
    assert found.to_list() == pytest.approx([100 * (2 - 0.8) / 2] * 4)


@pytest.mark.parametrize(("faulty_horizons", "verdict"), [(0, R), (1, C), (2, D)])
def test_printed_tables(faulty_horizons, verdict):
    sound = THEIRS.index.get_level_values("horizon") > faulty_horizons
    p = stats.chi2.sf(1, 1) * sound
    theirs = THEIRS.assign(table3=1, table4=1 * sound, table3_p=p, table4_p=p)
    assert labels(claims.printed_tables(theirs.assign(ratio=1, inside=sound))) == [verdict] * 3


def test_garchj_without_leverage_is_garchj_with_c_held_at_zero():
    params = {"omega": 1e-6, "alpha": 4e-6, "beta": 0.9, "c": 60, "lambda_z": 2, "lambda_y": 0}
    params |= {"chi": 0.05, "mu": -0.01, "tau2": 4e-4, "h1": 1e-4}
    returns = sj.GARCHJ().simulate(params, 2000, seed=0).returns[0]
    found, held = (
        experiments.SymmetricGARCHJ().fit(returns),
        sj.GARCHJ().fit(returns, fixed={"c": 0}),
    )
    assert found.params["c"] == 0
    assert found.loglikelihood == pytest.approx(held.loglikelihood, abs=0.01)
