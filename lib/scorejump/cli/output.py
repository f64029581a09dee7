"""What several commands put out: notes on their data, JSON and figures."""

import io
import json
import math
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd

from scorejump.data import IndexData, QuoteData, RealizedData, ReturnData
from scorejump.errors import InputError
from scorejump.estimation.sample import day_name
from scorejump.execution import write_atomically
from scorejump.models.inputs import silence_doubts

_PICTURES = (".png", ".pdf", ".svg", ".jpg", ".jpeg")


def announce(data: ReturnData | QuoteData | RealizedData | IndexData) -> None:
    """Say on standard error how a file was read."""
    for note in data.notes if data.origin == "file" else ():
        print(f"{data.label}: {note}", file=sys.stderr)
    for warning in data.warnings:
        print(f"Warning: {data.label}: {warning}", file=sys.stderr)
    if isinstance(data, ReturnData) and data.warnings:
        silence_doubts()


def premia_summary(fit: Any, premia: Any, what: str) -> str:
    lines = [
        f"{fit.model.label}: {fit.n_obs} days and {premia.surface['quotes'].sum()} {what}",
        f"Distance from the mean volatilities of {len(premia.surface)} cells {premia.distance:.4f}",
        "",
        premia.params.to_string(float_format="{:.6g}".format),
        "",
        f"{'Converged' if premia.converged else 'Not converged'}. {premia.evidence}",
    ]
    return "\n".join(lines)


def require_writable(*paths: Path | None) -> None:
    """Say so before the work, not after it."""
    for path in (each.expanduser() for each in paths if each):
        if path.is_dir() or not os.access(path.parent, os.W_OK):
            why = "it is a folder" if path.is_dir() else "its folder is missing or read-only"
            raise InputError(f"Cannot write {path}: {why}.")


def check_plot(path: Path | None) -> None:
    require_writable(path)
    if path and path.suffix.lower() not in _PICTURES:
        raise InputError(f"--plot takes a file that ends in {', '.join(_PICTURES)}, not {path}.")


def write_plot(path: Path | None, draw: Callable[[], Any]) -> None:
    if path is None:
        return
    import matplotlib  # it loads slowly

    from scorejump.plotting.style import RC

    matplotlib.use("agg")
    picture = io.BytesIO()
    with matplotlib.rc_context(RC):
        draw().savefig(picture, format=path.suffix[1:].lower())
    try:
        write_atomically(path.expanduser(), picture.getvalue())
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None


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
