import numpy as np
import pandas as pd
import pytest

import scorejump as sj
from scorejump.data import open_realized
from scorejump.data.intraday.stand_in import simulate_measures

FULL = simulate_measures("2018-01-02", "2018-12-31", 0, 0.01)
CLOSES = (100 * np.exp(FULL["return"].cumsum())).rename("close")
BOTH = FULL[["return", "rv"]]


def assert_same(found, expected, columns):
    pd.testing.assert_frame_equal(found[columns], expected[columns], check_freq=False, atol=1e-12)


@pytest.mark.parametrize("days", [2, len(FULL)])
def test_a_saved_table_comes_back_as_it_was(days, write):
    table = FULL[:days].copy()
    table.iloc[0, 0] = np.nan
    for source in (write(table.to_csv()), write(table.to_parquet(), "a.parquet"), table):
        found = sj.read_realized(source)
        pd.testing.assert_frame_equal(found, table, check_exact=True, check_freq=False)
        assert sj.read_returns(source).tolist() == table["return"][1:].tolist()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("values", "percent", "words"),
    [
        (FULL["rv"], False, "daily variance in decimals"),
        (1e4 * FULL["rv"], True, "daily variance in percent squared"),
        (252 * FULL["rv"], False, "annual variance in decimals"),
        (252e4 * FULL["rv"], False, "annual variance in percent squared"),
        (FULL["rv"] ** 0.5, False, "daily volatility in decimals"),
        (100 * FULL["rv"] ** 0.5, True, "daily volatility in percent"),
        (np.sqrt(252 * FULL["rv"]), True, "annual volatility in decimals"),
        (100 * np.sqrt(252 * FULL["rv"]), False, "annual volatility in percent"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_the_returns_settle_the_unit(values, percent, words):
    found = sj.read_realized(pd.DataFrame({"r": FULL["return"] * 100**percent, "RV": values}))
    assert_same(found, FULL, ["return", "rv"])
    assert words in " ".join(found.attrs["notes"])
    assert found["crv"].equals(found["rv"])
    assert not found["jrv"].any()


def test_a_unit_that_the_returns_do_not_show_is_asked_for():
    unrelated = BOTH.assign(rv=1e4 * FULL["rv"].to_numpy()[::-1])
    with pytest.raises(sj.InputError, match=r"percent-variance or percent-volatility.*--unit"):
        sj.read_realized(unrelated)
    found = sj.read_realized(unrelated, unit="percent-variance")
    np.testing.assert_allclose(found["rv"], FULL["rv"][::-1])


def test_oxford_mans_long_table(write):
    own = {"rv10": FULL["rv"], "bv_ss": FULL["tbpv"], "bv": FULL["rbv"], "rv5": FULL["rv5"]}
    spx = pd.DataFrame({"Symbol": ".SPX", **own, "nobs": 390.0, "close_price": CLOSES})
    table = pd.concat([spx.assign(Symbol=".AEX", rv5=1e-4), spx]).rename_axis(None)
    path = write(table.tz_localize("Europe/London").to_csv())
    found = sj.read_realized(path, ticker=".SPX")
    assert_same(found[1:], FULL[1:], ["return", "rv5", "rbv", "rjv"])
    assert found["rv"].equals(found["rv5"])
    for option in ("variance_column", "column"):
        assert_same(sj.read_realized(path, ticker=".SPX", **{option: "rv10"}), FULL, ["rv"])
    with pytest.raises(sj.InputError, match="--ticker"):
        sj.read_realized(path)


def test_highfrequencys_names_pair_by_their_interval():
    own = {"RV1": FULL["rv"], "RV5": FULL["rv5"], "BPV1": FULL["tbpv"], "BPV5": FULL["rbv"]}
    table = pd.DataFrame(own | {"CLOSE": CLOSES}).rename_axis("DT")
    assert_same(sj.read_realized(table), FULL, ["rv5", "rbv", "rjv"])
    assert sj.read_realized(table, variance_column="rv1")["rbv"].equals(FULL["tbpv"])


def test_risk_labs_rows_by_estimator_take_their_returns_from_elsewhere(write):
    rows = [
        pd.DataFrame({"Symbol": "SPY", "PN": 84398, "Type": kind, "Volatility": (252 * v) ** 0.5})
        for kind, v in [("QMLE-Trade", FULL["rv"]), ("5Min-Trade", FULL["rv5"])]
    ]
    path = write(pd.concat(rows).to_csv(), "lab.csv")
    with pytest.raises(sj.InputError, match=r"no returns or closing prices.*--returns"):
        sj.read_realized(path)
    for returns in (write(CLOSES.to_csv()), CLOSES, FULL["return"].rename(None)):
        assert_same(sj.read_realized(path, returns=returns)[1:], FULL[1:], ["return", "rv"])
    other = sj.read_realized(path, returns=CLOSES, variance_column="5min-trade")
    np.testing.assert_allclose(other["rv"], FULL["rv5"])


@pytest.mark.parametrize(
    "names",
    [
        {"crv": "crv", "jrv": "jrv"},
        {"rv": "Realized Variance", "jrv": "Jumps"},
        {"rv": "SPY_RV", "crv": "SPY_CRV"},
    ],
)
def test_any_two_parts_give_the_third(names):
    found = sj.read_realized(FULL[["return", *names]].rename(columns=names))
    assert list(found) == ["return", "rv", "crv", "jrv"]
    assert_same(found, FULL, list(found))


def test_a_day_without_a_variance_goes_but_its_close_still_counts():
    table = pd.DataFrame({"close": CLOSES, "rv": FULL["rv"].mask(FULL.index == "2018-03-05", 0)})
    found = sj.read_realized(table)
    assert_same(found[1:], FULL[1:].drop("2018-03-05"), ["return", "rv"])


def test_a_bad_row_outside_the_period_does_not_block_the_file(write):
    path = write(BOTH.to_csv() + "2019-01-02,0.01,oops\n")
    assert_same(sj.read_realized(path, end="2018-06"), FULL[:"2018-06"], ["return", "rv"])
    with pytest.raises(sj.InputError, match="'oops'"):
        sj.read_realized(path)


def test_returns_of_other_days_are_flagged():
    (warning,) = open_realized(BOTH.assign(rv=FULL["rv"].to_numpy()[::-1])).warnings
    assert "no larger on the days when 'rv' is high" in warning


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (BOTH.assign(rv=1e9 * FULL["rv"]), {}, "do not show the unit"),
        (BOTH.assign(rv=np.log(FULL["rv"])), {}, "logarithm"),
        (BOTH.assign(bpv=1e4 * FULL["rbv"]), {}, "in one unit"),
        (FULL[["rv"]].assign(nobs=390), {}, "no returns or closing prices"),
        (FULL[["rv"]], {"returns": CLOSES.shift(400, "D")}, "none of those days"),
        (BOTH.assign(A_rv=1e-4, B_rv=1e-4).drop(columns="rv"), {}, "--variance-column"),
        (BOTH, {"variance_column": "rk"}, "no column 'rk'"),
        (BOTH, {"unit": "furlongs"}, "unit is"),
        (BOTH, {"hours": "09:30-16:00"}, "no use for --hours"),
    ],
)
def test_refusals_name_the_cause(table, options, message):
    with pytest.raises(sj.InputError, match=message):
        sj.read_realized(table, **options)


def test_an_r_series_in_percent_squared_agrees_with_oxford_man(shared):
    ours, theirs = (
        sj.read_realized(shared / name, returns="sp500")["rv"]
        for name in ("data/sp500-daily-measures/SP500RM.rda", "reference/oxford_man_rv5.csv")
    )
    assert ours.corr(theirs) > 0.9
    assert (ours / theirs).median() == pytest.approx(1, abs=0.15)
