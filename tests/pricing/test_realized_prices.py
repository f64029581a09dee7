"""The realized models' generating functions, changes of measure, prices and premia."""

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import scorejump as sj
from realized_examples import (
    KERNELS,
    MODELS,
    PARAMS,
    contracts,
    label,
    lharg_log_mgf,
    log_jump_mgf,
    simulated_table,
)

each_kernel = pytest.mark.parametrize(("model", "premia"), KERNELS, ids=label)
Z = np.array([-4.0, 3.0, 8j, 25j])


def fixed(model):
    return model.fix(simulated_table(model, 200), PARAMS[model.family])


def transform(fit, premia, steps, z):
    log_mgf = fit.model.generating_function(fit.params, premia)
    return log_mgf(fit.state_path[-1:], [steps], np.atleast_1d(z))[0]


def assert_means(values, expected):
    for part in (np.real, np.imag):
        gaps = np.abs(part(values).mean(axis=1) - part(expected))
        assert (gaps <= 4 * stats.sem(part(values), axis=1) + 1e-12).all()


def bpjvm_tilts(p, nu_c, nu_j):
    """Appendix D.1's two conditions, solved for the directional premia."""
    shrink, rho = 1 + 2 * nu_c * p["sigma"], p["rho"]
    mu_c = p["lambda_z"] - nu_c * p["sigma"] * rho * (rho - 2 * p["gamma"]) / shrink
    mu_c /= 1 - 2 * nu_c * p["sigma"] * rho**2 / shrink

    def gap(mu):
        masses = np.exp(log_jump_mgf(np.array([1 - mu, -mu]), -nu_j, p["theta"], p["delta"]))
        return p["lambda_y"] - np.expm1(p["theta"] + p["delta"] ** 2 / 2) + masses[0] - masses[1]

    return mu_c, optimize.brentq(gap, -500, 500, xtol=1e-13)


@pytest.mark.parametrize("model", MODELS, ids=label)
def test_the_physical_generating_function_agrees_with_simulation(model):
    fit = fixed(model)
    growth = fit.simulate(40, 40_000, seed=1).returns.cumsum()
    for steps in (2, 40):
        exact = model.rule.log_mgf(fit.vector, fit.state_path[-1:], [steps], Z)[0]
        assert_means(np.exp(np.outer(Z, growth.loc[steps])), np.exp(exact))


@each_kernel
def test_the_price_is_a_martingale_under_each_kernel(model, premia):
    for steps in (1, 23, 252):
        assert abs(transform(fixed(model), premia, steps, 1.0)[0]) < 1e-12


@pytest.mark.parametrize(("model", "premia"), KERNELS[:2], ids=label)
def test_lhargs_mapped_parameters_give_what_the_kernel_does(model, premia):
    table = simulated_table(model, 200)
    expected = [lharg_log_mgf(PARAMS[model.family], premia, table, 60, z) for z in Z]
    np.testing.assert_allclose(transform(fixed(model), premia, 60, Z), expected, rtol=1e-9)


def test_bpjvms_mapped_parameters_give_appendix_d():
    fit, p, premia = fixed(sj.BPJVM()), PARAMS["BPJVM"], KERNELS[2][1]
    (nu_c, nu_j), (mu_c, mu_j) = premia.values(), bpjvm_tilts(p, **premia)
    sigma, rho, eta = p["sigma"], p["rho"], np.expm1(p["theta"] + p["delta"] ** 2 / 2)

    def day(z, rbv, rjv):
        """The paper's C, D and F, with the kernel entering as z - mu."""
        y, shrink = z - mu_c, 1 - 2 * sigma * rbv
        d = (1 - rho**2) * y**2 / 2 + (y * rho - 2 * sigma * p["gamma"] * rbv) ** 2 / (2 * shrink)
        f = np.exp(log_jump_mgf(z - mu_j, rjv, p["theta"], p["delta"])) - 1
        drifts = (p["lambda_z"] - 0.5) * z, (p["lambda_y"] - eta) * z
        return np.array([-sigma * rbv - np.log(shrink) / 2, drifts[0] + rbv + d, drifts[1] + f])

    c = d = f = 0 * Z
    for _ in range(60):
        gain = day(Z, p["a_z"] * d - nu_c, p["a_y"] * f - nu_j) - day(0, -nu_c, -nu_j)[:, None]
        c = c + p["omega_z"] * d + p["omega_y"] * f + gain[0]
        d, f = p["b_z"] * d + gain[1], p["b_y"] * f + gain[2]
    h, chi = fit.state_path[-1]
    np.testing.assert_allclose(transform(fit, premia, 60, Z), c + d * h + f * chi, rtol=1e-8)


