"""The transform of a sum of returns, by backward recursion on a grid of one or two states.

With x a day's return and s' the state after it, phi_n(s) = E[exp(z x) phi_{n-1}(s')], phi_0 = 1.
The mean is a sum over a grid of returns, and phi between the nodes is a cubic spline. The lanes
are the returns while the day is tabulated, and the values of z in the recursion.
"""

from functools import cache
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from scorejump.numerics.compiled import Array, Kernel, compile_kernel, fill_lanes
from scorejump.numerics.elementary import at_least
from scorejump.numerics.lanes import WIDTH, any_lane, broadcast, inlined, load, load_record, store
from scorejump.numerics.mixture import Mixture, drift
from scorejump.numerics.neutral import Tilt, tilted
from scorejump.numerics.recursion import Rule, rule_parts

_NEGLIGIBLE = 1e-7

# The reciprocal pivots of a natural spline's tridiagonal system, for up to so many nodes.
_PIVOTS = np.array([*accumulate(range(255), lambda last, _: 1 / (4 - last), initial=0.0)])


class Day(NamedTuple):
    """One day from every node. The return is the node's drift plus one of a grid of shocks."""

    weights: Array  # by node and shock
    positions: Array  # of the next state on the grid, by axis, node and shock
    waves: Array  # exp(z shock), as the rows of `interleaved`
    drifts: Array  # exp(z drift), likewise


def interleaved(values: Any) -> Array:
    """Each complex row as two real ones."""
    return np.stack([values.real, values.imag], axis=1).reshape(-1, values.shape[1])


def outcomes(
    rule: Rule, params: Array, states: Array, tilt: Tilt, shocks: Array, least_variance: float
) -> tuple[Array, Array]:
    """By state (a row of `states`) and shock: the tilted log density, and the next state."""
    out = np.empty((len(states), 1 + states.shape[1], len(shocks)))
    nodes = np.repeat(states.reshape(-1, 1), WIDTH, axis=1)
    table = out.reshape(-1, len(shocks))
    _outcomes_kernel(rule)(
        fill_lanes(params[:, None]), nodes, tilt, shocks[None], least_variance, table
    )
    return out[:, 0], out[:, 1:].transpose(0, 2, 1)


