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
        ("run estimation -p seed=1 --jobs 1", "a name and a value"),
        ("run estimation -p seed --jobs 1", "a name and a value"),
        ("run estimation -p seed -1", "0 or more"),
        ('run estimation -p reading {"colum":"a"}', "no option 'colum'"),
        ('run option-calibration -p filters {"wekday":null}', "no option 'wekday'"),
        ("run option-calibration -p filters {'weekday':None}", "a JSON object"),
        ("fit sdj sp500 -p seed", "No such option"),
        ("fit sdj spy-1min", "holds SPY minute bars"),
        ("fit lharg spy-1min --percent", "--percent (percent= in Python) is for daily files"),
        ("build --start 2019/01/01", "not a date"),
        ("build --prices missing.csv", "no file"),
    ],
)
def test_bad_input_exits_with_2_and_its_cause(scorejump, arguments, message):
    result = scorejump(*arguments.split())
    assert (result.status, result.out) == (2, "")
    assert message in result.err


def test_forecast_prints_the_librarys_rows(scorejump, sdj_fit):
    dates = "--start", "1990-01-03", "--end", "2019"
    result = scorejump(
        "forecast", "sdj", "sp500", *dates, "--horizon", 2, "--level", 0.025, "--json"
    )
    rows = json.loads(result.out)
    assert [row["var"] for row in rows] == list(sdj_fit.forecast(2, 0.025, seed=0)["var"])
    assert (rows[1]["origin"], rows[1]["horizon"], rows[1]["level"]) == ("2019-12-31", 2, 0.025)


def test_backtest_accounts_for_every_window(scorejump):
    command = ["backtest", "garchj", "sp500", "--start", "2021", "--window", 480, "--horizon", 1]
    result = json.loads(scorejump(*command, "--json").out)
    assert sum(result["sources"].values()) == result["origins"] == result["tests"][0]["days"] == 21
    assert "21 windows of 480 returns" in scorejump(*command).out


def test_price_uses_no_return_after_the_quotes(scorejump, tmp_path):
    file = tmp_path / "chain.csv"
    file.write_text("expiry,kind,strike,bid,ask\n2019-09-20,put,2700,40,41\n")
    quotes = [file, "--date", "2019-06-05", "--spot", 2826, "--rate", 0.02, "--json"]
    command = ["price", "garchj", "sp500", *quotes, "--start", "2015", "--paths", 512]
    (row,) = json.loads(scorejump(*command).out)
    assert row["market_price"] == 40.5
    assert 0 < row["std_err"] < row["price"] < 2700
    assert json.loads(scorejump(*command, "--end", "2019-06-05").out) == [row]
    assert "cannot price" in scorejump("price", "sdsdj2", "sp500", *quotes).err
