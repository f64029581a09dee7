import json

import numpy as np
import pandas as pd
import pytest

import scorejump as sj
from scorejump.data.datasets import store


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
