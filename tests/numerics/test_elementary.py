from collections import namedtuple

import numpy as np

from scorejump.numerics.compiled import evaluate
from scorejump.numerics.elementary import exp, inverse_sqrt, log
from scorejump.numerics.lanes import inlined

Exponent = namedtuple("Exponent", "value")


@inlined
def functions(exponent, x):
    return exp(exponent.value), log(x), inverse_sqrt(x)


def test_polynomials_match_numpy_to_rounding():
    generator = np.random.default_rng(0)
    exponents = np.append(generator.uniform(-499, 699, 5000), generator.normal(size=5003))
    x = np.append(10 ** generator.uniform(-37, 37, 5000), 1 + generator.normal(0, 1e-3, 5003))
    got = evaluate(functions, Exponent(exponents), x, 3)
    np.testing.assert_allclose(got, [np.exp(exponents), np.log(x), x**-0.5], rtol=1e-15)


def test_nan_is_never_turned_into_a_number():
    got = evaluate(functions, Exponent(np.nan), np.array([np.nan, -1.0, 0.0]), 3)
    assert np.isnan(got).all()
