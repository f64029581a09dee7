import json

import numpy as np
import pandas as pd
import pytest

import scorejump as sj
from examples import EXAMPLES, SHARED, needs_shared

DATES = ["2019-05-01", "2019-05-08", "2019-05-15"]


@pytest.fixture(scope="module")
def chains(tmp_path_factory, sp500):
    """A file of simulated prices: Heston-Nandi's, with errors of 2%."""
    index = pd.MultiIndex.from_product([DATES, ["2019-06-21", "2019-07-19"], [95, 98, 102]])
    table = index.to_frame(index=False, name=["date", "expiry", "strike"])
    table = table.assign(kind=np.where(table["strike"] > 100, "call", "put"), spot=100.0, rate=0.02)
    model = sj.HestonNandi()
    exact = model.fix(sp500, EXAMPLES[model]).price(table)["price"]
    file = tmp_path_factory.mktemp("quotes") / "chains.csv"
    noise = np.random.default_rng(0).normal(1, 0.02, len(table))
    table.assign(price=exact * noise).to_csv(file, index=False)
    return file


@pytest.fixture
def calibrate(scorejump, chains):
    def run(*flags, model="heston-nandi"):
        return scorejump("calibrate", model, "sp500", chains, "--start", "2017", *flags)

    return run


def test_it_gives_the_librarys_fit_and_errors_in_and_out_of_sample(calibrate, chains, sp500):
    result = calibrate("--min-price", "none", "--json")
    found = json.loads(result.out)
    quotes = sj.read_quotes(chains)
    inside = quotes[quotes["date"] < DATES[-1]]
    joint = sj.calibrate(sj.HestonNandi().fit(sp500["2017" : DATES[1]]), inside)
    assert found["params"] == joint.params.to_dict()
    assert found["evidence"]["starts"] == joint.evidence.starts
    assert "round 1" in result.err

    later = quotes[quotes["date"] == DATES[-1]]
    priced = sj.HestonNandi().fix(sp500["2017":], joint.params).price(later)["implied_vol"]
    expected = 100 * ((priced - later["implied_vol"]) ** 2).mean() ** 0.5
    assert found["errors"]["out_of_sample"]["ivrmse"] == pytest.approx(expected)
    assert found["errors"]["in_sample"]["quotes"] == 12


def test_filters_apply_and_no_date_need_be_held_out(calibrate):
    flags = "--filters", '{"min_price": null}', "--moneyness", "0.97,1.1", "--held-out", 0
    result = calibrate(*flags, "--starts", 1)
    assert "and 12 options" in result.out
    assert "out of sample" not in result.out
    assert "removed 6, which leaves 12" in result.err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("", "the rule 'Price at least 3.8' removed the last"),
        ("--min-price cheap", "--min-price is 'cheap'"),
        ("--days 30", "Give LOW,HIGH"),
        ("--min-price 0 --days 60,70 --held-out 0", "needs more quotes"),
        ("--weekday someday", "Give one like 'Friday'"),
        ("--filters [1]", "not a JSON object"),
        ('--filters {"price":1}', "Unknown filter 'price'"),
        ("--min-price 0 --held-out 3", "only 3 dates"),
        ("--min-price 0 --end 2018", "no recent return"),
    ],
)
def test_bad_input_exits_with_2_and_its_cause(calibrate, flags, message):
    result = calibrate(*flags.split())
    assert (result.status, result.out) == (2, "")
    assert message in result.err


def test_a_model_that_cannot_price_is_refused(calibrate):
    assert "cannot price" in calibrate(model="t-garch").err


@needs_shared
def test_named_quotes_on_another_underlying_are_refused(scorejump, monkeypatch):
    monkeypatch.setenv("SCOREJUMP_DATA", str(SHARED / "data"))
    result = scorejump("calibrate", "sdj", "sse50", "spx-options", "--date", "2019-06-05")
    assert result.status == 2
    assert "not options on sse50" in result.err
