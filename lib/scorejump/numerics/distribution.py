"""What the loops and the forecasts need to know of a family of one-day laws."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import optimize

from scorejump.numerics.compiled import Array
from scorejump.numerics.lanes import Lanes


@dataclass(frozen=True)
class Distribution:
    """A law is a `record`, which has at least the variance `h` and the jump intensity `chi`."""

    record: Any

    # Formulas on lanes.
    observe: Callable[..., tuple[Lanes, Lanes, Lanes]]  # signals, law, x -> log f, two signals
    decompose: Callable[..., tuple[Lanes, ...]]  # law, x -> log f, jumps, normal and jump shock
    draw: Callable[[Any, Lanes, Lanes], Lanes]  # law, two random numbers -> excess return

    # Functions of NumPy arrays.
    noise: Callable[[np.random.Generator, tuple[int, int]], tuple[Array, Array]]  # for `draw`
    moments: Callable[[Any], dict[str, Array]]
    lower_tail: Callable[[Any, Array], tuple[Array, Array]]  # P(X < x) and E[X; X < x]

    def tail_risk(self, law: Any, level: Array) -> tuple[Array, Array]:
        """The quantile at `level`, and the mean below it. NaN where the law is not finite."""
        moments = self.moments(law)
        # No distribution has a quantile outside Chebyshev's bounds.
        reach = np.sqrt(moments["total_variance"] / np.minimum(level, 1 - level))

        def solve(level: float, low: float, high: float, *fields: float) -> float:
            def gap(x: Any) -> Array:
                return self.lower_tail(self.record(*fields), x)[0] - level

            try:
                return optimize.brentq(gap, low, high, xtol=1e-18, rtol=1e-12)
            except (ValueError, RuntimeError):
                return np.nan

        # One root at a time: for the few of a forecast, scipy's array solver costs four times more.
        quantile = np.vectorize(solve, otypes=[float])(
            level, moments["mean"] - reach, moments["mean"] + reach, *law
        )
        return quantile, self.lower_tail(law, quantile)[1] / level
