from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from option_examples import joint_fit, made_up_scores, outcomes
from scorejump.errors import InputError
from scorejump.replication.alitab.claims import implied_indices as alitab
from scorejump.replication.ballestra.claims import implied_indices as ballestra
from scorejump.replication.ballestra.experiments.implied_indices import IndexFit
from scorejump.replication.common import index_panel

DAYS = pd.bdate_range("2018-01-01", "2021-12-31")
LEVEL = 20 + 5 * np.sin(np.arange(len(DAYS)) / 30)
INDICES = pd.DataFrame({"vix": LEVEL, "vix3m": LEVEL + 1, "skew": 130.0}, DAYS)
PANEL = index_panel.panel_of(INDICES, DAYS, (DAYS[10], pd.Timestamp("2019-12-31")))


def test_the_years_fitted():
    assert index_panel.fitted_years(INDICES, DAYS[:300], None, None) == (DAYS[0], DAYS[199])
    first, last = index_panel.fitted_years(INDICES, DAYS, "2019", "2020")
    assert (str(first.date()), str(last.date())) == ("2019-01-01", "2020-12-31")
    with pytest.raises(InputError, match="0 held out"):
        index_panel.fitted_years(INDICES, DAYS, None, "2021")


def test_a_panel_and_its_baselines_which_know_only_the_day_before():
    today, before = LEVEL[10] / 100, LEVEL[9] / 100
    assert PANEL["implied_vol"][:3].tolist() == pytest.approx([today, today + 0.01, 1.5 * today])
    first = index_panel.index_baselines(INDICES, PANEL)[:3]
    assert first["Last surface"].tolist() == pytest.approx([before, before + 0.01, 1.5 * today])
    assert first["Flat at the VIX"].tolist() == pytest.approx([before, before, today])


def test_the_last_surface_is_the_chain_before_and_the_shape_ignores_the_level():
    grid = pd.MultiIndex.from_product(
        [DAYS[:2], [30, 90], [90.0, 100, 110]], names=["date", "days", "strike"]
    )
    chains = grid.to_frame(index=False).assign(forward=100.0, level=25.0)
    chains["implied_vol"] = 20 / chains["strike"] + 0.05 * (chains["date"] > DAYS[0])
    baselines = index_panel.chain_baselines(chains, PANEL)
    assert baselines["Last surface"].tolist() == pytest.approx(
        [0.25] * 6 + [*chains["implied_vol"][:6]]
    )
    assert index_panel.shape_explained(baselines, chains[6:]).tolist() == pytest.approx([0, 0, 1])


@pytest.mark.parametrize(
    ("inside", "later", "expected"), [(1, 1, "hhh"), (3, 1, "fhh"), (1, 3, "hfh"), (2, 9, "uff")]
)
def test_ballestras_claims_are_judged_each_on_its_own_years(inside, later, expected):
    own = np.where(PANEL["held_out"], later, inside)
    errors = {"SDJ": own, "SDSDJ-1": own, "GARCHJ": 2, "DVSDJ": 2}
    scores = made_up_scores(PANEL, errors | {"Black-Scholes": 5, "Flat at the VIX": 4})
    found = list(ballestra.headlines(scores, None, {}))
    assert outcomes(found) == expected
    assert [bool(each.reply) for each in found] == [letter != "h" for letter in expected]
    assert {each.reason for each in found} <= {None, "undecided"}
    assert next(ballestra.details(scores, None)).reason == "other data"


def test_a_maximum_that_one_start_reached_is_not_settled():
    fit = joint_fit()
    for reached in (1, 2):
        facts = pd.Series(fit.facts.to_dict() | {"reached": reached})
        assert IndexFit(**vars(fit) | {"facts": facts}).settled == (reached == 2)


@pytest.mark.parametrize(("error", "label"), [(1, "reproduced"), (2, "undecided"), (3, "differs")])
def test_alitabs_claims(error, label):
    rivals = dict.fromkeys(["LHARG", "BPJVM directional", "BPJVM variance"], 2)
    scores = made_up_scores(PANEL, rivals | {"LHARG-ARJ": error})
    on, off = ({"LHARG-ARJ": SimpleNamespace(jump_factor=each)} for each in (1.0, 0.01))
    lharg, bpjvm = alitab.headlines(scores, on, {})
    assert (lharg.label, bpjvm.label) == (label, "undecided")
    without_jumps = next(alitab.headlines(scores, off, {}))
    assert without_jumps.label == "undecided"
    assert bpjvm.outcome == lharg.outcome == without_jumps.outcome
