import numpy as np
import pandas as pd
import pytest

from scorejump.replication.ballestra.claims import explosions as explosion_claims
from scorejump.replication.ballestra.claims import misspecification as claims
from scorejump.replication.ballestra.experiments.explosions import KEPT, REFITTED
from scorejump.replication.ballestra.experiments.misspecification import (
    ALL_PATHS,
    NO_JUMP,
    SOME_JUMP,
)

R, D, U = "reproduced", "differs", "undecided"
MODELS = ["SDJ", "SDSDJ-1", "SDSDJ-2", "GARCHJ", "DVSDJ"]


def losses(factors=None, noise=0.01):
    """Made-up losses of 200 paths, in the ratios of Table 9 times any `factors`."""
    draws = np.random.default_rng(0).normal(0, noise, (200, 5))
    paths = pd.DataFrame(np.exp(draws - draws.mean(axis=0)), columns=MODELS)
    scale = pd.Series(factors or {}, MODELS, float).fillna(1.0)
    return {loss: paths * scale * each for loss, each in claims.table_9().items()}


def headline(found, freed=None):
    none = {loss: each.iloc[:0] for loss, each in found.items()}
    return claims.headline({ALL_PATHS: found, SOME_JUMP: found, NO_JUMP: none}, freed)


@pytest.mark.parametrize(
    ("factor", "noise", "outcome"), [(1, 0.01, "holds"), (1.1, 0.01, "fails"), (1, 0.5, U)]
)
def test_a_ratio_of_table_9_neither_passes_nor_fails_on_noise(factor, noise, outcome):
    found = claims.loss_ratios(losses(dict.fromkeys(MODELS[1:], factor), noise))
    assert [(each.label, each.outcome) for each in found] == [(U, outcome)] * 4


@pytest.mark.parametrize(
    ("factors", "noise", "label"), [({}, 0.01, R), ({"DVSDJ": 0.9}, 0.01, D), ({}, 0.5, U)]
)
def test_both_score_driven_models_must_surely_filter_better(factors, noise, label):
    found = headline(losses(factors, noise))
    assert found.headline and found.label == label
    assert bool(found.reply) == (label != R)
    assert "size" not in found.replicated


def test_a_few_paths_do_not_decide_the_ranking_but_are_reported():
    found = losses({"GARCHJ": 0.8})
    for each in found.values():
        each.loc[:9, "GARCHJ"] *= 1e4
    claim = headline(found)
    assert (claim.label, claim.recurs) == (U, True)
    assert "not confirmed by the mean" in claim.replicated
    assert "the size is not the paper's" in claim.replicated
    assert claim.robustness[0].outcome == "nearly holds"


def test_a_lead_that_needs_our_bounds_decides_nothing():
    assert headline(losses(), losses()).label == R
    freed = {k: each[["SDSDJ-1", "DVSDJ"]][:50] for k, each in losses({"DVSDJ": 0.5}).items()}
    found = headline(losses(), freed)
    assert (found.label, found.robustness[-1].outcome) == (U, "fails")
    assert "50 paths" in found.robustness[-1].choice


@pytest.mark.parametrize(("factor", "label"), [(0.9, R), (1.1, D)])
def test_our_sdsdj2_counts_neither_way(factor, label):
    found = claims.rankings(losses({"SDSDJ-1": factor, "SDSDJ-2": factor}))
    assert [each.label for each in found] == [R, label, U]


@pytest.mark.parametrize(("factor", "label"), [(5, R), (1000, "close"), (0.001, D)])
def test_the_right_order_at_the_wrong_size_is_not_reproduced(factor, label):
    assert next(claims.rankings(losses({"GARCHJ": factor}))).label == label


def fates(counts):
    return {
        label: pd.DataFrame({"day": np.where(np.arange(1000) < counts.get(label, 0), 100, np.nan)})
        for label in [*MODELS, KEPT, REFITTED]
    }


@pytest.mark.parametrize(("count", "label"), [(0, R), (1, R), (10, U), (50, D)])
def test_one_stray_path_is_not_an_explosive_model(count, label):
    for sides in [(fates({"GARCHJ": count}), fates({})), (fates({}), fates({"SDJ": count}))]:
        assert next(explosion_claims.explosions(*sides)).label == label


@pytest.mark.parametrize(("count", "outcome"), [(600, "holds"), (510, "undecided"), (0, "fails")])
def test_sdsdj2s_share_keeps_its_outcome_and_gets_no_verdict(count, outcome):
    _, found = explosion_claims.explosions(fates({"SDSDJ-2": count}), fates({}))
    assert (found.label, found.outcome) == (U, outcome)


@pytest.mark.parametrize(("count", "label"), [(50, R), (10, U), (0, D)])
def test_the_need_for_the_adjustment(count, label):
    found = explosion_claims.need_for_adjustment(fates({KEPT: count, REFITTED: count}))
    assert [each.label for each in found] == [label, U]
