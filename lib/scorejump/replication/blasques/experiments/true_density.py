"""Each day's log density under the stochastic-volatility process, given the days before it.

Both filters carry weighted values of the hidden log variance. One moves the values at random, and
the other keeps them on a grid and moves the weights.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from scorejump.distributions.student import log_density, student
from scorejump.numerics.compiled import Array, Kernel, compile_kernel
from scorejump.numerics.elementary import exp
from scorejump.numerics.lanes import WIDTH, broadcast, inlined, load, store
from scorejump.replication.blasques.experiments.stochastic_volatility import Process

_REACH = 7.0  # of the grid, in long-run standard deviations
_POINTS = 96
_VALUE, _WEIGHT = 0, 1  # the rows of a cloud


@inlined
def _observe(cloud: Array, x: float, eta: float) -> float:
    """Bayes' rule on the cloud's weights. Returns the log of the density that it gave to `x`."""
    for lane in range(0, cloud.shape[1], WIDTH):
        day = student(exp(load(cloud, _VALUE, lane)), 0.0, eta)
        likelihood = exp(log_density(day, broadcast(x)))
        store(cloud, _WEIGHT, lane, (load(cloud, _WEIGHT, lane) * likelihood,))
    total = cloud[_WEIGHT].sum()
    for i in range(cloud.shape[1]):
        cloud[_WEIGHT, i] *= 1.0 / total
    return np.log(total)


@inlined
def _resample(cloud: Array, uniform: float) -> None:
    """Systematic resampling: evenly spaced points on the weights' running total."""
    size, values = cloud.shape[1], cloud[_VALUE].copy()
    chosen, running = 0, cloud[_WEIGHT, 0]
    for i in range(size):
        while running < (i + uniform) / size and chosen < size - 1:
            chosen += 1
            running += cloud[_WEIGHT, chosen]
        cloud[_VALUE, i] = values[chosen]
    cloud[_WEIGHT] = 1.0 / size


@cache
def _particle_kernel() -> Kernel:
    def particles(
        cloud: Array, out: Array, eta: float, b: float, sigma: float, generator: np.random.Generator
    ) -> None:
        size = cloud.shape[1]
        for t in range(len(out)):
            out[t] = _observe(cloud, out[t], eta)
            concentration = 0.0
            for i in range(size):
                concentration += cloud[_WEIGHT, i] ** 2
            if concentration * size > 2.0:  # fewer than half the particles count
                _resample(cloud, generator.random())
            for i in range(size):
                cloud[_VALUE, i] = b * cloud[_VALUE, i] + sigma * generator.standard_normal()

    return compile_kernel(particles)


@cache
def _grid_kernel() -> Kernel:
    def grid(cloud: Array, out: Array, eta: float, transition: Array) -> None:
        size = cloud.shape[1]
        moved = np.empty(size)
        for t in range(len(out)):
            out[t] = _observe(cloud, out[t], eta)
            moved[:] = 0.0
            for i in range(size):
                weight = cloud[_WEIGHT, i]
                for j in range(size):
                    moved[j] += weight * transition[i, j]
            for j in range(size):
                cloud[_WEIGHT, j] = moved[j]

    return compile_kernel(grid)


def _whole_lanes(count: int) -> int:
    return count + -count % WIDTH


def particle_filter(
    process: Process, returns: Array, particles: int, generator: np.random.Generator
) -> Array:
    """A bootstrap filter. Its densities are unbiased, so their logarithms are a little low."""
    size, out = _whole_lanes(particles), np.array(returns, dtype=float)
    cloud = np.array([process.spread * generator.standard_normal(size), np.full(size, 1 / size)])
    _particle_kernel()(cloud, out, 1 / process.nu, process.b, process.sigma, generator)
    return out


def _grid(process: Process, points: int) -> tuple[Array, Array]:
    """The first day's cloud, and the chance of moving from each value (rows) to each other."""

    def normal_weights(z: Array) -> Array:
        # The cap keeps weights from turning subnormal, which is slow.
        weights = np.exp(-np.minimum(0.5 * z**2, 200.0))
        return weights / weights.sum(axis=-1, keepdims=True)

    z = np.linspace(-_REACH, _REACH, _whole_lanes(points))
    values = process.spread * z
    transition = normal_weights((values - process.b * values[:, None]) / process.sigma)
    return np.array([values, normal_weights(z)]), transition


def grid_filter(process: Process, returns: Array, points: int = _POINTS) -> Array:
    """Numerical integration. It is exact to many digits once the points are closer than sigma."""
    (cloud, transition), out = _grid(process, points), np.array(returns, dtype=float)
    _grid_kernel()(cloud, out, 1 / process.nu, transition)
    return out


class HiddenLaws(NamedTuple):
    """The law of the hidden variance on some days, given the returns before each."""

    variances: Array
    weights: Array  # a row a day
    transition: Array


def hidden_laws(process: Process, returns: Array, days: Sequence[int]) -> HiddenLaws:
    """The grid filter's weights at the start of each of the `days`, which ascend."""
    (cloud, transition), weights = _grid(process, _POINTS), []
    for stretch in np.split(np.array(returns, dtype=float), days)[:-1]:
        _grid_kernel()(cloud, stretch, 1 / process.nu, transition)
        weights.append(cloud[_WEIGHT].copy())
    return HiddenLaws(np.exp(cloud[_VALUE]), np.array(weights), transition)
