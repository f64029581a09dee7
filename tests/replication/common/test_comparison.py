import numpy as np
import pytest

import scorejump as sj
from scorejump.replication.common import comparison


def test_peers_are_in_the_units_of_decimal_returns(sp500):
    got = comparison.peer_criteria(sp500)["loglikelihood"]
    assert list(got) == pytest.approx([25120.5, 25240.5, 25257.7, 25270.0], abs=0.1)


def test_a_profile_falls_by_a_half_at_one_standard_error(sp500):
    fit = sj.HestonNandi().fit(sp500)
    values = fit.params["lambda_z"] + fit.std_err["lambda_z"] * np.array([-1, 0, 1])
    drop = fit.loglikelihood - comparison.profile_likelihood(fit, "lambda_z", values)
    assert list(drop) == pytest.approx([0.5, 0, 0.5], abs=0.02)
