"""Whether the hours at which prices come and move are those of the exchange, or whose they are."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd

from scorejump.data.intraday.settings import IntradayOptions, flag
from scorejump.data.intraday.stamps import DAY, SECOND
from scorejump.data.intraday.trading_hours import calendars, exchange_zone, regular_hours
from scorejump.realized.days import INTERVAL

CHECK_THE_CLOCK = (
    "Check --calendar, --timezone and --hours (calendar=, timezone= and hours= in Python)."
)
_STEP = INTERVAL * SECOND
_MINUTES = np.arange(0, 24 * 60, INTERVAL // 60)
# Where several exchanges keep the same hours, these are named first.
_LARGEST = ("XNYS", "XETR", "XLON", "XPAR", "XTKS", "XSHG", "XHKG", "XKRX", "XBOM", "XASX", "XTSE")
_VENDORS_ZONES = (
    *("UTC", "America/New_York", "America/Chicago", "America/Los_Angeles"),
    *("Europe/London", "Europe/Berlin", "Europe/Athens", "Asia/Shanghai", "Asia/Tokyo"),
)
_NEAR = 2  # intervals


class Match(NamedTuple):
    """How a session lies over the prices' usual day."""

    misfit: int  # intervals of the session without prices, and those outside it with prices
    share: float  # of the variance, inside the session
    busy_outside: bool  # beside the session's own intervals, as extended hours are not


@dataclass
class Activity:
    """Squared five-minute moves: their sums in and out of hours, and a sample of them by time."""

    variance: Counter[bool] = field(default_factory=Counter)
    # The number of intervals with a price, by the exchange's date.
    filled: Counter[pd.Timestamp] = field(default_factory=Counter)
    sample: pd.Series = field(default_factory=lambda: pd.Series(dtype=float))

    def add(self, rows: np.ndarray, inside: np.ndarray, zone: str) -> None:
        intervals = rows["time"] // _STEP
        last = np.flatnonzero(np.diff(intervals, append=intervals[-1] + 1))
        squares = np.diff(np.log(rows["price"][last]), prepend=np.nan) ** 2
        squares[np.diff(intervals[last], prepend=0) != 1] = 0
        # The cap keeps a few stray prints or one piece of news from deciding.
        if squares.any():
            squares = np.minimum(squares, np.quantile(squares[squares > 0], 0.9))
        self.variance.update({side: squares @ (inside[last] == side) for side in (True, False)})
        times = pd.to_datetime(intervals[last] * _STEP, utc=True)
        self.filled.update(
            times.tz_convert(zone).tz_localize(None).normalize().value_counts().to_dict()
        )
        if len(last) > len(self.sample):
            self.sample = pd.Series(squares, times)


