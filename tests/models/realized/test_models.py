"""LHARG, LHARG-ARJ and BPJVM under the physical measure."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import scorejump as sj
from realized_examples import MODELS, PARAMS, label, lharg_history, lharg_terms, simulated_table
from scorejump.distributions.gamma_mixture import log_noncentral_gamma

each_model = pytest.mark.parametrize("model", MODELS, ids=label)


def fixed(model, days=300):
    return model.fix(simulated_table(model, days), PARAMS[model.family])


def terms(fit):
    return fit.model.rule.terms(fit.vector[:, None], fit.model.observations(fit.sample))[:, :, 0]


@pytest.mark.parametrize("shape", [0.3, 1.43, 6.0, 60.0])
def test_the_noncentral_gamma_density_is_scipys(shape):
    for centrality in (0.0, 0.5, 12.0, 14.0, 90.0, 900.0):
        for x in (shape + centrality) * np.array([0.2, 1.0, 1.1, 3.0]):
            expected = stats.ncx2.logpdf(x, 2 * shape, 2 * centrality, scale=0.5)
            assert log_noncentral_gamma(x, shape, centrality) == pytest.approx(expected, abs=1e-9)


def test_the_likelihood_is_the_papers():
    model, p = sj.LHARGARJ(sizes="squared"), PARAMS["LHARG-ARJ"]
    table = simulated_table(model, 300)
    np.testing.assert_allclose(terms(model.fix(table, p))[:, 22:], lharg_terms(p, table), atol=1e-9)


def test_the_signed_likelihood_is_that_of_the_jumps_themselves():
    p, table = PARAMS["LHARG-ARJ"], simulated_table(sj.LHARGARJ(), 300)
    single = (table["jumps"] == 1).to_numpy()
    sizes = p["overnight"] ** 0.5 * table["jump_sum"][single]
    expected = stats.poisson.logpmf(1, lharg_history(p, table)[2][:-1][single])
    expected += stats.norm.logpdf(sizes, p["Lambda"], p["delta"])
    assert single.sum() > 30
    np.testing.assert_allclose(terms(fixed(sj.LHARGARJ()))[2, single], expected)


def test_the_quasi_likelihood_is_the_normal_with_the_simulated_moments():
    model, table = sj.BPJVM(), simulated_table(sj.BPJVM(), 101)
    drawn = model.fix(table[:-1], PARAMS["BPJVM"]).simulate(1, 400_000, seed=1)
    scale = np.array([1, 1.3, 1.3])
    days = np.array([each.iloc[0] for each in (drawn.returns, *drawn.measures.values())]).T * scale
    mean, spread = days.mean(axis=0), days.std(axis=0)
    normal = stats.multivariate_normal(np.zeros(3), np.corrcoef(days.T))
    for z in ([0, 0, 0], [1.5, -1, 0], [-1.5, -1, 2]):
        table.iloc[-1] = (mean + spread * z) / scale
        expected = normal.logpdf(z) - np.log(spread).sum()
        found = terms(model.fix(table, PARAMS["BPJVM"]))[:, -1].sum()
        assert found == pytest.approx(expected, abs=0.04)


@pytest.mark.parametrize("model", [*MODELS, sj.LHARGARJ(sizes="squared")], ids=label)
def test_known_parameters_are_recovered(model):
    truth = pd.Series(PARAMS[model.family])
    fit = model.fit(simulated_table(model, 12_000), fixed={"overnight": 1.3}, starts=1)
    errors = fit.std_errors["sandwich"].dropna()
    assert fit.converged
    assert len(errors) == fit.n_params
    assert ((fit.params - truth).abs() / errors).max() < 3.5
    targeted = fit.params.drop(errors.index)
    np.testing.assert_allclose(targeted, truth[targeted.index], rtol=0.25)


@each_model
def test_targeting_matches_the_means_of_the_sample(model):
    table = simulated_table(model, 1500)
    fit = model.fit(table, starts=1)
    p, (continuous, jump) = fit.params, (table[name].mean() for name in model.measures[:2])
    assert p["overnight"] * (continuous + jump) == pytest.approx((table["return"] ** 2).mean())
    first = fit.states.iloc[0]  # the filter starts at the long-run means
    assert first["variance"] == pytest.approx(p["overnight"] * continuous)
    square = p.get("delta", 0) ** 2 + p.get("Lambda", p["theta"]) ** 2
    assert first["intensity"] * square == pytest.approx(p["overnight"] * jump)


@each_model
def test_the_exact_one_day_law_agrees_with_simulation(model):
    fit, family = fixed(model), model.rule.distribution
    draws = fit.simulate(1, 400_000, seed=2).returns.to_numpy()[0]
    moments = family.moments(fit.next_law)
    assert moments["mean"] == pytest.approx(draws.mean(), abs=4 * stats.sem(draws))
    assert moments["total_variance"] == pytest.approx(draws.var(), rel=0.012)
    assert moments["skewness"] == pytest.approx(stats.skew(draws), abs=0.025)
    assert moments["kurtosis"] == pytest.approx(3 + stats.kurtosis(draws), abs=0.07)
    for row in fit.forecast(1).itertuples():
        assert row.var == pytest.approx(np.quantile(draws, row.level), rel=0.012)
        assert row.es == pytest.approx(draws[draws < row.var].mean(), rel=0.012)


@each_model
def test_the_density_of_the_return_has_the_generating_function(model):
    fit, x = fixed(model), np.linspace(-0.15, 0.15, 1501)
    law = model.rule.distribution.record(*(np.full(len(x), each) for each in fit.next_law))
    density, z = np.exp(model.decompose(law, x)[0]), np.array([0, -150, 100j])
    expected = np.exp(model.rule.log_mgf(fit.vector, fit.state_path[-1:], [1], z)[0])
    np.testing.assert_allclose(np.trapezoid(np.exp(np.outer(z, x)) * density, x), expected, 1e-5)


@pytest.mark.parametrize("model", [*MODELS, sj.BPJVM(variance="free")], ids=label)
def test_a_fit_can_be_stored(model):
    fit = model.fit(simulated_table(model, 300), starts=1)
    assert pickle.loads(pickle.dumps(fit)).summary() == fit.summary()


def test_a_negative_centrality_is_floored_and_reported():
    table = simulated_table(sj.LHARG(), 300)
    fit = sj.LHARG().fix(table, PARAMS["LHARG"] | {"alpha_d": 2.0})
    floored = np.count_nonzero(fit.state_path[:-1, 0] < 0)
    assert floored
    assert np.isfinite(fit.loglikelihood)
    assert f"floored at zero on {floored} days" in fit.summary()


def test_a_model_of_returns_reads_only_the_returns_of_a_table():
    table = simulated_table(sj.LHARGARJ(), 300).assign(crv=np.nan, note="text")
    assert sj.GARCH().fit(table).params.equals(sj.GARCH().fit(table["return"]).params)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda t: t["return"], "needs the table of read_realized"),
        (lambda t: t.drop(columns="jump_sum"), "There is no jump_sum"),
        (lambda t: t.assign(crv=t["crv"].shift()), "crv must be finite, but that of 2018-03-08"),
        (lambda t: t.assign(crv=0.0), "crv must be positive"),
        (lambda t: t.assign(jrv=-t["jrv"]), "jrv cannot be negative"),
        (lambda t: t.assign(jumps=t["jumps"] / 2), "must be a count"),
        (lambda t: t.assign(jumps=0), "just the days with jumps"),
        (lambda t: t.assign(jumps=0, jrv=0.0), "has 0 jumps"),
        (lambda t: t.assign(crv=1e4 * t["crv"]), "daily variances of decimal returns"),
    ],
)
def test_bad_measures_are_refused(spoil, message):
    table = spoil(simulated_table(sj.LHARGARJ(), 300))
    with pytest.raises(sj.InputError, match=message):
        sj.LHARGARJ().fit(table)
    with pytest.raises(sj.InputError, match=message):
        sj.backtest(sj.LHARGARJ(), table)


@pytest.mark.parametrize(("column", "message"), [("crv", "daily variances"), ("jump_sum", "large")])
def test_fix_refuses_measures_in_other_units(column, message):
    model = sj.LHARGARJ()
    table = simulated_table(model, 300)
    params = model.fit(table).params
    with pytest.raises(sj.InputError, match=message):
        model.fix(table.assign(**{column: 252 * table[column]}), params)


@pytest.mark.parametrize(
    ("change", "message"),
    [({"xi": 0.9}, "intensity has persistence 1"), ({"theta": 0}, "theta must be positive")],
)
def test_impossible_parameters_are_refused(change, message):
    with pytest.raises(sj.InputError, match=message):
        sj.LHARGARJ().simulate(PARAMS["LHARG-ARJ"] | change, 10)


def test_only_the_free_bpjvm_can_be_fitted_to_a_variance_that_goes_below_zero():
    table = simulated_table(sj.LHARGARJ(), 1500).rename(columns={"crv": "rbv", "jrv": "rjv"})
    regime = np.exp(2 * np.sin(np.arange(1500) / 60))  # as in markets, noise grows with the level
    table = table.assign(**{"rbv": table["rbv"] * regime, "return": table["return"] * regime**0.5})
    free, positive = sj.BPJVM(variance="free").fit(table), sj.BPJVM().fit(table)
    assert free.loglikelihood > positive.loglikelihood
    floored = [
        (each.simulate(250, 400, seed=0).variance <= 1e-10).mean(axis=None)
        for each in (free, positive)
    ]
    assert floored[0] > 0.05
    assert floored[1] < 0.001
    p = positive.params
    assert p["a_z"] * p["sigma"] <= p["omega_z"] * (1 + 1e-12)
    assert p["a_z"] * p["sigma"] * p["gamma"] ** 2 <= (p["a_z"] + p["b_z"]) * (1 + 1e-12)
