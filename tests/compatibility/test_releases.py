"""Programs and files of the released commit, which `record.py` described, still work."""

import importlib
import inspect
import json
import pickle
import pkgutil
import shutil
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import typer

import scorejump as sj
from compatibility.record import flags, members
from scorejump._moved import MOVED, RENAMED
from scorejump.cli import app
from scorejump.publish.chapters import Chapter, all_chapters

RELEASE = Path(__file__).parent / "0f1f5b5"
INTERFACE = json.loads((RELEASE / "interface.json").read_text())


def why_a_call_fails(value, arguments):
    """Try the released arguments: the required ones alone, all by position, and all by name."""
    words = arguments.split()
    first_star = next((i for i, word in enumerate(words) if word.startswith("*")), len(words))
    positional = [word.rstrip("=") for word in words[:first_star]]
    named = [word.rstrip("=") for word in words if not word.startswith("*")]
    required = [name for name in named if name in words]
    signature = inspect.signature(value)
    try:
        for names in (required, named):
            signature.bind(**dict.fromkeys(names))
        bound = signature.bind_partial(*positional).arguments
    except TypeError as error:
        return str(error)
    return "" if [*bound] == positional else f"the order is now {[*bound]}"


def why_a_name_fails(name, arguments):
    owner, _, last = name.rpartition(".")
    try:
        value = pkgutil.resolve_name(name)
    except (ImportError, AttributeError) as error:
        kind = pkgutil.resolve_name(owner)
        return "" if inspect.isclass(kind) and last in members(kind) else str(error)
    return "" if arguments is None else why_a_call_fails(value, arguments)


def test_every_released_name_takes_its_released_arguments():
    reasons = {name: why_a_name_fails(name, each) for name, each in INTERFACE["names"].items()}
    assert {name: reason for name, reason in reasons.items() if reason} == {}


@pytest.mark.parametrize(
    "changed",
    [lambda b, a=0, *, c=0: 0, lambda a, b, *, c=0: 0, lambda a, b=0: 0, lambda a, b=0, *, c, d: 0],
)
def test_a_changed_signature_would_be_noticed(changed):
    assert why_a_call_fails(changed, "a b= * c=")
    assert not why_a_call_fails(lambda a, b=0, d=0, *, c=0: 0, "a b= * c=")


def test_every_released_flag_and_chapter_parameter_remains():
    commands, chapters = flags(typer.main.get_command(app)), all_chapters()
    for command, spellings in INTERFACE["flags"].items():
        then, now = spellings.split(), commands[command].split()
        assert set(then) <= set(now), command
        positional = [word for word in then if not word.startswith("-")]
        assert now[: len(positional)] == positional, command
    for chapter, parameters in INTERFACE["chapters"].items():
        assert set(parameters.split()) <= set(chapters[chapter].defaults), chapter


@pytest.mark.parametrize(
    "number", range(len(INTERFACE["fits"])), ids=[each["label"] for each in INTERFACE["fits"]]
)
def test_a_pickled_fit_opens_whole(number):
    said = INTERFACE["fits"][number]
    fit = pickle.loads(pickle.loads((RELEASE / "fits.pickle").read_bytes())[number])
    assert fit.params.tolist() == said["params"]
    assert (fit.converged, fit.n_params) == (said["converged"], said["n_params"])
    assert fit.loglikelihood == pytest.approx(said["loglikelihood"], abs=1e-6)
    assert fit.states["variance"].iloc[-1] == pytest.approx(said["variance"])
    np.testing.assert_allclose(fit.std_err, said["std_err"], rtol=0.02)
    assert len(fit.climbs) == fit.evidence.starts == said["runs"]
    assert said["label"] in str(fit.summary())
    assert fit.forecast(1)["var"].lt(0).all()
    assert pickle.loads(pickle.dumps(fit)).loglikelihood == fit.loglikelihood


@pytest.mark.skipif(pd.__version__.startswith("2."), reason="its own code needs pandas 3")
def test_a_released_chapter_runs_unchanged(tmp_path):
    source = shutil.copy(RELEASE / "chapter.txt", tmp_path / "stationarity.py")
    executed = Chapter(source, alone=False).run({}, tmp_path)
    shown = [out for cell in executed.cells for out in cell.get("outputs", ())]
    assert "reproduced" in str(shown)


def test_the_released_example_of_a_users_model_runs_unchanged(tmp_path, monkeypatch):
    shutil.copy(RELEASE / "model.txt", tmp_path / "leveraged.py")
    monkeypatch.syspath_prepend(tmp_path)
    names = {}
    try:
        exec((RELEASE / "model-use.txt").read_text("utf-8"), names)
    finally:
        sys.modules.pop("leveraged", None)
    assert names["fit"].converged
    assert (names["risk"]["es"] < names["risk"]["var"]).all()
    assert 0.05 < names["prices"]["implied_vol"].item() < 0.3


@pytest.mark.parametrize("old", MOVED)
def test_a_moved_module_serves_what_its_new_ones_hold_and_nothing_else(old):
    module = importlib.import_module(f"scorejump.{old}")
    for new in MOVED[old].split()[:1]:
        holder = importlib.import_module(f"scorejump.{new}")
        for name, value in vars(holder).items():
            if getattr(value, "__module__", None) == holder.__name__:
                assert getattr(module, name) is value
    assert not hasattr(module, "never_released")


@pytest.mark.parametrize("old", RENAMED)
def test_a_renamed_name_resolves(old):
    assert pkgutil.resolve_name(f"scorejump.{old}") is not None


def test_an_override_of_objection_still_rejects_a_maximum(sp500):
    class Fussy(sj.SDJ):
        def objection(self, days):
            return super().objection(days) or "it is disliked"

    with pytest.warns(sj.ConvergenceWarning, match="it is disliked"):
        fit = Fussy().fit(sp500[-500:], starts=1)
    assert fit.climbs["objection"].tolist() == fit.runs["rejection"].tolist() == ["it is disliked"]
