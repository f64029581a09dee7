import numpy as np
import pandas as pd
import pytest

from scorejump.replication.ballestra.claims import misspecification as claims
from scorejump.replication.ballestra.experiments.explosions import KEPT, REFITTED

MODELS = ["SDJ", "SDSDJ-1", "SDSDJ-2", "GARCHJ", "DVSDJ"]


def ratios(ratio, margin):
    return pd.DataFrame({"ratio": ratio, "low": ratio - margin, "high": ratio + margin}, MODELS)


def summary(shares, day=np.nan):
    exploded = pd.Series(shares, [*MODELS, KEPT, REFITTED], float).fillna(0.0)
    return pd.DataFrame({"exploded": exploded, "passed": 0.0, "day": day})


@pytest.mark.parametrize(
    ("gap", "margin", "verdict"),
    [
        (0.005, 0.02, "reproduced"),
        (-0.02, 0.025, "close"),
        (0.05, 0.04, "differs"),
        (0.005, 0.04, "not comparable"),
        (0.05, 0.06, "not comparable"),
    ],
)
def test_a_wide_interval_around_the_published_ratio_decides_nothing(gap, margin, verdict):
    relative = {loss: ratios(each + gap, margin) for loss, each in claims.table_9().items()}
    assert [claim.verdict for claim in claims.loss_ratios(relative)] == [verdict] * 8


def test_a_narrow_interval_that_covers_a_distant_ratio_decides_nothing():
    table = ratios(claims.table_9()["MAE"], 0.025).eval("ratio = ratio + 0.04")
    assert {claim.verdict for claim in claims.loss_ratios({"MAE": table})} == {"not comparable"}


@pytest.mark.parametrize(
    ("against", "verdicts"),
    [
        ((0.9, 0.9, 1.1), ["reproduced", "reproduced", "differs", "reproduced"]),
        ((0.9, 1.0, 0.9), ["reproduced", "not comparable", "reproduced", "not comparable"]),
        ((1.1, 1.0, 1.0), ["differs", "not comparable", "not comparable", "differs"]),
    ],
)
def test_the_summary_is_the_weakest_ranking_against_a_garch_model(against, verdicts):
    references = zip(["GARCHJ", "DVSDJ", "SDJ"], against, strict=True)
    found = claims.rankings({model: {"MAE": ratios(ratio, 0.05)} for model, ratio in references})
    garchj, dvsdj, sdj, overall = verdicts
    assert [claim.verdict for claim in found] == [garchj, dvsdj, dvsdj, sdj, sdj, overall]


@pytest.mark.parametrize(
    ("share", "day", "verdicts"),
    [
        (0.6, 200, ["reproduced", "reproduced"]),
        (0.55, 230, ["close", "close"]),
        (0.1, 20, ["differs", "differs"]),
        (0.0, np.nan, ["differs", "not comparable"]),
    ],
)
def test_explosions_against_table_10(share, day, verdicts):
    theirs, ours = summary({"SDSDJ-2": share, "GARCHJ": 0.001}, day), summary({"SDSDJ-1": 0.001})
    stable = ["reproduced", "differs", "differs", "reproduced"]
    assert [claim.verdict for claim in claims.explosions(theirs, ours)] == stable + verdicts


@pytest.mark.parametrize(
    ("exploding", "verdicts"),
    [(KEPT, ["reproduced", "differs"]), (REFITTED, ["differs", "reproduced"])],
)
def test_one_explosion_shows_the_need_for_the_adjustment(exploding, verdicts):
    found = claims.need_for_adjustment(summary({exploding: 0.001}))
    assert [claim.verdict for claim in found] == verdicts
