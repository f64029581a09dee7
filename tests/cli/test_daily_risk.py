import json

import numpy as np
import pytest

import scorejump as sj
from scorejump.cli import main

PERIOD = ["--start", "2018", "--end", "2019-12-20"]


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def command(*words, status=0):
        with pytest.raises(SystemExit) as stop:
            main(list(words))
        out, err = capsys.readouterr()
        assert stop.value.code == status, err
        return err if status else out

    return command


def test_a_saved_fit_forecasts_as_a_new_one_does_and_takes_new_days(run, sp500):
    assert "half-life" in run("fit", "sdj", "sp500", *PERIOD, "--save", "f.json", "--diagnostics")
    assert run("forecast", "--fit", "f.json") == run("forecast", "sdj", "sp500", *PERIOD)
    flags = "--end", "2019", "--calendar", "XNYS", "--level", "0.99", "--json"
    rows = json.loads(run("forecast", "--fit", "f.json", "sp500", *flags))
    whole = sj.SDJ().fix(sp500["2018":"2019"], sj.load_fit("f.json").params)
    assert [row["var"] for row in rows] == list(whole.forecast(levels=0.99, seed=0)["var"])
    assert rows[0]["target"] == "2020-01-02"
    assert "not of GARCH" in run("forecast", "garch", "sp500", "--fit", "f.json", status=2)
    assert "runs past" in run("forecast", "--fit", "f.json", "sp500", "--end", "2018", status=2)


def test_a_wild_series_needs_no_check_and_a_halt_is_told_once(scorejump, sp500, tmp_path):
    returns, path = sp500[-300:], tmp_path / "prices.csv"
    np.exp(40 * returns.cumsum()).rename("Close").to_csv(path)
    assert "--no-check" in scorejump("fit", "garch", path).err
    assert scorejump("fit", "garch", path, "--no-check").status == 0
    returns = returns.mask(returns.index.month == 6, 0.0)
    np.exp(returns.cumsum()).rename("Close").to_csv(path)
    assert scorejump("fit", "garch", path).err.count("frozen") == 1


@pytest.mark.parametrize("command", [["fit"], ["forecast"], ["backtest", "--refit-every", "200"]])
def test_each_command_draws(run, command, tmp_path):
    run(*command, "garch", "sp500", *PERIOD, "--plot", "figure.svg")
    assert "Log return" in (tmp_path / "figure.svg").read_text()
    assert "ends in .png" in run(*command, "garch", "sp500", "--plot", "figure.doc", status=2)
    assert "Cannot write" in run(*command, "garch", "sp500", "--plot", "no/such.png", status=2)


def test_a_backtest_of_several_models_gives_their_confidence_set(run):
    words = "backtest", "garch", "t-gas", "sp500", *PERIOD, "--refit-every", "200", "--horizon", "1"
    result = json.loads(run(*words, "--jobs", "1", "--json"))
    assert [each["model"] for each in result["models"]] == ["garch", "t-gas"]
    assert [max(row["GARCH"], row["t-GAS"]) for row in result["confidence_set"]] == [1, 1]
    text = run(*words, "--jobs", "1")
    assert "Model Confidence Set" in text
    assert text.count("Basel traffic light") == 4


def test_a_forecast_needs_a_model_or_a_saved_fit(run):
    assert "--fit FILE" in run("forecast", "sdj", status=2)
    assert "Cannot open" in run("forecast", "--fit", "none.json", status=2)
