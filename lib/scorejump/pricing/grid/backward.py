"""The transform of a sum of returns, by backward recursion on a grid of one or two states.

With x a day's return and s' the state after it, phi_n(s) = E[exp(z x) phi_{n-1}(s')], phi_0 = 1.
The mean is a sum over a grid of returns, and phi between the nodes is a cubic spline. So a day is
a matrix M, and phi_n = M^n 1. The lanes are the values of z.
"""

from functools import cache
from typing import Any, NamedTuple

import numpy as np

from scorejump.numerics.compiled import Array, Kernel, compile_kernel
from scorejump.numerics.lanes import WIDTH, any_lane, broadcast, inlined, load, store, where
from scorejump.pricing.grid.splines import (
    MOST_NODES,
    coefficient_count,
    spline_along,
    taps,
    value_at,
)

_NEGLIGIBLE = 1e-100  # smaller numbers become zero, since subnormal ones are slow


class Transition(NamedTuple):
    """One day from every node. The return is the node's drift plus one of a grid of shocks."""

    weights: Array  # by node and shock
    positions: Array  # of the next state on the grid, by axis, node and shock
    waves: Array  # exp(z shock), as the rows of `interleaved`
    drifts: Array  # exp(z drift), likewise


def interleaved(values: Any) -> Array:
    """Each complex row as two real ones."""
    return np.stack([values.real, values.imag], axis=1).reshape(-1, values.shape[1])


def transform(day: Transition, shape: tuple[int, int], starts: Array, steps: Any) -> Any:
    """phi at each start (positions by axis) after its `steps`, which ascend. A column a z."""
    if max(shape) > MOST_NODES:
        raise ValueError(f"A grid has at most {MOST_NODES} nodes a side.")
    out = np.zeros((2 * len(steps), day.waves.shape[1]))
    _kernel()(day, *shape, starts, steps, out)
    return out[::2] + 1j * out[1::2]


@inlined
def _pair(table: Array, row: int) -> Any:
    return load(table, 2 * row, 0), load(table, 2 * row + 1, 0)


@inlined
def _assemble(day: Transition, lane: int, height: int, width: int, matrix: Any) -> None:
    """The sparse matrix from a spline's coefficients to its mean a day later, at each node."""
    entries, columns, ends = matrix
    sums, count = np.zeros((2 * height * width, WIDTH)), 0
    touched = np.zeros(height * width, np.bool_)
    for node in range(len(day.weights)):
        for shock in range(day.weights.shape[1]):
            weight = day.weights[node, shock]
            a, b = load(day.waves, 2 * shock, lane), load(day.waves, 2 * shock + 1, lane)
            if weight > 0 and any_lane(a * a + b * b > 0.0):
                top, down = taps(day.positions[0, node, shock], height)
                left, across = taps(day.positions[1, node, shock], width)
                for i in range(4):
                    for j in range(min(width, 4)):
                        at, share = (top + i) * width + left + j, weight * down[i] * across[j]
                        real, imaginary = _pair(sums, at)
                        store(sums, 2 * at, 0, (real + share * a, imaginary + share * b))
                        touched[at] = True
        c, d = load(day.drifts, 2 * node, lane), load(day.drifts, 2 * node + 1, lane)
        for at in range(height * width):
            if touched[at]:
                a, b = _pair(sums, at)
                store(entries, 2 * count, 0, (a * c - b * d, a * d + b * c))
                store(sums, 2 * at, 0, (0.0, 0.0))
                columns[count], touched[at] = at, False
                count += 1
        ends[node] = count


@inlined
def _flushed(value: Any) -> Any:
    return where(value * value < _NEGLIGIBLE**2, 0.0, value)


@inlined
def _multiply(matrix: Any, spline: Array, values: Array) -> None:
    """Fill in the values at the nodes a day earlier."""
    entries, columns, ends = matrix
    first = 0
    for node in range(len(ends)):
        ac = bd = ad = bc = broadcast(0.0)
        for entry in range(first, ends[node]):
            (a, b), (c, d) = _pair(entries, entry), _pair(spline, columns[entry])
            ac, bd, ad, bc = ac + a * c, bd + b * d, ad + a * d, bc + b * c
        store(values, 2 * node, 0, (_flushed(ac - bd), _flushed(ad + bc)))
        first = ends[node]


@cache
def _kernel() -> Kernel:
    def recursion(
        day: Transition, rows: int, columns: int, starts: Array, steps: Any, out: Array
    ) -> None:
        nodes, height, width = rows * columns, coefficient_count(rows), coefficient_count(columns)
        room = nodes * min(height * width, 16 * day.weights.shape[1])
        matrix = np.empty((2 * room, WIDTH)), np.empty(room, np.int32), np.empty(nodes, np.int64)
        values, halfway = np.empty((2 * nodes, WIDTH)), np.empty((2 * width * rows, WIDTH))
        spline = np.empty((2 * height * width, WIDTH))
        for lane in range(0, out.shape[1], WIDTH):
            _assemble(day, lane, height, width, matrix)
            for at in range(height * width):
                store(spline, 2 * at, 0, (1.0, 0.0))
            start = 0
            for step in range(1, steps[-1] + 1):
                _multiply(matrix, spline, values)
                spline_along(columns, values, halfway)
                spline_along(rows, halfway, spline)
                while start < len(steps) and steps[start] == step:
                    phi = value_at(spline, height, width, starts[0, start], starts[1, start])
                    store(out, 2 * start, lane, phi)
                    start += 1

    return compile_kernel(recursion)
