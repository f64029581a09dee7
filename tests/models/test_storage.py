import json
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import scorejump as sj
from examples import SDJ
from scorejump.data import open_realized
from scorejump.models import MODELS


@pytest.fixture
def saved(sp500, tmp_path):
    sj.SDJ().fit(sp500["2018":"2019"]).save(tmp_path / "fit.json")
    return tmp_path / "fit.json"


@pytest.mark.filterwarnings("ignore::scorejump.ConvergenceWarning")
@pytest.mark.parametrize("name", ["sdj-printed", "dvsdj", "t-garch", "reset-constant", "lharg-arj"])
def test_a_loaded_fit_is_the_saved_one(name, sp500, tmp_path):
    model, data = MODELS[name], sp500["2018":"2019"]
    if model.measures:
        data = open_realized("spy-1min", stand_in=True).measures[-500:]
    fit = model.fit(data, rate=1e-4, fixed={"mu": 0.0} if name == "t-garch" else None)
    fit.save(tmp_path / "one.json")
    loaded = pickle.loads(pickle.dumps(sj.load_fit(tmp_path / "one.json")))
    assert loaded.model == model
    assert loaded.summary() == fit.summary()
    for attribute in ("params", "std_errors", "runs", "states"):
        assert getattr(loaded, attribute).equals(getattr(fit, attribute))
    loaded.save(tmp_path / "two.json")
    assert (tmp_path / "two.json").read_text() == (tmp_path / "one.json").read_text()


@pytest.mark.parametrize(
    "index",
    [
        pd.date_range("2020-01-01 16:00", periods=200, tz="America/New_York", name="day"),
        pd.period_range("2020-01-01", periods=200, freq="D"),
        pd.RangeIndex(5, 205),
        pd.Index([f"day {each:03}" for each in range(200)]),
    ],
)
def test_the_labels_survive(index, sp500, tmp_path):
    sj.SDJ().fix(sp500[:200].set_axis(index), SDJ).save(tmp_path / "fit.json")
    loaded = sj.load_fit(tmp_path / "fit.json").returns.index
    assert (list(loaded), loaded.dtype, loaded.name) == (list(index), index.dtype, index.name)


def test_a_file_of_format_version_1_opens():
    """Its returns are simulated."""
    fit = sj.load_fit(Path(__file__).parents[1] / "compatibility" / "fit-version-1.json")
    assert (fit.model, fit.n_obs, fit.converged) == (sj.GARCH(), 104, True)
    assert fit.loglikelihood == pytest.approx(fit.runs["loglikelihood"][0], abs=1e-6)
    assert np.isfinite(fit.std_err["mu"])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_an_editor_may_save_the_file_again(saved, encoding):
    before = sj.load_fit(saved)
    reordered = json.loads(saved.read_text(), object_pairs_hook=lambda pairs: dict(pairs[::-1]))
    text = json.dumps(reordered, indent=4).replace(" 0.0,", " 0,")
    saved.write_text(text, encoding, newline="\r\n")
    assert sj.load_fit(saved).summary() == before.summary()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda text: text[: len(text) // 2], "damaged or cut short"),
        (lambda text: text.replace("2018-01-03", "2018-01-01"), "checksum"),
        (lambda text: text.replace('"version": 1', '"version": 2'), "newer .* Upgrade"),
        (lambda text: "", "not a saved fit"),
        (lambda text: "[1, 2]", "not a saved fit"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(saved, change, message):
    saved.write_text(change(saved.read_text()))
    with pytest.raises(sj.InputError, match=message):
        sj.load_fit(saved)


def test_a_failed_write_leaves_the_old_file_and_nothing_else(saved, monkeypatch):
    fit, before = sj.load_fit(saved), saved.read_bytes()

    def fill_the_disk(path, content):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill_the_disk)
    with pytest.raises(sj.InputError, match="No space left"):
        fit.save(saved)
    assert saved.read_bytes() == before
    assert list(saved.parent.glob("*.part")) == []


def test_saving_again_keeps_a_link_and_a_private_mode(saved):
    link = saved.with_name("latest.json")
    link.symlink_to(saved)
    saved.chmod(0o600)
    sj.load_fit(link).update({"2020-01-02": 0.008}).save(link)
    assert sj.load_fit(saved).sample.index[-1] == pd.Timestamp("2020-01-02")
    assert saved.stat().st_mode & 0o777 == 0o600
