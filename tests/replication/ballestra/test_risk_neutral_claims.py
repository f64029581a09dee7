import numpy as np
import pandas as pd
import pytest

import scorejump as sj
from examples import EXAMPLES
from option_examples import verdicts
from scorejump.replication.ballestra.claims import risk_neutral as claims
from scorejump.replication.ballestra.experiments import risk_neutral as experiments


@pytest.mark.parametrize(("neutral", "expected"), [(1e-12, "r"), (-1e-8, "d"), (np.nan, "d")])
def test_one_model_with_a_premium_fails_the_headline(neutral, expected):
    other_days = pd.DataFrame({"calmest": [0, 0], "last": [0, 1e-6]})
    (found,) = claims.no_premium(pd.DataFrame({"neutral": [0, neutral]}), other_days)
    assert found.headline
    assert verdicts([found]) == expected
    assert [each.outcome for each in found.robustness] == ["holds", "fails"]


@pytest.mark.parametrize(
    ("simulated", "std_err", "expected"),
    [(4e-4, 1e-4, "r"), (-2e-3, 1e-4, "d"), (0, 1e-3, "n"), (np.nan, np.nan, "n")],
)
def test_a_martingale_needs_a_precise_simulation(simulated, std_err, expected):
    gains = pd.DataFrame({"simulated": [0, simulated], "std_err": [1e-4, std_err]})
    assert verdicts(claims.martingale(gains)) == expected


def test_other_days_have_no_premium_unless_the_tilt_is_left_out(sp500, monkeypatch):
    model = sj.SDJ()
    fits = {"SDJ": model.fix(sp500["2008"], EXAMPLES[model])}
    assert experiments.gains_on_other_days(fits).abs().max(axis=None) < 1e-9
    monkeypatch.setattr(experiments, "tilted", lambda day, tilt: day)
    gains, params = experiments.gains_on_other_days(fits), fits["SDJ"].params
    wildest = fits["SDJ"].laws.h.max()
    premium = params["lambda_z"] * wildest + params["lambda_y"] * params["chi"]
    assert gains.at["SDJ", "most turbulent"] == pytest.approx(np.expm1(premium))


@pytest.mark.parametrize(("tilt", "expected"), [("-20", "r"), ("-1", "d"), ("-90", "d")])
def test_a_tilt_must_solve_the_equation_within_rounding(tilt, expected):
    row = {"lambda_z": "1", "lambda_y": "0.002", "mu": "0.000", "tau2": "1.0e-4", "jump_tilt": tilt}
    assert verdicts(claims.jump_tilts(pd.DataFrame([row], ["SDJ"]))) == expected
