"""What several commands print: notes on their data, and JSON."""

import json
import math
import sys
from typing import Any

import pandas as pd

from scorejump.data import QuoteData, RealizedData, ReturnData
from scorejump.estimation.sample import day_name


def announce(data: ReturnData | QuoteData | RealizedData) -> None:
    """Say on standard error how a file was read."""
    for note in data.notes if data.origin == "file" else ():
        print(f"{data.label}: {note}", file=sys.stderr)
    for warning in data.warnings:
        print(f"Warning: {data.label}: {warning}", file=sys.stderr)


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_plain(each) for each in value]
    if isinstance(value, pd.Timestamp):
        return day_name(value)
    return None if isinstance(value, float) and not math.isfinite(value) else value


def print_json(value: Any) -> None:
    """Strict JSON: dates as text, and null for a number that is missing."""
    print(json.dumps(_plain(value), indent=2))
