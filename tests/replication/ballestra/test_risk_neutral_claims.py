import numpy as np
import pandas as pd
import pytest

from option_examples import verdicts
from scorejump.replication.ballestra.claims import risk_neutral as claims


@pytest.mark.parametrize(
    ("neutral", "simulated", "expected"),
    [(1e-12, 0.3, "rr"), (-1e-8, 0.3, "dr"), (0, -0.4, "rd"), (np.nan, np.nan, "dd")],
)
def test_one_model_with_a_premium_breaks_the_martingale(neutral, simulated, expected):
    gains = pd.DataFrame({"neutral": [0, neutral], "simulated": [0, simulated], "std_err": 0.1})
    assert verdicts(claims.martingale(gains)) == expected


@pytest.mark.parametrize(("tilt", "expected"), [("-20", "r"), ("-1", "d"), ("-90", "d")])
def test_a_tilt_must_solve_the_equation_within_rounding(tilt, expected):
    row = {"lambda_z": "1", "lambda_y": "0.002", "mu": "0.000", "tau2": "1.0e-4", "jump_tilt": tilt}
    assert verdicts(claims.jump_tilts(pd.DataFrame([row]))) == expected
