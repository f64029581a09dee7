import numpy as np
from scipy import stats

from scorejump.numerics.random_numbers import standard_normals


def test_the_transform_is_box_and_mullers():
    first, second = np.random.default_rng(0).random((2, 4000))
    point = np.sqrt(-2 * np.log1p(-first)) * np.exp(2j * np.pi * (second - 0.5))
    drawn = standard_normals(np.random.default_rng(0), (2, 4000))
    np.testing.assert_allclose(drawn, [point.real, point.imag], atol=1e-8)


def test_draws_of_any_shape_are_independent_standard_normals():
    drawn = standard_normals(np.random.default_rng(0), (2, 100_003))
    assert stats.kstest(drawn.ravel(), "norm").pvalue > 0.001
    assert stats.pearsonr(*drawn**2).pvalue > 0.001
