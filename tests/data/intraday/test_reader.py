import gzip
import hashlib
import io

import numpy as np
import pandas as pd
import pytest

import scorejump as sj
from scorejump.data import open_realized
from scorejump.data.datasets import registry
from scorejump.data.datasets.store import AbsentDataError
from scorejump.data.intraday import cells as intraday_cells
from scorejump.data.intraday import reader as intraday
from scorejump.realized.variation import two_scale_variance

NEW_YORK = "America/New_York"
# The clocks change before the second day, and a month ends after it.
DAYS = ["2006-10-27", "2006-10-30", "2006-10-31", "2006-11-01"]


def make_bars(days=DAYS, hours=(("09:30", "15:59"),), step="min"):
    stamps = pd.DatetimeIndex(
        np.concatenate(
            [pd.date_range(f"{d} {a}", f"{d} {b}", freq=step) for d in days for a, b in hours]
        )
    )
    moves = np.random.default_rng(0).normal(0, 5e-4, len(stamps) + 1)
    prices = (1500 * np.exp(moves.cumsum())).round(2)
    return pd.DataFrame({"open": prices[:-1], "close": prices[1:]}, stamps.rename("timestamp"))


BARS = make_bars()


@pytest.fixture(scope="module")
def expected():
    return sj.read_realized(BARS)


def dropped(source, **options):
    return {each["reason"]: each["count"] for each in open_realized(source, options).dropped}


def stamped(spelling, bars=BARS):
    return bars.set_axis(bars.index.strftime(spelling).rename("timestamp"))


def apart(date, time, names=("Date", "Time")):
    levels = [BARS.index.strftime(date), BARS.index.strftime(time)]
    return BARS.set_axis(pd.MultiIndex.from_arrays(levels, names=names))


def counted(unit):
    utc = BARS.index.tz_localize(NEW_YORK).as_unit(unit)
    return BARS.set_axis(pd.Index(utc.asi8, name="time"))


def workbook():
    content = io.BytesIO()
    BARS.to_excel(content)
    return content.getvalue()


def test_measures_match_pandas(expected):
    for day in DAYS:
        bars = np.log(BARS.loc[day])
        prices = [bars["open"].iloc[0], *bars["close"].resample("5min").last()]
        returns = pd.Series(prices).diff()
        row = expected.loc[day]
        assert row["rv5"] == pytest.approx((returns**2).sum())
        assert row["rbv"] == pytest.approx(np.pi / 2 * (returns * returns.shift()).abs().sum())
        assert row["open_to_close"] == pytest.approx(returns.sum())
    closes = np.log(BARS["close"].groupby(BARS.index.date).last())
    np.testing.assert_allclose(expected["return"], closes.diff())


