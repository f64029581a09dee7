import json

import numpy as np
import pandas as pd
import pytest

import scorejump as sj
from scorejump.cli import calibration, pricing, reading
from scorejump.data.datasets import store
from scorejump.data.intraday.stand_in import simulate_measures


@pytest.fixture
def bars(tmp_path, monkeypatch):
    """Five-minute closes for about half a year, with a variance that moves."""
    monkeypatch.setattr(store, "cache_folder", lambda: tmp_path / "cache")
    generator, days = np.random.default_rng(0), pd.bdate_range("2019-01-02", "2019-06-28")
    minutes = pd.timedelta_range("09:30:00", "16:00:00", freq="5min")
    scale = 1e-3 * np.exp(0.1 * generator.standard_normal(len(days)).cumsum())
    moves = scale[:, None] * generator.standard_normal((len(days), len(minutes)))
    stamps = pd.DatetimeIndex(
        np.add.outer(days.to_numpy(), minutes.to_numpy()).ravel(), name="time"
    )
    pd.Series(100 * np.exp(moves.cumsum()), stamps, name="price").to_csv(tmp_path / "bars.csv")
    return tmp_path / "bars.csv"


@pytest.mark.filterwarnings("ignore::scorejump.DataWarning")
def test_a_realized_model_is_fitted_to_an_intraday_file(scorejump, bars):
    printed = json.loads(scorejump("fit", "lharg", bars, "--json").out)
    table = sj.read_realized(bars)
    assert printed["n_obs"] == len(table) - 1  # the first day has no return
    assert printed["params"] == sj.LHARG().fit(table).params.to_dict()


def test_a_realized_model_says_that_daily_prices_will_not_do(scorejump):
    result = scorejump("fit", "lharg-arj", "sp500")
    assert result.status == 2
    assert "LHARG-ARJ reads intraday prices" in result.err


@pytest.fixture
def opened(monkeypatch):
    """The options that reach the reader, which then stops the command."""
    seen = []

    def stop(source, options):
        seen.append({name: value for name, value in options.items() if value is not None})
        raise sj.InputError("Far enough.")

    monkeypatch.setattr(reading, "open_realized", stop)
    for module in (pricing, calibration):
        monkeypatch.setattr(module, "read_options", lambda *arguments: None)
    return seen


@pytest.mark.parametrize("command", ["fit", "forecast", "backtest", "price", "calibrate"])
def test_the_clock_flags_reach_the_reader(command, scorejump, opened):
    given = {"calendar": "XETR", "timezone": "UTC", "hours": "09:00-17:00", "stamped": "end"}
    given |= {"time_column": "Zeit"}
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in given.items()]
    quotes = ["quotes.csv"] if command in ("price", "calibrate") else []
    scorejump(command, "lharg", "bars.csv", *quotes, *flags)
    assert opened == [given]


def test_a_calendar_for_the_forecast_leaves_a_data_set_its_own(scorejump, opened):
    scorejump("forecast", "lharg", "spy-1min", "--calendar", "XLON")
    assert opened == [{}]


def test_a_daily_file_fits_the_models_that_it_supports(scorejump, tmp_path):
    table = simulate_measures("2018-01-02", "2018-12-31", 0, 0.01)[["return", "crv", "jrv"]]
    table.to_csv(path := tmp_path / "daily.csv")
    printed = json.loads(scorejump("fit", "lharg", path, "--json").out)
    assert printed["params"] == sj.LHARG().fit(table).params.to_dict()
    refused = scorejump("backtest", "lharg", "bpjvm", path)
    assert refused.status == 2
    assert "no bipower variation (rbv)" in refused.err
    assert refused.err.endswith("or use lharg.\n")
