"""Natural cubic splines on an even grid of one or two axes, with complex lanes as values.

A complex row is two rows of a table: its real parts, then its imaginary parts.
"""

from itertools import accumulate
from typing import Any

import numpy as np

from scorejump.numerics.compiled import Array
from scorejump.numerics.lanes import broadcast, inlined, load, store

MOST_NODES = 256

# The reciprocal pivots of the tridiagonal system.
_PIVOTS = np.array(
    [*accumulate(range(MOST_NODES - 1), lambda last, _: 1 / (4 - last), initial=0.0)]
)


@inlined
def coefficient_count(nodes: int) -> int:
    return nodes + 2 if nodes > 1 else 1


@inlined
def taps(position: float, coefficients: int) -> tuple[int, tuple[float, ...]]:
    """The first of the four coefficients that reach a position, and their weights."""
    if coefficients == 1:
        return 0, (1.0, 0.0, 0.0, 0.0)
    first = min(int(position), coefficients - 4)
    t = position - first
    s = 1.0 - t
    inner = 2 / 3 - t * t * (1 - t / 2), 2 / 3 - s * s * (1 - s / 2)
    return first, (s * s * s * (1 / 6), inner[0], inner[1], t * t * t * (1 / 6))


@inlined
def value_at(spline: Array, height: int, width: int, down: float, across: float) -> Any:
    """The real and imaginary parts of a spline with so many coefficients a side."""
    (top, by_row), (left, by_column) = taps(down, height), taps(across, width)
    a = b = broadcast(0.0)
    for i in range(4):
        for j in range(min(width, 4)):
            at = 2 * ((top + i) * width + left + j)
            a += by_row[i] * by_column[j] * load(spline, at, 0)
            b += by_row[i] * by_column[j] * load(spline, at + 1, 0)
    return a, b


@inlined
def _combine(out: Array, to: int, first: Any, second: Any) -> None:
    """Store a sum of two complex rows, each given as (weight, table, row)."""
    (a, one, i), (b, two, j) = first, second
    real = a * load(one, 2 * i, 0) + b * load(two, 2 * j, 0)
    imaginary = a * load(one, 2 * i + 1, 0) + b * load(two, 2 * j + 1, 0)
    store(out, 2 * to, 0, (real, imaginary))


@inlined
def spline_along(nodes: int, values: Array, out: Array) -> None:
    """B-spline coefficients along the last axis of a grid of values, which becomes the first.

    They solve c[i] + 4 c[i + 1] + c[i + 2] = 6 v[i], with no curvature at either end.
    """
    if nodes == 1:
        for row in range(len(values)):
            store(out, row, 0, (load(values, row, 0),))
        return
    rows = len(values) // (2 * nodes)
    for row in range(rows):
        for i in (0, nodes - 1):
            given = (1.0, values, row * nodes + i)
            _combine(out, (i + 1) * rows + row, given, (0.0, values, row * nodes + i))
    for i in range(1, nodes - 1):
        for row in range(rows):
            at = i * rows + row
            _combine(
                out, at + rows, (6 * _PIVOTS[i], values, row * nodes + i), (-_PIVOTS[i], out, at)
            )
    for i in range(nodes - 2, 0, -1):
        for at in range((i + 1) * rows, (i + 2) * rows):
            _combine(out, at, (1.0, out, at), (-_PIVOTS[i], out, at + rows))
    for end, inward in ((0, rows), ((nodes + 1) * rows, -rows)):
        for at in range(end, end + rows):
            _combine(out, at, (2.0, out, at + inward), (-1.0, out, at + 2 * inward))
