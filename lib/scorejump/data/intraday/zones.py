"""The time zone that a column's name, a stamp or a title gives."""

import re
import zoneinfo
from datetime import datetime

_ABBREVIATIONS = {
    "UTC": "utc gmt zulu",
    "America/New_York": "et est edt eastern ny",
    "America/Chicago": "ct cst cdt chicago",
    "America/Los_Angeles": "pt pst pdt",
    "Europe/London": "bst london",
    "Europe/Berlin": "cet cest mez mesz",
    "Europe/Athens": "eet eest",
    "Europe/Moscow": "msk",
    "Asia/Kolkata": "ist",
    "Asia/Shanghai": "beijing 北京时间",
    "Asia/Hong_Kong": "hkt",
    "Asia/Singapore": "sgt",
    "Asia/Seoul": "kst",
    "Asia/Tokyo": "jst",
    "Australia/Sydney": "aest aedt",
}
_ZONES = {word: zone for zone, words in _ABBREVIATIONS.items() for word in words.split()}
_OFFSET = re.compile(r"(?:utc|gmt) ?([-+])(\d\d?)(?::?(\d\d))?(?!\d)", re.IGNORECASE)
# A title may also say when the file was saved, and on what clock.
TITLE = re.compile(r"time ?zone|(?:times?|stamps?)(?: are| is)? in\b", re.IGNORECASE)


def is_zone(name: str) -> bool:
    try:
        zoneinfo.ZoneInfo(name)
    except (KeyError, ValueError, TypeError, OSError):
        return False
    return True


def named_zone(text: str, exchange: str) -> str | None:
    """As pandas spells it. Letters that the `exchange`'s zone uses too, such as CST, mean that."""
    if offset := _OFFSET.search(text):
        sign, hours, minutes = offset.groups("00")
        return f"UTC{sign}{hours:0>2}:{minutes}" if int(hours) < 15 and int(minutes) < 60 else None
    if names := [name for name in re.findall(r"[A-Z]\w+/\w+", text) if is_zone(name)]:
        return names[0]
    own = [datetime(2020, month, 1, tzinfo=zoneinfo.ZoneInfo(exchange)) for month in (1, 7)]
    zones = _ZONES | {str(each.tzname()).lower(): exchange for each in own if exchange != "UTC"}
    # London's winter time has the name GMT, but a vendor who writes it means UTC all year.
    zones["gmt"] = "UTC"
    apart = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|(?i:time)", " ", text)
    words = re.findall(r"[^\W\d_]+", apart.lower())
    return next((zones[word] for word in words if word in zones), None)
