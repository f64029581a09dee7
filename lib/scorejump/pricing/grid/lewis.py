"""Option prices from a few values of a transform, on the line Re z = 1/2.

With X and k the logs of price and strike over the forward, and phi(u) = E exp((1/2 + iu) X),

    E min(exp X, exp k) = exp(k / 2) / pi  int_0^inf  Re[exp(-iuk) phi(u)] / (u^2 + 1/4)  du.

phi is smooth in asinh(u), so a spline through some dozens of values serves every maturity. A price
is then linear in those values, with weights that depend on its strike alone.
"""

from typing import Any

import numpy as np
from scipy import interpolate

from scorejump.numerics.compiled import Array

_DEGREE = 7
_LOWEST = 0.06  # a frequency, times a day's standard deviation


class Inversion:
    """Out-of-the-money prices at these log strikes, for returns of about this daily deviation.

    It takes `count` values of the transform, up to the frequency `highest` over that deviation.
    """

    def __init__(
        self, log_strikes: Array, deviation: float, count: int = 24, highest: float = 14.0
    ) -> None:
        unit = _LOWEST / deviation
        knots = np.linspace(0.0, np.arcsinh(highest / _LOWEST), count)
        self.frequencies = unit * np.sinh(knots)
        u, du = _quadrature(self.frequencies, np.abs(log_strikes).max())

        # The real part of phi is even, and the imaginary part odd.
        both_sides, units = np.r_[-knots[:0:-1], knots], np.eye(count)
        self._ceiling = np.minimum(np.exp(log_strikes), 1.0)
        self._weights = np.empty((2, len(log_strikes), count))
        for part, wave, sign in zip(self._weights, (np.cos, np.sin), (1, -1), strict=True):
            mirrored = np.vstack([sign * units[:0:-1], units])
            basis = interpolate.make_interp_spline(both_sides, mirrored, _DEGREE)
            kernel = basis(np.arcsinh(u / unit)).T * (du / (u**2 + 0.25) / np.pi)
            kernel = np.ascontiguousarray(kernel)
            for first in range(0, len(log_strikes), 1024):
                k = log_strikes[first : first + 1024, None]
                # einsum, since a BLAS product would depend on the number of threads.
                part[first : first + 1024] = np.exp(k / 2) * np.einsum(
                    "qu,ju->qj", wave(k * u), kernel
                )

    def prices(self, phi: Any) -> Array:
        """From the transform, with a row a strike and a column a frequency. The forward is one."""
        real, imaginary = self._weights
        capped = np.einsum("qj,qj->q", real, phi.real) + np.einsum("qj,qj->q", imaginary, phi.imag)
        return self._ceiling - capped


def _quadrature(frequencies: Array, reach: float) -> tuple[Array, Array]:
    """Gauss-Legendre panels that resolve the poles at u = +-i/2, the spline, and exp(iu reach)."""
    top = frequencies[-1]
    waves = np.linspace(0.0, top, int(top * reach / 6) + 2)
    edges = np.unique(np.r_[frequencies, waves, np.geomspace(0.2, top, 14)])
    nodes, weights = np.polynomial.legendre.leggauss(8)
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (nodes + 1)).ravel(), (half * weights).ravel()
