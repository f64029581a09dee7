"""Time stamps by the million. Arrow splits off the clock, and each distinct date is parsed once."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from scorejump.data.tables.dates import counted_date, is_written_date
from scorejump.data.tables.numbers import text_of
from scorejump.data.wording import quoted
from scorejump.errors import InputError

SECOND = 10**9
DAY = 86_400 * SECOND
MISSING = np.iinfo(np.int64).min

_CLOCK = (
    r"(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,:]\d+)?))?\s*(?P<half>[ap]m)?"
    r"\s*(?P<zone>[a-z]{1,4}|[a-z]+/[a-z_]+)?\s*(?P<offset>[-+]\d\d(?::?\d\d)?)?(?:\[.*\])?"
)
_BARE_CLOCK = r"\d{3,15}|\d{5,6}\.\d+"
_STAMP = rf"^(?P<date>.*?)(?:[td_-]|,?\s+){_CLOCK}$"
# A clock without colons, after a date with or without its own marks.
_COMPACT = (
    r"^((?:19|20)\d\d[-/.]?[01]\d[-/.]?[0-3]\d)[ t_-]?([0-2]\d)([0-5]\d)"
    r"(?:(\d\d)[., ]?(\d{0,9}))?(z?)$"
)
_EPOCH = r"^(?:[3-9]|[12]\d)\d{8}(?:\d{3}){0,3}(?:\.\d+)?$"
_SERIAL = r"^[1-7]\d{4}(?:[.,]\d+)?$"
_SERIAL_OF_1970 = 25_569
# Other letters, such as EST and CST, are used too loosely to be believed.
_UTC = ("z", "utc", "gmt")

# Takes date texts, indexed by their first rows, to nanoseconds since 1970.
DateReader = Callable[[pd.Series], np.ndarray]


class Stamps(NamedTuple):
    """Nanoseconds since 1970 or `MISSING`: in UTC where `absolute`, elsewhere on a wall clock."""

    values: np.ndarray
    absolute: np.ndarray


def is_clock(cell: Any) -> bool:
    return re.fullmatch(f"{_CLOCK}|{_BARE_CLOCK}", text_of(cell).lower()) is not None


def is_stamp(cell: Any) -> bool:
    text = text_of(cell).lower()
    if match := re.match(_STAMP, text):
        return is_written_date(match["date"])
    counts = re.match(f"{_COMPACT}|{_EPOCH}", text) or counted_date(text)
    return bool(counts) or is_written_date(text)


def shows_clock(text: str) -> bool:
    """Whether a written date has a time of day other than midnight."""
    if compact := re.match(_COMPACT, text.lower()):
        return int(compact[2] + compact[3]) > 0
    return ":" in text.replace("00:00:00", "")


def as_text(cells: pd.Series) -> pd.Series:
    """Trimmed text in an Arrow column, without the wrapping that spreadsheets add."""
    return cells.astype("str").fillna("").str.strip(" \t\u00a0\u200b'\"=")


def nanoseconds(stamps: pd.Series) -> np.ndarray:
    """Since 1970, with `MISSING` for a year that no market has seen or that would overflow."""
    times = pd.DatetimeIndex(stamps)
    first, last = (pd.Timestamp(year, tz=times.tz) for year in ("1900", "2200"))
    return times.where((times >= first) & (times < last)).as_unit("ns").asi8


def parse_stamps(stamps: pd.Series, clocks: pd.Series | None, dates: DateReader) -> Stamps:
    """A column of full stamps, or one of dates and one of clocks."""
    if clocks is None and stamps.dtype.kind == "M":
        zoned = isinstance(stamps.dtype, pd.DatetimeTZDtype)
        return Stamps(nanoseconds(stamps), np.full(len(stamps), zoned))
    if clocks is None and (iso := _iso(stamps)):
        return iso
    text = _joined(stamps, clocks)
    parts = pc.extract_regex(pa.array(text), _STAMP)
    written = np.asarray(parts.is_valid())
    values, absolute = np.full(len(text), MISSING), np.zeros(len(text), dtype=bool)
    if written.any():
        fields = pa.Table.from_struct_array(parts.drop_null()).to_pandas()
        values[written], absolute[written] = _written(
            fields.set_axis(text.index[written]), text[written], dates
        )
    if not written.all():
        values[~written], absolute[~written] = _counted(text[~written])
    return Stamps(values, absolute)


def date_texts(stamps: pd.Series, clocks: pd.Series | None) -> pd.Series:
    """The distinct dates that `parse_stamps` would ask about, under their first rows."""
    parts = pc.extract_regex(pa.array(_joined(stamps, clocks)), _STAMP)
    return (
        pc.struct_field(parts, "date").to_pandas().set_axis(stamps.index).dropna().drop_duplicates()
    )


def _iso(stamps: pd.Series) -> Stamps | None:
    text = pa.array(stamps.astype("str"))
    for zone in (None, "UTC"):
        try:
            # A cast that fails is slow, so one cell goes first.
            text[:1].cast(pa.timestamp("ns", zone))
            values = pd.Series(np.asarray(text.cast(pa.timestamp("ns", zone))))
        except pa.ArrowInvalid:
            continue
        return Stamps(nanoseconds(values), np.full(len(text), zone is not None))
    return None


def _joined(stamps: pd.Series, clocks: pd.Series | None) -> pd.Series:
    text = as_text(stamps).str.lower()
    if clocks is None:
        return _with_colons(text, _COMPACT, r"\1 \2:\3:\4.\5\6")
    clock = as_text(clocks).str.lower().str.replace(r"^(\d+)\.0$", r"\1", regex=True)
    bare = clock.str.fullmatch(r"\d{1,15}(\.\d+)?")
    if bare.any():
        # As numbers, 09:30 and 00:09:30 are both 930. The longest decides.
        whole = clock[bare].str.replace(r"\..*", "", regex=True)
        width = next(each for each in (4, 6, 9, 12, 15) if each >= whole.str.len().max())
        digits = whole.str.pad(width, fillchar="0") + clock[bare].str.replace(
            r"^\d+\.?", "", regex=True
        )
        clock[bare] = _with_colons(digits, r"^(\d\d)(\d\d)(\d\d)?(\d*)$", r"\1:\2:\3.\4")
    return text.str.replace(r"[t ]00:00:00(\.0+)?$", "", regex=True) + " " + clock


def _with_colons(text: pd.Series, pattern: str, spelling: str) -> pd.Series:
    """Rewritten, without the marks before any seconds or fraction that are not there."""
    spelt = pc.replace_substring_regex(pa.array(text), pattern, spelling)
    tidied = pc.replace_substring_regex(spelt, r":?\.(z?)$", r"\1")
    return pd.Series(pd.array(tidied, dtype=text.dtype), text.index)


def _number(text: pd.Series) -> np.ndarray:
    return np.asarray(pa.array(text.mask(text == "", "0")).cast(pa.float64()))


def _written(fields: pd.DataFrame, text: pd.Series, dates: DateReader) -> Stamps:
    hour, minute = _number(fields["hour"]), _number(fields["minute"])
    second = _number(fields["second"].str.replace("[,:]", ".", regex=True))
    twelve = (fields["half"] != "").to_numpy()
    wrong = (hour > np.where(twelve, 12, 24)) | (minute > 59) | (second >= 61)
    if wrong.any():
        raise InputError(
            f"in row {text.index[wrong][0]}, {quoted(text[wrong].iloc[0])} is not a time of day. "
            "Correct the cell."
        )
    hour = np.where(twelve, hour % 12 + 12 * (fields["half"] == "pm").to_numpy(), hour)

    codes, offsets = fields["offset"].str.replace(":", "").factorize()
    ahead = np.array([int(f"{each[:1]}1") * _offset_minutes(each[1:]) for each in offsets])[codes]
    clock = np.round((3600 * hour + 60 * (minute - ahead) + second) * SECOND).astype(np.int64)
    absolute = (fields["offset"] != "") | fields["zone"].isin(_UTC)

    days = dates(fields["date"].drop_duplicates())[fields["date"].factorize()[0]]
    return Stamps(np.where(days == MISSING, MISSING, days + clock), absolute.to_numpy())


def _offset_minutes(digits: str) -> int:
    return 60 * int(digits[:2] or 0) + int(digits[2:] or 0)


def _counted(text: pd.Series) -> Stamps:
    """Unix time in any unit from seconds to nanoseconds, or a spreadsheet's serial dates."""
    epoch, serial = text.str.match(_EPOCH).to_numpy(), text.str.match(_SERIAL).to_numpy()
    values = np.full(len(text), MISSING)
    counts = _number(text[epoch])
    unit = 1000.0 ** np.floor(np.log10(counts / 3e8) / 3)
    values[epoch] = np.round(counts / unit * 1e6).astype(np.int64) * 1000
    days = _number(text[serial].str.replace(",", ".")) - _SERIAL_OF_1970
    values[serial] = np.round(days * 86_400).astype(np.int64) * SECOND
    return Stamps(values, epoch)
