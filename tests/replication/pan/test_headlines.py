import pandas as pd
import pytest

from scorejump.replication.pan import headlines, published
from scorejump.replication.pan.findings import Findings
from scorejump.replication.pan.overshoot import AFTER_JUMPS, Overshoot
from scorejump.report.gaps import Gap

SURE, UNSURE = Gap.of(1.0, 0.01), Gap.of(1.0, 1.0)
ROWS = {
    "garch": "jumps-useful",
    "alone": "volatility-useful",
    "count": "over-jumping",
    "size": "over-jumping",
    "persistence": "persistence",
    "fall": "negative-jumps",
    "restart": "restart-level",
    "asymmetry": "asymmetry",
}
IMPLIED = pd.DataFrame({"estimate": 0.1, "std_err": 0.01}, [*published.CHARACTERISTICS, "restart"])
DEFENCE = headlines.Defence(IMPLIED, (200, 40), (260, 290))


def findings(converged=True, extended=True, **gaps):
    gaps = dict.fromkeys([*ROWS, "turbulence"], SURE) | gaps
    return Findings(gaps, converged, "3 of 3", {"One": extended}, {"fall": {"Narrow": SURE}})


def judged(found, **others):
    return {each.key: each for each in headlines.from_estimates(found, others, DEFENCE)}


@pytest.mark.parametrize("name", ROWS)
@pytest.mark.parametrize(("gap", "label"), [(UNSURE, "undecided"), (-SURE, "differs")])
def test_each_gap_decides_its_own_headline_and_brings_a_reply(name, gap, label):
    rows = judged(findings(**{name: gap}))
    changed = rows.pop(ROWS[name])
    assert changed.label == label and changed.reply and changed.headline
    assert {(row.label, row.reply, row.headline) for row in rows.values()} == {
        ("reproduced", "", True)
    }


def test_a_persistence_that_is_surely_positive_may_still_not_be_high():
    assert judged(findings(persistence=Gap.of(0.8, 0.01)))["persistence"].label == "differs"


def test_a_fall_is_shown_as_a_negative_mean():
    row = judged(findings(fall=Gap.of(0.02, 0.005)))["negative-jumps"]
    assert row.replicated == "−2.00% (95% interval −2.98 to −1.02)"


def test_only_the_papers_own_model_can_fail_by_not_converging():
    rows = judged(findings(converged=False, extended=False))
    assert rows["likelihood-feasible"].label == "differs"
    assert (rows["extensions"].label, rows["extensions"].outcome) == ("undecided", "fails")


def test_a_choice_of_interval_or_measure_that_would_decide_is_shown():
    rows = judged(findings(fall=UNSURE, turbulence=UNSURE))
    assert [each.outcome for each in rows["negative-jumps"].robustness] == ["holds"]
    assert [each.outcome for each in rows["over-jumping"].robustness] == ["undecided"]


def test_other_choices_are_judged_by_the_same_rule():
    rows = judged(findings(), one=findings(garch=UNSURE), two=findings(garch=-SURE))
    assert [each.outcome for each in rows["jumps-useful"].robustness] == ["undecided", "fails"]


@pytest.mark.parametrize(
    ("excess", "label"), [(SURE, "reproduced"), (UNSURE, "undecided"), (-SURE, "differs")]
)
def test_an_overshoot_needs_more_than_a_forecast_above_the_outcome(excess, label):
    found = Overshoot(1.1, 0.9, 0.2, 0.6, excess, {AFTER_JUMPS: SURE}, UNSURE, 18, 0.004, 0.02)
    (row,) = headlines.overshoot(found)
    assert (row.label, bool(row.reply)) == (label, label != "reproduced")
    assert row.robustness[0].outcome == "holds"


def test_proposals_are_headlines_with_nothing_to_test():
    assert {(row.label, row.headline) for row in headlines.proposals()} == {
        ("nothing to test", True)
    }
