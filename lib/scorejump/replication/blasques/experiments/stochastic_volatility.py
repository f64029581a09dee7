"""The fat-tailed stochastic-volatility process of Blasques, Lucas and van Vlodrop (2021).

y = sqrt(f) Z,   log f' = b log f + sigma N,   Z Student's t of unit variance, N standard normal
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import signal

from scorejump.distributions.student import Student, log_densities
from scorejump.numerics.compiled import Array

_NODES, _SPACING = 24, 0.3


class Path(NamedTuple):
    returns: Array
    variance: Array


@dataclass(frozen=True)
class Process:
    """The defaults are the paper's, in whose units the median variance is one."""

    nu: float
    b: float = 0.98
    sigma: float = 0.065

    @property
    def spread(self) -> float:
        """The long-run standard deviation of log f."""
        return float(self.sigma / np.sqrt(1 - self.b**2))

    def shocks(self, shape: int | tuple[int, int], generator: np.random.Generator) -> Array:
        return generator.standard_t(self.nu, shape) * np.sqrt(1 - 2 / self.nu)

    def simulate(self, days: int, generator: np.random.Generator) -> Path:
        """A stationary path."""
        first = self.spread * generator.standard_normal()
        variance = self._variances(first, 1, days, generator)[0]
        return Path(np.sqrt(variance) * self.shocks(days, generator), variance)

    def leading_to(
        self, final: float, paths: int, days: int, generator: np.random.Generator
    ) -> Path:
        """Paths (rows) whose last variance is `final`.

        A stationary Gaussian autoregression has the same law backwards as forwards.
        """
        variance = self._variances(np.log(final), paths, days, generator)[:, ::-1]
        return Path(np.sqrt(variance) * self.shocks((paths, days), generator), variance)

    def log_density(self, shock: Array) -> Array:
        return log_densities(Student(1.0, 0.0, 0.0, 1 / self.nu), shock)

    def quadrature(self) -> tuple[Array, Array]:
        """Nodes and weights for the mean of an even function of Z that grows like a logarithm.

        In u = arsinh Z the tails fall exponentially, and the midpoint rule converges as fast.
        """
        u = _SPACING * (np.arange(_NODES) + 0.5)
        return np.sinh(u), 2 * _SPACING * np.cosh(u) * np.exp(self.log_density(np.sinh(u)))

    def _variances(
        self, first: float, paths: int, days: int, generator: np.random.Generator
    ) -> Array:
        news = self.sigma * generator.standard_normal((paths, days))
        news[:, 0] = first
        return np.exp(signal.lfilter([1.0], [1.0, -self.b], news))