OHLC = BARS.assign(high=BARS.max(axis=1), low=BARS.min(axis=1))[["open", "high", "low", "close"]]
FORMS = {
    "newest first, gzip": lambda: gzip.compress(BARS[::-1].to_csv().encode()),
    "shuffled": lambda: BARS.sample(frac=1, random_state=0).to_csv(),
    "stamped at the end": lambda: BARS.shift(1, "min").to_csv(),
    "offsets": lambda: BARS.tz_localize(NEW_YORK).to_csv(),
    "UTC": lambda: stamped("%Y-%m-%dT%H:%MZ", BARS.tz_localize(NEW_YORK).tz_convert(None)).to_csv(),
    "GMT": lambda: stamped("%d.%m.%Y %H:%M:%S.000 GMT%z", BARS.tz_localize(NEW_YORK)).to_csv(),
    "seconds": lambda: counted("s").to_csv(),
    "nanoseconds": lambda: counted("ns").to_csv(),
    "serial": lambda: BARS.set_axis(
        ((BARS.index - pd.Timestamp("1899-12-30")) / pd.Timedelta(days=1)).rename("Date")
    ).to_csv(),
    "AM and PM": lambda: stamped("%m/%d/%Y %I:%M %p").to_csv(),
    "compact": lambda: stamped("%Y%m%d %H%M%S").to_csv(sep=";"),
    "compact, milliseconds": lambda: stamped("%Y%m%d%H%M%S000").to_csv(),
    "compact, underscore": lambda: stamped("%Y-%m-%d_%H%M").to_csv(),
    "compact beside its date": lambda: apart("%Y-%m-%d", "%Y%m%d%H%M%S000").to_csv(),
    "FIX": lambda: stamped("%Y%m%d-%H:%M:%S.000").to_csv(),
    "apart, milliseconds": lambda: apart("%Y%m%d", "%H%M%S000").to_csv().replace(",09", ",9"),
    "no header, compact": lambda: stamped("%Y%m%d %H%M%S", (OHLC / 10).assign(volume=0)).to_csv(
        header=False, sep=";", float_format="%.3f"
    ),
    "no header, microseconds": lambda: (
        OHLC.set_axis(counted("us").index)
        .assign(volume=12.5, end=counted("us").index + 59_999_999)
        .to_csv(header=False)
    ),
    "no header, ticker": lambda: (
        OHLC.reset_index().set_axis(["SPY"] * len(OHLC)).to_csv(header=False)
    ),
    "apart": lambda: apart("%m/%d/%Y", "%H:%M").to_csv(),
    "apart, bare": lambda: apart("%Y%m%d", "%H%M%S", ("<DATE>", "<TIME>")).to_csv(),
    "apart, no zeros": lambda: apart("%Y%m%d", "%H%M").to_csv().replace(",09", ",9"),
    "apart, midnight": lambda: apart("%Y-%m-%d 00:00:00", "%H:%M").to_csv(),
    "no header": lambda: OHLC.assign(volume=100).to_csv(header=False),
    "no header, apart": lambda: OHLC.set_axis(apart("%m/%d/%Y", "%H:%M").index).to_csv(
        header=False
    ),
    "German": lambda: stamped("%d.%m.%Y %H:%M").to_csv(sep=";", decimal=",").encode("utf-16"),
    "thousands": lambda: BARS.map("{:,.2f}".format).to_csv(),
    "title and footer": lambda: f"Bars, one minute\r\n\r\n{BARS.to_csv()}\nSource: a vendor\n",
    "Chinese": lambda: (
        BARS.rename_axis("时间").set_axis(["开盘", "收盘"], axis=1).to_csv().encode("gbk")
    ),
    "two levels": lambda: pd.concat({"SPY": BARS}, axis=1).swaplevel(axis=1).to_csv(),
    "parquet": lambda: BARS.tz_localize(NEW_YORK).tz_convert("UTC").to_parquet(),
    "parquet, apart": lambda: pd.DataFrame(
        {"date": BARS.index.date, "time": BARS.index.time, **BARS.reset_index(drop=True)}
    ).to_parquet(),
    "absurd year": lambda: BARS.to_csv() + "9999-12-31 00:00:00,1,1\n",
    "workbook": workbook,
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_measures(form, expected, write, monkeypatch):
    monkeypatch.setattr(intraday_cells, "BLOCK_BYTES", 30_000)
    monkeypatch.setattr(intraday_cells, "BLOCK_ROWS", 900)
    monkeypatch.setattr(intraday, "_ROWS", 700)
    pd.testing.assert_frame_equal(sj.read_realized(write(FORMS[form]())), expected, atol=0)


def test_a_folder_may_overlap_and_one_file_settles_the_order_of_dates(expected, write):
    for name, day in zip("abcde", [*DAYS[::-1], DAYS[1]], strict=True):
        path = write(stamped("%d/%m/%Y %H:%M", BARS.loc[day]).to_csv(), f"bars/2006/{name}.csv")
    write("About these files", "bars/README.txt")
    pd.testing.assert_frame_equal(sj.read_realized(path.parents[1]), expected)
    assert dropped(path.parents[1]) == {"that repeat a time": 390}


def test_another_clock_is_noticed_and_can_be_named(expected):
    chicago = BARS.shift(-1, "h")
    with pytest.warns(sj.DataWarning, match="timezone="):
        sj.read_realized(chicago)
    pd.testing.assert_frame_equal(sj.read_realized(chicago, timezone="America/Chicago"), expected)
    with pytest.raises(sj.InputError, match="timezone="):
        sj.read_realized(BARS.shift(5, "h"))


def test_one_ticker_is_taken(expected):
    both = pd.concat([BARS.assign(symbol="SPY"), (BARS / 3).assign(symbol="QQQ")])
    pd.testing.assert_frame_equal(sj.read_realized(both, ticker="spy"), expected)
    with pytest.raises(sj.InputError, match=r"several tickers.*'QQQ'"):
        sj.read_realized(both)
    with pytest.raises(sj.InputError, match="no ticker 'IWM'"):
        sj.read_realized(both, ticker="IWM")
    with pytest.raises(sj.InputError, match="instruments are mixed"):
        sj.read_realized(both.drop(columns="symbol"))


def test_only_trading_hours_count_and_they_can_end_early():
    bars = make_bars(["2006-11-22", "2006-11-23", "2006-11-24"], [("09:00", "16:29")])
    regular = bars.between_time("09:30", "15:59")[:"2006-11-24 12:59"]
    regular = regular[regular.index.day != 23]
    assert dropped(bars) == {"outside trading hours": len(bars) - 390 - 210}
    pd.testing.assert_frame_equal(open_realized(bars).measures, sj.read_realized(regular))
    longer = dropped(bars, hours="09:00-16:15")
    assert longer == {"outside trading hours": len(bars) - 435 - 240}


def test_a_lunch_break_is_not_a_gap():
    hours = [("09:31", "11:30"), ("13:01", "15:00")]
    bars = make_bars(["2019-03-04"], hours)
    data = open_realized(bars, {"calendar": "XSHG"})
    prices = np.log([bars["open"].iloc[0], *bars["close"][4::5]])
    assert data.measures["rv5"].item() == pytest.approx(np.sum(np.diff(prices) ** 2))
    assert not data.dropped


def test_a_session_may_span_two_months():
    bars = make_bars(["2019-01-31", "2019-02-01"], [("00:00", "23:55")], "5min").tz_localize("UTC")
    measures = open_realized(bars, {"calendar": "XASX"}).measures
    session = np.log(bars["2019-01-31 23:00":"2019-02-01 04:55"])
    moves = session["close"] - session["open"]
    assert measures.loc["2019-02-01", "rv"] == pytest.approx((moves**2).sum())


def test_faults_are_dropped_and_reported():
    bars = make_bars([*DAYS, "2006-11-02", "2006-11-03", "2006-11-06"])
    bars.loc["2006-10-27 11:00", "close"] *= 1.02
    bars.loc["2006-10-27 12:00", "close"] = 0
    bars.loc["2006-11-02"] = 1500.0
    bars = bars.drop(bars["2006-10-30 10:00":"2006-10-31"].index)
    with pytest.warns(sj.DataWarning, match="Only 4 of 7"):
        measures = sj.read_realized(bars)
    assert list(dropped(bars).values()) == [1] * 5
    assert not measures["jumps"].any()
    assert list(measures["return"].notna()) == [False, False, False, True]


def test_a_bad_row_outside_the_period_does_not_block_the_file(expected, write):
    path = write(BARS.to_csv() + "2006-12-04 09:30:00,1,oops\n")
    found = sj.read_realized(path, start="2006-10-30", end="2006-10")
    pd.testing.assert_frame_equal(found, expected[1:3])


def test_ticks_without_a_header_have_their_price_found(write):
    ticks = stamped("%Y%m%d %H%M%S250").assign(open=np.arange(len(BARS)) % 7 * 100 + 100)
    found = sj.read_realized(write(ticks.to_csv(header=False)))
    pd.testing.assert_frame_equal(found, sj.read_realized(BARS["close"].shift(250, "ms")))


def test_a_split_is_flagged():
    with pytest.warns(sj.DataWarning, match="overnight to 2006-11-01"):
        sj.read_realized(pd.concat([BARS[:"2006-10-31"], BARS["2006-11-01":] / 2]))


def test_ticks_keep_their_order_when_they_share_a_second():
    generator = np.random.default_rng(1)
    seconds = np.sort([0, 23_400, *generator.integers(23_400, size=7799)])
    stamps = pd.Timestamp("2006-10-27 09:30") + pd.to_timedelta(seconds, "s")
    log_prices = generator.normal(0, 1e-4, len(stamps)).cumsum()
    ticks = pd.Series(np.exp(log_prices), stamps, name="price")
    for source in (ticks, ticks[::-1]):
        rv = sj.read_realized(source)["rv"].item()
        assert rv == pytest.approx(two_scale_variance(log_prices, 100))


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("", {}, "empty"),
        ("Date,Close\n2006-10-27,10\n2006-10-30,11\n2006-10-31,12\n", {}, "one price a day"),
        (make_bars(step="10min").to_csv(), {}, "10 minutes apart"),
        (BARS.to_csv() + "2006-11-02 09:30:00,1,oops\n", {}, "row 1562, 'oops'"),
        (BARS.to_csv() + "2006-11-02 09:30:00,1,2,3\n", {}, "row 1562 has 4 cells"),
        (BARS.to_csv() + "2006-11-02 09:75:00,1,2\n", {}, "row 1562.*not a time of day"),
        (stamped("%d/%m/%Y %H:%M", BARS["2006-11":]).to_csv(), {}, "day and month"),
        (gzip.compress(BARS.to_csv().encode())[:-99], {}, "damaged"),
        (BARS.to_parquet()[:-99], {}, "damaged"),
        ("", {"calendar": "NOPE"}, "no calendar"),
        ("", {"timezone": "Mars"}, "no time zone"),
        ("", {"hours": "16:00-09:30"}, "hours is"),
        ("", {"level": 0.99}, "level is"),
        ("", {"zone": "UTC"}, "no option 'zone'"),
    ],
    ids=lambda value: "" if len(value) > 40 else None,
)
def test_refusals_name_the_cause(content, options, message, write):
    with pytest.raises(sj.InputError, match=message):
        open_realized(write(content), options)


