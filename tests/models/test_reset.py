"""The tree against every history of jumps, against the paper's recursion, and against itself."""

import itertools
import json
import pickle
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, special, stats

import scorejump as sj
from scorejump.cli import main
from scorejump.filters.tree_bound import enclose
from scorejump.replication.pan.experiments import filtered_variance, on_weekdays

JUMPS = {"mu": 7e-4, "p": 0.02, "mu_jump": -0.018, "tau2": 2e-3, "h_reset": 1.2e-4}
GARCH = {"omega": 5e-7, "alpha": 0.05, "beta": 0.94, "h1": 6e-5}
EXPONENTIAL = {"omega": -0.48, "gamma": -14.0, "alpha": 300.0, "beta": 0.955, "h1": 6e-5}
CLUSTERS = {"p_reset": 0.35, "rho": 0.6}
WILD = JUMPS | EXPONENTIAL | {"alpha": 430.0, "tau2": 6e-4}  # the crash may pass for no jump
VARIANTS = {
    sj.Reset(): JUMPS | GARCH,
    sj.Reset(clustering=True): JUMPS | GARCH | CLUSTERS,
    sj.Reset(variance="exponential"): JUMPS | EXPONENTIAL,
    sj.Reset(variance="exponential", clustering=True): JUMPS | EXPONENTIAL | CLUSTERS,
    sj.Reset(variance="constant"): JUMPS,
    sj.Reset(variance="constant", clustering=True): JUMPS | CLUSTERS,
}
each_variant = pytest.mark.parametrize("model", VARIANTS, ids=lambda model: model.label)


@pytest.fixture(scope="module")
def pan():
    return on_weekdays(sj.load_returns("sp500"), "1986-01-01", "1996-12-31")


def enumerated(model, params, returns):
    """The log joint density of the returns with each history of jumps, and the h that follows."""
    q = params
    jumps = np.array(list(itertools.product([0, 1], repeat=len(returns))))
    h, age = np.full(len(jumps), q.get("h1", q["h_reset"])), np.full(len(jumps), np.inf)
    joint = np.zeros(len(jumps))
    for jump, e in zip(jumps.T, np.asarray(returns) - q["mu"], strict=True):
        p = q["p"] + ((q["p_reset"] - q["p"]) * q["rho"] ** age if model.clustering else 0)
        joint += stats.bernoulli.logpmf(jump, p)
        joint += stats.norm.logpdf(e, jump * q["mu_jump"], np.sqrt(h + jump * q["tau2"]))
        if model.variance == "garch":
            h = q["omega"] + q["alpha"] * e**2 + q["beta"] * h
        elif model.variance == "exponential":
            h = np.exp(q["omega"] + q["gamma"] * e + q["alpha"] * e**2) * h ** q["beta"]
        h, age = np.where(jump, q["h_reset"], h), np.where(jump, 0, age + 1)
    return joint, jumps, h


def whole_tree(q, returns, printed):
    """Section I.B of the paper, with a node for every age."""
    h, weight, total = np.array([q["h1"]]), np.ones(1), 0.0
    for e in np.asarray(returns) - q["mu"]:
        spread = h + q["tau2"]
        a = q["p"] * np.exp(-((e - q["mu_jump"]) ** 2) / (2 * spread)) / np.sqrt(2 * np.pi * spread)
        b = (1 - q["p"]) * np.exp(-(e**2) / (2 * h)) / np.sqrt(2 * np.pi * h)
        f = weight @ (a + b)
        older = (weight @ b / f) * weight * (a + b) / f if printed else weight * b / f
        weight = np.append(max(1 - older.sum(), 0), older)
        h = np.append(q["h_reset"], q["omega"] + q["alpha"] * e**2 + q["beta"] * h)
        total += np.log(f)
    return total


