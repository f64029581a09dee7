import numpy as np
import pandas as pd
import pytest

from scorejump.replication.ballestra.claims import likelihood as claims


@pytest.mark.parametrize(
    ("errors", "failing"),
    [
        ((9e-6, 9e-6, 9e-5), []),
        ((2e-5, 0, 0), ["Equation (4)"]),
        ((0, -2e-5, 0), ["Equations (13), (25)"]),
        ((0, 0, 2e-4), ["Propositions 1, 2"]),
        ((np.nan,) * 3, ["Equation (4)", "Equations (13), (25)", "Propositions 1, 2"]),
    ],
)
def test_each_closed_form_is_judged_by_its_worst_error(errors, failing):
    moments, information = (pd.DataFrame({"error": [0, errors[k]]}) for k in (0, 2))
    gradients = pd.DataFrame([[1, 1, 2, 2], [3, 3, 4 + errors[1], 4]])
    found = {c.item: c.verdict for c in claims.closed_forms(moments, gradients, information)}
    assert found == dict.fromkeys(found, "reproduced") | dict.fromkeys(failing, "differs")
    assert len(found) == 3


@pytest.mark.parametrize(
    ("unadjusted", "adjusted", "verdict"),
    [
        ([-11, -1, -5], [0, -1, 0], "reproduced"),
        ([-9, -1, 0], [0, -1, 0], "differs"),
        ([-11, -1, 0], [0, 0, -1.1], "differs"),
        ([-11, -1, 0], [np.nan, 0, 0], "differs"),
    ],
)
def test_only_the_unadjusted_score_may_diverge(unadjusted, adjusted, verdict):
    (claim,) = claims.bounded_score(pd.DataFrame({"unadjusted": unadjusted, "adjusted": adjusted}))
    assert claim.verdict == verdict


@pytest.mark.parametrize(("gap", "verdict"), [(2, "reproduced"), (-10, "close"), (11, "differs")])
def test_each_form_of_the_score_is_held_to_the_reported_likelihood(gap, verdict):
    assert [c.verdict for c in claims.missing_square(50, 50 + gap, 50)] == [verdict, "reproduced"]
    assert [c.verdict for c in claims.missing_square(50, 50, 50 + gap)] == ["reproduced", verdict]
