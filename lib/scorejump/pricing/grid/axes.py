"""The axes of a grid of states: where they lie, and where a state lies on them.

An axis is even in the state, or, for a state that is a level, in the log of it plus an offset.
"""

from functools import cache
from typing import Any, NamedTuple

import numpy as np

from scorejump.filters.recursion import TRACED
from scorejump.numerics.compiled import Array, Kernel, compile_kernel, fill_lanes
from scorejump.numerics.elementary import at_least, at_most, exp, log, square
from scorejump.numerics.lanes import (
    WIDTH,
    Lanes,
    broadcast,
    inlined,
    load,
    sqrt,
    store,
    where,
)

_OFFSET = 0.1  # of a level's mean, since it can fall to its floor, near zero
_SOFTNESS = 0.05  # in standard deviations


class Axes(NamedTuple):
    """Each field has an entry for each state variable."""

    in_levels: Any
    offset: Array
    low: Array
    spacing: Array
    last: Any  # the last node's number

    def nodes(self) -> Array:
        """The states at the nodes, a row each."""
        numbers = np.indices(self.last + 1).reshape(len(self.last), -1).T
        coordinates = self.low + self.spacing * numbers
        return np.where(self.in_levels, np.exp(coordinates) - self.offset, coordinates)

    def positions(self, states: Array) -> Array:
        """Where states lie along two axes (the first index). Those outside go to the edge.

        `states` is an array by (row, state variable, lane), in whole blocks of lanes.
        """
        out = np.zeros((2, len(states), states.shape[2]))
        _position_kernel()(self, states.reshape(-1, states.shape[2]), out)
        return out

    def located(self, states: Array) -> Array:
        """`positions` of some states, a row each."""
        return self.positions(fill_lanes(states.T)[None])[:, 0, : len(states)].copy()


def soft_ranges(trace: Array, in_levels: Any, first: int) -> Array:
    """The offset, and the lowest and highest coordinate from day `first` on, by state and lane.

    `trace` is that of `Rule.trace`. The extremes are soft, since prices would have a kink wherever
    another day took the lead.
    """
    out = np.empty((len(in_levels), 3, trace.shape[2]))
    table = trace.reshape(-1, trace.shape[2])
    _range_kernel()(table, in_levels, first, out.reshape(-1, trace.shape[2]))
    return out


@inlined
def _coordinate(state: Lanes, in_levels: bool, offset: Lanes) -> Lanes:
    return log(state + offset) if in_levels else state


@cache
def _position_kernel() -> Kernel:
    def locating(axes: Axes, states: Array, out: Array) -> None:
        size = len(axes.last)
        for axis in range(size):
            last, table, scale = float(axes.last[axis]), out[axis], 1.0 / axes.spacing[axis]
            for row in range(len(table)):
                for lane in range(0, table.shape[1], WIDTH):
                    state = load(states, row * size + axis, lane)
                    place = _coordinate(state, axes.in_levels[axis], axes.offset[axis])
                    place = at_least((place - axes.low[axis]) * scale, 0.0)
                    # A state that is no number goes to the top.
                    store(table, row, lane, (where(place < last, place, last),))

    return compile_kernel(locating)


@cache
def _range_kernel() -> Kernel:
    def ranging(trace: Array, in_levels: Any, first: int, out: Array) -> None:
        rows = TRACED + len(in_levels)
        days = len(trace) // rows
        seen = np.empty((days - first, WIDTH))
        for axis in range(len(in_levels)):
            for lane in range(0, trace.shape[1], WIDTH):
                offset = total = squares = above = below = broadcast(0.0)
                for t in range(days):
                    offset += load(trace, t * rows + TRACED + axis, lane) * (_OFFSET / days)
                low, high = broadcast(np.inf), broadcast(-np.inf)
                for t in range(len(seen)):
                    state = load(trace, (first + t) * rows + TRACED + axis, lane)
                    place = _coordinate(state, in_levels[axis], offset)
                    store(seen, t, 0, (place,))
                    low, high, total = at_most(place, low), at_least(place, high), total + place
                for t in range(len(seen)):
                    squares += square(load(seen, t, 0) - total / len(seen))
                softness = _SOFTNESS * sqrt(squares / len(seen)) + 1e-6
                sharpness = 1.0 / softness
                for t in range(len(seen)):
                    above += exp((load(seen, t, 0) - high) * sharpness)
                    below += exp((low - load(seen, t, 0)) * sharpness)
                ends = offset, low - softness * log(below), high + softness * log(above)
                store(out, 3 * axis, lane, ends)

    return compile_kernel(ranging)
