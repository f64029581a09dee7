"""One optimiser run on a log-likelihood inside a box.

A general optimiser asks for one point at a time, and sees only the total. Here eight points cost
the same as one, and the daily scores come free with the gradient. So each iteration tries eight
damped Newton steps at once, half with the outer product of the scores as curvature (good from
afar) and half with its BFGS refinement (good near the top), and keeps the best. A step onto
parameters at which the filter breaks down simply loses.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

import numpy as np

from scorejump.numerics.compiled import Array
from scorejump.numerics.kernel_cache import cached_njit

# Points (columns) to the log density of each day (rows) at each point.
Objective: TypeAlias = Callable[[Array], Array]

# A point is a maximum if the predicted improvement in log-likelihood is below this, which puts it
# within a seventh of a standard error.
_ACCEPT = 1e-2

_DIFFERENCE = 2e-6  # in standard errors: it balances rounding against the forward difference's bias
_LONGEST_STEP = 1.0
_LEAST_RIDGE, _MOST_RIDGE = 1e-3, 1e12
# Daily scores this large, squared, mean that the filter amplifies its own errors. The likelihood
# is then noise on ever finer scales, and has no maximum to find.
_ROUGH = 1e8
_CHUNK = 248
_DAMPINGS = np.array([0.03, 0.3, 3.0, 30.0])


@cached_njit(nogil=True, fastmath={"reassoc", "contract"})
def _score_moments(log_densities: Array, base: Array, steps: Array) -> tuple[Array, Array]:
    """The sum and the outer product of daily scores, by differences against `base`.

    A BLAS product would make the last digits depend on the number of threads.
    """
    size = len(steps)
    total, outer, scores = np.zeros(size), np.zeros((size, size)), np.empty((size, _CHUNK))
    for first in range(0, len(base), _CHUNK):  # so that the scores stay in the processor's cache
        count = min(_CHUNK, len(base) - first)
        for t in range(count):
            for i in range(size):
                scores[i, t] = log_densities[first + t, i] - base[first + t]
        for i in range(size):
            total[i] += scores[i, :count].sum()
            for j in range(i + 1):
                product = 0.0
                for t in range(count):
                    product += scores[i, t] * scores[j, t]
                outer[i, j] += product
    for i in range(size):
        total[i] /= steps[i]
        for j in range(i + 1):
            outer[i, j] = outer[j, i] = outer[i, j] / (steps[i] * steps[j])
    return total, outer


@cached_njit(nogil=True, error_model="numpy")
def _solve(matrix: Array, vector: Array) -> Array:
    """Gaussian elimination in place. The matrix is positive definite, so it needs no pivoting."""
    size = len(vector)
    for i in range(size):
        for j in range(i + 1, size):
            factor = matrix[j, i] / matrix[i, i]
            vector[j] -= factor * vector[i]
            for k in range(i + 1, size):
                matrix[j, k] -= factor * matrix[i, k]
    for i in range(size - 1, -1, -1):
        for k in range(i + 1, size):
            vector[i] -= matrix[i, k] * vector[k]
        vector[i] /= matrix[i, i]
    return vector


@cached_njit(nogil=True, error_model="numpy")
def newton_step(gradient: Array, curvature: Array, ridge: float, low: Array, high: Array) -> Array:
    """The step in [low, high] that maximises the damped quadratic model, by active sets."""
    size = len(gradient)
    step, held = np.zeros(size), np.empty(size, dtype=np.bool_)
    for i in range(size):
        held[i] = high[i] <= 0 if gradient[i] > 0 else low[i] >= 0
    slope, free = gradient.copy(), np.empty(size, dtype=np.int64)
    for _ in range(3 * size):
        count = 0
        for i in range(size):
            if not held[i]:
                free[count] = i
                count += 1
        matrix, move = np.empty((count, count)), np.empty(count)
        for a in range(count):
            for b in range(count):
                matrix[a, b] = curvature[free[a], free[b]]
            matrix[a, a] += ridge
            move[a] = slope[free[a]]
        move = _solve(matrix, move)

        fraction, blocked, bound = 1.0, -1, 0.0
        for a in range(count):
            i = free[a]
            limit = high[i] if move[a] > 0 else low[i]
            if move[a] != 0 and (limit - step[i]) / move[a] < fraction:
                fraction, blocked, bound = (limit - step[i]) / move[a], i, limit
        for a in range(count):
            step[free[a]] += fraction * move[a]
            slope[free[a]] -= fraction * move[a] * ridge
            for i in range(size):
                slope[i] -= fraction * move[a] * curvature[free[a], i]
        if blocked >= 0:
            step[blocked], held[blocked] = bound, True
            continue

        strongest, released = 0.0, -1
        for i in range(size):
            inward = slope[i] if step[i] <= low[i] else -slope[i]
            if held[i] and low[i] < high[i] and inward > strongest:
                strongest, released = inward, i
        if released < 0:
            break
        held[released] = False
    return step


def bfgs(curvature: Array, step: Array, change: Array) -> Array:
    """The BFGS update, with Powell's damping to keep the matrix positive definite."""
    bent = curvature @ step
    expected, seen = step @ bent, step @ change
    if not expected > 0:
        return curvature
    if seen < 0.2 * expected:
        weight = 0.8 * expected / (expected - seen)
        change, seen = weight * change + (1 - weight) * bent, 0.2 * expected
    return curvature + np.outer(change, change) / seen - np.outer(bent, bent) / expected


