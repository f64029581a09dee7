import importlib
import os
import subprocess
import sys

import pytest

import scorejump as sj
from scorejump.distributions.poisson_normal import Mixture
from scorejump.numerics.compiled import evaluate
from scorejump.numerics.lanes import inlined
from scorejump.numerics.loaded_code import LoadedCode

FIT = "import scorejump as sj; sj.SDJ().fit(sj.load_returns('sp500')['2019']).states"
FORMULAS = """
from collections import namedtuple
from scorejump.numerics.lanes import inlined
import helpers.deep
from helpers.deep import shifted
Record = namedtuple("Record", "value other")
@inlined
def formula(record, x):
    return (shifted(record.value * x) + 100 * helpers.deep.halved(x) + 1000.0,)
"""
HELPERS = """
from scorejump.numerics.lanes import inlined
SHIFT = 10.0
@inlined
def shifted(x):
    return x + SHIFT
@inlined
def halved(x):
    return x / 2.0
"""
USE = """
from pathlib import Path
from formulas import Record, formula
from scorejump.numerics.compiled import evaluate
{edit}
print(evaluate(formula, Record(2.0, 5.0), 3.0, 1)[0, 0])
"""


def python(code, folder, **variables):
    command, environment = [sys.executable, "-B", "-c", code], os.environ | variables
    return subprocess.check_output(command, cwd=folder, env=environment, text=True)


def test_a_second_process_compiles_nothing(sp500, tmp_path):
    assert sj.SDJ().fit(sp500["2019"]).states.size
    log = python(FIT, tmp_path, NUMBA_DEBUG_CACHE="1")
    assert "data loaded" in log
    assert "data saved" not in log


@pytest.fixture
def users_code(tmp_path):
    (tmp_path / "helpers").mkdir()
    (tmp_path / "helpers" / "deep.py").write_text(HELPERS)
    (tmp_path / "formulas.py").write_text(FORMULAS)
    return tmp_path


def test_an_edit_after_the_import_leaves_no_old_kernel_under_the_new_text(users_code):
    edit = "file = Path('formulas.py'); file.write_text(file.read_text().replace('1000', '2000'))"
    assert float(python(USE.format(edit=edit), users_code, NUMBA_CACHE_DIR="cache")) == 1166
    assert list(users_code.glob("cache/**/*.nbc"))
    assert float(python(USE.format(edit=""), users_code, NUMBA_CACHE_DIR="cache")) == 2166


@pytest.mark.parametrize(
    ("file", "old", "new", "matters"),
    [
        ("helpers/deep.py", "x + SHIFT", "x - SHIFT", True),
        ("helpers/deep.py", "10.0", "11.0", True),
        ("helpers/deep.py", "2.0", "4.0", True),
        ("formulas.py", "value other", "other value", True),
        ("formulas.py", "record.value", "record.other", True),
        ("formulas.py", "@inlined", "# A comment.\n@inlined", False),
    ],
)
def test_the_key_follows_helpers_and_constants(users_code, monkeypatch, file, old, new, matters):
    def digest():
        module = importlib.import_module("formulas")
        for name in ("formulas", "helpers", "helpers.deep"):
            del sys.modules[name]
        return LoadedCode(lambda: (module.formula, module.Record)).digest

    monkeypatch.syspath_prepend(users_code)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    before, path = digest(), users_code / file
    path.write_text(path.read_text().replace(old, new))
    assert (digest() != before) == matters


def test_two_closures_of_one_name_have_their_own_kernels():
    def adding(constant):
        return inlined(lambda record, x: (record.h + x + constant,))

    day = Mixture(*[1.0] * 6)
    assert [evaluate(adding(each), day, 1.0, 1).item() for each in (1.0, 2.0)] == [3.0, 4.0]
