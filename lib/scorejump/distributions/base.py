"""What the loops and the forecasts need to know of a family of one-day laws."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy.optimize import elementwise

from scorejump.distributions.tails import Tails
from scorejump.numerics.compiled import Array, Kernel, evaluate
from scorejump.numerics.lanes import Lanes


@dataclass(frozen=True)
class Distribution:
    """A law is a `record`, which has at least the variance `h` and the jump intensity `chi`."""

    record: Any

    # Functions of a law whose fields are NumPy arrays.
    decompose: Callable[[Any, Array], Array]  # rows of log f(x), jumps, normal and jump shock
    moments: Callable[[Any], dict[str, Array]]
    lower_tail: Callable[[Any, Array], tuple[Array, Array]]  # P(X < x) and E[X; X < x]

    def tail_risk(self, law: Any, level: Array) -> tuple[Array, Array]:
        """The quantile at `level`, and the nearer tail's mean. NaN if the law is not finite."""
        moments = self.moments(law)
        # No distribution has a quantile outside Chebyshev's bounds.
        reach = np.sqrt(moments["total_variance"] / np.minimum(level, 1 - level))
        ends = moments["mean"] - reach, moments["mean"] + reach

        def gap(x: Array, level: Array, *fields: Array) -> Array:
            return self.lower_tail(self.record(*fields), x)[0] - level

        found = elementwise.find_root(gap, ends, args=(level, *law), tolerances={"xrtol": 1e-12})
        return found.x, tail_mean(self.lower_tail(law, found.x)[1], moments["mean"], level)


def tail_mean(partial: Array, mean: Array, level: Array) -> Array:
    """The mean below the quantile at `level`, or above it past a half, from E[X; X below it]."""
    return np.where(level > 0.5, (mean - partial) / (1 - level), partial / level)


@dataclass(frozen=True)
class LaneDistribution(Distribution):
    """A distribution that a `Rule` can filter and simulate, by formulas on lanes."""

    observe: Callable[..., tuple[Lanes, Lanes, Lanes]]  # signals, law, x -> log f, two signals
    draw: Callable[[Any, Lanes, Lanes], Lanes]  # law, two random numbers -> excess return
    noise: Callable[[np.random.Generator, tuple[int, int]], tuple[Array, Array]]  # those numbers
    tails: Tails

    def tail_risk(self, law: Any, level: Array) -> tuple[Array, Array]:
        return self.tails.tail_risk(law, level)


def on_arrays(decompose: Kernel) -> Callable[[Any, Array], Array]:
    """A `Distribution`'s `decompose`, from that formula on lanes."""
    return partial(evaluate, decompose, outputs=4)