@each_variant
@pytest.mark.parametrize(
    "days", [slice("1987-10-12", "1987-10-28"), slice("1994-01-24", "1994-02-08")]
)
def test_the_exact_filter_equals_an_enumeration_of_jump_histories(model, days, pan):
    fit = model.fix(pan[days], VARIANTS[model])
    joint, jumps, h = enumerated(model, VARIANTS[model], pan[days])
    posterior = special.softmax(joint)
    assert fit.loglikelihood == pytest.approx(special.logsumexp(joint), abs=1e-11)
    assert fit.states["log_density"].sum() == pytest.approx(fit.loglikelihood, abs=1e-11)
    assert fit.states["expected_jumps"].iloc[-1] == pytest.approx(posterior @ jumps[:, -1])
    mean, variance = filtered_variance(fit).iloc[-1]
    assert mean == pytest.approx(posterior @ h, rel=1e-10)
    assert variance == pytest.approx(posterior @ (h - mean) ** 2, rel=1e-8, abs=1e-30)


def test_the_printed_filter_is_the_papers_recursion_and_not_bayes_rule(pan):
    days, params = pan["1987-09":"1987-11-20"], JUMPS | GARCH
    printed, exact = (sj.Reset(each).fix(days, params) for each in ("printed", "exact"))
    assert printed.loglikelihood == pytest.approx(whole_tree(params, days, True), abs=1e-9)
    assert exact.loglikelihood == pytest.approx(whole_tree(params, days, False), abs=1e-9)
    assert abs(printed.loglikelihood - exact.loglikelihood) > 0.01


@pytest.mark.parametrize(
    ("recursion", "expected"),
    [
        ("printed", (0.0127, -0.0180, 0.0483, 0.9863, 0.161, 9896.5)),
        ("exact", (0.0128, -0.0183, 0.0483, 0.9883, 0.151, 9895.3)),
    ],
)
def test_estimates_match_a_separate_implementation(recursion, expected, pan):
    fit = sj.Reset(recursion).fit(pan, fixed={"h1": 6e-5}, starts=1)
    q = fit.params
    found = [q.p, q.mu_jump, q.tau2**0.5, q.alpha + q.beta, (252 * q.h_reset) ** 0.5]
    gaps = np.subtract([*found, fit.loglikelihood], expected)
    assert fit.converged
    assert (np.abs(gaps) < [1e-4, 2e-4, 2e-4, 2e-4, 1e-3, 0.06]).all(), gaps
    whole = whole_tree(q, pan, recursion == "printed")
    assert fit.loglikelihood == pytest.approx(whole, abs=0.005)


@each_variant
def test_merging_stays_within_its_proven_bound(model, pan):
    fit, rule = model.fix(pan[:1200], VARIANTS[model]), model.rule
    low, high = enclose(rule.tree, rule.dynamics(fit.vector), fit.sample.excess)
    assert high - low < 1e-6
    assert max(abs(fit.loglikelihood - low), abs(fit.loglikelihood - high)) < 0.02


@each_variant
@pytest.mark.parametrize("depth", [3, 30])
def test_even_a_coarse_bound_encloses_the_whole_tree(model, depth, pan):
    rule, returns = model.rule, pan["1987-06":"1988-03"].to_numpy()
    vector = model.fix(returns, VARIANTS[model]).vector
    unmerged = replace(rule.tree, nodes=len(returns))
    whole = unmerged.run(rule.dynamics(vector[:, None]), returns)[0].sum()
    low, high = enclose(rule.tree, rule.dynamics(vector), returns, depth)
    assert low - 1e-9 <= whole <= high + 1e-9


def test_merging_is_accurate_across_parameters(pan):
    generator, returns, errors = np.random.default_rng(0), pan[:1000], []
    for _ in range(20):
        beta, share = 1 - 10 ** generator.uniform(-2.3, -0.5), generator.uniform(0.3, 1)
        params = JUMPS | {"beta": beta, "alpha": share * (1 - beta), "h1": 6e-5}
        params |= {"omega": 7e-5 * (1 - share) * (1 - beta), "p": 10 ** generator.uniform(-3, -1)}
        params["h_reset"] = 10 ** generator.uniform(-4.5, -3.3)
        merged = sj.Reset().fix(returns, params).loglikelihood
        errors.append(abs(merged - whole_tree(params, returns, False)))
    assert 0 < max(errors) < 0.05


