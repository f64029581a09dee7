"""Forecasts as arrays, with their numerical errors."""

from typing import Any, NamedTuple

import numpy as np

from scorejump.numerics.compiled import Array

# The last axis of a risk array, whose two axes before it are the day ahead and the level.
MEASURES = ("var", "es", "cumulative_var", "cumulative_es")
ESTIMATED = (*MEASURES, "volatility", "cumulative_volatility")


class Estimates(NamedTuple):
    """`values` and their standard `errors` by day ahead, level and `ESTIMATED`."""

    values: Array
    errors: Array
    exploded: Array  # the chance that a path has exploded by each day

    @classmethod
    def starting_with(cls, first: Array, days: int) -> "Estimates":
        """The first day's values, which are exact, and room for the other days."""
        values = np.full((days, *first.shape), np.nan)
        values[0] = first
        return cls(values, np.abs(0 * values), np.zeros(days))

    def exploded_among(self, paths: int) -> Any:
        """How many of so many plain paths would have exploded by each day."""
        return np.rint(paths * np.nan_to_num(self.exploded, nan=1.0)).astype(int)

    def at_rate(self, rate: float) -> "Estimates":
        """For the returns, from those for the excess returns."""
        values = self.values.copy()
        values[..., :2] += rate
        values[..., 2:4] += rate * np.arange(1, len(values) + 1)[:, None, None]
        return self._replace(values=values)
