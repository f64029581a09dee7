import numpy as np
import pytest
from arch.univariate import SkewStudent
from scipy import stats

from scorejump.distributions.poisson_normal import POISSON_NORMAL, Mixture
from scorejump.distributions.skewed_student import SKEWED_STUDENT, SkewedStudent
from scorejump.distributions.student import STUDENT, Student

LEVELS = np.array([1e-9, 1e-4, 0.01, 0.3, 0.5, 0.8, 0.99, 1 - 1e-6])


def test_the_normal_tail_keeps_its_digits_far_out():
    z = np.linspace(-30, 6, 721)
    below, partial = POISSON_NORMAL.lower_tail(Mixture(1.0, 0.0, 0.0, 0.0, 0.0, 0.0), z)
    np.testing.assert_allclose(below, stats.norm.cdf(z), rtol=1e-12)
    np.testing.assert_allclose(partial, -stats.norm.pdf(z), rtol=1e-12)


@pytest.mark.parametrize("nu", [2.05, 3, 7, 40, 500, 1e12])
def test_students_tail_and_quantiles_are_scipys(nu):
    law, reference = Student(4.0, 0.0, 0.1, 1 / nu), stats.t(nu, 0.1, 2 * (1 - 2 / nu) ** 0.5)
    x = np.linspace(-25, 25, 401)
    np.testing.assert_allclose(STUDENT.lower_tail(law, x)[0], reference.cdf(x), rtol=1e-10)
    np.testing.assert_allclose(STUDENT.tail_risk(law, LEVELS)[0], reference.ppf(LEVELS), rtol=1e-8)


def test_quantiles_of_mixtures_with_far_apart_modes_have_their_probability():
    generator, j = np.random.default_rng(0), np.arange(51)[:, None, None]
    h, chi, tau2 = np.exp(generator.uniform([-20, -9, -16], [-6, 2, -4], (500, 3)).T)[:, :, None]
    mu = generator.normal(0, 0.05, (500, 1))
    x, _ = POISSON_NORMAL.tail_risk(Mixture(h, chi, 0.0, 0.0, mu, tau2), LEVELS)
    z = (x - j * mu) / np.sqrt(h + j * tau2) * np.where(LEVELS > 0.5, -1, 1)
    beyond = (stats.poisson.pmf(j, chi) * stats.norm.cdf(z)).sum(axis=0)
    np.testing.assert_allclose(beyond / np.minimum(LEVELS, 1 - LEVELS), 1, rtol=1e-6)


@pytest.mark.parametrize("skew", [-0.4, 0.0, 0.25])
def test_the_skewed_t_is_archs(skew):
    levels, shape, theirs = LEVELS[1:-1], np.array([6.0, skew]), SkewStudent()
    var, es = SKEWED_STUDENT.tail_risk(SkewedStudent(4.0, 1.0, 1 / 6, skew), levels)
    quantiles = theirs.ppf(levels, shape)
    below = np.array([theirs.partial_moment(1, each, shape) for each in quantiles])
    np.testing.assert_allclose(var, 1 + 2 * quantiles, rtol=1e-8)
    beyond = below / np.where(levels > 0.5, levels - 1, levels)
    np.testing.assert_allclose(es, 1 + 2 * beyond, rtol=1e-7)
