"""Writing `scorecard.json`, and reading any version of it or saying what is wrong with it."""

import json
import re
import unicodedata
import warnings
from collections.abc import Sequence
from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import Any, get_args

from scorejump.data.wording import quoted, quoted_list
from scorejump.errors import DataWarning, InputError
from scorejump.report.checks import (
    PAPERS,
    VERSION,
    Check,
    Outcome,
    Profile,
    Reason,
    Variation,
    Verdict,
    key_from_words,
    unused,
)
from scorejump.report.text import listed

_KEYS = [field.name for field in fields(Check)]
_VERSION_1_KEYS = _KEYS[: _KEYS.index("id")]
# Version 1 did not mark its headlines. Their claims began with these words.
_VERSION_1_HEADLINES = (
    "A moving jump intensity improves the fit",
    "The score-driven models fit the returns better than their GARCH counterparts",
    "The score-driven models forecast Value-at-Risk better than their GARCH counterparts",
    "SDSDJ fits the ETF best by likelihood, with the printed score",
    "SDSDJ prices best in sample",
    "SDJ prices best out of sample, over the years that we share",
    "Allowing for observed jumps brings the return shocks",
    "LHARG-ARJ's return shocks, and their powers, show no serial dependence",
    "Volatility reset fits the S&P 500 better than GARCH does",
    "GARCH overshoots the volatility that followed the crash of 1987",
    "Estimated on short samples, t-GAS is closer to the true density",
    "SDCJ's BIC",
    "SDCJ's one-day log score out of sample",
    "SDCJ's VaR and shortfall losses out of sample",
)
_VERSION_1_OPTIONS_HEADLINE = "Both score-driven models price options better than both GARCH rivals"

# A misspelt verdict would count as reproduced, and a misspelt "quick" would lose its warning.
_CHOICES = {
    "verdict": get_args(Verdict),
    "profile": get_args(Profile),
    "reason": get_args(Reason),
    "outcome": get_args(Outcome),
}
_MAY_BE_NULL = ("reason", "outcome", "follows_from", "interval", "recurs")
_KINDS: dict[str, tuple[tuple[type, ...], str]] = {
    **dict.fromkeys(("published", "replicated"), ((str, int, float), "a number or text")),
    **dict.fromkeys(("headline", "recurs"), ((bool,), "true or false")),
    **dict.fromkeys(("interval", "robustness"), ((list,), "a list")),
    "version": ((int, float), "a number"),
}
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def write_scorecard(checks: Sequence[Check], path: Path) -> None:
    rows = [asdict(check) for check in checks]
    path.write_text(json.dumps(rows, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")


def read_scorecard(path: Path) -> list[Check]:
    """The checks in a `scorecard.json`, or in that of a build's folder."""
    file = path / "scorecard.json" if path.is_dir() else path
    try:
        checks = _parse(file.read_bytes())
    except OSError as error:
        mend = "Give the folder in which `scorejump build` left scorecard.json."
        raise InputError(f"Cannot read {file}: {error.strerror}. {mend}") from None
    except InputError as error:
        raise InputError(f"{file} is not the scorecard of a build: {error}") from None
    if not checks:
        raise InputError(f"{file} has no checks, as after a run on simulated stand-ins.")
    if strangers := sorted({check.paper for check in checks} - set(PAPERS.values())):
        left_out = f"the checks of {listed(map(repr, strangers))} are left out"
        warnings.warn(
            f"{file}: {left_out}, as the book has no such paper.", DataWarning, stacklevel=2
        )
    return checks


def _parse(content: bytes) -> list[Check]:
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
        keys = quoted_list(_VERSION_1_KEYS)
        raise InputError(f"it should be a list of objects with the keys {keys}.")
    checks: dict[str, Check] = {}
    for number, row in enumerate(rows, start=1):
        check = _check(row, f"check {number}")
        if not check.id:
            check = _from_version_1(check, set(checks))
        if check.id in checks:
            raise InputError(f"check {number} repeats the id {quoted(check.id)}.")
        checks[check.id] = check
    return list(checks.values())


def _check(row: dict[str, Any], where: str) -> Check:
    version = _value("version", row.get("version", VERSION if "id" in row else 1), where)
    if version not in (1, VERSION):
        mend = "Upgrade scorejump to read it." if version > VERSION else "There is no such version."
        raise InputError(f"{where} is of version {version}. {mend}")
    values = _values(row, _KEYS if version == VERSION else _VERSION_1_KEYS, where)
    ends = values.get("interval")
    if ends is not None and (len(ends) != 2 or not all(isinstance(e, int | float) for e in ends)):
        raise InputError(f"in {where}, interval is {quoted(ends)}, not two numbers.")
    keys, inside = [field.name for field in fields(Variation)], f"the robustness of {where}"
    robustness = [_values(each, keys, inside) for each in values.get("robustness", ())]
    return Check.from_row(values | {"robustness": robustness, "version": VERSION})


def _values(row: Any, keys: list[str], where: str) -> dict[str, Any]:
    if missing := [key for key in keys if not isinstance(row, dict) or key not in row]:
        raise InputError(f"{where} lacks {quoted_list(missing)}.")
    return {key: _value(key, row[key], where) for key in keys}


def _value(key: str, value: Any, where: str) -> Any:
    if value is None and key in _MAY_BE_NULL:
        return None
    problem = f"in {where}, {key} is {'null' if value is None else quoted(value)}"
    if key in _CHOICES and value not in _CHOICES[key]:
        raise InputError(f"{problem}. Use one of {quoted_list(_CHOICES[key])}.")
    kinds, wanted = _KINDS.get(key, ((str,), "text"))
    if type(value) not in kinds:
        raise InputError(f"{problem}, not {wanted}.")
    if isinstance(value, str):
        # Papers are matched by name, however an editor stored their accents.
        return _CONTROL.sub(" ", unicodedata.normalize("NFC", value))
    return value


def _from_version_1(check: Check, taken: set[str]) -> Check:
    """With an id from its words. Why a row was not comparable is not on record."""
    paper = next((key for key, name in PAPERS.items() if name == check.paper), "other")
    name = unused(f"{paper}-{key_from_words(check.item, check.claim)}", taken)
    headline = check.claim.startswith(_VERSION_1_HEADLINES)
    return replace(check, id=name, headline=headline or check.claim == _VERSION_1_OPTIONS_HEADLINE)
