import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import oracle
from scorejump.distributions.poisson_normal import Mixture, decompose, drift
from scorejump.numerics.compiled import evaluate
from scorejump.replication.ballestra.experiments import derivations


def powers(low, high):
    return st.floats(low, high).map(lambda exponent: 10.0**exponent)


days = st.builds(
    Mixture,
    h=powers(-6, -2),
    chi=powers(-4, 1),
    a=st.floats(-25, 25),
    b=st.floats(-0.02, 0.02),
    mu=st.floats(-0.03, 0.03),
    tau2=powers(-6, -2.5),
)


@given(days, st.floats(-0.6, 0.6))
@example(Mixture(1e-5, 1e-3, 0.0, 0.0, 0.0, 1e-6), 0.5)
def test_decomposition_matches_all_fifty_terms(day, x):
    xi = np.expm1(day.mu + day.tau2 / 2)
    params = {"lambda_z": day.a + 0.5, "lambda_y": day.b + xi, "mu": day.mu, "tau2": day.tau2}
    plain = oracle.observe(params, day.h, day.chi, x)
    expected = [plain.log_f, plain.jumps, plain.normal, plain.jump]
    assert evaluate(decompose, day, x, 4)[:, 0] == pytest.approx(expected, abs=1e-8, rel=0)


@given(days)
def test_density_integrates_to_one_and_has_the_stated_moments(day):
    table = derivations.check_moments(day)
    assert table.loc["probability", "numerical"] == pytest.approx(1, abs=1e-9)
    np.testing.assert_allclose(table["numerical"], table["closed form"], rtol=1e-6, atol=1e-7)


@given(days, st.floats(-8, 8))
def test_scores_are_derivatives_of_the_log_density(day, z):
    x = drift(day) + z * np.sqrt(day.h + day.chi * (day.mu**2 + day.tau2))
    row = derivations.check_gradients(day, np.array([x])).iloc[0]
    for name in ("psi", "delta"):
        assert row[name] == pytest.approx(row[f"{name} numerical"], rel=1e-4, abs=1e-4)


@given(days, st.integers(0, 6))
def test_information_is_the_expected_curvature(day, j):
    table = derivations.check_information(day, j)
    # The differences' error scales with the whole matrix, and the cross term may be zero.
    error = 1e-5 * max(table["closed form"].abs().max(), 1)
    np.testing.assert_allclose(table["numerical"], table["closed form"], rtol=1e-3, atol=error)


def test_filtered_shocks_of_christoffersen_jacobs_and_ornthanalai():
    day = Mixture(1e-4, 0.0336, 0.0, 0.0, -0.0175, 0.00978**2)
    got = evaluate(decompose, day, -0.04, 4)[:3, 0]
    assert got == pytest.approx([-1.2751627533, 0.9981583598, -0.0123869144], abs=1e-9)
