import pandas as pd
import pytest

from option_examples import joint_fit, verdicts
from scorejump.replication.shi.claims import options as claims

INSIDE, OUTSIDE = claims.published_errors(7), claims.published_errors(8)
SHARED = OUTSIDE.drop(("year", "2024"))


def fits(**unusual):
    return {label: joint_fit(**unusual.get(label, {})) for label in claims.MODELS}


def favouring(errors, label):
    return errors.assign(**{label: errors[label] / 10})


def test_what_the_data_or_the_profile_cannot_show_is_not_comparable():
    assert verdicts([*claims.data(27_327), *claims.WITHHELD]) == "nnnnn"


def test_overall_errors_that_pool_the_listed_years_cover_no_others():
    other = OUTSIDE.copy()
    other.iloc[0, 0] += 1
    assert verdicts([*claims.years_covered(OUTSIDE), *claims.years_covered(other)]) == "dr"


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, "rrrr"),
        ({"ATM": 2, "over 180": -5}, "rccr"),
        ({"ATM": 20, "over 180": -5, "under 10": -6}, "rddd"),
    ],
)
def test_smiles_as_the_puts_move(changes, expected):
    means = claims.published_smiles()
    means["put"] += pd.Series(changes, dtype=float).reindex(means.index, fill_value=0)
    assert verdicts(claims.smiles(means)) == expected


WRONG_SIGNS = {"lambda_y": 1.9, "mu": 1}


@pytest.mark.parametrize(
    ("best", "worst", "unusual", "expected"),
    [
        ("SDSDJ-1", "DVSDJ", {}, "rrrr"),
        ("SDJ", "GARCHJ", {"SDJ": WRONG_SIGNS}, "ddcc"),
        ("SDJ", "GARCHJ", {"SDJ": WRONG_SIGNS, "DVSDJ": WRONG_SIGNS}, "dddd"),
        ("SDSDJ-1", "DVSDJ", {"DVSDJ": {"gap": 0.05}}, "nnrr"),
        ("SDJ", "GARCHJ", {"DVSDJ": {"gap": 0.05}}, "ddrr"),
        ("SDJ", "GARCHJ", {"GARCHJ": {"gap": 0.05}}, "dnrr"),
        ("SDJ", "GARCHJ", {"SDSDJ-1": {"gap": 0.05}}, "ndrr"),
    ],
)
def test_joint_fits(best, worst, unusual, expected):
    facts = pd.DataFrame(0.0, claims.MODELS, ["bic", "loglikelihood"])
    facts.loc[best, "bic"] = facts.loc[worst, "loglikelihood"] = -1
    assert verdicts(claims.joint_fits(facts, fits(**unusual))) == expected


@pytest.mark.parametrize(("shift", "verdict"), [(0.1, "r"), (1, "c"), (2, "d")])
def test_error_levels_are_compared_over_the_shared_years(shift, verdict):
    assert verdicts(claims.error_levels(INSIDE + shift, SHARED + shift)) == 12 * verdict


@pytest.mark.parametrize(
    ("best", "unsettled", "expected"),
    [
        ("SDSDJ-1", "", "r"),
        ("SDSDJ-1", "SDJ", "n"),
        ("Black-Scholes", "SDJ", "d"),
        ("SDJ", "SDSDJ-1", "n"),
    ],
)
def test_the_best_in_sample(best, unsettled, expected):
    found = claims.in_sample(favouring(INSIDE, best), fits(**{unsettled: {"gap": 0.05}}))
    assert verdicts(found) == expected


def test_rankings_out_of_sample():
    levels = OUTSIDE.loc["year"].mean(axis=1)
    assert verdicts(claims.out_of_sample(OUTSIDE, SHARED, levels)) == "rrdrr"
    assert verdicts(claims.out_of_sample(OUTSIDE, favouring(SHARED, "SDSDJ-1"), -levels)) == "drrdd"
    inverse = OUTSIDE.assign(GARCHJ=1 / OUTSIDE["GARCHJ"])
    assert verdicts(claims.out_of_sample(inverse, SHARED, levels)) == "rddcr"


def test_groups():
    assert verdicts(claims.groups(INSIDE, SHARED)) == "ddrdrr"
    assert verdicts(claims.groups(SHARED, 1 / SHARED)) == "drrddd"
    shared = SHARED.assign(GARCHJ=100 / SHARED["GARCHJ"])
    found = claims.groups(favouring(shared, "SDSDJ-1"), favouring(shared, "SDJ"))
    assert verdicts(found) == "rccrcc"
