"""Simulated trading days, whose variance and jumps are known."""

import numpy as np
from numpy.typing import ArrayLike

from scorejump.numerics.compiled import Array
from scorejump.realized.days import Day

MINUTES = 390


def diffusion(variance: ArrayLike, generator: np.random.Generator, smile: float = 0.0) -> Array:
    """One row of minute returns for each day's variance.

    The variance at the open and the close is 1 + `smile` times that at midday.
    """
    shape = 1 + smile * np.linspace(-1, 1, MINUTES) ** 4
    variances = np.outer(np.asarray(variance), shape / shape.sum())
    return np.sqrt(variances) * generator.standard_normal(variances.shape)


def as_days(returns: Array, noise: ArrayLike = 0.0) -> list[Day]:
    """Rows of minute returns as days of prices, observed with the errors `noise`."""
    seconds = 60.0 * np.arange(returns.shape[1] + 1)
    paths = np.pad(returns, ((0, 0), (1, 0))).cumsum(axis=1) + np.asarray(noise)
    return [Day(seconds, path) for path in paths]
