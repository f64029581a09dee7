"""Hessian, outer-product and sandwich covariances of maximum-likelihood estimates."""

from collections.abc import Callable

import numpy as np

from scorejump.estimation.newton import Slope
from scorejump.estimation.space import Space
from scorejump.numerics.compiled import Array

KINDS = ("hessian", "outer_product", "sandwich")

_STEP = 0.005  # in standard errors
_NO_INFORMATION = 1e-8


def covariances(
    log_densities: Callable[[Array], Array] | None, space: Space, top: Slope
) -> dict[str, Array]:
    """Each kind of covariance of the parameters, by the delta method from the coordinates.

    Parameters that are fixed, on a bound or without effect are held still, and get NaN. So does
    everything that would come from inverting a matrix that is not positive definite. Without
    `log_densities` there is no Hessian, and only the outer product is inverted.
    """
    moving = ~space.on_bound(top.point) & (top.outer_product.diagonal() > _NO_INFORMATION)
    if not (top.is_finite and moving.any()):
        return {kind: np.full((len(space.names),) * 2, np.nan) for kind in KINDS}

    # Along these axes the likelihood is nearly round, so one step size suits them all.
    spread, rotation = np.linalg.eigh(top.outer_product[np.ix_(moving, moving)])
    axes = np.zeros((len(moving), len(spread)))
    axes[moving] = rotation / np.sqrt(np.abs(spread) + 1.0)

    def params_at(moves: Array) -> Array:
        return space.decode(top.point[:, None] + _STEP * axes @ moves)

    unit = np.eye(len(spread))
    jacobian = (params_at(unit) - params_at(-unit)) / (2 * _STEP)
    estimated = {each.name for each, flag in zip(space.free, moving, strict=True) if flag}
    jacobian[[name not in estimated for name in space.names]] = np.nan

    outer = axes.T @ top.outer_product @ axes
    bread = np.full_like(outer, np.nan)
    if log_densities is not None:
        bread = _inverse(-_hessian(lambda moves: log_densities(params_at(moves)), len(spread)))
    inner = (bread, _inverse(outer), bread @ outer @ bread)
    return {kind: jacobian @ each @ jacobian.T for kind, each in zip(KINDS, inner, strict=True)}


def _hessian(log_densities: Callable[[Array], Array], size: int) -> Array:
    """Central second differences along each axis and each sum of two axes, in one batch."""
    rows, columns = np.triu_indices(size, 1)
    unit = np.eye(size)
    moves = np.hstack([unit, unit[:, rows] + unit[:, columns]])
    daily = log_densities(np.hstack([moves, -moves, np.zeros((size, 1))]))
    # Differences before sums, since the totals are large beside them.
    forward, backward = np.split((daily[:, :-1] - daily[:, -1:]).sum(axis=0), 2)
    bend = (forward + backward) / _STEP**2
    hessian = np.diag(bend[:size])
    hessian[rows, columns] = hessian[columns, rows] = (bend[size:] - bend[rows] - bend[columns]) / 2
    return hessian


def _inverse(matrix: Array) -> Array:
    if np.isfinite(matrix).all() and np.linalg.eigvalsh(matrix)[0] > _NO_INFORMATION:
        return np.linalg.inv(matrix).astype(float)
    return np.full_like(matrix, np.nan)
