"""Simulated paths of a model."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from scorejump.errors import InputError, require_count
from scorejump.filters.protocol import Filter
from scorejump.numerics.compiled import Array
from scorejump.numerics.random_numbers import Seed

EXPLOSION = 1e5  # the daily variance past which Ballestra et al. call a path exploded


@dataclass(frozen=True, eq=False)
class Simulation:
    """Simulated log returns and states, with days ahead as rows and paths as columns.

    Examples
    --------
    >>> paths = fit.simulate(days=20, paths=100, seed=0)
    >>> paths.variance.shape, int(paths.exploded.sum())
    ((20, 100), 0)
    """

    returns: pd.DataFrame
    variance: pd.DataFrame
    intensity: pd.DataFrame
    measures: Mapping[str, pd.DataFrame] = field(default_factory=dict)  # of a realized model

    def table(self, path: int = 0) -> pd.DataFrame:
        """One path's `return` and measures, as `fit` takes them."""
        if path not in self.returns:
            raise InputError(f"The paths run from 0 to {self.returns.shape[1] - 1}, not {path!r}.")
        columns = {"return": self.returns, **self.measures}
        return pd.DataFrame({name: each[path] for name, each in columns.items()})

    @property
    def exploded(self) -> pd.Series:
        """For each path, whether its variance passed 1e5 or its return ceased to be a number."""
        flags = exploded_by(self.returns.to_numpy(), self.variance.to_numpy())[-1]
        return pd.Series(flags, self.returns.columns)


def exploded_by(returns: Array, variance: Array) -> Any:
    """For each day (rows) and path, whether the path has exploded by then."""
    flags = ~((variance <= EXPLOSION) & np.isfinite(returns))
    for day in range(1, len(flags)):
        flags[day] |= flags[day - 1]
    return flags


def simulate(
    rule: Filter, params: Array, state: Array, days: int, paths: int, rate: float, seed: Seed
) -> Simulation:
    excess, h, chi = rule.simulator(checked_generator(seed, days, paths), days, paths)(
        params, state
    )
    return Simulation(*map(as_frame, (excess + rate, h, chi)))


def checked_generator(seed: Seed, days: int, paths: int) -> np.random.Generator:
    require_count("days", days)
    require_count("paths", paths)
    return np.random.default_rng(seed)


def as_frame(values: Array) -> pd.DataFrame:
    days, paths = values.shape
    index, columns = pd.RangeIndex(1, days + 1, name="day"), pd.RangeIndex(paths, name="path")
    return pd.DataFrame(values, index, columns)
