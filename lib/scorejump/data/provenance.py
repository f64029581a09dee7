"""What returns, quotes and realized measures say alike about where they came from."""

import warnings
from collections.abc import Iterable
from typing import Literal

from scorejump.errors import DataWarning

Origin = Literal["dataset", "file", "simulated"]


def stand_in_label(label: str) -> str:
    return f"Simulated stand-in for {label}"


def issue_warnings(label: str, sentences: Iterable[str]) -> None:
    """Warn at the line that called the reader."""
    for sentence in sentences:
        warnings.warn(f"{label}: {sentence}", DataWarning, stacklevel=3)
