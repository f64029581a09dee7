import os
import re
import subprocess
import sys
from importlib import import_module

import pytest

import scorejump as sj
from scorejump.resources import ROOT

PAGE = (ROOT / "docs" / "extending.md").read_text("utf-8")
MODEL, USE, OWN_LAW = re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)
RETURNS = sj.load_returns("sp500")["2016":"2019"]
UPDATE = "return State(reverted + p.alpha * news.score - p.gamma * news.z)"


@pytest.fixture
def imported(tmp_path, monkeypatch):
    def load(source):
        (tmp_path / "own_model.py").write_text(source)
        monkeypatch.syspath_prepend(tmp_path)
        return import_module("own_model")

    yield load
    sys.modules.pop("own_model", None)


def test_the_manuals_own_model_fits_forecasts_and_prices(tmp_path, monkeypatch):
    (tmp_path / "leveraged.py").write_text(MODEL)
    monkeypatch.syspath_prepend(tmp_path)
    names = {}
    try:
        exec(USE, names)
    finally:
        sys.modules.pop("leveraged", None)

    fit, (price,) = names["fit"], names["prices"].itertuples()
    assert fit.converged
    assert fit.params["gamma"] > 0
    assert fit.loglikelihood > sj.SDJ().fit(names["returns"]).loglikelihood + 10
    assert names["rival"].converged
    assert (names["risk"]["es"] < names["risk"]["var"]).all()
    assert 0.05 < price.implied_vol < 0.3


def test_the_manuals_own_law_fits_and_is_named_after_its_class(imported):
    fit = imported(OWN_LAW).Excited().fit(RETURNS)
    assert fit.converged
    assert fit.model.label == "Excited"
    assert fit.states["intensity"].std() > 0


def test_a_second_process_compiles_nothing(tmp_path):
    (tmp_path / "leveraged.py").write_text(MODEL)
    fit = "import leveraged, scorejump; leveraged.Leveraged().fit(scorejump.load_returns('sp500'))"
    command, env = [sys.executable, "-c", fit], os.environ | {"NUMBA_DEBUG_CACHE": "1"}
    for _ in range(2):
        log = subprocess.check_output(command, cwd=tmp_path, env=env, text=True)
    assert "data loaded" in log
    assert "data saved" not in log


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        (
            UPDATE,
            "return State(reverted if news.z < 0 else p.omega)",
            r"line 23\). It cannot branch",
        ),
        (UPDATE, "return State(p.gama)", "no parameter or field gama"),
        (UPDATE, "return State(news.eps)", "shock, z and score, but no eps"),
        (UPDATE, "return (reverted,)", "must return the state's namedtuple"),
        (UPDATE, "return reverted", "must return the state's namedtuple"),
        ("from math import exp, log", "from math import log\ndef exp(x): return x", "@inlined"),
        ("from math import exp, log", "from math import log, sin as exp", "cannot apply sin"),
        ('"gamma": 0.1', '"gama": 0.1', "no value for gamma"),
        ('"beta": 0.97', '"beta": 1.5', "beta = 1.5 is outside its range, 0 to 0.9999"),
        ('family, state = "Leveraged", State', "", "needs `state`"),
    ],
)
def test_a_mistake_in_a_model_is_named(imported, right, wrong, message):
    model = imported(MODEL.replace(right, wrong)).Leveraged()
    with pytest.raises(sj.InputError, match=message):
        model.fit(RETURNS)
