from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from option_examples import equal_densities, joint_fit, made_up_quotes, made_up_scores

QUOTES = made_up_quotes(place=range(16))


def test_only_the_fits_that_price_the_quotes_cast_doubt():
    scores = made_up_scores(QUOTES, {"A": 1, "B": 2})
    late = QUOTES["held_out"]
    unsettled = replace(joint_fit(gap=0.05), volatilities=QUOTES[late])
    scores = replace(scores, fits=[*scores.fits, {"B": unsettled}])
    assert scores.gap("A", "B").doubt == "1 of 2 fits of B is not settled"
    assert scores.where(~late).gap("A", "B").sign == 1


def test_ease_is_the_difference_between_two_groups_errors():
    far = QUOTES["place"] < 4
    scores = made_up_scores(QUOTES, {"A": 1 + 2 * far})
    expected = scores.where(far).errors() - scores.where(~far).errors()
    assert scores.ease("A", ~far, far).estimate == pytest.approx(expected["A"])
    assert scores.ease("A", ~far, far).sign == 1 == -scores.ease("A", far, ~far).sign


def test_sixteen_copies_of_each_error_make_a_standard_error_four_times_too_small():
    quotes = made_up_quotes(2000, place=range(16)).assign(implied_vol=0.2)
    shared = made_up_scores(quotes, {"A": 1})
    assert shared.dependence("A") == pytest.approx(4, rel=0.25)
    own = pd.DataFrame({"A": np.random.default_rng(0).normal(0.2, 0.01, len(quotes))})
    assert replace(shared, volatilities=own).dependence("A") == pytest.approx(1, rel=0.25)


def test_the_likelihoods_interval_matches_its_spread_over_samples():
    quotes, random = made_up_quotes(300), np.random.default_rng(0)
    scores, leads, reaches = made_up_scores(quotes, {"A": 1, "B": 2}), [], []
    for _ in range(60):
        errors = random.normal(size=(300, 2)) * [0.05, 0.1]
        models = pd.DataFrame(1 + errors, columns=["A", "B"]).mul(quotes["implied_vol"], axis=0)
        densities = pd.DataFrame(random.normal(size=(500, 2)), columns=["A", "B"])
        values = 2000 * (densities.mean() - np.log(np.mean(errors**2, axis=0)) / 2)
        leads.append(values["A"] - values["B"])
        gap = replace(scores, volatilities=models).likelihood_gap("A", "B", densities)
        reaches.append(gap.high - gap.estimate)
    assert np.mean(reaches) == pytest.approx(2 * np.std(leads), rel=0.25)


def test_bic_charges_for_parameters():
    scores = made_up_scores(QUOTES, {"A": 1, "B": 1})
    scores.fits[0]["B"].facts["n_params"] += 3
    gap = scores.likelihood_gap("A", "B", equal_densities(scores), bic=True)
    assert gap.estimate == pytest.approx(3 * np.log(4000))
