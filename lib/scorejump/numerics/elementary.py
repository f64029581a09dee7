"""exp, log and friends on lanes. numba has no vector maths library, so they are polynomials."""

import math

from scorejump.numerics.lanes import (
    Lanes,
    binary_exponent,
    inlined,
    power_of_two,
    rough_inverse_sqrt,
    where,
)

_LN2_HIGH = 0.6931471803691238  # its low bits are zero, so k times it is exact
_LN2_LOW = 1.9082149292705877e-10
_LOG2_E = 1.0 / math.log(2.0)
_ROUNDER = 1.5 * 2.0**52  # adding it leaves the nearest integer in the low mantissa bits
_SQRT2 = math.sqrt(2.0)
_TAYLOR = tuple(1.0 / math.factorial(n) for n in range(14))
_ARTANH = tuple(2.0 / n for n in range(21, 0, -2))

# Far enough inside the range of doubles that products of results do not turn subnormal, which
# would slow the whole block a hundredfold.
LOWEST_EXPONENT = -500.0
HIGHEST_EXPONENT = 700.0


@inlined
def at_least(x: Lanes, floor: Lanes) -> Lanes:
    """max(x, floor), and NaN where x is."""
    return where(x < floor, floor, x)


@inlined
def at_most(x: Lanes, ceiling: Lanes) -> Lanes:
    """min(x, ceiling), and NaN where x is."""
    return where(x > ceiling, ceiling, x)


@inlined
def square(x: Lanes) -> Lanes:
    return x * x


@inlined
def nearest_integer(x: Lanes) -> Lanes:
    return x + _ROUNDER - _ROUNDER


@inlined
def inverse_sqrt(x: Lanes) -> Lanes:
    """1 / sqrt(x) to double precision, for x between 1e-38 and 1e38.

    The divider is the mixture's bottleneck, and takes a quarter of the time in single precision.
    One third-order correction restores the lost digits.
    """
    rough = rough_inverse_sqrt(x)
    error = 1.0 - x * rough * rough
    return rough + rough * error * (0.5 + 0.375 * error)


@inlined
def exp(x: Lanes) -> Lanes:
    """e**x to two units in the last place, with x clipped to the exponents above."""
    x = at_most(at_least(x, LOWEST_EXPONENT), HIGHEST_EXPONENT)
    tagged = x * _LOG2_E + _ROUNDER
    k = tagged - _ROUNDER
    r = x - k * _LN2_HIGH - k * _LN2_LOW
    # Estrin's scheme: a filter waits on each exp, so a short chain beats Horner's.
    c = _TAYLOR
    r2 = r * r
    r4 = r2 * r2
    low = c[2] + c[3] * r + (c[4] + c[5] * r) * r2
    middle = c[6] + c[7] * r + (c[8] + c[9] * r) * r2
    high = c[10] + c[11] * r + (c[12] + c[13] * r) * r2
    return (1.0 + (r + r2 * (low + r4 * (middle + r4 * high)))) * power_of_two(tagged)


@inlined
def log(x: Lanes) -> Lanes:
    """The natural logarithm of a positive, normal number; NaN for anything else."""
    k = binary_exponent(x * _SQRT2)
    mantissa = x * power_of_two(_ROUNDER - k)
    s = (mantissa - 1.0) / (mantissa + 1.0)
    s2 = s * s
    series = s2 * 0.0
    for coefficient in _ARTANH:
        series = series * s2 + coefficient
    return where(x > 0.0, k * _LN2_HIGH + (k * _LN2_LOW + s * series), math.nan)


@inlined
def log1p(u: Lanes) -> Lanes:
    """log(1 + u), with what the sum rounds off a small u put back."""
    w = 1.0 + u
    return log(w) + where(u < 1.0, u - (w - 1.0), 0.0)