class Effort(NamedTuple):
    """A run stops after so many iterations, or when the predicted improvement is below `gain`.

    It also stops when it comes `near` to a maximum that an earlier run found, in log-likelihood.
    Until its end, it may leave a share `coarse` out of each density.
    """

    iterations: int = 300
    gain: float = 1e-4
    near: float = 0.0
    coarse: float = 0.0


THOROUGH = Effort(gain=1e-5, near=0.15, coarse=1e-6)
JUST_ENOUGH = 0.009  # as a gain, it stops a run as soon as the point counts as a maximum


class Slope(NamedTuple):
    """The log-likelihood at a point, its gradient, and the outer product of its daily scores."""

    point: Array
    value: float
    gradient: Array
    outer_product: Array
    days: int

    @property
    def is_finite(self) -> bool:
        return bool(np.isfinite(self.value + self.outer_product.trace()))


class RunResult(NamedTuple):
    """Where an optimiser run stands."""

    slope: Slope
    converged: bool
    iterations: int


def _measure(
    objective: Objective, point: Array, information: Array, known: Array | None = None
) -> Slope:
    """The log densities at the point itself may be `known`, which can spare a block of lanes."""
    steps = np.maximum(_DIFFERENCE / np.sqrt(information + 1.0), 1e-10)
    moves = np.eye(len(point), len(point) + (known is None)) * steps[:, None]
    log_densities = objective(point[:, None] + moves)
    base = log_densities[:, -1].copy() if known is None else known
    return Slope(point, float(base.sum()), *_score_moments(log_densities, base, steps), len(base))


def predicted_improvement(here: Slope, lower: Array, upper: Array) -> float:
    """Half the score statistic for the hypothesis that this point is the maximum."""
    room = lower - here.point, upper - here.point
    step = newton_step(here.gradient, here.outer_product, _LEAST_RIDGE, *room)
    return float(step @ (here.gradient - 0.5 * here.outer_product @ step))


def newton(
    objective: Objective,
    start: Array,
    lower: Array,
    upper: Array,
    effort: Effort,
    coarse: Objective | None = None,
) -> Iterator[RunResult]:
    """Where a run stands at its start and after each iteration. Nothing, if it cannot start.

    Only the score test ever declares convergence, and only at the run's end. A `coarse` objective
    is a cheaper one, which the run follows until it would end. It must give each point a value
    that does not depend on the other points.
    """
    current = coarse or objective
    here = _measure(current, start, np.full(len(start), 1e3))
    curvature, ridge, iterations = here.outer_product, 10.0, 0
    while here.is_finite:
        predicted = predicted_improvement(here, lower, upper)
        rough = here.outer_product.trace() > _ROUGH * here.days
        spent = iterations == effort.iterations or ridge > _MOST_RIDGE
        if current is coarse and (predicted < effort.gain or spent or rough):
            current, ridge = objective, ridge if ridge < _MOST_RIDGE else 10.0
            here = _measure(objective, here.point, here.outer_product.diagonal())
            continue
        if predicted < effort.gain or spent or rough:
            yield RunResult(here, predicted < _ACCEPT and not rough, iterations)
            return
        yield RunResult(here, False, iterations)
        iterations += 1

        low = np.maximum(lower - here.point, -_LONGEST_STEP)
        high = np.minimum(upper - here.point, _LONGEST_STEP)
        steps = [
            newton_step(here.gradient, matrix, damping, low, high)
            for matrix in (curvature, here.outer_product)
            for damping in ridge * _DAMPINGS
        ]
        trials = np.clip(here.point + steps, lower, upper)
        daily = current(trials.T)
        values = np.einsum("tl->l", daily)
        best = int(np.where(np.isfinite(values), values, -np.inf).argmax())
        there = None
        if values[best] > here.value:
            known = daily[:, best].copy() if current is coarse else None
            there = _measure(current, trials[best], here.outer_product.diagonal(), known)
        if there is None or not there.is_finite:
            ridge *= 1e3
            continue

        restart, damping_index = divmod(best, len(_DAMPINGS))
        ridge = max(ridge * _DAMPINGS[damping_index], _LEAST_RIDGE)
        curvature = here.outer_product if restart else curvature
        curvature = bfgs(curvature, there.point - here.point, here.gradient - there.gradient)
        here = there
