"""Euler paths of the Bates model: a square-root variance, and log-normal jumps in the price."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from scorejump.numerics.compiled import Array
from scorejump.pricing.contracts import TRADING_DAYS

DAY = 1 / TRADING_DAYS


class Paths(NamedTuple):
    """Days as rows and paths as columns."""

    returns: Array
    variance: Array  # daily, of the day's normal shock
    jumps: NDArray[np.int64]  # how many fell on the day


class Bates(NamedTuple):
    """dS / S = mu dt + sqrt(v) dW1 + (eta - 1) dJ,   dv = gamma (theta - v) dt + sigma sqrt(v) dW2

    W1 and W2 have correlation rho, J counts jumps at rate lam, and log eta is normal with mean
    mu_j and deviation sigma_j. Time is in years. The defaults are Table 8 of Ballestra,
    D'Innocenzo and Guizzardi (2023).
    """

    mu: float = 0.03
    gamma: float = 2.0
    theta: float = 0.04
    sigma: float = 0.25
    rho: float = -0.5
    lam: float = 0.2
    sigma_j: float = 0.4
    mu_j: float = -0.58

    def simulate(self, days: int, paths: int, seed: int | tuple[int, ...]) -> Paths:
        """Daily steps of log S and v, from v = theta. A negative v acts as zero."""
        generator = np.random.default_rng(seed)
        price_shock, own_shock, size_shock = generator.standard_normal((3, days, paths))
        jumps = generator.poisson(self.lam * DAY, (days, paths))
        variance_shock = self.rho * price_shock + np.sqrt(1 - self.rho**2) * own_shock

        variance, v = np.empty((days, paths)), np.full(paths, self.theta)
        for day in range(days):
            variance[day] = np.maximum(v, 0.0) * DAY
            v += self.gamma * (self.theta * DAY - variance[day])
            v += self.sigma * np.sqrt(variance[day]) * variance_shock[day]

        diffusion = self.mu * DAY - variance / 2 + np.sqrt(variance) * price_shock
        jumped = self.mu_j * jumps + self.sigma_j * np.sqrt(jumps) * size_shock
        return Paths(diffusion + jumped, variance, jumps)
