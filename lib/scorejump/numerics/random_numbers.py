"""Standard normal draws on lanes, by the Box-Muller transform. NumPy's take twice as long."""

import math
from functools import cache
from typing import TypeAlias

import numpy as np

from scorejump.numerics.compiled import Array, Kernel, compile_kernel
from scorejump.numerics.elementary import at_least, log
from scorejump.numerics.lanes import WIDTH, Lanes, inlined, load, sqrt, store

Seed: TypeAlias = int | np.random.SeedSequence | np.random.Generator | None

_SINE = tuple((-1) ** (n // 2) / math.factorial(n) for n in range(19, 0, -2))


@inlined
def box_muller(first: Lanes, second: Lanes) -> tuple[Lanes, Lanes]:
    """Two independent normals from two uniforms on [0, 1)."""
    half_angle = math.pi * (second - 0.5)
    series = 0.0 * half_angle
    for coefficient in _SINE:
        series = series * (half_angle * half_angle) + coefficient
    sine = series * half_angle
    cosine = sqrt(at_least(1.0 - sine * sine, 0.0))
    radius = sqrt(-2.0 * log(1.0 - first))
    return radius * (1.0 - 2.0 * sine * sine), radius * 2.0 * sine * cosine


@cache
def _kernel() -> Kernel:
    def transform(pairs: Array) -> None:
        for lane in range(0, pairs.shape[1], WIDTH):
            store(pairs, 0, lane, box_muller(load(pairs, 0, lane), load(pairs, 1, lane)))

    return compile_kernel(transform)


def standard_normals(generator: np.random.Generator, shape: tuple[int, int]) -> Array:
    count = math.prod(shape)
    pairs = generator.random((2, WIDTH * -(-count // (2 * WIDTH))))
    _kernel()(pairs)
    return pairs.ravel()[:count].reshape(shape)
