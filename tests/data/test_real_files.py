"""The vendors' own exports, which cannot be shipped with the project."""

import json

import numpy as np
import pytest

from scorejump.data import load_returns, open_returns
from scorejump.data.datasets import sse50
from scorejump.data.datasets.registry import data_sets
from scorejump.errors import InputError


@pytest.mark.parametrize(
    ("source", "count", "day", "ratio"),
    [
        ("formats/tongdaxin_510050.txt", 3483, "2024-09-30", 2.909 / 2.724),
        ("formats/wind_510050.csv", 4284, "2005-02-28", 0.872 / 0.88),
        ("formats/wind_gbk_ivix.csv", 828, "2015-02-11", 26.44 / 28.75),
        ("data/vix/vix-daily.csv", 9234, "1990-01-03", 18.19 / 17.24),
        ("sp500-long", 24724, "1928-01-03", 17.76 / 17.66),
        ("sp500-total-return", 9679, "1988-01-05", 258.77 / 256.02),
        ("goldman-sachs", 6238, "1999-05-05", 49.990097 / 50.89407),
        ("google", 4907, "2024-02-16", 140.52 / 142.77),
    ],
)
def test_price_files(shared, source, count, day, ratio):
    returns = open_returns(shared / source if "/" in source else source).returns
    assert len(returns) == count
    assert returns[day] == pytest.approx(np.log(ratio), abs=1e-6)


@pytest.mark.parametrize(
    ("path", "reason"),
    [
        ("data/sse50/510050_forward_adjusted.csv", "row 27 has the price '-0.004'"),
        ("data/treasury/us_treasury_yield_curve_history.csv", "--column"),
        ("formats/cboe_quote_table.csv", "option quotes"),
        ("formats/yfinance_chain.csv", "option quotes"),
    ],
)
def test_other_files_are_refused(shared, path, reason):
    with pytest.raises(InputError, match=reason):
        open_returns(shared / path)


def test_sse50_dividends(shared):
    paths = {path.name: path for path in (shared / "data/sse50").iterdir()}
    dividends = sse50.closes_and_dividends(paths)[1][:"2024-10-28"]
    assert len(dividends) == 16
    assert (dividends["2006-05-19"], dividends["2023-11-27"]) == (0.024, 0.039)


def test_sse50_moments(shared):
    returns = load_returns("sse50")[:"2024-10-28"]
    assert len(returns) == 4782
    moments = [returns.mean(), returns.std(), returns.skew(), returns.kurt() + 3]
    assert moments == pytest.approx([3.10e-4, 0.01639, -0.128, 8.42], rel=3e-3)


def test_the_registry_agrees_with_the_mirrors_manifest(shared):
    manifest = json.loads((shared / "data/manifest.json").read_text())
    manifest += json.loads((shared / "data/manifest-2.json").read_text())
    assert {
        (name, file.name, file.address, file.sha256)
        for name, data_set in data_sets().items()
        for file in data_set.files
    } == {
        (entry["dataset"], entry["file"], entry["url"], entry["sha256"])
        for entry in manifest
        if entry["dataset"] in data_sets()
    }
