import numpy as np
import pandas as pd
import pytest

import scorejump as sj
from scorejump.data import open_realized

NEW_YORK = "America/New_York"
WEEK = pd.bdate_range("2019-03-04", "2019-03-08")


def bars(*hours, days=WEEK, busy=None):
    """Five-minute bars stamped at their start, which move a third as much outside `busy`."""
    spans = [(f"{day:%F} {span[:5]}", f"{day:%F} {span[6:]}") for day in days for span in hours]
    stamps = [pd.date_range(*span, freq="5min", inclusive="left") for span in spans]
    stamps = pd.DatetimeIndex(np.concatenate(stamps), name="timestamp")
    moves = np.random.default_rng(0).normal(0, 1e-3, len(stamps))
    if busy:
        calm = stamps.indexer_between_time(busy[6:], busy[:5], include_end=False)
        moves[calm] /= 3
    prices = 100 * np.exp(np.append(0, moves.cumsum()))
    return pd.DataFrame({"open": prices[:-1], "close": prices[1:]}, stamps)


REGULAR, EXTENDED = bars("09:30-16:00"), bars("04:00-20:00", busy="09:30-16:00")


def on_clock(table, zone, home=NEW_YORK):
    return table.tz_localize(home).tz_convert(zone).tz_localize(None)


@pytest.mark.parametrize(
    ("table", "options"),
    [
        (bars("09:00-17:30"), {"calendar": "XETR"}),
        (bars("09:00-17:30").shift(5, "min"), {"calendar": "XETR"}),
        (bars("09:00-17:30").tz_localize("Europe/Paris"), {"calendar": "XETR"}),
        (bars("08:00-16:30"), {"calendar": "XLON"}),
        (bars("09:30-12:00", "13:00-16:00"), {"calendar": "XHKG"}),
        (bars("09:00-11:30", "12:30-15:00"), {"calendar": "XTKS"}),
        (bars("00:00-23:59"), {"calendar": "24/7"}),
        (on_clock(REGULAR, "UTC"), {"timezone": "UTC"}),
        (on_clock(EXTENDED, "UTC"), {"timezone": "UTC"}),
        (on_clock(EXTENDED, "America/Chicago"), {"timezone": "America/Chicago"}),
        (
            on_clock(bars("09:00-11:30", "12:30-15:00"), "UTC", "Asia/Tokyo"),
            {"calendar": "XTKS", "timezone": "UTC"},
        ),
    ],
)
def test_other_hours_get_the_advice_that_mends_them(table, options):
    try:
        (advice,) = open_realized(table).warnings
    except sj.InputError as error:
        advice = str(error)
    for name, value in options.items():
        assert f"--{name} {value} ({name}={value!r} in Python)" in advice
    mended = open_realized(table, options)
    assert (len(mended.measures), mended.warnings) == (len(WEEK), ())


def test_another_exchanges_holidays_are_noticed():
    summer = pd.bdate_range("2019-05-13", "2019-07-12")
    toronto = bars("09:30-16:00", days=summer.drop(["2019-05-20", "2019-07-01"]))
    (warning,) = open_realized(toronto).warnings
    assert "first: 2019-05-27" in warning
    assert "--calendar XTSE" in warning
    assert not open_realized(toronto, {"calendar": "XTSE"}).warnings


def with_stray_prints(table):
    table = table.copy()
    table.loc[["2019-03-04 16:40", "2019-03-04 17:30"], "close"] *= 0.8
    return table


@pytest.mark.parametrize(
    "table",
    [
        with_stray_prints(EXTENDED),
        bars("08:00-16:30", busy="09:30-16:00"),
        bars("09:30-16:15"),
        bars("00:00-17:00", "18:00-23:59", busy="09:30-16:00"),
    ],
)
def test_extended_hours_raise_no_alarm(table):
    assert not open_realized(table).warnings


@pytest.mark.parametrize(
    ("name", "zone"),
    [
        ("Gmt time", "UTC"),
        ("timestamp_utc", "UTC"),
        ("Time (EET)", "Europe/Athens"),
        ("Date (GMT+2)", "Etc/GMT-2"),
        ("DateTimeCT", "America/Chicago"),
        ("Time (Asia/Tokyo)", "Asia/Tokyo"),
        ("Time (EST)", NEW_YORK),
    ],
)
def test_the_zone_in_a_header_is_used_and_told(name, zone, write):
    measures = sj.read_realized(write(on_clock(EXTENDED, zone).rename_axis(name).to_csv()))
    pd.testing.assert_frame_equal(measures, sj.read_realized(EXTENDED))
    assert "as the file says" in " ".join(measures.attrs["notes"])


def test_a_title_or_a_stamp_may_give_the_zone_but_the_user_has_the_last_word(write):
    expected, berlin = sj.read_realized(REGULAR), on_clock(REGULAR, "Europe/Berlin")
    for content, options in [
        (f"Time zone: CET\n{berlin.to_csv()}", {}),
        (berlin.to_csv(date_format="%Y%m%d %H:%M:%S Europe/Berlin"), {}),
        (f"Saved at 12:00 UTC\n{REGULAR.to_csv()}", {}),
        (REGULAR.rename_axis("Gmt time").to_csv(), {"timezone": NEW_YORK}),
    ]:
        pd.testing.assert_frame_equal(sj.read_realized(write(content), **options), expected)


def test_cst_is_chinas_on_a_chinese_exchange():
    shanghai = bars("09:30-11:30", "13:00-15:00").rename_axis("Time (CST)")
    assert not open_realized(shanghai, {"calendar": "XSHG"}).dropped


@pytest.mark.parametrize(("calendar", "monday"), [("XSHG", "2126-03-04"), ("XTKS", "1996-03-04")])
def test_days_beyond_a_calendars_records_are_kept_with_a_note(calendar, monday):
    hours = {"XSHG": ("09:30-11:30", "13:00-15:00"), "XTKS": ("09:00-11:30", "12:30-15:00")}
    days = pd.bdate_range(monday, periods=5).delete(2)
    data = open_realized(bars(*hours[calendar], days=days), {"calendar": calendar})
    assert list(data.measures["return"].dropna().index) == list(days[1:])
    assert (data.warnings, data.dropped) == ((), ())
    assert f"4 days lay outside the records of {calendar}" in " ".join(data.notes)
