import os
import subprocess
import sys

import scorejump as sj

FIT = "import scorejump as sj; sj.SDJ().fit(sj.load_returns('sp500')['2019']).states"
FORMULA = """
from collections import namedtuple
from scorejump.numerics.lanes import inlined
Record = namedtuple("Record", "value")
@inlined
def formula(record, x):
    return (record.value * x + {constant},)
"""
USE = """
from formulas import Record, formula
from scorejump.numerics.compiled import evaluate
print(evaluate(formula, Record(2.0), 3.0, 1)[0, 0])
"""


def python(code, folder, **variables):
    command, environment = [sys.executable, "-B", "-c", code], os.environ | variables
    return subprocess.check_output(command, cwd=folder, env=environment, text=True)


def test_a_second_process_compiles_nothing(sp500, tmp_path):
    assert sj.SDJ().fit(sp500["2019"]).states.size
    log = python(FIT, tmp_path, NUMBA_DEBUG_CACHE="1")
    assert "data loaded" in log
    assert "data saved" not in log


def test_the_cache_notices_an_edit_to_a_formula_in_another_file(tmp_path):
    for constant in (1.0, 2.0):
        (tmp_path / "formulas.py").write_text(FORMULA.format(constant=constant))
        assert float(python(USE, tmp_path, NUMBA_CACHE_DIR=str(tmp_path))) == 6 + constant
