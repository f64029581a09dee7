import numpy as np
import pandas as pd
import pytest

import scorejump as sj
from examples import SDJ
from scorejump.filters.simulation import Simulation
from scorejump.replication.ballestra.experiments import explosions

# With no score, log h rises as 12 (1 - 0.99^(t - 1)) from zero.
RISING = SDJ | {"alpha_h": 0.0, "beta_h": 0.99, "omega_h": 12.0, "h1": 1.0}


def test_a_path_ends_at_its_first_explosion_or_breakdown():
    variance = pd.DataFrame([[1, 1, 3, 1], [2, 2e5, np.nan, 1], [1, 9e5, 7, np.inf]])
    fates = explosions.fates(Simulation(0 * variance, variance, variance))
    np.testing.assert_array_equal(fates, [[np.nan, 2], [2, 2e5], [2, 3], [3, np.inf]])
    row = explosions.summary({"case": fates}).loc["case"]
    assert row.tolist() == pytest.approx([0.75, 0.5, 7 / 3, 3, np.inf, np.inf])


def test_the_day_of_an_explosion_is_that_of_the_closed_form():
    day = 1 + np.ceil(np.log(1 - np.log(1e5) / 12) / np.log(0.99))
    assert (explosions.simulated_fates(sj.SDJ(), RISING, seed=0, paths=3)["day"] == day).all()


def test_parameters_are_drawn_evenly_between_the_corners():
    edge = np.log(1e5) / (1 - 0.99**364)
    one, other = (pd.Series(RISING | {"omega_h": edge + gap}) for gap in (-3, 1))
    shares = explosions.shares_within(sj.SDJ(), one, other, draws=200, paths=1, seed=0)
    assert shares.mean() == pytest.approx(0.25, abs=0.1)
