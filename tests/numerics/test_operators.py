import math
from collections import namedtuple

import numpy as np

from scorejump.numerics.compiled import evaluate
from scorejump.numerics.lanes import inlined, where

Given = namedtuple("Given", "y")


@inlined
def ordinary(given, x):
    y = given.y
    powers = x**2, x**-3, x**2.0, y**1.5, y**x, 2.0**x
    functions = math.exp(x), np.exp(x), math.log(y), np.log(y), math.sqrt(y), np.sqrt(y)
    others = -x, abs(x), max(x, y), min(x, 0), where((x >= 0) & (y <= 1) | (x == -2), x, 7)
    return powers + functions + others


def test_ordinary_python_means_on_lanes_what_it_does_on_numbers():
    x, y = np.array([-2.0, -0.3, 0.4, 1.7]), np.array([0.2, 3.0, 1.0, 1.1])
    expected = [
        x**2,
        x**-3,
        x**2,
        y**1.5,
        y**x,
        2**x,
        *np.repeat([np.exp(x), np.log(y), y**0.5], 2, 0),
    ]
    expected += [-x, abs(x), np.maximum(x, y), np.minimum(x, 0), [-2, 7, 0.4, 7]]
    np.testing.assert_allclose(evaluate(ordinary, Given(y), x, 17), expected, rtol=1e-14)


@inlined
def textbook(given, x):
    indicators = (x < 0) * given.y, given.y * ~(x < 0), np.where(x < 0, x, 0)
    return indicators + (max(x, given.y, 1.5), min(x, given.y, 0.3), np.tanh(x), np.log1p(given.y))  # noqa: RUF005


def test_indicators_and_smooth_transitions_mean_what_they_do_on_numbers():
    x, y = np.array([-2.0, -0.3, 0.4, 1.7]), np.array([0.2, 3.0, 1.0, 1.1])
    expected = [(x < 0) * y, y * (x >= 0), np.minimum(x, 0), [1.5, 3, 1.5, 1.7]]
    expected += [[-2, -0.3, 0.3, 0.3], np.tanh(x), np.log1p(y)]
    np.testing.assert_allclose(evaluate(textbook, Given(y), x, 7), expected, rtol=1e-14)
