import json

import numpy as np
import pytest


def test_fit_prints_json(scorejump, sdj_fit):
    result = scorejump("fit", "sdj", "sp500", "--start", "1990-01-03", "--end", "2019", "--json")
    fit = json.loads(result.out)
    assert (fit["n_obs"], fit["start"], fit["end"]) == (7558, "1990-01-03", "2019-12-31")
    assert fit["converged"] is True
    assert fit["std_err"] == sdj_fit.std_err.to_dict()


def test_fit_reads_a_file_and_says_how(scorejump, sp500, tmp_path):
    file = tmp_path / "index.csv"
    np.exp(sp500["2018":].cumsum()).rename("Schluss").to_csv(file, sep=";", decimal=",")
    result = scorejump("fit", "heston-nandi", file, "--column", "Schluss", "--kind", "prices")
    assert result.out.startswith("Heston-Nandi: 502 returns")
    assert "Schluss" in result.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("fit sdk sp500", "Unknown model"),
        ("fit sdj missing.csv", "no file"),
        ("fit sdj sp500 --start 01/02/2019", "not a date"),
        ("fit sdj sp500 --start 2030", "no returns from 2030"),
        ("fit sdj sp500 --start 2022-12", "too short"),
        ("run nothing", "no chapter"),
        ("run estimation -p sead 1", "no parameter 'sead'"),
        ("run estimation -p seed", "a name and a value"),
        ("build --prices missing.csv", "no file"),
    ],
)
def test_bad_input_exits_with_2_and_its_cause(scorejump, arguments, message):
    result = scorejump(*arguments.split())
    assert (result.status, result.out) == (2, "")
    assert message in result.err
