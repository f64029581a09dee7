"""From the bytes of a `scorecard.json` to its checks, or to what is wrong with them."""

import json
import re
import unicodedata
from dataclasses import fields
from typing import Any, get_args

from scorejump.data.wording import quoted, quoted_list
from scorejump.errors import InputError
from scorejump.report.checks import Check, Profile, Verdict

_KEYS = [field.name for field in fields(Check)][:8]
_MAY_BE_NUMBERS = ("published", "replicated")
# A misspelt verdict would count as reproduced, and a misspelt "quick" would lose its warning.
_CHOICES = {"verdict": get_args(Verdict), "profile": get_args(Profile)}
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def parse_checks(content: bytes) -> list[Check]:
    if not content.strip():
        raise InputError("the file is empty.")
    try:
        rows = json.loads(content)  # given bytes, it tells UTF-8 from UTF-16
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line} is not {error.encoding} text. Save it as UTF-8.") from None
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"it is not JSON at {where} ({error.msg}).") from None
    if not (isinstance(rows, list) and all(isinstance(row, dict) for row in rows)):
        raise InputError(f"it should be a list of objects with the keys {quoted_list(_KEYS)}.")
    return [_check(row, number) for number, row in enumerate(rows, start=1)]


def _check(row: dict[str, Any], number: int) -> Check:
    if missing := [key for key in _KEYS if key not in row]:
        raise InputError(f"check {number} lacks {quoted_list(missing)}.")
    values = {key: row[key] for key in _KEYS}
    for key, value in values.items():
        problem = f"in check {number}, {key} is {'null' if value is None else quoted(value)}"
        if key in _CHOICES and value not in _CHOICES[key]:
            raise InputError(f"{problem}. Use one of {quoted_list(_CHOICES[key])}.")
        if isinstance(value, str):
            # Papers are matched by name, however an editor stored their accents.
            values[key] = _CONTROL.sub(" ", unicodedata.normalize("NFC", value))
        elif key not in _MAY_BE_NUMBERS:
            raise InputError(f"{problem}, not text.")
        elif not isinstance(value, int | float):
            raise InputError(f"{problem}, not a number or text.")
    return Check(**values)
