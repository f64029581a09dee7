"""A file is checked against itself, and a sound one that only looks odd is left alone."""

import warnings

import numpy as np
import pandas as pd
import pytest

from scorejump.data import open_returns, read_returns
from scorejump.errors import DataWarning, InputError

DAYS = pd.bdate_range("2021-01-04", periods=120, name="Date")
CLOSES = pd.Series(50 * np.exp(np.random.default_rng(1).normal(0, 0.01, 120).cumsum()), DAYS)
CLOSES = CLOSES.round(4).rename("Close")
RETURNS = np.log(CLOSES).diff().dropna()


def assert_true(returns, expected=RETURNS):
    assert list(returns.index) == list(expected.index)
    np.testing.assert_allclose(returns, expected, atol=1e-5)


def quietly(source, **options):
    with warnings.catch_warnings(action="error", category=DataWarning):
        return read_returns(source, **options)


def swapped(day):
    return day.replace(day=day.month, month=day.day) if day.day <= 12 else day


@pytest.mark.parametrize(
    "spoil",
    [
        lambda closes: closes.rename(swapped),
        lambda closes: closes.rename(swapped)[::-1],
        lambda closes: closes.rename(swapped).sort_index(),
        # The spreadsheet leaves as text what it cannot take for a date.
        lambda closes: closes.rename(lambda d: swapped(d) if d.day <= 12 else f"{d:%d/%m/%Y}"),
    ],
)
def test_day_and_month_are_swapped_back(write, spoil):
    with pytest.warns(DataWarning, match="swapped back"):
        assert_true(read_returns(write(spoil(CLOSES).to_csv())))


@pytest.mark.parametrize("zone", ["Asia/Shanghai", "Asia/Kolkata", "Europe/London", "Etc/GMT-2"])
def test_midnight_in_another_zone_is_the_next_day(write, zone):
    seconds = DAYS.tz_localize(zone).as_unit("s").asi8
    with pytest.warns(DataWarning, match="a day later"):
        assert_true(read_returns(write(CLOSES.set_axis(seconds).rename_axis("time").to_csv())))


def test_bare_dates_a_day_early_are_known_by_new_years_day():
    closes = CLOSES.set_axis(pd.bdate_range("2020-10-05", periods=120))
    closes = closes.drop(pd.to_datetime(["2020-12-25", "2021-01-01"]))
    with pytest.warns(DataWarning, match="a day later"):
        assert list(read_returns(closes.shift(-1, freq="D")).index) == list(closes.index[1:])
    with pytest.warns(DataWarning, match="a day back"):
        assert list(read_returns(closes.shift(1, freq="D")).index) == list(closes.index[1:])


@pytest.mark.parametrize("start", ["2020-10-04", "2020-10-04 17:25", "2021-01-03 12:00"])
def test_a_market_that_trades_on_sundays_keeps_its_dates(start):
    days = pd.bdate_range(start, periods=120, freq="C", weekmask="1111001", normalize=False)
    assert list(quietly(CLOSES.set_axis(days)).index) == list(days.normalize()[1:])


def test_weekly_dates_and_dhakas_week_are_left_alone():
    with pytest.warns(DataWarning, match="not daily"):
        weekly = read_returns(CLOSES.set_axis(pd.date_range("2020-10-04", periods=120, freq="W")))
    assert set(weekly.index.day_name()) == {"Sunday"}
    closed = ["2019-12-25", "2019-12-31"]
    days = pd.bdate_range("2019-10-06", periods=120, freq="C", weekmask="1111001", holidays=closed)
    with pytest.warns(DataWarning, match="left as they are"):
        assert list(read_returns(CLOSES.set_axis(days)).index) == list(days[1:])


def test_shuffled_rows_and_a_seven_day_week_are_no_fault():
    assert_true(quietly(CLOSES.sample(frac=1, random_state=0)))
    assert len(quietly(CLOSES.set_axis(pd.date_range("2021-01-04", periods=120)))) == 119


@pytest.mark.parametrize("fill", ["ffill", "bfill", "interpolate"])
def test_filled_weekends_are_dropped(fill):
    filled = getattr(CLOSES.asfreq("D"), fill)()
    for source in (filled, np.log(filled).diff().rename("log_return")):
        with pytest.warns(DataWarning, match="weekends were filled"):
            assert_true(read_returns(source))


@pytest.mark.parametrize("fill", ["ffill", "bfill"])
def test_returns_copied_into_weekends_count_once(fill):
    with pytest.warns(DataWarning, match="weekends were filled"):
        assert_true(read_returns(RETURNS.asfreq("D", method=fill).rename("log_return")))


def test_interpolated_weekends_are_found_after_rounding():
    with pytest.warns(DataWarning, match="weekends were filled"):
        assert len(read_returns((CLOSES / 3).asfreq("D").interpolate().round(2))) == 119


def with_action(ratio):
    """Closes that fall by `ratio` on day 60, at no loss to the holder, and the factor for it."""
    factor = pd.Series(np.where(np.arange(120) < 60, 1, ratio), DAYS)
    return (CLOSES / factor).rename("Close").to_frame(), factor


