"""Estimators of one day's variance from its prices."""

import numpy as np

from scorejump.numerics.compiled import Array


def two_scale_variance(log_prices: Array, slow: int) -> float:
    """The estimator of Zhang, Mykland and Aït-Sahalia, with its small-sample adjustment.

    With [K] the sum of all squared K-step returns over K, and w the ratio of the two scales'
    sample sizes, it is ([slow] - w [1]) / (1 - w). Noise can make it negative.
    """
    count = len(log_prices)
    sparse, dense = log_prices[slow:] - log_prices[:-slow], log_prices[1:] - log_prices[:-1]
    weight = (count - slow + 1) / (slow * count)
    return float(sparse @ sparse / slow - weight * (dense @ dense)) / (1 - weight)


def bipower_variation(returns: Array) -> Array:
    """(π/2) Σ |r_j| |r_{j-1}|, for each row of returns."""
    sizes = np.abs(returns)
    return np.pi / 2 * np.sum(sizes[..., 1:] * sizes[..., :-1], axis=-1)
