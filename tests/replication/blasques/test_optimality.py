from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats

import scorejump as sj
from scorejump.replication.blasques.experiments import (
    directions,
    judging,
    optimality,
    replications,
    set_paths,
    updates,
)
from scorejump.replication.blasques.experiments.stochastic_volatility import Process

RULE = sj.TGAS().rule
# Nine columns, so that the last falls in a second block of lanes.
PARAMS = np.array(
    [[0, 0.02, alpha, 0.9, 30 * alpha + 2, 1] for alpha in np.linspace(0.01, 0.09, 9)]
).T


def student(nu, variance):
    return stats.t(nu, scale=np.sqrt(variance * (1 - 2 / nu)))


def variances(column, returns):
    _, omega, alpha, beta, nu, h = PARAMS[:, column]
    path = [h]
    for x in returns[:-1]:
        h = omega + alpha * (nu + 1) * x**2 / (nu - 2 + x**2 / h) + beta * h
        path.append(h)
    return np.array(path)


@pytest.mark.parametrize("column", [0, 8])
def test_marks_match_a_plain_loop(column):
    path = Process(5).simulate(2000, np.random.default_rng(0))
    group, levels = np.arange(2000) % 2, np.array([0.01, 0.1])
    marks = judging.mark(RULE, PARAMS, path, 101, group, levels)
    h, x, group = variances(column, path.returns)[101:], path.returns[101:], group[101:]
    law = student(PARAMS[4, column], h)
    assert marks.log_score[column] == pytest.approx(law.logpdf(x).mean())
    assert marks.rmse[column] == pytest.approx(np.sqrt(np.mean((h - path.variance[101:]) ** 2)))
    breaks = [[(x < law.ppf(level))[group == each].mean() for level in levels] for each in (0, 1)]
    np.testing.assert_allclose(marks.breaks[..., column], breaks)


@pytest.mark.parametrize("nu", [3, 9])
def test_expected_divergence_matches_adaptive_integration(nu):
    process = Process(nu)
    paths = process.leading_to(2.0, 2, 50, np.random.default_rng(0)).returns

    def divergence(true_variance, h):
        true, model = student(nu, true_variance), student(PARAMS[4, 8], h)
        return (
            2
            * integrate.tanhsinh(
                lambda x: true.pdf(x) * (true.logpdf(x) - model.logpdf(x)), 0, np.inf
            ).integral
        )

    filtered = np.array([variances(8, returns)[-2:] for returns in paths])
    expected = [
        np.mean([divergence(f, h) for h in filtered[:, day]]) for day, f in enumerate([1.5, 2])
    ]
    got = judging.expected_divergence(RULE, PARAMS, process, paths, np.array([1.5, 2.0]))
    assert got[:, 8] == pytest.approx(expected, abs=1e-6)


def test_a_small_study_ranks_the_truth_first_and_the_normal_law_last(tmp_path, monkeypatch):
    monkeypatch.setenv("SCOREJUMP_BLOCKS", str(tmp_path))
    monkeypatch.setenv("SCOREJUMP_JOBS", "1")
    study = optimality.run_study(optimality.Design(3, 20_000, 64, 8, seed=0), tails=[3])
    divergence = study.by_model("divergence").loc[optimality.FINITE]
    assert divergence.shape == (3, 4)
    assert (divergence > 0).all(axis=None)
    assert (study.leads("divergence")["GARCH"] > 0.5).all()
    # Any filter lags, so it has too many breaks when the variance is high and too few when low.
    breaks = study.breaks.loc["t-GAS"].xs(0.1, axis=1, level="level")
    assert (breaks["high"] > 0.01).all()
    assert (breaks["low"] < -0.01).all()

    study.fits["alpha"] = 0.1
    study.fits.loc[("t-GAS", optimality.FINITE, 3, 1), "alpha"] = 0.0
    kept = study.heeding_news()
    for table in (kept.fits, kept.each_breaks, kept.each_given):
        assert set(table.index.get_level_values("sample")) == {0, 2}


