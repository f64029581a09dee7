import pandas as pd
import pytest

import scorejump as sj

DAYS = pd.DatetimeIndex(["2020-03-13", "2020-03-16", "2020-03-17"], name="date").as_unit("us")
EXPECTED = pd.DataFrame({"vix": [57.8, 82.7, 75.9], "skew": [118.0, 114.7, 120.0]}, DAYS)
LONG = EXPECTED.rename(columns={"vix": "^VIX", "skew": "^SKEW"}).melt(
    ignore_index=False, var_name="Ticker", value_name="Close"
)


@pytest.mark.parametrize(
    "text",
    [
        EXPECTED.to_csv(),
        EXPECTED[::-1].set_axis(["VIXCLS", "Cboe SKEW Index"], axis=1).to_csv(),
        EXPECTED.assign(vix=EXPECTED["vix"] / 100, SPX=3000).to_csv(),
        EXPECTED.to_csv(sep=";", decimal=",", date_format="%d.%m.%Y"),
        LONG.to_csv(),
    ],
)
def test_forms_of_one_table(write, text):
    pd.testing.assert_frame_equal(sj.read_indices(write(text)), EXPECTED, check_index_type=False)


def test_a_file_for_each_index(write):
    bars = pd.DataFrame({"OPEN": 50, "CLOSE": EXPECTED["vix"]})
    vix = write(bars.to_csv(), "all/VIX_History.csv")
    write(EXPECTED["skew"][1:].to_csv(), "all/other.csv")
    found = sj.read_indices(vix.parent)
    assert found["vix"].tolist() == EXPECTED["vix"].tolist()
    assert found["skew"].isna().tolist() == [True, False, False]
    assert list(sj.read_indices({"vix3m": write(bars.to_csv())})) == ["vix3m"]
    assert list(sj.read_indices(write(bars.to_csv()), columns={"vix6m": "close"})) == ["vix6m"]


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (EXPECTED.set_axis(["a", "b"], axis=1), {}, "names an index.*--index-column"),
        (EXPECTED.set_axis(["VIX", "VSTOXX"], axis=1), {}, "two columns could be the vix"),
        (EXPECTED.assign(skew=-1.8), {}, "is not a SKEW"),
        (EXPECTED.assign(vix=[57.8, 0, 75.9]), {}, "row 2.*is not a volatility"),
        (EXPECTED, {"columns": {"vvix": "vix"}}, "no index 'vvix'"),
    ],
)
def test_refusals(table, options, message):
    with pytest.raises(sj.InputError, match=message):
        sj.read_indices(table, **options)


def test_cboes_own(shared):
    indices = sj.load_indices()
    assert indices.loc["2020-03-16"].tolist() == [106.66, 82.69, 67.70, 55.40, 114.66]
    assert indices["vix3m"].first_valid_index() == pd.Timestamp("2007-12-04")
    assert sj.load_realized("sp500-daily-measures")["rv"].idxmax() == pd.Timestamp("2008-10-10")
