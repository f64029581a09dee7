"""The moments that `from_moments` takes, from a generating function or by simulation."""

from typing import Any

import numpy as np

from scorejump.filters.recursion import Rule
from scorejump.numerics.compiled import Array
from scorejump.numerics.random_numbers import Seed
from scorejump.pricing.indices.definitions import STEPS
from scorejump.pricing.monte_carlo.paths import Draws, growth_simulator

_FREQUENCY = 0.25
_LEAST_GROWTH = 0.01  # the log contract has no price if a path explodes to zero


def exact_moments(transform: Any, states: Array) -> Array:
    """The transform at iu is i k1 u - k2 u^2 / 2 - i k3 u^3 / 6 + ..., for the cumulants k."""
    u, steps = _FREQUENCY, np.repeat(STEPS, len(states))
    values = transform(np.tile(states, (len(STEPS), 1)), steps, 1j * np.array([u, 2 * u]))
    near, far = values.T.reshape(2, len(STEPS), -1)
    mean = (8 * near.imag - far.imag) / (6 * u)
    variance = (far.real - 16 * near.real) / (6 * u**2)
    third = (2 * near.imag - far.imag) / u**3
    return np.array([mean, variance + mean**2, third + 3 * mean * variance + mean**3])


def simulated_moments(rule: Rule, params: Array, states: Array, paths: int, seed: Seed) -> Array:
    """The same draws serve every state, so that the indices move smoothly from day to day."""
    growth = growth_simulator(rule, params, Draws.sobol(STEPS[-1], paths, seed))
    moments = np.empty((3, len(STEPS), len(states)))
    for at, state in enumerate(states):
        ends = np.maximum(growth(state, STEPS), _LEAST_GROWTH)
        logs = np.log(ends / ends.mean(axis=1, keepdims=True))
        moments[:, :, at] = [np.mean(logs**order, axis=1) for order in (1, 2, 3)]
    return moments
