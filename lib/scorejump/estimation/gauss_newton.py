"""Gauss-Newton steps on a costly likelihood, part of which is a sum of squared residuals.

Option prices pin some combinations of parameters very tightly, and those combinations are curved,
so a straight step soon spoils them. Each step is therefore bent by the second derivatives
along it (geodesic acceleration), and then corrected for what error is left. The residuals stay
large at the maximum, so recent gradients also refine the curvature, by BFGS updates.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from scorejump.estimation.newton import (
    Effort,
    RunResult,
    Slope,
    bfgs,
    newton_step,
    predicted_improvement,
)
from scorejump.numerics.compiled import Array
from scorejump.numerics.kernel_cache import cached_njit

_DIFFERENCE = 1e-4  # in standard errors
_PROBE = 0.2  # the part of a step over which its bend is measured
_LONGEST_STEP, _LONGEST_FLAT_STEP = 1.0, 4.0  # the second is for a damping below one
_LEAST_DAMPING, _FIRST_DAMPING, _MOST_DAMPING = 4e-3, 100.0, 1e9
_MEMORY = 12  # steps whose gradients refine the curvature
_PATIENCE = 6  # a run gives up when so many steps together gain under a third of `Effort.gain`


class Evaluation(NamedTuple):
    """Near this point, `value` moves as day_weight sum(log_densities) - |weights residuals|^2/2."""

    value: float
    log_densities: Array
    day_weight: float
    residuals: Array
    weights: Array


# Points (columns) to their evaluations. A point with no likelihood has the value NaN.
Costly = Callable[[Array], list[Evaluation]]


@cached_njit(nogil=True, fastmath={"reassoc", "contract"})
def _products(left: Array, right: Array) -> Array:
    """left @ right.T. A BLAS product would make the last digits depend on the number of threads."""
    out = np.zeros((len(left), len(right)))
    for i in range(len(left)):
        for j in range(len(right)):
            total = 0.0
            for t in range(left.shape[1]):
                total += left[i, t] * right[j, t]
            out[i, j] = total
    return out


class _Linearised:
    """A point, with the derivatives there."""

    def __init__(self, objective: Costly, point: Array, found: Evaluation, scale: Array) -> None:
        steps = _DIFFERENCE / np.sqrt(scale + 100.0)
        ends = objective(point[:, None] + np.diag(steps))
        for i in np.flatnonzero(~np.isfinite([end.value for end in ends])):
            steps[i] = -steps[i]
            ends[i] = objective(point[:, None] + np.diag(steps)[:, [i]])[0]
        scores = np.array([end.log_densities - found.log_densities for end in ends])
        slopes = np.array([end.residuals - found.residuals for end in ends])
        self.found, self.scores, self.slopes = (
            found,
            scores / steps[:, None],
            slopes / steps[:, None],
        )

        jacobian = self.slopes * found.weights
        self.days_gradient = found.day_weight * self.scores.sum(axis=1)
        self.errors_curvature = _products(jacobian, jacobian)
        curvature = found.day_weight * _products(self.scores, self.scores) + self.errors_curvature
        gradient = self.days_gradient - self._weighed(self.slopes, found.residuals)
        self.slope = Slope(point, found.value, gradient, curvature, scores.shape[1])

    def _weighed(self, slopes: Array, residuals: Array) -> Array:
        return _products(slopes, (residuals * self.found.weights**2)[None])[:, 0]

    def pull(self, step: Array, there: Evaluation) -> Array:
        """The gradient that steers what a step led to back to its linear prediction."""
        days = (there.log_densities - self.found.log_densities) * self.found.day_weight
        seen = self._weighed(self.slopes, there.residuals - self.found.residuals)
        return self.slope.outer_product @ step - seen - _products(self.scores, days[None])[:, 0]

    def secant(self, earlier: "_Linearised") -> tuple[Array, Array]:
        """The step from an earlier point, and the fall in the gradient that Gauss-Newton omits."""
        bending = self._weighed(self.slopes - earlier.slopes, self.found.residuals)
        step = self.slope.point - earlier.slope.point
        return step, bending + earlier.days_gradient - self.days_gradient

    def refined(self, secants: list[tuple[Array, Array]]) -> Array:
        curvature = self.slope.outer_product
        for step, change in secants:
            curvature = bfgs(curvature, step, change + self.errors_curvature @ step)
        return curvature


class _Trial(NamedTuple):
    curvature: Array
    damping: float
    step: Array  # straight
    point: Array
    found: Evaluation


def _best_step(
    objective: Costly,
    here: _Linearised,
    models: list[tuple[Array, float]],
    box: tuple[Array, Array],
) -> _Trial | None:
    """The best point that steps with these curvatures and dampings lead to, if any gains."""
    (point, value, gradient, _, _), (lower, upper) = here.slope, box

    def straight_step(curvature: Array, damping: float) -> Array:
        longest = _LONGEST_FLAT_STEP if damping < 1 else _LONGEST_STEP
        room = np.maximum(lower - point, -longest), np.minimum(upper - point, longest)
        return newton_step(gradient, curvature, damping, *room)

    def evaluated(trials: list[_Trial], points: list[Array]) -> list[_Trial]:
        if not trials:
            return []
        inside = np.clip(points, lower, upper)
        ends = zip(trials, inside, objective(inside.T), strict=True)
        moved = [each._replace(point=at, found=found) for each, at, found in ends]
        return [each for each in moved if np.isfinite(each.found.value)]

    def bent(probe: _Trial) -> Array:
        straight = point + probe.step
        pull = here.pull(_PROBE * probe.step, probe.found) / _PROBE**2
        room = lower - straight, upper - straight
        return straight + newton_step(pull, probe.curvature, probe.damping, *room)

    def corrected(trial: _Trial) -> Array:
        pull, room = here.pull(trial.step, trial.found), (lower - trial.point, upper - trial.point)
        return trial.point + newton_step(pull, trial.curvature, trial.damping, *room)

    trials = [_Trial(*model, straight_step(*model), point, here.found) for model in models]
    trials = evaluated(trials, [point + _PROBE * each.step for each in trials])
    # A probe is a shorter step, as if it were damped more.
    seen = [each._replace(damping=each.damping / _PROBE) for each in trials]
    trials = evaluated(trials, [bent(each) for each in trials])
    for kept in (2, 1):
        seen += trials
        trials = sorted(trials, key=lambda each: -each.found.value)[:kept]
        trials = evaluated(trials, [corrected(each) for each in trials])
    best = max(seen + trials, key=lambda each: each.found.value, default=None)
    return best if best and best.found.value > value else None


def gauss_newton(
    objective: Costly, start: Array, lower: Array, upper: Array, effort: Effort
) -> Iterator[RunResult]:
    """Where a run stands at its start and after each step. Nothing, if it cannot start.

    It has converged, and ends, when the predicted improvement is below `effort.gain`.
    """
    found = objective(start[:, None])[0]
    if not np.isfinite(found.value):
        return
    here = _Linearised(objective, start, found, np.full(len(start), 1e4))
    damping, values = _FIRST_DAMPING, [found.value]
    secants: list[tuple[Array, Array]] = []
    while here.slope.is_finite:
        converged = predicted_improvement(here.slope, lower, upper) < effort.gain
        yield RunResult(here.slope, converged, len(values) - 1)
        slow = len(values) > _PATIENCE and values[-1] - values[-1 - _PATIENCE] < effort.gain / 3
        if converged or slow or len(values) > effort.iterations:
            return
        plain, there = here.slope.outer_product, None
        while there is None or not there.slope.is_finite:
            if damping > _MOST_DAMPING:
                return
            models = [
                (plain, damping / 16),
                (here.refined(secants), damping / 2),
                (plain, 2 * damping),
            ]
            best = _best_step(objective, here, models, (lower, upper))
            there = best and _Linearised(objective, best.point, best.found, plain.diagonal())
            damping *= 60
        assert best is not None
        secants = [*secants, there.secant(here)][-_MEMORY:]
        here, damping = there, max(2 * best.damping, _LEAST_DAMPING)
        values.append(best.found.value)
