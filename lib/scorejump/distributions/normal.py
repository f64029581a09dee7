"""What the realized models need of a normal variable, in kernels and outside them."""

import math
from typing import Any

import numpy as np

from scorejump.numerics.lanes import inlined


@inlined
def log_normal_density(residual: float, variance: float) -> float:
    return -0.5 * (math.log(2.0 * math.pi * variance) + residual * residual / variance)


@inlined
def inverse(z: complex) -> complex:
    """1 / z, which gives NaN where complex division would raise."""
    return z.conjugate() * (1.0 / (z.real * z.real + z.imag * z.imag))


@inlined
def complex_log(z: complex) -> complex:
    """Twice as fast as the general one, which guards against overflow."""
    return complex(0.5 * math.log(z.real * z.real + z.imag * z.imag), math.atan2(z.imag, z.real))


@inlined
def log_quadratic_mgf(linear: complex, square: complex, mean: float, variance: float) -> complex:
    """ln E exp(linear X + square X^2) for X ~ Normal(mean, variance)."""
    shrink, slope = 1.0 - 2.0 * variance * square, linear + 2.0 * square * mean
    spread = 0.5 * (variance * slope * slope * inverse(shrink) - complex_log(shrink))
    return mean * (linear + square * mean) + spread


def tilted(mean: float, variance: float, mu: float, nu: float) -> tuple[float, float, float]:
    """Weight a normal law by exp(-mu X - nu X^2): its mass, and its new mean and variance."""
    mass = np.exp(log_quadratic_mgf(complex(-mu), complex(-nu), mean, variance).real)
    narrowed = variance / (1 + 2 * nu * variance)
    return mass, mean - (mu + 2 * nu * mean) * narrowed, narrowed


@inlined
def draw_jumps(
    intensity: float, mean: float, deviation: float, generator: Any
) -> tuple[float, float, float]:
    """The sum of squares, the number and the sum of a Poisson number of normal jumps."""
    # The cap keeps an exploded path from drawing for ever.
    count = generator.poisson(min(intensity, 1e4)) if intensity > 0 else 0
    squares = total = 0.0
    for _ in range(count):
        size = mean + deviation * generator.standard_normal()
        squares, total = squares + size * size, total + size
    return squares, float(count), total
