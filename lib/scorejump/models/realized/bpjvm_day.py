"""One day of BPJVM. The state is the variance h and the intensity chi.

R = r + (lambda_z - 1/2) h + (lambda_y - eta) chi + sqrt(h) Z1 + sum X,   X ~ N(theta, delta^2)
RBV = h + sigma (Z2^2 - 1 - 2 gamma sqrt(h) Z2),   RJV = sum X^2,   corr(Z1, Z2) = rho
h' = omega_z + b_z h + a_z RBV,   chi' = omega_y + b_y chi + a_y RJV
"""

import cmath
import math
from typing import Any

from scorejump.distributions.gamma_mixture import GammaMixture
from scorejump.distributions.normal import (
    complex_log,
    draw_jumps,
    inverse,
    log_normal_density,
    log_quadratic_mgf,
)
from scorejump.filters.observed import Formulas, Observation
from scorejump.numerics.compiled import Array
from scorejump.numerics.lanes import inlined

# A simulated RBV can be negative, and take the state below zero. The day's shocks then see this
# variance, while the state itself runs on, which keeps its mean that of the generating function.
LEAST_VARIANCE = 1e-10


@inlined
def jump_drift(p: Any) -> float:
    """lambda_y - eta."""
    return p.lambda_y - math.expm1(p.theta + 0.5 * p.delta**2)


@inlined
def start(p: Any, state: Array) -> None:
    state[0] = p.omega_z / (1 - p.b_z - p.a_z)
    state[1] = p.omega_y / (1 - p.b_y - p.a_y * (p.theta**2 + p.delta**2))


@inlined
def law(p: Any, state: Array) -> GammaMixture:
    h = LEAST_VARIANCE if state[0] < LEAST_VARIANCE else state[0]
    return GammaMixture(h, state[1], p.lambda_z - 0.5, jump_drift(p), p.theta, p.delta**2, 0.0, 0.0)


@inlined
def terms(p: Any, state: Array, day: Observation) -> tuple[float, float, float]:
    """The normal with the moments of (R, RBV, RJV): R given the other two, and each of them."""
    known = law(p, state)
    h, chi, mean, spread = known.h, known.chi, p.theta, p.delta**2
    second, third = mean**2 + spread, mean * (mean**2 + 3 * spread)
    fourth = mean**4 + 6 * mean**2 * spread + 3 * spread**2
    bipower, jump = day[1] - h, day[2] - second * chi
    bipower_variance = 2 * p.sigma**2 * (1 + 2 * p.gamma**2 * h)
    covariance = -2 * p.rho * p.gamma * p.sigma * h
    slope = covariance / bipower_variance
    surprise = day[0] - known.a * h - (known.b + mean) * chi - slope * bipower
    variance = h - slope * covariance + (second - third**2 / fourth) * chi
    return (
        log_normal_density(surprise - third / fourth * jump, variance),
        log_normal_density(bipower, bipower_variance),
        log_normal_density(jump, fourth * chi),
    )


@inlined
def draw(p: Any, state: Array, generator: Any) -> Observation:
    known = law(p, state)
    root, second = math.sqrt(known.h), generator.standard_normal()
    first = p.rho * second + math.sqrt(1 - p.rho**2) * generator.standard_normal()
    squares, jumps, jump_sum = draw_jumps(known.chi, p.theta, p.delta, generator)
    bipower = state[0] + p.sigma * (second * second - 1 - 2 * p.gamma * root * second)
    excess = known.a * known.h + known.b * known.chi + root * first + jump_sum
    return excess, bipower, squares, jumps, jump_sum


@inlined
def update(p: Any, state: Array, day: Observation) -> None:
    state[0] = p.omega_z + p.b_z * state[0] + p.a_z * day[1]
    state[1] = p.omega_y + p.b_y * state[1] + p.a_y * day[2]


@inlined
def backward(p: Any, z: complex, slopes: Any) -> complex:
    d, f = slopes[0], slopes[1]
    c = p.a_z * p.sigma * d
    linear = p.rho * z - 2 * p.gamma * c
    normal = 0.5 * ((1 - p.rho**2) * z * z + linear * linear * inverse(1 - 2 * c))
    slopes[0] = z * (p.lambda_z - 0.5) + (p.b_z + p.a_z) * d + normal
    per_jump = cmath.exp(log_quadratic_mgf(z, p.a_y * f, p.theta, p.delta**2))
    slopes[1] = z * jump_drift(p) + p.b_y * f + per_jump - 1
    return p.omega_z * d + p.omega_y * f - c - 0.5 * complex_log(1 - 2 * c)


FORMULAS = Formulas(start, law, terms, draw, update, backward)
