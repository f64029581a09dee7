"""Ordinary Python on lanes: powers, signs, extremes, and the functions of math and NumPy."""

import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from numba import types
from numba.extending import overload

from scorejump.numerics.elementary import at_least, at_most, exp, log, log1p
from scorejump.numerics.lanes import LANES, MASK, Lanes, broadcast, sqrt, where


def _on_lanes(*functions: Any) -> Callable[[Any], None]:
    """Make a formula what these functions do when any argument is lanes."""

    def register(formula: Any) -> None:
        def chosen(*arguments: Any) -> Any:
            return formula if LANES in arguments else None

        for function in functions:
            overload(function, strict=False, jit_options={"forceinline": True})(chosen)

    return register


_on_lanes(operator.neg)(lambda x: 0.0 - x)
_on_lanes(operator.pos)(lambda x: x)
_on_lanes(abs, math.fabs, np.abs)(lambda x: where(x < 0.0, 0.0 - x, x))
_on_lanes(np.maximum)(lambda x, y: at_least(x, y))
_on_lanes(np.minimum)(lambda x, y: at_most(x, y))
_on_lanes(max)(lambda x, y, z=-math.inf: at_least(at_least(x, y), z))
_on_lanes(min)(lambda x, y, z=math.inf: at_most(at_most(x, y), z))
_on_lanes(math.log1p, np.log1p)(lambda x: log1p(x))
_on_lanes(math.tanh, np.tanh)(lambda x: 1.0 - 2.0 / (1.0 + exp(2.0 * x)))
_on_lanes(math.exp, np.exp)(lambda x: exp(x))
_on_lanes(math.log, np.log)(lambda x: log(x))
_on_lanes(math.sqrt, np.sqrt)(lambda x: sqrt(x))


def _real_power(x: Lanes, power: Lanes) -> Lanes:
    return where(broadcast(x) == 0.0, 0.0, exp(power * log(x)))


def _constant_power(x: Lanes, power: Any) -> Lanes:
    if power != int(power):
        return where(x == 0.0, 0.0, exp(power * log(x)))
    product = broadcast(1.0)
    for _ in range(abs(int(power))):
        product *= x
    return product if power >= 0 else 1.0 / product


@overload(operator.pow, strict=False, jit_options={"forceinline": True})
def _power(x: Any, power: Any) -> Any:
    if x == LANES and isinstance(power, types.Number):
        return _constant_power
    return _real_power if power == LANES else None


@overload(operator.mul, strict=False, jit_options={"forceinline": True})
def _indicator(x: Any, y: Any) -> Any:
    if x == MASK:
        return lambda x, y: where(x, y, 0.0)
    return (lambda x, y: where(y, x, 0.0)) if y == MASK else None


@overload(operator.invert, strict=False, jit_options={"forceinline": True})
def _negation(x: Any) -> Any:
    return (lambda x: where(x, 1.0, 0.0) == 0.0) if x == MASK else None


@overload(np.where, strict=False, jit_options={"forceinline": True})
def _choice(mask: Any, x: Any, y: Any) -> Any:
    return (lambda mask, x, y: where(mask, x, y)) if mask == MASK else None
