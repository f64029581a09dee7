"""Climbing a costly likelihood, part of which is a sum of squared residuals.

Option prices pin some combinations of parameters very tightly, and those combinations are curved:
the maximum lies along a narrow, bending ridge, off which any straight step soon falls. So each
Gauss-Newton step is followed by corrections that steer the residuals back to their linear
prediction. Points are tried one at a time, since each prices a whole panel.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from scorejump.estimation.ascent import Effort, Slope, Summit, newton_step, promised_gain
from scorejump.numerics.compiled import Array

# In standard errors. Fine forward differences are cheap. If they mislead, the surface is rough at
# that scale, and the climb changes to coarse central ones.
_FINE, _COARSE = 1e-4, 0.3
_PROBE = 0.1  # the part of a step over which its bend is measured
_CORRECTIONS = 2
_PATIENCE = 3  # a climb gives up when so many steps together gain less than `Effort.gain`
_LEAST_RIDGE, _FIRST_RIDGE, _MOST_FAILURES = 1e-2, 100.0, 6


class Evaluation(NamedTuple):
    """A log-likelihood, whose curvature is the outer product of the other two's derivatives."""

    value: float
    log_densities: Array
    residuals: Array


Costly = Callable[[Array], Evaluation]


class _Position:
    """A point, with the derivatives there."""

    def __init__(
        self,
        objective: Costly,
        threads: int,
        point: Array,
        found: Evaluation,
        scale: Array,
        coarse: bool,
    ) -> None:
        steps = (_COARSE if coarse else _FINE) / np.sqrt(scale + 100.0)

        @np.errstate(all="ignore")  # a new thread does not inherit this
        def differences(step: Array) -> list[Any]:
            """Central if coarse, and one-sided where the other side has no likelihood."""
            ends = [(1, objective(point + step))]
            if coarse or not np.isfinite(ends[0][1].value):
                ends.append((-1, objective(point - step)))
            usable = [end for end in ends if np.isfinite(end[1].value)]
            (high, up), (low, down) = [*usable, (0, found), (0, found)][:2]
            pairs: Any = zip(up, down, strict=True)
            return [np.subtract(*pair) / (high - low) for pair in pairs]

        with ThreadPoolExecutor(threads) as pool:
            parts = zip(*pool.map(differences, np.diag(steps)), strict=True)
        gradient, scores, self.jacobian = (np.array(part).T / steps for part in parts)
        # einsum, since a BLAS product would depend on the number of threads.
        stacked = np.vstack([scores, self.jacobian])
        curvature = np.einsum("ti,tj", stacked, stacked)
        self.slope = Slope(point, found.value, gradient, curvature, len(scores))
        self.objective, self.found = objective, found

    def best_along(
        self, ridge: float, lower: Array, upper: Array
    ) -> tuple[Array, Evaluation] | None:
        """The best point found along the bent path of the step with this damping, if any gains."""
        point, _, gradient, curvature, _ = self.slope
        low, high = np.maximum(lower - point, -1.0), np.minimum(upper - point, 1.0)
        step = newton_step(gradient, curvature, ridge, low, high)
        change = np.einsum("ti,i", self.jacobian, step)

        def correction(at: Array, found: Evaluation, length: float) -> Array:
            drift = np.nan_to_num(found.residuals - self.found.residuals - length * change)
            pull = -np.einsum("ti,t", self.jacobian, drift)
            return newton_step(pull, curvature, ridge, lower - at, upper - at)

        probe = point + _PROBE * step
        best = probe, self.objective(probe)
        bend = correction(*best, _PROBE) / _PROBE**2
        for length in (1.0, 2.0, 4.0, 8.0):
            before, at = best, np.clip(point + length * step + length**2 * bend, lower, upper)
            for _ in range(_CORRECTIONS):
                found = self.objective(at)
                if not np.isfinite(found.value):
                    break
                if not found.value <= best[1].value:
                    best = at, found
                at = at + correction(at, found, length)
            if best is before:
                break
        return best if best[0] is not probe and best[1].value > self.slope.value else None


@np.errstate(all="ignore")
def climb_ridge(
    objective: Costly, start: Array, lower: Array, upper: Array, effort: Effort, threads: int = 1
) -> Summit:
    """As `ascent.climb`. Its end counts as a maximum if it stopped on `effort.gain`."""
    position = partial(_Position, objective, threads)
    here = position(start, objective(start), np.full(len(start), 1e4), coarse=False)
    ridge, iterations, failures, coarse = _FIRST_RIDGE, 0, 0, False
    heights = [-np.inf] * _PATIENCE + [here.slope.value]
    while here.slope.is_finite:
        if promised_gain(here.slope, lower, upper) < effort.gain:
            return Summit(here.slope, True, iterations)
        crawling = heights[-1] - heights[-1 - _PATIENCE] < effort.gain
        if iterations == effort.iterations or crawling or (failures == _MOST_FAILURES and coarse):
            break
        if failures == _MOST_FAILURES or (
            ridge > _FIRST_RIDGE**2 and iterations > 5 and not coarse
        ):
            moved, ridge, failures, coarse = (here.slope.point, here.found), _FIRST_RIDGE, 0, True
        elif found := here.best_along(ridge, lower, upper):
            moved, ridge, failures = found, max(ridge / 4, _LEAST_RIDGE), 0
            iterations += 1
            heights.append(found[1].value)
        else:
            ridge, failures = 8 * ridge, failures + 1
            continue
        there = position(*moved, here.slope.outer_product.diagonal(), coarse)
        if not there.slope.is_finite:
            break
        here = there
    return Summit(here.slope, False, iterations)
