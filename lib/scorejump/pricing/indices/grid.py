"""The moments of a sum of returns, by backward recursion on a grid of one or two states.

With x a day's return and s' the state after it, the k-th moment over n days is

    m_k(n, s) = sum over j of C(k, j) E[x^(k - j) m_j(n - 1, s')],    m_0 = 1.

Unlike an option's price, a moment grows without limit with the variance. So the splines hold its
ratio to the day's variance, which is nearly flat, and stays of use beyond the edge of the grid.
"""

from functools import cache
from typing import Any

import numpy as np

from scorejump.distributions.poisson_normal import mean_and_variance
from scorejump.filters.recursion import FilteredPath
from scorejump.numerics.compiled import Array, Kernel, compile_kernel
from scorejump.numerics.lanes import inlined
from scorejump.pricing.grid.axes import Axes
from scorejump.pricing.grid.outcomes import outcomes
from scorejump.pricing.grid.splines import taps
from scorejump.pricing.grid.states import STANDARD, Resolution, StateGrid
from scorejump.pricing.indices.definitions import LAST_SKEW_STEP, STEPS, from_moments
from scorejump.pricing.tilted import Solved

_HIGHEST_VARIANCE = 1.0  # of a day, where a state has exploded
_LONG_SAMPLE = 5000  # days


class IndexGrid(StateGrid):
    """The indices on some rows of a filtered path, at any parameters of the rule."""

    def __init__(
        self,
        filtered: FilteredPath,
        rows: Any,
        fineness: int = 1,
        resolution: Resolution = STANDARD,
        margins: float = 1.0,
    ) -> None:
        # A short sample has seen less of where the states can go.
        margins *= max(_LONG_SAMPLE / len(filtered.states), 1.0) ** 0.4
        super().__init__(filtered, rows, fineness, resolution, margins)
        self._usual_variance = float(filtered.excess.var())

    def on(self, axes: Axes, params: Array, path: Array, known: Solved) -> Array:
        """The indices (columns) on each of the rows."""
        nodes, states = axes.nodes(), path[self.rows]
        weights, following = outcomes(self.rule, params, nodes, known, self.shocks)
        returns = self.martingale_drift(weights)[:, None] + self.shocks.table[0]
        every = following.transpose(1, 0, 2).reshape(nodes.shape[1], -1)
        later = self._scale(params, every).reshape(weights.shape)
        day = weights, returns, later, axes.positions(following), self._scale(params, nodes.T)
        ratios = np.empty((3, len(STEPS), len(states)))
        _kernel()(*day, *map(_interpolation, self.shape), axes.located(states), STEPS, ratios)
        return from_moments(ratios * self._scale(params, states.T))

    def _scale(self, params: Array, states: Array) -> Array:
        law = self.rule.laws(params, np.ascontiguousarray(states))
        variance = mean_and_variance(law)[1]
        return np.fmin(np.abs(variance), _HIGHEST_VARIANCE) + self._usual_variance


@cache
def _interpolation(nodes: int) -> Array:
    """The matrix from values to B-spline coefficients, with the end pieces one cubic each."""
    if nodes == 1:
        return np.ones((1, 1))
    system = np.zeros((nodes + 2, nodes + 2))
    for node in range(nodes):
        system[node, node : node + 3] = 1 / 6, 2 / 3, 1 / 6
    system[nodes, :5] = system[nodes + 1, -5:] = 1, -4, 6, -4, 1
    return np.ascontiguousarray(np.linalg.inv(system)[:, :nodes])


@inlined
def _add(total: Array, factor: float, row: Array) -> None:
    for at in range(len(total)):
        total[at] += factor * row[at]


@inlined
def _fit_spline(values: Array, down: Array, across: Array, halfway: Array, spline: Array) -> None:
    """spline = down values across', for values and coefficients that are stored flat."""
    (height, rows), (columns, width) = down.shape, across.shape
    halfway[:], spline[:] = 0.0, 0.0
    for i in range(rows):
        for j in range(columns):
            _add(halfway[i], values[i * columns + j], across[j])
    for i in range(height):
        for j in range(rows):
            _add(spline[i * width : (i + 1) * width], down[i, j], halfway[j])


@cache
def _kernel() -> Kernel:
    def moments(
        weights: Array,
        returns: Array,
        later: Array,
        positions: Array,
        scale: Array,
        down: Array,
        across: Array,
        starts: Array,
        steps: Any,
        out: Array,
    ) -> None:
        nodes, height, width = len(weights), len(down), len(across)
        # By power of the return, coefficient and node. Each coefficient reaches a run of nodes.
        matrix, own = np.zeros((3, height * width, nodes)), np.zeros((3, nodes))
        first, last = np.full(height * width, nodes), np.zeros(height * width, np.int64)
        for node in range(nodes):
            for shock in range(weights.shape[1]):
                weight, x = weights[node, shock] / scale[node], returns[node, shock]
                if not weight > 0:
                    continue
                for order in range(3):
                    own[order, node] += weight * x ** (order + 1)
                top, by_row = taps(positions[0, node, shock], height)
                left, by_column = taps(positions[1, node, shock], width)
                for i in range(4):
                    for j in range(min(width, 4)):
                        at = (top + i) * width + left + j
                        share = weight * later[node, shock] * by_row[i] * by_column[j]
                        matrix[0, at, node] += share
                        matrix[1, at, node] += share * x
                        matrix[2, at, node] += share * x * x
                        first[at], last[at] = min(first[at], node), node + 1

        across = np.ascontiguousarray(across.T)
        spline, halfway = np.zeros((3, height * width)), np.empty((down.shape[1], width))
        out[:], due = 0.0, 0
        for step in range(1, steps[-1] + 1):
            orders, values = 3 if step <= LAST_SKEW_STEP else 1, own.copy()
            for at in range(height * width):
                low, high = first[at], max(first[at], last[at])
                for order in range(orders):
                    for j in range(order + 1):
                        # The binomial coefficient of m_(j + 1) in m_(order + 1).
                        factor = (1 if j == order else order + 1) * spline[j, at]
                        _add(values[order, low:high], factor, matrix[order - j, at, low:high])
            for order in range(orders):
                _fit_spline(values[order], down, across, halfway, spline[order])
            if step != steps[due]:
                continue
            for start in range(starts.shape[1]):
                top, by_row = taps(starts[0, start], height)
                left, by_column = taps(starts[1, start], width)
                for order in range(orders):
                    total = 0.0
                    for i in range(4):
                        for j in range(min(width, 4)):
                            at = (top + i) * width + left + j
                            total += by_row[i] * by_column[j] * spline[order, at]
                    out[order, due, start] = total
            due += 1

    return compile_kernel(moments)