def test_it_nests_garch_even_where_the_density_underflows(pan):
    returns = pd.concat([pan[:600], pd.Series([-0.6, 0.01])], ignore_index=True)
    nested = sj.Reset().fix(returns, JUMPS | GARCH | {"p": 0.0})
    garch = sj.GARCH().fix(returns, GARCH | {"mu": JUMPS["mu"]})
    assert garch.states["log_density"].min() < -750
    assert nested.loglikelihood == pytest.approx(garch.loglikelihood, rel=1e-12)
    pd.testing.assert_frame_equal(nested.states, garch.states, rtol=1e-9, atol=1e-12)


def test_it_nests_jumps_on_a_constant_volatility(pan):
    q = JUMPS
    flat = {"omega": q["h_reset"], "alpha": 0.0, "beta": 0.0, "h1": q["h_reset"]}
    calm = stats.norm.pdf(pan, q["mu"], q["h_reset"] ** 0.5)
    jump = stats.norm.pdf(pan, q["mu"] + q["mu_jump"], (q["h_reset"] + q["tau2"]) ** 0.5)
    expected = np.log((1 - q["p"]) * calm + q["p"] * jump).sum()
    assert sj.Reset().fix(pan, q | flat).loglikelihood == pytest.approx(expected, abs=1e-7)
    assert sj.Reset(variance="constant").fix(pan, q).loglikelihood == pytest.approx(expected)


def test_a_days_moments_and_tail_are_those_of_the_likelihoods_density(pan):
    model = sj.Reset(clustering=True)
    past, grid = pan["1987-10-01":"1987-10-14"], np.linspace(-0.4, 0.4, 401)
    fit = model.fix(past, VARIANTS[model])
    longer = [model.fix([*past, x], fit.params).loglikelihood for x in grid]
    density = np.exp(np.array(longer) - fit.loglikelihood)
    day = model.fix([*past, 0.0], fit.params).states.iloc[-1]
    m2, m3, m4 = (integrate.trapezoid((grid - day["mean"]) ** k * density, grid) for k in (2, 3, 4))
    found = day[["total_variance", "skewness", "kurtosis"]]
    np.testing.assert_allclose(found, [m2, m3 / m2**1.5, m4 / m2**2], rtol=1e-6)
    below = integrate.cumulative_simpson(density, x=grid, initial=0)
    row = fit.forecast(1, 0.01).iloc[0]
    assert np.interp(row["var"], grid, below) == pytest.approx(0.01, rel=0.002)


def test_the_jump_shock_is_the_mean_jump_given_the_return():
    q, x = JUMPS | GARCH, -0.025
    sizes = np.linspace(-0.1, 0.1, 4001)
    joint = stats.norm.pdf(sizes, q["mu_jump"], q["tau2"] ** 0.5)
    joint *= q["p"] * stats.norm.pdf(x - sizes, q["mu"], q["h1"] ** 0.5)
    day = sj.Reset().fix([x], q).states.iloc[0]
    expected = integrate.trapezoid(sizes * joint, sizes) / np.exp(day["log_density"])
    assert day["jump_shock"] == pytest.approx(expected)
    assert day["normal_shock"] + day["jump_shock"] == pytest.approx(x - q["mu"])


