"""What every engine offers: `recursion`, `observed` and `tree_rule`."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, Protocol, TypeAlias

import numpy as np

from scorejump.distributions.base import Distribution
from scorejump.distributions.tails import Tails
from scorejump.numerics.compiled import Array
from scorejump.numerics.lattice import Points

# One vector of parameters and one state, to excess returns, h and chi as a (3, day, path) array.
Simulator: TypeAlias = Callable[[Array, Array], Array]


class Scenarios(NamedTuple):
    """A future day's law along each of many weighted paths (columns)."""

    family: Tails
    laws: Array  # a row for each field, the variance h first
    previous: Array  # the excess return of the day before
    weights: Array


class Filter(Protocol):
    """A model's rule for one day, with the loops that run it.

    `params` has a row for each of `names`, and a column for each set of parameters. `observed` has
    a row for each day.
    """

    @property
    def names(self) -> tuple[str, ...]:
        """The parameters' names."""

    @property
    def distribution(self) -> Distribution:
        """The family of the day's law."""

    def log_densities(self, params: Array, observed: Array, /) -> Array:
        """The log density of each day (rows) under each parameter set (columns)."""

    def filter(self, params: Array, observed: Array, /) -> tuple[Array, Array]:
        """The states and laws of every day and the day after, as (day, field, set) arrays."""

    def simulator(self, generator: np.random.Generator, days: int, paths: int) -> Simulator:
        """A simulator that uses the same random numbers each time that it is called."""

    def scenarios(
        self, params: Array, state: Array, points: Points, days: int, /
    ) -> Iterator[Scenarios]:
        """The second to the last of `days` days, from one vector of parameters and one state."""
