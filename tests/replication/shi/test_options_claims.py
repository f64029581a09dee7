import numpy as np
import pandas as pd
import pytest

from option_examples import equal_densities, made_up_quotes, made_up_scores, outcomes, verdicts
from scorejump.replication.shi.claims import option_headlines
from scorejump.replication.shi.claims import options as claims
from scorejump.replication.shi.claims import quotes as quote_claims
from scorejump.replication.shi.claims.option_headlines import Samples
from scorejump.replication.shi.experiments.half_years import MATURITY, MONEYNESS, turbulent

QUOTES = made_up_quotes(moneyness=[*MONEYNESS], maturity=[*MATURITY])
OUTSIDE = claims.published_errors(8)
FAR = QUOTES["moneyness"] == "0.8 to 0.9"


def scores(errors=(), **unusual):
    """Every model has an error of 2 unless told."""
    return made_up_scores(QUOTES, dict.fromkeys(claims.PRICERS, 2) | dict(errors), **unusual)


@pytest.mark.parametrize(
    ("inside", "outside", "expected"),
    [
        ({"SDSDJ-1": 1}, {"SDJ": 1}, "hhhhh"),
        ({"SDSDJ-1": 3}, {"SDJ": 3}, "fffff"),
        ({"SDSDJ-1": 1.99}, {"SDJ": 1.99}, "uuuuu"),
        ({"SDSDJ-1": 1, "DVSDJ": 0.5}, {"SDJ": 1, "SDSDJ-1": 1}, "fuhuh"),
        ({"SDSDJ-1": 1, "DVSDJ": 0.5, "GARCHJ": 0.5}, {"SDJ": 1}, "fhfhf"),
        ({"SDSDJ-1": 1}, {"SDJ": 1 + 2 * FAR}, "hhfhh"),
        ({"SDSDJ-1": 0.5 + 1.9 * turbulent(QUOTES)}, {"SDJ": 1}, "hhhhf"),
    ],
)
def test_headlines(inside, outside, expected):
    found = [*option_headlines.headlines(Samples(scores(inside), scores(outside)), {})]
    assert outcomes(found) == expected
    assert all(each.headline and bool(each.reply) == (each.outcome != "holds") for each in found)


@pytest.mark.parametrize(("error", "noted"), [(2, True), (4, False)])
def test_an_ordering_that_recurs_at_a_smaller_size_says_so(error, noted):
    found = option_headlines.headlines(Samples(scores(), scores({"SDJ": 1, "SDSDJ-1": error})), {})
    (row,) = (each for each in found if each.key == "options-overfitting")
    assert row.outcome == "holds"
    assert ("as large as the paper's" in row.replicated) == noted


def test_a_loser_whose_search_is_not_settled_leaves_the_best_undecided():
    inside = scores({"SDSDJ-1": 1}, DVSDJ={"gap": 0.05})
    found = option_headlines.headlines(Samples(inside, scores({"SDJ": 1})), {})
    assert outcomes(found) == "uhhhh"


def test_a_headline_lists_only_the_choices_that_change_its_sample():
    usual = Samples(scores({"SDSDJ-1": 1 + 9 * (QUOTES["year"] == 2020)}), scores({"SDJ": 1}))
    choices = option_headlines.other_choices(usual, scores({"SDSDJ-1": 3}), scores({"SDJ": 3}))
    found = option_headlines.headlines(usual, choices)
    inside, outside = ({x.choice: x.outcome for x in next(found).robustness} for _ in range(2))
    parity, all_years, later, *rest = choices
    assert ([*inside], [*outside]) == ([parity, later, *rest], [all_years, later, *rest])
    assert (inside[parity], inside[later]) == ("fails", "holds")
    assert [*outside.values()] == 2 * ["fails"] + 4 * ["holds"]


def test_the_papers_own_arithmetic():
    other = OUTSIDE.copy()
    other.iloc[0, 0] += 1
    assert verdicts([*claims.years_covered(OUTSIDE), *claims.years_covered(other)]) == "dr"
    printed = claims.published_likelihoods()
    assert verdicts([*claims.nesting(printed), *claims.nesting(-printed)]) == "dr"


@pytest.mark.parametrize(
    ("errors", "expected"),
    [({"SDSDJ-1": 1, "DVSDJ": 3}, "rr"), ({"DVSDJ": 1}, "dd"), ({"SDSDJ-1": 1.99}, "nn")],
)
def test_joint_fits(errors, expected):
    inside = scores(errors)
    (cause,) = claims.nesting(claims.published_likelihoods())
    found = [*claims.joint_fits(inside, equal_densities(inside))]
    assert verdicts(found) == expected
    assert found[1].follows_from == (None if expected == "rr" else cause.key)


@pytest.mark.parametrize(("size", "expected"), [(100, "rr"), (-100, "dd"), (3, "nn")])
def test_a_sign_needs_more_than_a_standard_error_that_ignores_dependence(size, expected):
    unusual = {label: {"lambda_y": size, "mu": -size} for label in claims.JUMP_MODELS}
    assert verdicts(claims.jump_signs(scores(**unusual))) == expected


@pytest.mark.parametrize(("shift", "verdict"), [(0, "r"), (1, "c"), (-2, "d")])
def test_error_levels_are_compared_over_the_shared_years(shift, verdict):
    years = ["2020", "2021", "2022"]
    printed = claims.published_errors(7).iloc[0], claims.pooled(OUTSIDE.loc["year"].loc[years])
    found = claims.error_levels(*(scores((each + shift).items()) for each in printed), years)
    assert verdicts(found) == 4 * verdict


@pytest.mark.parametrize(("constant", "expected"), [(3, "r"), (2, "n"), (1, "d")])
def test_beating_black_scholes(constant, expected):
    assert verdicts(claims.beat_black_scholes(scores({"Black-Scholes": constant}))) == expected


@pytest.mark.parametrize(("extra", "expected"), [(1, "rrrrr"), (-1, "ddddd")])
def test_hard_quotes(extra, expected):
    hard = 1.0 * FAR + (QUOTES["maturity"] == "up to 30") + turbulent(QUOTES)
    both = scores(dict.fromkeys(claims.PRICERS, 4 + extra * hard))
    assert verdicts(claims.hard_quotes(both, both)) == expected


def test_what_the_data_cannot_show_has_a_reason():
    reasons = [each.reason for each in quote_claims.data(27_327)]
    assert reasons == ["other data", "nothing to test", "undecided"]


@pytest.mark.parametrize(("shift", "expected"), [(0.5, "rr"), (2, "cc"), (-4, "dd")])
def test_mean_volatilities(shift, expected):
    assert verdicts(quote_claims.levels(quote_claims.published_smiles() + shift)) == expected


@pytest.mark.parametrize(("extra", "expected"), [(0.02, "rr"), (-0.02, "dd"), (0, "nn")])
def test_shapes_of_the_smile(extra, expected):
    days, moneyness = [5, 20, 50, 80, 150, 200], [0.95, 1.0, 1.2]
    quotes = made_up_quotes(kind=["call", "put"], days=days, moneyness=moneyness)
    dearer = (quotes["kind"] == "put") * (1 + (quotes["moneyness"] == 1.2))
    noise = pd.Series(np.random.default_rng(0).normal(0, 0.01, len(quotes)))
    volatility = quotes["implied_vol"] + extra * dearer + noise
    quotes = quotes.assign(strike=quotes["moneyness"], implied_vol=volatility)
    assert verdicts(quote_claims.shapes(quotes)) == expected