@each_variant
def test_simulated_days_follow_the_filters_forecasts(model, pan):
    """The first day draws the hidden node, and the second must be right given the first."""
    fit = model.fix(pan[:"1987-10-14"], VARIANTS[model], rate=1e-4)
    paths = fit.simulate(days=2, paths=300_000, seed=0)
    first = paths.returns.loc[1].to_numpy()
    for row in fit.forecast(horizon=1).itertuples():
        tail = first[first < row.var]
        assert stats.binomtest(len(tail), len(first), row.level).pvalue > 0.001
        assert tail.mean() == pytest.approx(row.es, abs=4 * stats.sem(tail))
    near = np.abs(first + 0.025) < 0.001
    law = model.fix([*fit.returns, first[near].mean()], fit.params, rate=1e-4).next_law
    for mean, draws in [(law.h, paths.variance), (law.chi, paths.intensity)]:
        given = draws.loc[2][near]
        assert given.mean() == pytest.approx(mean, abs=4 * given.sem() + 1e-12)


def test_a_fit_recovers_the_parameters_of_a_simulation():
    model = sj.Reset(clustering=True)
    returns = model.simulate(VARIANTS[model], days=6000, seed=0).returns[0]
    fit = model.fit(returns, starts=1)
    scores = (fit.params - pd.Series(VARIANTS[model])) / fit.std_err
    assert fit.converged
    assert (scores.abs() < 3.5).all(), scores


def test_a_fit_summarises_plots_and_pickles(pan):
    fit = sj.Reset(variance="exponential").fit(pan[:700], starts=1)
    assert fit.summary().startswith("Reset (exponential variance): 700 returns")
    assert "whose forecasts are useless" in fit.model.fix(pan, WILD).summary()
    assert "useless" not in sj.Reset().fix(pan, JUMPS | GARCH).summary()
    assert len(fit.plot().axes) == 3
    assert pickle.loads(pickle.dumps(fit)).loglikelihood == fit.loglikelihood


def test_a_backtest_scores_each_day_by_the_fitted_filter(pan):
    returns = pan[:510]
    result = sj.backtest(sj.Reset(), returns, window=500, horizon=2, paths=1000, refit_every=10)
    fit = sj.Reset().fit(returns[:500])
    expected = sj.Reset().fix(returns, fit.params).states["log_density"][500:]
    assert set(result.windows["source"]) == {"fitted"}
    np.testing.assert_allclose(result.windows["log_score"], expected, atol=0.05)
    assert result.forecasts["var"][0] == pytest.approx(fit.forecast(1, 0.01)["var"][0], rel=0.02)


def test_the_command_line_forecasts(capsys, pan):
    with pytest.raises(SystemExit, match="0"):
        main(["forecast", "reset-constant", "sp500", "--end=1988-12-31", "--horizon=1", "--json"])
    fit = sj.Reset(variance="constant").fit(sj.load_returns("sp500")[:"1988"])
    printed = [row["var"] for row in json.loads(capsys.readouterr().out)]
    assert printed == pytest.approx(list(fit.forecast(1)["var"]))


def test_pricing_is_refused_with_the_reason(pan):
    quotes = pd.DataFrame(
        {"date": ["1996-12-31"], "expiry": "1997-03-21", "type": "call", "strike": 740.0}
    ).assign(spot=740.74, rate=0.05)
    with pytest.raises(sj.InputError, match=r"Reset cannot price options.*hidden"):
        sj.Reset().fix(pan, JUMPS | GARCH).price(quotes)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"p": 1.2}, "p must lie between 0 and 1"),
        ({"h_reset": 0.0}, "h_reset must be positive"),
        ({"alpha": -0.1}, "alpha must not be negative"),
        ({"rho": 0.5}, "Unknown parameter rho"),
    ],
)
def test_bad_parameters(change, message):
    with pytest.raises(sj.InputError, match=message):
        sj.Reset().fix([0.01], JUMPS | GARCH | change)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"recursion": "bayes"}, "Choose from exact, printed"),
        ({"variance": "egarch"}, "Choose from garch, exponential, constant"),
        ({"clustering": "yes"}, "Unknown clustering"),
        ({"recursion": np.zeros(3)}, "The returns go to fit"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(sj.InputError, match=message):
        sj.Reset(**options)