def test_bpjvms_own_kernel_shifts_gamma_and_tilts_the_jumps():
    """Against a simulation that draws the shifted shock, and updates by the physical equations."""
    fit, p, (chi, nu) = fixed(sj.BPJVM()), PARAMS["BPJVM"], KERNELS[3][1].values()
    generator, paths = np.random.default_rng(4), 60_000
    mass = np.exp(log_jump_mgf(nu, 0.0, p["theta"], p["delta"]))
    mean = p["theta"] + nu * p["delta"] ** 2
    h, intensity, growth = *(np.full(paths, each) for each in fit.state_path[-1]), 0.0
    for _ in range(20):
        second, other = generator.standard_normal((2, paths))
        owner = np.repeat(np.arange(paths), generator.poisson(mass * intensity))
        sizes = generator.normal(mean, p["delta"], len(owner))
        growth += h**0.5 * (p["rho"] * second + (1 - p["rho"] ** 2) ** 0.5 * other) - h / 2
        growth += np.bincount(owner, sizes, paths)
        growth -= mass * intensity * np.expm1(mean + p["delta"] ** 2 / 2)
        parabola = (second + (chi - p["gamma"]) * h**0.5) ** 2
        rbv = h + p["sigma"] * (parabola - 1 - p["gamma"] ** 2 * h)
        h = p["omega_z"] + p["b_z"] * h + p["a_z"] * rbv
        rjv = np.bincount(owner, sizes**2, paths)
        intensity = p["omega_y"] + p["b_y"] * intensity + p["a_y"] * rjv
    assert_means(np.exp(np.outer(Z, growth)), np.exp(transform(fit, KERNELS[3][1], 20, Z)))


@each_kernel
def test_prices_agree_with_simulation_at_short_maturities_and_far_strikes(model, premia):
    fit = fixed(model)
    starred, factors = model.risk_neutral(fit.params, premia)
    state = fit.state_path[-1] * factors
    growth = model.paths_from(starred.to_numpy(), state, 30, 100_000, 0.0, 3).returns.cumsum()
    for steps in (1, 5, 30):
        final = np.exp(growth.loc[steps].to_numpy())
        quotes = contracts([steps], np.quantile(final, [0.0005, 0.05, 0.5, 0.95, 0.9995]))
        strikes = quotes["strike"].to_numpy()[:, None]
        payoffs = np.maximum(np.where(strikes < 1, strikes - final, final - strikes), 0)
        priced = fit.price(quotes, premia=premia)
        assert_means(payoffs, priced["price"].to_numpy())
        assert not priced["std_err"].any()


@each_kernel
def test_premia_are_recovered_from_their_own_prices(model, premia):
    fit, quotes = fixed(model), contracts([20, 45, 80], [0.89, 0.95, 1.0, 1.05])
    quotes["implied_vol"] = fit.price(quotes, premia=premia)["implied_vol"]
    found = sj.calibrate_premia(
        fit, quotes, kernel="directional" if "chi" in premia else "variance"
    )
    assert found.converged
    assert found.evidence.starts in (5, 9)
    assert found.surface["quotes"].tolist() == [1] * 12
    np.testing.assert_allclose(found.params[list(premia)], list(premia.values()), rtol=0.01)


def test_a_price_sees_nothing_after_its_date():
    model, quotes = sj.LHARGARJ(), contracts([10], [1.0]).assign(date=pd.Timestamp("2019-04-01"))
    table, p = simulated_table(model, 200), PARAMS["LHARG-ARJ"]
    assert (
        model.fix(table, p).price(quotes).equals(model.fix(table[:"2019-04-01"], p).price(quotes))
    )


def test_what_cannot_be_priced_or_calibrated_is_refused():
    fit, quotes = fixed(sj.BPJVM()), contracts([20], [0.95, 1.0]).assign(implied_vol=0.2)
    garch = sj.GARCH().fit(fit.returns)
    for attempt, message in [
        (lambda: fit.price(quotes, premia={"chi": 1, "nu_j": 1}), "nu_c and nu_j or chi and nu_3"),
        (lambda: fit.price(quotes, premia={"nu_j": -1e6}), "nu_j must be above -55555.6"),
        (lambda: fit.price(quotes, premia=[1, 2]), "by name"),
        (lambda: garch.price(quotes, premia={"nu_c": 1}), "takes no premia"),
        (lambda: sj.calibrate(fit, quotes), "Use calibrate_premia"),
        (lambda: sj.calibrate_premia(garch, quotes), "no free premia"),
        (lambda: sj.calibrate_premia(fit, quotes, kernel="own"), "only variance, directional"),
        (lambda: sj.calibrate_premia(fit, quotes[:1]), "one cell"),
        (lambda: sj.calibrate_premia(fit, quotes.assign(implied_vol=np.nan)), "no implied vol"),
    ]:
        with pytest.raises(sj.InputError, match=message):
            attempt()


def test_a_free_variance_can_leave_options_with_no_price_and_says_so():
    model = sj.BPJVM(variance="free")
    wild = PARAMS["BPJVM"] | {"gamma": 2e4, "sigma": 3e-7, "a_z": 0.8, "b_z": 0.13}
    fit, quotes = model.fix(simulated_table(model, 200), wild), contracts([20, 45], [1.0])
    with pytest.warns(sj.ExplosionWarning, match="2 options have no price"):
        assert fit.price(quotes)["price"].isna().all()
    with pytest.raises(sj.InputError, match="no price even with no premia"):
        sj.calibrate_premia(fit, quotes.assign(implied_vol=0.2))
