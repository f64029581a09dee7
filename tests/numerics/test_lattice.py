import numpy as np
import pytest
from scipy import special

from scorejump.numerics.lattice import Points, generating_vector, prime_up_to


def test_each_component_is_the_best_of_all_candidates():
    n, k = 61, np.arange(61)

    def error(vector):
        x = np.outer(vector, k) % n / n
        return np.prod(1 + 0.3 * 2 * np.pi**2 * (x * x - x + 1 / 6), axis=0).mean()

    vector = generating_vector(n, 4)
    for last in range(1, 4):
        least = min(error([*vector[:last], each]) for each in range(1, n))
        assert error(vector[: last + 1]) == pytest.approx(least)


@pytest.mark.parametrize("side", [1, -1])
def test_the_weights_undo_the_stretch(side):
    points = Points(prime_up_to(1024), side, seed=0)
    log_odds, weights = zip(*(points.coordinate(each, 3) for each in range(3)), strict=True)
    product = np.prod(special.expit(log_odds) * weights, axis=0)
    assert product.mean() == pytest.approx(1 / 8, rel=1e-4)
    assert side * np.median(log_odds) < 0
