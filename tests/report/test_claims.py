import numpy as np
import pytest

from scorejump.errors import InputError
from scorejump.report import claims
from scorejump.report.gaps import Gap, mean_gap
from scorejump.report.page import BALLESTRA, Page
from scorejump.report.verdicts import causes_first, checks_table, survival

ABOUT = "key", "Table 1", "A beats B", "by 3"
AHEAD, LEVEL, BEHIND = Gap.of(5, 1), Gap.of(0.5, 1), Gap.of(-5, 1)


def page(profile="paper", end=None):
    return Page(BALLESTRA, "sp500", {}, None, end, profile, 0)


@pytest.mark.parametrize(
    ("gap", "label", "recurs"),
    [
        (AHEAD, "reproduced", True),
        (LEVEL, "undecided", True),
        (-LEVEL, "undecided", False),
        (BEHIND, "differs", False),
        (BEHIND.with_doubts(favoured="it stopped short"), "undecided", False),
        (Gap.of(np.nan, np.nan), "undecided", None),
    ],
)
def test_a_ranking_is_decided_only_beyond_its_uncertainty(gap, label, recurs):
    found = claims.comparison(*ABOUT, gap)
    assert (found.label, found.recurs) == (label, recurs)


@pytest.mark.parametrize(
    ("gaps", "label"),
    [
        ([AHEAD] * 5, "reproduced"),
        ([AHEAD, LEVEL], "undecided"),
        ([AHEAD, BEHIND], "differs"),
        ([AHEAD, Gap.of(-2, 1)], "undecided"),
        ([], "undecided"),
    ],
)
def test_a_claim_of_several_cases_needs_them_all(gaps, label):
    assert claims.comparisons(*ABOUT, dict(enumerate(gaps))).label == label


def test_many_tied_cases_seldom_make_a_claim_differ():
    rng = np.random.default_rng(0)
    labels = [
        claims.comparisons(*ABOUT, dict(enumerate(map(mean_gap, cases)))).label
        for cases in rng.standard_normal((150, 12, 100))
    ]
    assert labels.count("differs") <= 8


@pytest.mark.parametrize(
    ("gap", "label"),
    [(LEVEL, "reproduced"), (Gap.of(0, 9), "undecided"), (AHEAD, "differs"), (BEHIND, "differs")],
)
def test_two_sides_are_alike_only_if_the_whole_interval_says_so(gap, label):
    assert claims.likeness(*ABOUT, gap, 3).label == label


def test_our_own_version_counts_neither_way_and_keeps_its_outcome():
    made = page()
    made.judge([claims.comparison(*ABOUT, BEHIND).on_our_version()])
    assert (made.checks[0].verdict, made.checks[0].reason) == ("not comparable", "undecided")
    assert "In our version it fails" in checks_table(made.checks)["Replicated"].iloc[0]


def test_other_data_keep_the_outcome_and_lose_the_verdict():
    made = page(end="1995")
    made.judge([claims.comparison(*ABOUT, AHEAD), claims.nothing_to_test("b", "", "", "", "")])
    assert [(each.label, each.outcome) for each in made.checks] == [
        ("other data", "holds"),
        ("nothing to test", None),
    ]


@pytest.mark.parametrize(("profile", "label"), [("quick", "undecided"), ("paper", "differs")])
def test_a_quick_run_withholds_what_depends_on_size(profile, label):
    claim = claims.comparison(*ABOUT, BEHIND)
    made = page(profile)
    made.judge([claim.as_headline("A reply.", {"Seed": claim})], needs_full_size=True)
    (check,) = made.checks
    assert (check.id, check.label, check.headline) == ("ballestra-key", label, True)
    assert bool(check.reply or check.robustness or check.interval) == (profile == "paper")


def test_ids_are_unique():
    made = page()
    for _ in range(2):
        made.claim("Table 1", "A beats B", "yes", "yes", True)
    assert [each.id for each in made.checks] == [
        "ballestra-table-1-a-beats-b",
        "ballestra-table-1-a-beats-b-2",
    ]
    with pytest.raises(InputError, match="Two claims"):
        made.judge([claims.comparison(*ABOUT, AHEAD)] * 2)


def test_consequences_stand_under_their_cause_and_no_row_is_lost():
    def failed(key, cause=None):
        claim = claims.statement(key, "", key, "", "", False)
        return claim.because_of(cause) if cause else claim

    made = page()
    made.judge([failed("c", "b"), failed("b", "a"), failed("x", "elsewhere"), failed("a")])
    made.judge([failed("h", "a").as_headline(), failed("p", "q"), failed("q", "p")])
    rows = [("↳" * follows) + check.claim for check, follows in causes_first(made.checks)]
    assert rows == ["h", "x", "a", "↳c", "↳b", "p", "q"]


def test_a_headline_names_the_choices_that_change_it():
    ahead, level = (claims.comparison(*ABOUT, gap) for gap in (AHEAD, LEVEL))
    made = page()
    made.judge([ahead.as_headline(robustness={"Total returns": ahead, "To 2009": level})])
    assert survival(made.checks[0]).endswith("1 of 2 other choices: To 2009 (undecided).")
