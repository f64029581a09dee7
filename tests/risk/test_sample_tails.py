import numpy as np
import pytest

from scorejump.risk.sample_tails import empirical_tail, lowest

DRAWS = np.random.default_rng(0).normal(size=50_000)


@pytest.mark.parametrize("size", [403, 50_000])
def test_quantiles_are_numpys_and_the_shortfall_is_the_mean_below(size):
    values, levels = DRAWS[:size], [0.001, 0.01, 0.05]
    quantiles = np.quantile(values, levels, method="weibull")
    expected = [[each, values[values <= each].mean()] for each in quantiles]
    np.testing.assert_allclose(empirical_tail(values, levels), expected)


@pytest.mark.parametrize("count", [1, 500, 25_001, 50_000])
@pytest.mark.parametrize(
    "values",
    [DRAWS, np.sort(DRAWS), np.sort(DRAWS)[::-1], DRAWS.round(), np.zeros(50_000)],
    ids=["shuffled", "rising", "falling", "tied", "constant"],
)
def test_the_lowest_do_not_depend_on_the_order(values, count):
    np.testing.assert_array_equal(lowest(values, count), np.sort(values)[:count])