@dataclass
class ClockCheck:
    """`assumed` is the zone in which the stamps were read, unless the file gave it."""

    activity: Activity
    options: IntradayOptions
    assumed: str | None

    def caution(self, sessions: pd.DataFrame, mostly_short: bool) -> str | None:
        """`mostly_short` says that the measured days lack their open or their close."""
        calendar, variance = self.options.calendar, self.activity.variance
        if mostly_short:
            return f"Most days lack half an hour at the open or close. {self.advice()}"
        if variance[False] > variance[True]:
            return f"The price moves more outside trading hours than in them. {self.advice()}"
        if self.options.hours is not None:
            return None
        own = self._match(calendar, self.assumed)
        if own.misfit > _NEAR + 1 and (
            (own.busy_outside and self._by_hours()) or self._by_variance()
        ):
            return f"The prices do not keep the hours of {calendar}. {self.advice()}"
        return self._other_holidays(sessions) if own.misfit <= _NEAR else None

    def advice(self) -> str:
        found = self._by_hours() or self._by_variance() or self._round_the_clock()
        return f"{found} {CHECK_THE_CLOCK}".lstrip()

    def _by_hours(self) -> str:
        """The exchange, or failing that the zone, at whose open and close the prices do so too."""
        own = self.options.calendar
        zones = {zone: self._match(own, zone).misfit for zone in self._zones()}
        others = self._same_hours()
        # Bars in a foreign exchange's own time are commoner than those in a third place's.
        if others and zones.get("UTC", np.inf) > _NEAR:
            rest = f" So do {', '.join(others[1:4])}." if others[1:] else ""
            zone = exchange_zone(others[0])
            stamps = f", with {flag('timezone', zone)}" * (
                self.options.timezone not in (None, zone)
            )
            return f"They fit {others[0]}: try {flag('calendar', others[0])}{stamps}.{rest}"
        fitting = [zone for zone, misfit in zones.items() if misfit <= _NEAR]
        if fitting:
            return f"They would fit {own} in another time zone: try {flag('timezone', fitting[0])}."
        in_utc = self._same_hours("UTC") if self.assumed else []
        if in_utc:
            return f"Try {flag('calendar', in_utc[0])} with {flag('timezone', 'UTC')}."
        return ""

    def _by_variance(self) -> str:
        """With extended hours, the zone that puts clearly more of the variance in the session."""
        own = self.options.calendar
        shares = pd.Series({zone: self._match(own, zone).share for zone in self._zones()})
        least = max(0.6, self._match(own, self.assumed).share + 0.08)
        if len(self.activity.filled) < 3 or not (shares > least).any():
            return ""
        return (
            f"They would fit {own} in another time zone: try {flag('timezone', shares.idxmax())}."
        )

    def _round_the_clock(self) -> str:
        if not self._usual(pd.DatetimeIndex(self.activity.sample.index)).mean() > 0.9:
            return ""
        return f"With no close, try {flag('calendar', '24/7')}, or 24/5 without weekends."

    def _other_holidays(self, sessions: pd.DataFrame) -> str | None:
        open_days = sessions.index[sessions["recorded"]]
        filled = pd.Series(self.activity.filled)
        traded = filled.index[filled > 0.9 * filled.median()].difference(sessions.index)
        idle = open_days.difference(filled.index)
        if min(len(traded), len(idle)) < 2:
            return None
        return (
            f"There are full days of prices on {len(traded):,} days when {self.options.calendar} "
            f"was closed (first: {traded[0].date()}), and none on {len(idle):,} when it was open. "
            f"They may be another exchange's. {self.advice()}"
        )

    def _zones(self) -> list[str]:
        own = exchange_zone(self.options.calendar)
        zones = dict.fromkeys([own, *_VENDORS_ZONES] if self.assumed else [])
        return [zone for zone in zones if zone != self.assumed]

    def _same_hours(self, zone: str | None = None) -> list[str]:
        """Other exchanges that fit, if the stamps are in `zone` or else in each one's own time."""
        codes = dict.fromkeys([*_LARGEST, *sorted(calendars())])
        misfits = {
            code: self._match(code, self.assumed and (zone or exchange_zone(code))).misfit
            for code in codes
            if code != self.options.calendar and code.isupper() and self._is_daytime(code)
        }
        best = min(*misfits.values(), _NEAR)
        return [code for code, misfit in misfits.items() if misfit == best]

    def _is_daytime(self, calendar: str) -> bool:
        hours = regular_hours(calendar, self.activity.sample.index[0].tz_localize(None))
        return bool(hours) and hours[0] < hours[-1]

    def _match(self, calendar: str, zone: str | None) -> Match:
        sample = self.activity.sample
        times = pd.DatetimeIndex(sample.index)
        if zone != self.assumed:
            wall = times.tz_convert(self.assumed).tz_localize(None)
            times = wall.tz_localize(
                zone, ambiguous=np.zeros(len(wall), bool), nonexistent="shift_forward"
            )
        times = times.tz_convert(exchange_zone(calendar))
        hours = [0, 24 * 60]
        if self._is_daytime(calendar):
            hours = regular_hours(calendar, times[len(times) // 2].tz_localize(None))
        # A bar may be stamped at either end, so an interval on an edge may have prices or not.
        after, before = (
            np.searchsorted(hours, _MINUTES, side) % 2 > 0 for side in ("right", "left")
        )
        usual = self._usual(times)
        extra, lacking = usual & ~(after | before), ~usual & after & before
        variance = np.bincount(_interval(times), sample, len(_MINUTES))
        inside = variance[after | before].sum()
        busy = variance[extra].sum() * after.sum() >= 0.4 * inside * extra.sum()
        return Match(int(extra.sum() + lacking.sum()), inside / (variance.sum() or 1), bool(busy))

    @staticmethod
    def _usual(times: pd.DatetimeIndex) -> np.ndarray:
        counts = np.bincount(_interval(times), minlength=len(_MINUTES))
        return 2 * counts > counts.max()


def _interval(times: pd.DatetimeIndex) -> np.ndarray:
    """Of the day, on the times' own clock."""
    return times.tz_localize(None).as_unit("ns").asi8 % DAY // _STEP
