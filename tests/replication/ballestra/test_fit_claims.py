from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from scorejump.replication.ballestra.claims import fit as claims
from scorejump.replication.ballestra.experiments.estimation import MARGINS
from scorejump.report.gaps import Gap

R, D, U = "reproduced", "differs", "undecided"
LABELS = ["SDJ", "SDSDJ-1", "SDSDJ-2", "SDSDJ-2 (damped)", "GARCHJ", "DVSDJ"]


def fits(totals, on_bound=()):
    """Made-up fits with these log-likelihoods. A gap's standard error is about 14."""
    noise = np.random.default_rng(0).normal(0, 0.1, (len(LABELS), 10_000))
    return {
        label: SimpleNamespace(
            model=SimpleNamespace(label=label),
            states={"log_density": pd.Series(daily - daily.mean() + totals.get(label, 0) / 1e4)},
            n_params=10,
            converged=True,
            on_bound=("mu",) * (label in on_bound),
        )
        for label, daily in zip(LABELS, noise, strict=True)
    }


@pytest.mark.parametrize(
    ("leads", "on_bound", "label", "recurs"),
    [
        ((100, 100), [], R, True),
        ((100, 5), [], U, True),
        ((-5, -5), [], U, False),
        ((100, -100), [], D, False),
        ((100, -100), ["SDSDJ-1"], U, False),
    ],
)
def test_both_score_driven_models_must_surely_lead(leads, on_bound, label, recurs):
    made_up = fits(dict(zip(["SDJ", "SDSDJ-1"], leads, strict=True)), on_bound)
    found = claims.beats_garch(claims._scores(made_up))
    assert (found.label, found.recurs) == (label, recurs)


@pytest.mark.parametrize(("lead", "label"), [(100, R), (5, U), (-100, D)])
def test_moving_intensity(lead, label):
    assert (
        claims.moving_intensity(claims._scores(fits({"SDSDJ-1": lead, "DVSDJ": 100}))).label
        == label
    )


@pytest.mark.parametrize(("lead", "label"), [(100, R), (-100, D)])
def test_our_sdsdj2_counts_neither_way(lead, label):
    totals = {"DVSDJ": lead}
    found = {each.key: each for each in claims.rankings(fits(totals))}
    assert found["fit-dvsdj-garchj"].label == label
    assert found["fit-sdsdj2-dvsdj"].label == found["fit-damped-dvsdj"].label == U
    assert found["fit-sdsdj2-dvsdj"].follows_from == "fit-sdsdj2-not-recovered"


@pytest.mark.parametrize(("share", "label"), [(1.2, R), (1.45, U), (2.0, D), (0.1, D)])
def test_one_tail_can_spoil_the_agreement(share, label):
    shares = {level: Gap.of(level, 0.1, "%") for level in MARGINS} | {1: Gap.of(share, 0.1, "%")}
    found = claims.agreement("SDJ", shares)
    assert found.label == label
    assert "SDJ's 1% quantile" in found.replicated


@pytest.mark.parametrize(
    ("other", "converged", "label"), [(9, True, R), (8, True, D), (9, False, D)]
)
def test_every_start_must_reach_the_maximum(other, converged, label):
    runs = pd.DataFrame({"loglikelihood": [9, other], "converged": [True, converged]})
    fit = SimpleNamespace(runs=runs, loglikelihood=9, converged=True)
    assert claims.easy_to_estimate(fit).label == label
