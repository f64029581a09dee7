"""The tails of Hansen's skewed t, with mean `mu` and variance `h`, as `arch` defines it.

It joins the halves of two Student laws at its mode. Their scales are as 1 - skew to 1 + skew.
"""

from typing import NamedTuple

from scorejump.distributions import student
from scorejump.distributions.tails import Tail, Tails
from scorejump.numerics.elementary import exp, square
from scorejump.numerics.lanes import Lanes, inlined, sqrt, where


class SkewedStudent(NamedTuple):
    h: Lanes
    mu: Lanes
    eta: Lanes  # 1 / nu
    skew: Lanes


@inlined
def tail(day: SkewedStudent, x: Lanes, side: Lanes, negligible: Lanes) -> Tail:
    peak = exp(student.log_peak(day.eta))
    shift = 4.0 * day.skew * peak * (1.0 - 2.0 * day.eta) / (1.0 - day.eta)
    scale = sqrt(day.h / (1.0 + 3.0 * square(day.skew) - square(shift)))
    mode = day.mu - shift * scale
    half = where(x < mode, 1.0, -1.0)
    width = 1.0 - half * day.skew
    law = student.student(square(scale * width), mode, day.eta)
    far, partial, density = student.tail(law, x, half, negligible)
    far, partial, same = width * far, width * partial, half == side
    return where(same, far, 1.0 - far), where(same, partial, day.mu - partial), width * density


SKEWED_STUDENT = Tails(SkewedStudent, tail, student.mean_and_variance)