def test_the_cache_serves_until_the_file_or_an_option_changes(write, cache, monkeypatch):
    reads, read = [], intraday.read_intraday
    monkeypatch.setattr(intraday, "read_intraday", lambda *each: reads.append(1) or read(*each))
    path = write(BARS.to_csv())
    first, again = open_realized(path), open_realized(path)
    pd.testing.assert_frame_equal(first.measures, again.measures)
    assert (first.notes, len(reads)) == (again.notes, 1)
    next((cache / "realized").iterdir()).write_bytes(b"damaged")
    assert len(sj.read_realized(path)) == 4
    assert len(sj.read_realized(write(BARS[:390].to_csv()))) == 1
    sj.read_realized(path, level=0.01)
    assert len(reads) == 4


def test_a_data_set_is_absent_intact_or_corrupt(expected, write, monkeypatch):
    content = BARS.to_csv()
    entry = (
        '[spy-1min]\ncontent = ""\nmegabytes = 1\n[[spy-1min.source]]\naddress = ""\nterms = ""\n'
        f'sha256."2006.csv" = "{hashlib.sha256(content.encode()).hexdigest()}"'
    )
    monkeypatch.setattr(registry, "REGISTRY_FILE", write(entry, "registry.toml"))
    with pytest.raises(AbsentDataError, match="data fetch spy-1min"):
        sj.load_realized("spy-1min")
    stand_in = open_realized("spy-1min", stand_in=True)
    assert stand_in.origin == "simulated"
    assert list(stand_in.measures) == list(expected)
    write(content, "cache/spy-1min/2006.csv")
    pd.testing.assert_frame_equal(sj.load_realized("spy-1min"), expected)
    write(content + "\n", "cache/spy-1min/2006.csv")
    with pytest.raises(sj.InputError, match="corrupt"):
        open_realized("spy-1min", stand_in=True)


def test_two_scale_variance_matches_the_r_package_highfrequency(shared):
    ticks = pd.read_csv(shared / "reference" / "highfrequency_ticks.csv")
    prices = ticks["PRICE"][ticks["DT"].str.startswith("2018-01-02")].to_numpy()
    assert two_scale_variance(np.log(prices), 300) == pytest.approx(1.157509218e-4, rel=1e-9)


def test_spy_agrees_with_other_peoples_five_minute_variance(shared):
    data = open_realized("spy-1min")
    r_package, oxford_man = (
        pd.read_csv(shared / "reference" / name, index_col=0, parse_dates=True)
        for name in ("highfrequency_spy_measures.csv", "oxford_man_rv5.csv")
    )
    assert data.measures["rv5"].corr(r_package["RV5"]) > 0.999
    assert data.measures["rv5"]["2005":].corr(oxford_man["rv5"]) > 0.955
    firsts = {each["first"] for each in data.dropped}
    assert {"2007-06-07 15:38:00", "2016-08-01", "2002-01-30"} <= firsts
