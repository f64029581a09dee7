"""The standard deviations of a later day's return and of the sum, from weighted paths."""

import numpy as np

from scorejump.numerics.compiled import Array
from scorejump.numerics.lanes import WIDTH
from scorejump.risk.pooled import error_over_lanes


class Volatilities:
    """A sum is its days' conditional means plus their shocks. The shocks are uncorrelated, so their
    variances add up exactly, and only the small part that is due to the means has any noise.
    """

    def __init__(self, first_mean: float, first_variance: float) -> None:
        self._means, self._variances = np.array(first_mean), np.array(first_variance)

    def next_day(self, weights: Array, earlier: Array, spreads: Array) -> tuple[Array, Array]:
        """The two volatilities and their errors, from each path's conditional mean and variance."""
        shocks = earlier - self._means
        self._means, self._variances = self._means + spreads[0], self._variances + spreads[1]
        means, weights = np.array([spreads[0], self._means]), weights / weights.mean()

        def by_lane(values: Array) -> Array:
            return np.where(weights > 0, weights * values, 0.0).reshape(2, -1, WIDTH).mean(axis=1)

        gaps = means - by_lane(means).mean(axis=1, keepdims=True)
        squares = gaps**2 + [spreads[1], self._variances + 2 * gaps[1] * shocks]
        variances = by_lane(squares).mean(axis=1)
        errors = error_over_lanes(by_lane(squares - variances[:, None]))
        return variances**0.5, errors / (2 * variances**0.5)
