import numpy as np
import pandas as pd
import pytest

from option_examples import equal_densities, made_up_quotes, made_up_scores, outcomes, verdicts
from scorejump.replication.ballestra.claims import option_calibration as claims
from scorejump.replication.ballestra.experiments import option_calibration as experiments
from scorejump.replication.common.option_fit import MATURITY, MONEYNESS, VIX

PUBLISHED = claims.published_errors()
PAPERS = {"SDSDJ-1": 1, "SDJ": 2, "DVSDJ": 3, "GARCHJ": 4, "Black-Scholes": 5}
REVERSED = {label: 6 - error for label, error in PAPERS.items()}
QUOTES = made_up_quotes(moneyness=[*MONEYNESS], maturity=[*MATURITY], vix=[*VIX])


def rankings(scores):
    """The three headlines, the likelihood, the order and the groupings."""
    inside = scores.where(~scores.quotes["held_out"])
    return [
        *claims.smaller_errors(scores),
        *claims.reliable_surfaces(scores),
        *claims.likelihoods(inside, equal_densities(scores)),
        [*claims.errors(inside)][1],
        *claims.groups(inside),
    ]


@pytest.mark.parametrize(
    ("errors", "unusual", "expected"),
    [
        (PAPERS, {}, "hhhhhhhh"),
        (REVERSED, {}, "ffffffff"),
        (dict.fromkeys(PAPERS, 2), {}, "uuuuuuuu"),
        (PAPERS | {"SDJ": 3, "DVSDJ": 2}, {}, "hhhhfhhh"),
        (PAPERS, {"GARCHJ": {"gap": 0.05}}, "uuhuuuuu"),
        (PAPERS, {"SDSDJ-1": {"rejected": True}}, "uuuuuuuu"),
    ],
)
def test_rankings_keep_their_outcome_and_get_no_verdict(errors, unusual, expected):
    found = rankings(made_up_scores(QUOTES, errors, **unusual))
    assert outcomes(found) == expected
    assert {each.reason for each in found} == {"other data"}
    assert [bool(each.reply) for each in found[:2]] == [each != "h" for each in expected[:2]]


def test_a_level_of_the_vix_with_no_quotes_lets_the_claim_fail_but_not_hold():
    calm = QUOTES[QUOTES["vix"] == "up to 22"]
    found = [claims.groups(made_up_scores(calm, errors)) for errors in (PAPERS, REVERSED)]
    assert [*map(outcomes, found)] == ["hhu", "fff"]
    assert outcomes(claims.groups(made_up_scores(calm.assign(vix=np.nan), PAPERS))) == "hh"


def test_each_other_choice_scores_what_it_names():
    scores = made_up_scores(QUOTES, PAPERS | {"SDJ": 3.5 + 20 * QUOTES["held_out"]})
    (found,) = claims.smaller_errors(scores, timed=made_up_scores(QUOTES, REVERSED))
    assert found.outcome == "holds"
    held_out, _, near, relative, timed, every_pair = outcomes(found.robustness)
    assert (held_out, near, relative, timed, every_pair) == ("f", "h", "h", "f", "f")


def test_levels_decide_nothing_even_if_they_match():
    levels, _ = claims.errors(made_up_scores(QUOTES, claims.overall(PUBLISHED)))
    assert {each.reason for each in (levels, *claims.count(7073))} == {"other data"}


@pytest.mark.parametrize(("gap", "expected"), [(0.01, "r"), (-0.05, "c"), (0.2, "d")])
def test_an_overall_error_is_that_of_its_panels_pooled(gap, expected):
    table = PUBLISHED.assign(**dict.fromkeys(claims.MODELS, 4.0))
    table.loc[("overall", "All"), "SDJ"] += gap
    assert verdicts(claims.pooling(table)) == expected


def test_returns_up_to_the_quotes_end_at_their_spot(sp500):
    # The index closed at 2945.83, 2923.73 and 2917.52 from 30 April to 2 May 2019.
    panel = pd.DataFrame({"date": pd.to_datetime(["2019-05-01"]), "spot": 2946.73})
    returns = experiments.up_to_quotes(sp500, experiments.moves_after_quotes(panel))
    expected = np.diff(np.log([2945.83, 2946.73, 2917.52]))
    assert returns["2019-05-01":"2019-05-02"].to_numpy() == pytest.approx(expected, abs=1e-7)
    assert (returns != sp500).sum() == 2