@cache
def _outcomes_kernel(rule: Rule) -> Kernel:
    Params, State, _, law, observe, signals, update = rule_parts(rule)
    size = len(State._fields)

    def tabulation(
        params: Array, nodes: Array, tilt: Tilt, shocks: Array, least: float, out: Array
    ) -> None:
        p = load_record(Params, params, 0, 0)
        for node in range(len(nodes) // size):
            state = load_record(State, nodes, node * size, 0)
            day = law(p, state)
            q = tilted(day, tilt)
            q = Mixture(at_least(q.h, least), q.chi, q.a, q.b, q.mu, q.tau2)
            for lane in range(0, shocks.shape[1], WIDTH):
                x = drift(q) + load(shocks, 0, lane)
                store(out, node * (size + 1), lane, (observe(signals, q, x)[0],))
                _, one, two = observe(signals, day, x)
                store(out, node * (size + 1) + 1, lane, update(p, state, day, x, one, two))

    return compile_kernel(tabulation, *rule_parts(rule))


def transform(day: Day, shape: tuple[int, int], starts: Array, steps: Any) -> Any:
    """phi at each start (positions by axis) after its `steps`, which ascend. A column a z."""
    if max(shape) > len(_PIVOTS):
        raise ValueError(f"A grid has at most {len(_PIVOTS)} nodes a side.")
    out = np.zeros((2 * len(steps), day.waves.shape[1]))
    near = np.zeros(shape, dtype=bool)
    for rounded in (np.floor(starts), np.ceil(starts)):
        near[tuple(rounded.astype(int))] = True
    _recursion_kernel()(day, *shape, starts, near.ravel(), steps, out)
    return out[::2] + 1j * out[1::2]


@inlined
def _taps(position: float, coefficients: int) -> tuple[int, tuple[float, ...]]:
    """The first of the four coefficients that reach a position, and their weights."""
    if coefficients == 1:
        return 0, (1.0, 0.0, 0.0, 0.0)
    first = min(int(position), coefficients - 4)
    t = position - first
    s = 1.0 - t
    inner = 2 / 3 - t * t * (1 - t / 2), 2 / 3 - s * s * (1 - s / 2)
    return first, (s * s * s / 6, inner[0], inner[1], t * t * t / 6)


@inlined
def _add(table: Array, row: int, weight: float, real: Any, imaginary: Any) -> None:
    before = load(table, 2 * row, 0), load(table, 2 * row + 1, 0)
    store(table, 2 * row, 0, (before[0] + weight * real, before[1] + weight * imaginary))


@inlined
def _assemble(day: Day, lane: int, height: int, width: int, matrix: Any) -> None:
    """The sparse matrix from a spline's coefficients to its mean a day later, at each node."""
    entries, columns, ends = matrix
    slots, count = np.full(height * width, -1), 0
    for node in range(len(day.weights)):
        first = count
        for shock in range(day.weights.shape[1]):
            weight = day.weights[node, shock]
            a, b = load(day.waves, 2 * shock, lane), load(day.waves, 2 * shock + 1, lane)
            if weight > 0 and any_lane(a * a + b * b > 0.0):
                top, down = _taps(day.positions[0, node, shock], height)
                left, across = _taps(day.positions[1, node, shock], width)
                for i in range(4):
                    for j in range(min(width, 4)):
                        column = (top + i) * width + left + j
                        if slots[column] < first:
                            slots[column], columns[count] = count, column
                            store(entries, 2 * count, 0, (0.0, 0.0))
                            count += 1
                        _add(entries, slots[column], weight * down[i] * across[j], a, b)
        ends[node] = count


@inlined
def _coefficient_count(nodes: int) -> int:
    return nodes + 2 if nodes > 1 else 1


@inlined
def _combine(out: Array, to: int, first: Any, second: Any) -> None:
    """Store a sum of two complex rows, each given as (weight, table, row)."""
    (a, one, i), (b, two, j) = first, second
    real = a * load(one, 2 * i, 0) + b * load(two, 2 * j, 0)
    imaginary = a * load(one, 2 * i + 1, 0) + b * load(two, 2 * j + 1, 0)
    store(out, 2 * to, 0, (real, imaginary))


@inlined
def _spline_along(nodes: int, values: Array, out: Array) -> None:
    """B-spline coefficients along the last axis of a grid of values, which becomes the first.

    They solve c[i] + 4 c[i + 1] + c[i + 2] = 6 v[i], with no curvature at either end.
    """
    if nodes == 1:
        out[:] = values
        return
    rows = len(values) // (2 * nodes)
    for i in range(nodes):  # the ends read `out` with weight zero, so it must hold numbers
        own, before = (6 * _PIVOTS[i], -_PIVOTS[i]) if 0 < i < nodes - 1 else (1.0, 0.0)
        for row in range(rows):
            at = i * rows + row
            _combine(out, at + rows, (own, values, row * nodes + i), (before, out, at))
    for i in range(nodes - 2, 0, -1):
        for at in range((i + 1) * rows, (i + 2) * rows):
            _combine(out, at, (1.0, out, at), (-_PIVOTS[i], out, at + rows))
    for end, inward in ((0, rows), ((nodes + 1) * rows, -rows)):
        for at in range(end, end + rows):
            _combine(out, at, (2.0, out, at + inward), (-1.0, out, at + 2 * inward))


@inlined
def _advance(day: Day, lane: int, matrix: Any, spline: Array, values: Array, near: Any) -> bool:
    """Fill in phi at the nodes a day earlier, and say whether it still matters `near` a start."""
    entries, columns, ends = matrix
    first, alive = 0, False
    for node in range(len(ends)):
        ac = bd = ad = bc = broadcast(0.0)
        for entry in range(first, ends[node]):
            a, b = load(entries, 2 * entry, 0), load(entries, 2 * entry + 1, 0)
            c, d = load(spline, 2 * columns[entry], 0), load(spline, 2 * columns[entry] + 1, 0)
            ac, bd, ad, bc = ac + a * c, bd + b * d, ad + a * d, bc + b * c
        a, b = ac - bd, ad + bc
        c, d = load(day.drifts, 2 * node, lane), load(day.drifts, 2 * node + 1, lane)
        store(values, 2 * node, 0, (a * c - b * d, a * d + b * c))
        alive |= near[node] and any_lane(a * a + b * b > _NEGLIGIBLE**2)
        first = ends[node]
    return alive


@cache
def _recursion_kernel() -> Kernel:
    def recursion(
        day: Day, rows: int, columns: int, starts: Array, near: Any, steps: Any, out: Array
    ) -> None:
        nodes, height, width = rows * columns, _coefficient_count(rows), _coefficient_count(columns)
        room = nodes * height * width
        matrix = np.empty((2 * room, WIDTH)), np.empty(room, np.int32), np.empty(nodes, np.int64)
        values, spline = np.empty((2 * nodes, WIDTH)), np.empty((2 * height * width, WIDTH))
        halfway = np.zeros((2 * width * rows, WIDTH))
        for lane in range(0, out.shape[1], WIDTH):
            _assemble(day, lane, height, width, matrix)
            for row in range(height * width):
                store(spline, 2 * row, 0, (1.0, 0.0))
            step = 0
            for start in range(len(steps)):
                while step < steps[start] and _advance(day, lane, matrix, spline, values, near):
                    _spline_along(columns, values, halfway)
                    _spline_along(rows, halfway, spline)
                    step += 1
                if step < steps[start]:
                    break
                top, down = _taps(starts[0, start], height)
                left, across = _taps(starts[1, start], width)
                a = b = broadcast(0.0)
                for i in range(4):
                    for j in range(min(width, 4)):
                        at = 2 * ((top + i) * width + left + j)
                        a += down[i] * across[j] * load(spline, at, 0)
                        b += down[i] * across[j] * load(spline, at + 1, 0)
                store(out, 2 * start, lane, (a, b))

    return compile_kernel(recursion, _advance)
