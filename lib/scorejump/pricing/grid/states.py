"""A grid around a model's filtered states, and the day's shocks that move it between the nodes."""

from abc import ABC, abstractmethod
from typing import Any, NamedTuple

import numpy as np

from scorejump.filters.recursion import TRACED, FilteredPath, Rule
from scorejump.numerics.compiled import Array
from scorejump.numerics.lanes import WIDTH
from scorejump.pricing.grid.axes import Axes, soft_ranges
from scorejump.pricing.grid.outcomes import Shocks
from scorejump.pricing.measure import solved_at
from scorejump.pricing.states import StateKinds
from scorejump.pricing.tilted import Solved


class Resolution(NamedTuple):
    """How finely a grid divides the states, the day's shock and the transform's frequencies."""

    one_state: int  # nodes
    two_states: tuple[int, int]  # an intensity moves in leaps, and needs more than a variance
    shocks: int
    dense_shocks: float  # how far they are evenly spaced, in standard deviations of the returns
    frequencies: int


STANDARD = Resolution(32, (14, 22), 112, 0.25, 16)
COARSE = Resolution(16, (10, 14), 80, 0.7, 16)

_FARTHEST_SHOCK = 61.6  # in standard deviations of the returns
_BELOW, _ABOVE = 0.15, 0.4  # the grid's margins, as shares of the filtered states' range


def has_grid(rule: Rule) -> bool:
    return len(rule.state._fields) <= 2


class StateGrid(ABC):
    """Values that depend on the state in some `rows` of a path, at any parameters of the rule."""

    def __init__(
        self,
        filtered: FilteredPath,
        rows: Any,
        fineness: int,
        resolution: Resolution,
        margins: float = 1.0,
    ) -> None:
        self.rule, self.rows, self._margins = filtered.rule, rows, margins
        fields = self.rule.state._fields
        nodes = resolution.two_states if len(fields) == 2 else (resolution.one_state, 1)
        self.shape = fineness * (nodes[0] - 1) + 1, fineness * (nodes[1] - 1) + 1
        self._in_levels, self._ceilings = StateKinds.of(filtered)
        self.deviation = float(filtered.excess.std())
        reach, dense = _FARTHEST_SHOCK * self.deviation, resolution.dense_shocks * self.deviation
        self.shocks = Shocks.spanning(reach, dense, resolution.shocks)
        self._growth = np.exp(self.shocks.table[0])

    @abstractmethod
    def on(self, axes: Axes, params: Array, path: Array, known: Solved) -> Array:
        """`values` on a given grid."""

    def values(self, params: Array, path: Array) -> Array:
        """`path` has the states of every day."""
        trace = np.zeros((len(path), TRACED + path.shape[1], WIDTH))
        trace[:, TRACED:] = path[:, :, None]
        known = solved_at(self.rule, params, path[self.rows[0]])
        return self.on(self.axes(trace)[0], params, path, known)

    def martingale_drift(self, weights: Array) -> Array:
        """At each node, what makes the sum over the shocks an exact martingale."""
        return -np.log(np.einsum("ns,s", weights, self._growth))

    def axes(self, trace: Array) -> list[Axes]:
        """For each lane of a `Rule.trace`, a grid around its filtered states."""
        # The first days are left out, since they recall an arbitrary start.
        first = min(len(trace) // 20, int(self.rows.min()))
        offset, low, high = soft_ranges(trace, self._in_levels, first).transpose(1, 2, 0).copy()
        span, last = self._margins * (high - low), np.array(self.shape[: len(self._in_levels)]) - 1
        with np.errstate(all="ignore"):
            floor = np.where(self._in_levels, np.log(1.01 * offset), -np.inf)
            ceiling = np.where(self._in_levels, np.log(self._ceilings + offset), self._ceilings)
        high = np.minimum(high + _ABOVE * span, np.maximum(ceiling, high))
        low = np.maximum(low - _BELOW * span, floor)
        return [
            Axes(self._in_levels, *each, last)
            for each in zip(offset, low, (high - low) / last, strict=True)
        ]