def test_directions_match_garchs_known_expected_step():
    process, skip = Process(9), optimality.BURN_IN
    path = process.simulate(skip + 5000, np.random.default_rng(0))
    params = {"mu": 0, "omega": 0.02e-4, "alpha": 0.03, "beta": 0.95, "nu": 9, "h1": 1e-4}
    fit = sj.TGARCH().fix(path.returns / 100, params)
    in_papers_units = replace(fit, vector=fit.vector * [1, 1e4, 1, 1, 1, 1e4])
    got = directions.directions(in_papers_units, path, process, skip)
    h, f, x = (each[skip::5] for each in (1e4 * fit.laws.h, path.variance, path.returns))
    high = np.log(f) > stats.norm.ppf(0.9, scale=process.spread)
    for names, news in [
        (("right", "actual_when_high"), x**2),
        (("right_on_average", "right_when_high"), f),
    ]:
        right = np.sign(0.02 + 0.03 * news - 0.05 * h) == np.sign(f - h)
        assert [got[name] for name in names] == pytest.approx([right.mean(), right[high].mean()])

    gas = replace(in_papers_units, model=sj.TGAS())
    own = RULE.filter(gas.vector[:, None], path.returns)[0][skip:-1:5, 0, 0]
    opposite = np.mean((x**2 > 7 / 9 * own) != (x**2 > h))
    assert directions.opposite_share([gas, in_papers_units], path, skip) == pytest.approx(opposite)


def test_replications_share_no_seed_and_pool_to_every_sample(tmp_path, monkeypatch):
    monkeypatch.setenv("SCOREJUMP_BLOCKS", str(tmp_path))
    monkeypatch.setenv("SCOREJUMP_JOBS", "1")
    designs, others = (replications.split(optimality.Design(4, 5000, 8, 8, s), 2) for s in (0, 1))
    assert len({each.seed for each in designs + others}) == 4
    studies = optimality.run_studies(designs, tails=[5])
    pd.testing.assert_frame_equal(studies[1].fits, optimality.run_study(designs[1], [5]).fits)
    pooled, *each = (s.by_model("divergence") for s in (replications.pooled(studies), *studies))
    every = pd.concat(each).sort_index()
    finite, limit = optimality.FINITE, optimality.LIMIT
    assert sorted(pooled.loc[finite, "t-GAS"]) == sorted(every.loc[finite, "t-GAS"])
    np.testing.assert_allclose(pooled.loc[limit].iloc[0], every.loc[limit].mean())


def test_windows_are_taken_after_each_jump_and_around_each_turn():
    days = set_paths.variances().index
    columns = pd.MultiIndex.from_product([["Sine", "Pulse", "Sawtooth"], [3]])
    leads = pd.DataFrame(dict.fromkeys(columns, days), days, dtype=float)
    after = set_paths.after_breaks(leads, 0, 4)[3]
    assert after["Pulse"].to_dict() == {125: 127, 375: 377, 625: 627, 875: 877}
    assert after["Sawtooth"].to_dict() == {250: 252, 750: 752}
    turns = set_paths.at_turns(leads**2, 0)[3]
    assert turns["trough"] == (250**2 + 750**2) / 2


def test_the_scores_disagree_between_the_derived_limits():
    sizes = np.linspace(0.005, 4.005, 401)
    for nu, opposite in updates.opposite_steps([3, 9], 4.0, sizes).items():
        assert list(opposite) == list((sizes**2 > 4 * (1 - 2 / nu)) & (sizes**2 < 4))


def test_an_update_is_judged_on_the_return_that_caused_it(sp500):
    returns = sp500["2018":]
    fit = sj.TGARCH().fit(returns, fixed={"mu": 0.0})
    today, tomorrow = (student(fit.params["nu"], h) for h in (fit.laws.h[:-1], fit.laws.h[1:]))
    lowers = updates.daily_updates(sj.TGARCH(), returns)["lowers"]
    assert list(lowers[:-1]) == list(tomorrow.pdf(returns[:-1]) < today.pdf(returns[:-1]))
