import pandas as pd
import pytest

from option_examples import joint_fit, verdicts
from scorejump.replication.ballestra.claims import option_calibration as claims

PUBLISHED = claims.published_errors()
PAPERS = ["SDSDJ-1", "SDJ", "DVSDJ", "GARCHJ"]


def rankings(order, groupings=("moneyness", "maturity", "vix"), **unusual):
    """All ranking claims, when the models come in this order by every measure."""
    errors = pd.Series([0.5, 1.0, 2.0, 3.0, 4.0], ["Heston-Nandi", *order])
    groups = pd.DataFrame(errors.to_dict(), PUBLISHED.loc[list(groupings)].index)
    fits = {
        label: joint_fit(loglikelihood=-error, **unusual.get(label, {}))
        for label, error in errors.items()
    }
    return [
        list(claims.pairs(errors, fits)),
        list(claims.best_in_groups(groups, fits)),
        list(claims.families(errors, groups, fits)),
        list(claims.likelihoods(fits)),
    ]


@pytest.mark.parametrize(
    ("order", "unusual", "expected"),
    [
        (PAPERS, {}, "rrrrr rrr rr nr"),
        (PAPERS[::-1], {}, "ddddd ddd dd nd"),
        (["SDSDJ-1", "DVSDJ", "SDJ", "GARCHJ"], {}, "rrdrr rrr dd nd"),
        (PAPERS, {"GARCHJ": {"gap": 0.05}}, "rrrnn nnn nn nn"),
        (PAPERS, {"SDSDJ-1": {"gap": 0.05}}, "rrrrr rrr rr nr"),
        (PAPERS[::-1], {"SDJ": {"gap": 0.05}}, "ddnnd ddd nn nn"),
        (PAPERS, {"SDSDJ-1": {"rejected": True}}, "nnrrr nnn nn nn"),
        (PAPERS, {label: {"starts": 1} for label in PAPERS}, "nnnnn nnn nn nn"),
    ],
)
def test_rankings_rest_on_the_searches_of_their_own_models(order, unusual, expected):
    assert " ".join(map(verdicts, rankings(order, **unusual))) == expected


def test_without_a_vix_there_are_no_claims_about_it():
    found = rankings(PAPERS, groupings=("moneyness", "maturity"))
    assert " ".join(map(verdicts, found)) == "rrrrr rr r nr"


def test_rankings_show_both_sides():
    assert [each[-1][2:4] for each in rankings(PAPERS[::-1])] == [
        ("5.39 against 5.90", "2.00 against 1.00"),
        ("in 3 of 3", "in 0 of 3"),
        ("in 3 of 3", "in 0 of 3"),
        ("SDSDJ-1, SDJ, DVSDJ, GARCHJ", "GARCHJ, DVSDJ, SDJ, SDSDJ-1"),
    ]


def test_levels_decide_nothing_even_if_they_match():
    assert verdicts(claims.levels(claims.overall(PUBLISHED), 7073)) == "nnnnn"


@pytest.mark.parametrize(("gap", "expected"), [(0.01, "rr"), (-0.05, "cc"), (0.2, "dd")])
def test_an_overall_error_is_that_of_its_panels_pooled(gap, expected):
    table = PUBLISHED.assign(**dict.fromkeys(claims.MODELS, 4.0))
    table.loc[("overall", "All"), "SDJ"] += gap
    assert verdicts(claims.pooling(table)) == expected
