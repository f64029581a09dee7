from unittest.mock import Mock

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import scorejump as sj
from scorejump.execution import BLOCKS, JOBS
from scorejump.replication.ballestra.exhibits.misspecification import one_path
from scorejump.replication.ballestra.experiments import misspecification
from scorejump.replication.ballestra.experiments.bates import Bates, Paths
from scorejump.replication.ballestra.experiments.misspecification import (
    Experiment,
    relative_losses,
    run_experiment,
)
from scorejump.replication.ballestra.experiments.rare_jumps import FreeDVSDJ, fit_with_rare_jumps


@pytest.fixture(autouse=True)
def own_blocks(tmp_path, monkeypatch):
    monkeypatch.setenv(BLOCKS, str(tmp_path))
    monkeypatch.setenv(JOBS, "1")


@pytest.mark.parametrize("model", [sj.SDJ(), sj.SDSDJ1(), sj.DVSDJ()], ids=lambda m: m.label)
def test_a_crash_beyond_the_usual_bounds_is_a_jump_and_spares_the_variance(model):
    returns = Bates(lam=0.0).simulate(1000, 1, seed=0).returns[:, 0]
    returns[500] = -0.6
    fit = fit_with_rare_jumps(model, returns)
    assert fit.params["mu"] < -15 * returns.std()
    assert fit.states["jump_shock"][500] == pytest.approx(-0.6, abs=0.01)
    assert fit.states["variance"][501] < 2 * fit.states["variance"][500]


def test_each_filter_is_stored_with_its_own_path_whatever_the_size_of_the_run():
    models = [sj.SDJ(), sj.GARCHJ()]
    large, small = (run_experiment(models, Bates(), 200, paths, seed=0) for paths in (12, 3))
    np.testing.assert_array_equal(large.paths.returns[:, :3], small.paths.returns)
    assert len(set(large.paths.returns[0])) == 12
    states = fit_with_rare_jumps(sj.GARCHJ(), large.paths.returns[:, 11].copy()).states
    for reading in misspecification.READINGS:
        np.testing.assert_array_equal(large.variances(11, reading)["GARCHJ"], states[reading])


def test_a_failed_fit_is_counted(monkeypatch):
    monkeypatch.setattr(misspecification, "fit_with_rare_jumps", lambda model, returns: None)
    experiment = run_experiment([sj.SDJ()], Bates(), 100, 2, seed=0)
    assert experiment.tally().loc["SDJ"].tolist() == [0, 0, 2]


def test_losses_drop_a_failed_path_for_every_model_and_keep_an_unconfirmed_one():
    true = np.array([[1.0, 4.0, 9.0], [1.0, 4.0, 9.0]])
    filtered = np.array([[[2.0, 4.0, 9.0], [4.0, 4.0, 9.0]], [[1, 1, np.nan], [1, 9, np.nan]]])
    outcomes = pd.DataFrame({"a": "confirmed", "b": ["confirmed", "unconfirmed", "failed"]})
    experiment = Experiment(Paths(0 * true, true, 0 * true), outcomes, {"variance": filtered})
    assert experiment.losses(1).to_numpy().tolist() == [[2, 0], [0, 4]]
    assert experiment.losses(2, among=experiment.confirmed).to_numpy().tolist() == [[5, 0]]
    assert experiment.mean_volatility().loc[2].tolist() == [1.5, 2, 2]


def test_the_interval_is_paired_and_agrees_with_the_delta_method():
    generator = np.random.default_rng(0)
    base = generator.gamma(2.0, size=1000)
    other = base * generator.normal(1.02, 0.1, size=1000)
    row = relative_losses(pd.DataFrame({"other": other, "base": base}), "base", 0).loc["other"]
    ratio = other.sum() / base.sum()
    margin = 1.96 * np.std(other - ratio * base) / base.mean() / np.sqrt(1000)
    expected = [ratio, ratio - margin, ratio + margin]
    assert row[["ratio", "low", "high"]].tolist() == pytest.approx(expected, abs=0.1 * margin)


def test_one_path_can_make_the_mean_and_leave_the_median():
    losses = pd.DataFrame({"a": [2.0] * 99 + [802.0], "b": 1.0})
    assert misspecification.mean_ratio(losses, "a", "b").estimate == 10
    assert misspecification.median_ratio(losses, "a", "b").interval == (2, 2)
    assert misspecification.worst_share(losses).tolist() == [0.802, 0.01]
    for measure in (misspecification.mean_ratio, misspecification.median_ratio):
        assert measure(losses.iloc[:0], "a", "b").plus(-1).sign == 0


def test_a_freed_model_estimates_what_the_narrow_bounds_hold_still():
    returns = Bates(lam=0.0).simulate(300, 1, seed=0).returns[:, 0]
    narrow, free = (fit_with_rare_jumps(model, returns) for model in (sj.DVSDJ(), FreeDVSDJ()))
    assert (narrow.n_params, free.n_params, free.model.label) == (16, 18, "DVSDJ")


@pytest.mark.parametrize(("jumps", "words"), [([0, 1], "with a jump"), ([0, 0], "has no jump")])
def test_the_caption_does_not_presume_a_jump(jumps, words):
    labels, true = ["SDJ", "SDSDJ-1", "SDSDJ-2", "GARCHJ", "DVSDJ"], np.ones((3, 2))
    outcomes = pd.DataFrame("confirmed", range(2), labels)
    paths = Paths(0 * true, true, true * jumps)
    page = Mock()
    one_path(page, Experiment(paths, outcomes, {"variance": np.ones((5, 3, 2))}))
    _, figure, caption = page.figure.call_args.args
    plt.close(figure)
    assert words in caption
