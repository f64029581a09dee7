import numpy as np
import pytest
from scipy import stats

from scorejump.distributions.student import STUDENT, Student, log_densities

MU, H = 0.001, 4e-4


def both(nu):
    """Our law, and SciPy's."""
    theirs = stats.t(nu, MU, np.sqrt(H * (1 - 2 / nu))) if nu < np.inf else stats.norm(MU, H**0.5)
    return Student(np.array(H), np.array(0.0), np.array(MU), np.array(1 / nu)), theirs


@pytest.mark.parametrize("nu", [2.01, 3, 7.5, 500, 1e9, np.inf])
def test_the_density_is_scipys_from_the_peak_to_a_crash(nu):
    ours, theirs = both(nu)
    x = MU + np.array([0, 1e-9, -1e-4, 0.01, -0.05, 0.3, -2.0])
    np.testing.assert_allclose(log_densities(ours, x), theirs.logpdf(x), rtol=1e-12, atol=1e-12)


@pytest.mark.parametrize("nu", [2.5, 6, np.inf])
def test_quantile_and_shortfall_match_numerical_integration(nu):
    ours, theirs = both(nu)
    quantile, shortfall = STUDENT.tail_risk(ours, np.array(0.01))
    assert quantile == pytest.approx(theirs.ppf(0.01), rel=1e-9)
    assert shortfall == pytest.approx(theirs.expect(ub=quantile) / 0.01, rel=1e-6)


@pytest.mark.parametrize("nu", [3, 4, 6, np.inf])
def test_kurtosis(nu):
    ours, theirs = both(nu)
    assert STUDENT.moments(ours)["kurtosis"] == pytest.approx(3 + theirs.stats("k"))
