"""Dates that make sense only when read another way, and days that were filled in."""

import numpy as np
import pandas as pd

from scorejump.data.daily.screening import idle_weekdays
from scorejump.data.wording import counted

_FRIDAY, _SATURDAY, _SUNDAY, _MONDAY = 4, 5, 6, 0
_ONE_DAY = pd.Timedelta(days=1)


def trading_dates(stamps: pd.Series, warnings: list[str]) -> pd.Series:
    """The day that each stamp stands for. The stamps are in the order of their file."""
    days = _unswapped(stamps.dt.normalize(), warnings)
    return _in_the_working_week(days, stamps - stamps.dt.normalize(), warnings)


def _weekend_days(days: pd.Series) -> int:
    return int((days.dt.day_of_week >= _SATURDAY).sum())


def _turns(days: pd.Series) -> int:
    """How many steps go against the file's direction."""
    steps = days.diff()
    return int(min((steps > pd.Timedelta(0)).sum(), (steps < pd.Timedelta(0)).sum()))


def _unswapped(days: pd.Series, warnings: list[str]) -> pd.Series:
    """A spreadsheet that expects the other order swaps day and month wherever it can."""
    swappable = days.dt.day <= 12
    # The first days of the months all land in January.
    monthly = (days.dt.month == 1).all() and days.dt.year.nunique() > 2
    if not swappable.any() or (swappable.all() and not monthly):
        return days
    others = [day.replace(month=day.day, day=day.month) if day.day <= 12 else day for day in days]
    swapped = pd.Series(others, days.index, days.dtype)
    in_order = 4 * _turns(swapped) < _turns(days) and swapped.nunique() == days.nunique()
    # If the file was sorted afterwards, the weekends alone show it.
    on_weekdays = _weekend_days(swapped) == 0 and _weekend_days(days) >= 3
    shorter = np.ptp(swapped.to_numpy()) <= np.ptp(days.to_numpy())
    if not (swappable.all() or (shorter and (in_order or on_weekdays))):
        return days
    row = (swapped != days).idxmax()
    warnings.append(
        "Day and month were swapped wherever the day is 12 or less, as a spreadsheet does to dates "
        f"in another country's order. They were swapped back in "
        f"{counted(int((swapped != days).sum()), 'row')}: row {row} is {swapped[row].date()}, not "
        f"{days[row].date()}."
    )
    return swapped


def _in_the_working_week(days: pd.Series, clocks: pd.Series, warnings: list[str]) -> pd.Series:
    """A day's start or end on another time zone's clock falls on the day before or after."""
    if days.dt.day_of_week.nunique() < 5 or not _weekend_days(days):
        return days
    hours = clocks / pd.Timedelta(hours=1)
    # New Zealand's midnight is the earliest, at 11:00 UTC. London's is early in summer alone.
    evening = hours >= 11
    later = days + _ONE_DAY * (evening.astype(int) if evening.any() else 1)
    if not _weekend_days(later) and _is_no_sunday_market(later, hours, warnings):
        moved, sentence = later, "run from Sunday to Thursday, and were moved a day later"
    elif not _weekend_days(days - _ONE_DAY):
        moved, sentence = days - _ONE_DAY, "run from Tuesday to Saturday, and were moved a day back"
    else:
        return days
    row = (moved != days).idxmax()
    warnings.append(
        f"The dates {sentence}, since they seem to be in another time zone than the market's: "
        f"row {row} is {moved[row].date()}."
    )
    return moved


def _is_no_sunday_market(later: pd.Series, hours: pd.Series, warnings: list[str]) -> bool:
    """Tel Aviv and Riyadh do trade on Sundays, but not at night, and on New Year's Eve too."""
    if hours.max() >= 20:
        return True
    if (later.dt.day_of_year == 1).any():
        return False
    if hours.max() >= 13 and (hours % 0.5 == 0).all():
        return True
    closed = set(pd.bdate_range(later.min(), later.max()).difference(later).strftime("%m-%d"))
    if "01-01" in closed and "12-25" not in closed:
        warnings.append(
            "The dates run from Sunday to Thursday, and lack New Year's Eve. Unless the market "
            "trades on Sundays, they are a day early. They were left as they are."
        )
    return {"01-01", "12-25"} <= closed


def without_filled_weekends(returns: pd.Series, warnings: list[str]) -> pd.Series:
    """The returns of trading days, if weekends hold copied or interpolated prices."""
    weekday = returns.index.day_of_week
    filled = idle_weekdays(np.asarray(returns.index, "datetime64[D]"), returns.to_numpy(), weeks=2)
    if not (filled & {_SATURDAY, _SUNDAY} and filled <= {_FRIDAY, _SATURDAY, _SUNDAY, _MONDAY}):
        return returns
    # Where a weekend took its prices from Monday, Saturday shows Monday's move.
    closed = weekday.isin([_SATURDAY, _SUNDAY] if _MONDAY in filled else list(filled))
    warnings.append(
        f"The weekends were filled in with copied or interpolated prices, which the models would "
        f"take for calm days. Those {counted(int(closed.sum()), 'day')} were dropped."
    )
    # A weekend's move belongs to Monday, but a copy of another day's return is no move.
    copied = closed & ((returns == returns.shift()) | (returns == returns.shift(-1)))
    next_open = np.cumsum(~closed) + closed
    return returns.mask(copied, 0).groupby(next_open).transform("sum")[~closed]
