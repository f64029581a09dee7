import numpy as np
import pandas as pd
import pytest

from scorejump import InputError
from scorejump.replication.alitab.experiments import realized_measures as study


def test_noise_inflates_the_sums_of_squares_as_theory_says():
    means = study.without_jumps(1000, seed=0).loc["Noise", "mean"]
    np.testing.assert_allclose(means[["rv1", "rv5", "rv"]], [1.5, 1.1, 1], atol=0.03)


def test_power_rises_from_the_level_to_one():
    power = study.with_jumps([2], [0, 15], 500, seed=0).loc[2]
    assert power.loc[0, "detected"] < 0.01
    assert power.loc[15, "counted"] > 0.97


def test_only_the_robust_band_holds_when_variance_moves():
    generator = np.random.default_rng(0)
    returns = pd.Series(generator.standard_normal(8000) * np.repeat([1, 8], [7000, 1000]))
    table = study.autocorrelations(returns, lags=200)
    assert table.loc[3, "value"] == pytest.approx(returns.autocorr(3), abs=1e-3)
    assert (table["value"].abs() > table["plain"]).mean() > 0.25
    assert 0.01 < (table["value"].abs() > table["robust"]).mean() < 0.1


def test_too_few_days_are_refused():
    with pytest.raises(InputError, match="needs 20 days"):
        study.periods(pd.DataFrame({"rv": [1.0]}), as_in_paper=False)
