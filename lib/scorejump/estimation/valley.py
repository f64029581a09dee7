"""Climbing a costly likelihood, part of which is a sum of squared residuals.

Option prices pin some combinations of parameters very tightly, and those combinations are curved:
the maximum lies along a narrow, bending ridge, off which any straight step soon falls. So each
Gauss-Newton step is followed by corrections that steer the residuals back to their linear
prediction. Points are tried one at a time, since each costs a simulation.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from scorejump.estimation.ascent import Effort, Slope, Summit, newton_step, promised_gain
from scorejump.numerics.compiled import Array

# In standard errors. Fine forward differences are cheap. If they mislead, the surface is rough at
# that scale, and the climb changes to coarse central ones.
_FINE, _COARSE = 1e-4, 0.3
_PROBE = 0.1  # the part of a step over which its bend is measured
_CORRECTIONS = 2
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
        self, objective: Costly, point: Array, found: Evaluation, scale: Array, coarse: bool
    ) -> None:
        steps = (_COARSE if coarse else _FINE) / np.sqrt(scale + 100.0)
        pairs = [
            (objective(point + step), objective(point - step) if coarse else found)
            for step in np.diag(steps)
        ]
        gradient, scores, self.jacobian = (
            np.array([np.subtract(up[part], down[part]) for up, down in pairs]).T
            / (steps * (1 + coarse))
            for part in range(3)
        )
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
    objective: Costly, start: Array, lower: Array, upper: Array, effort: Effort
) -> Summit:
    """As `ascent.climb`. Its end counts as a maximum if it stopped on `effort.gain`."""
    here = _Position(objective, start, objective(start), np.full(len(start), 1e4), coarse=False)
    ridge, iterations, failures, coarse = _FIRST_RIDGE, 0, 0, False
    while here.slope.is_finite:
        if promised_gain(here.slope, lower, upper) < effort.gain:
            return Summit(here.slope, True, iterations)
        if iterations == effort.iterations or (failures == _MOST_FAILURES and coarse):
            break
        if failures == _MOST_FAILURES or (
            ridge > _FIRST_RIDGE**2 and iterations > 5 and not coarse
        ):
            moved, ridge, failures, coarse = (here.slope.point, here.found), _FIRST_RIDGE, 0, True
        elif found := here.best_along(ridge, lower, upper):
            moved, ridge, failures = found, max(ridge / 4, _LEAST_RIDGE), 0
            iterations += 1
        else:
            ridge, failures = 8 * ridge, failures + 1
            continue
        there = _Position(objective, *moved, here.slope.outer_product.diagonal(), coarse)
        if not there.slope.is_finite:
            break
        here = there
    return Summit(here.slope, False, iterations)
