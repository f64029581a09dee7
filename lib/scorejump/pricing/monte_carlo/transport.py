"""Draws from the mixture that move smoothly with its parameters.

Drawing the jump count first makes a path jump whenever the intensity crosses a threshold, and a
simulated price is then a staircase. Here one normal score is carried to the same quantile of the
whole mixture. The quantiles, standardised, are tabulated over h and chi.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special

from scorejump.distributions.poisson_normal import (
    MAX_JUMPS,
    Mixture,
    mean_and_variance,
    poisson_weights,
)
from scorejump.numerics.compiled import Array
from scorejump.numerics.elementary import at_most, log, nearest_integer
from scorejump.numerics.lanes import Lanes, gather, inlined, sqrt, where

# The normal score takes these values, with trapezoid weights: a rule that is exact to rounding for
# smooth functions, and that leaves one lookup a draw.
SCORES = np.linspace(-5.0, 5.0, 101)
_WEIGHTS = np.exp(-0.5 * SCORES**2) / np.exp(-0.5 * SCORES**2).sum()
_SPACING = 0.4
_RATIOS = np.arange(-10.0, 6.1, _SPACING)  # log of h over the mean squared jump
_INTENSITIES = np.arange(-11.0, 3.1, _SPACING)  # log chi
_GRID = np.linspace(-1.0, 1.0, 241)


class Table(NamedTuple):
    quantiles: Array  # by h, chi and score
    first_log_h: float
    first_log_chi: float


def score_positions(normals: Array) -> Array:
    """The position among the tabulated scores that each standard normal draw stands for."""
    edges = special.ndtri(_WEIGHTS.cumsum()[:-1])
    return np.searchsorted(edges, normals).astype(float)


@lru_cache(maxsize=8)  # most steps of a gradient leave the jumps alone
def tabulate(mu: float, tau2: float, constant_chi: float | None) -> Table:
    """The table for jumps of this mean and variance, over all intensities or at just one."""
    size = max(mu**2 + tau2, 1e-12)
    h = size * np.exp(_RATIOS)[:, None]
    log_chi = _INTENSITIES if constant_chi is None else np.full(2, np.log(max(constant_chi, 1e-12)))
    chi, j = np.exp(log_chi), np.arange(MAX_JUMPS + 1)
    weights = poisson_weights(chi)
    j = j[: np.flatnonzero(weights.max(axis=0) > 1e-12)[-1] + 1]

    # A grid that resolves the normal shock near zero, and still reaches the farthest jumps.
    reach = j[-1] * abs(mu) + 7 * np.sqrt(h + j[-1] * tau2)
    x = np.sqrt(h) * np.sinh(_GRID * np.arcsinh(reach / np.sqrt(h)))
    below = special.ndtr((x[:, None] - mu * j[:, None]) / np.sqrt(h + j * tau2)[..., None])
    scores = special.ndtri(np.clip(weights[:, : len(j)] @ below, 1e-15, 1 - 1e-15))
    quantiles = np.array(
        [
            [np.interp(SCORES, each, grid) for each in row]
            for row, grid in zip(scores, x, strict=True)
        ]
    )
    quantiles -= (quantiles @ _WEIGHTS)[..., None]
    quantiles /= np.sqrt(quantiles**2 @ _WEIGHTS)[..., None]
    return Table(quantiles, float(np.log(h[0, 0])), float(log_chi[0]))


@inlined
def _cell(value: Lanes, first: float, count: int) -> tuple[Lanes, Lanes]:
    """The node below log(value), and the way on to the next. NaN goes to the first node."""
    position = (log(value) - first) * (1.0 / _SPACING)
    position = at_most(where(position > 1e-9, position, 1e-9), count - 1.0 - 1e-9)
    node = nearest_integer(position - 0.5)
    return node, position - node


@inlined
def smooth_draw(day: Mixture, table: Table, position: Lanes, unused: Lanes) -> Lanes:
    """An excess return, with the mixture's own mean and variance even off the table's edge."""
    rows, columns, depth = table.quantiles.shape
    row, down = _cell(day.h, table.first_log_h, rows)
    column, across = _cell(day.chi, table.first_log_chi, columns)
    corner = (row * columns + column) * depth + position
    near, far = gather(table.quantiles, corner), gather(table.quantiles, corner + columns * depth)
    near += across * (gather(table.quantiles, corner + depth) - near)
    far += across * (gather(table.quantiles, corner + (columns + 1) * depth) - far)
    mean, variance = mean_and_variance(day)
    return mean + sqrt(variance) * (near + down * (far - near))