WITNESSES = {
    "Adjprcwd": lambda factor: CLOSES,
    "Bereinigt": lambda factor: 3 * CLOSES,
    "RET": lambda factor: CLOSES.pct_change(),
    "pct_chg": lambda factor: (100 * CLOSES.pct_change()).round(4),
    "Zmiana": lambda factor: (100 * CLOSES.pct_change()).round(4),
    "pre_close": lambda factor: CLOSES.shift() / factor,
    "adj_factor": lambda factor: factor,
    "CFACPR": lambda factor: 2 / factor,
    "split_coefficient": lambda factor: factor / factor.shift(),
}


@pytest.mark.parametrize("ratio", [1.02, 1.3, 0.1])
@pytest.mark.parametrize("name", WITNESSES)
def test_another_column_shows_a_split_or_a_dividend(write, name, ratio):
    frame, factor = with_action(ratio)
    data = open_returns(write(frame.assign(**{name: WITNESSES[name](factor)})[::-1].to_csv()))
    assert_true(data.returns)
    assert name in " ".join(data.notes + data.warnings)


def test_a_chosen_close_is_kept_with_a_warning():
    frame = with_action(1.3)[0].assign(RET=CLOSES.pct_change())
    with pytest.warns(DataWarning, match=r"disagrees with 'RET'.* as you chose"):
        assert read_returns(frame, column="Close").min() < -0.2


def test_a_crash_that_a_column_of_returns_lacks_is_kept():
    crash = with_action(1.337)[0]
    simple = crash["Close"].pct_change()
    for frame in (
        crash.assign(RET=simple).drop(DAYS[60]),
        crash.assign(RET=simple.clip(-0.05)),
        crash.assign(RET=simple.mask(simple < -0.1, 0)),
    ):
        with pytest.warns(DataWarning, match="closes were used as they are"):
            assert read_returns(frame).sum() == pytest.approx(RETURNS.sum() - np.log(1.337))


def test_a_split_and_a_dividend_in_columns_of_their_own():
    frame, split = with_action(2)
    paid = pd.Series(np.where(np.arange(120) < 30, 1, 1.03), DAYS)
    with pytest.warns(DataWarning, match="ajexdi"):
        assert_true(read_returns(frame.div(paid, axis=0).assign(ajexdi=2 / split, trfd=paid)))


def test_a_real_crash_a_missing_row_and_a_bad_witness_change_nothing():
    crash = with_action(1.3)[0]
    assert quietly(crash.assign(RET=crash["Close"].pct_change())).min() < -0.2
    frame = CLOSES.to_frame().assign(RET=CLOSES.pct_change())
    gap = frame.drop(RETURNS[RETURNS.index.day_of_week == 2].idxmin())
    assert quietly(gap).sum() == pytest.approx(RETURNS.sum())
    frame.iloc[50, 1] = 0.9
    assert_true(quietly(frame))


@pytest.mark.parametrize(
    "bad", ["2021-01-20,-37", "2021-01-20,oops", "2021-01-32,5", "2021-01-20,1,2"]
)
def test_a_bad_row_blocks_only_its_own_period(write, bad):
    lines = CLOSES.to_csv().splitlines()
    lines[13] = bad
    path = write("\n".join(lines))
    assert_true(read_returns(path, start="2021-03", end="2021-05"), RETURNS["2021-03":"2021-05"])
    assert_true(read_returns(path, end="2021-01-15"), RETURNS[:"2021-01-15"])
    with pytest.raises(InputError, match="row 14"):
        read_returns(path, end="2021-02")


def test_a_period_with_no_rows_says_which_there_are():
    with pytest.raises(InputError, match="runs from 2021-01-05 to 2021-06-18"):
        read_returns(CLOSES, start="2022")


def test_contents_decide_between_columns():
    volumes = np.random.default_rng(0).integers(100, 9000, 120)
    frame = pd.DataFrame({"Tag": DAYS, "Geladen": "2022-01-05", "Nr": range(1, 121)})
    frame = frame.assign(Wert=CLOSES.to_numpy(), Menge=volumes, Einheit=100)
    assert_true(quietly(frame))
    assert_true(quietly(CLOSES.to_frame().assign(Schluss=CLOSES, Closing="16:00")))


def test_a_bar_under_unknown_names_in_an_unusual_order():
    opens = CLOSES.shift().bfill() * 1.0005
    high, low = np.maximum(opens, CLOSES) + 0.1, np.minimum(opens, CLOSES) - 0.1
    assert_true(quietly(pd.DataFrame({"a": CLOSES, "b": opens, "x": high, "y": low})[::-1]))


def test_tickers_under_an_unknown_name():
    panel = pd.concat(
        [CLOSES.to_frame().assign(Papier="AAA"), (CLOSES**2).to_frame().assign(Papier="BBB")]
    )
    with pytest.raises(InputError, match="several tickers under 'Papier'"):
        read_returns(panel)
    assert_true(read_returns(panel, ticker="bbb"), 2 * RETURNS)
