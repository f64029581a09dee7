"""Daily measures kept on disk, until their files, their options or the code change."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

import joblib
import pandas as pd

from scorejump.data.datasets import store
from scorejump.execution import write_to_cache
from scorejump.source_files import digest_of_running, library_files


def folder() -> Path:
    return store.cache_folder() / "realized"


def cached(paths: Sequence[Path], settings: str, read: Callable[[], pd.DataFrame]) -> pd.DataFrame:
    """What `read` makes of these files. A cache that cannot be read or written is done without."""
    code = digest_of_running(library_files(["data", "realized"]))
    if code is None:
        return read()
    slot = joblib.hash(([str(path.resolve()) for path in paths], settings))
    state = joblib.hash(
        ([store.marks(path) for path in paths], code, version("exchange_calendars"))
    )
    file = folder() / f"{slot}-{state}.parquet"
    with suppress(OSError, ValueError):
        return pd.read_parquet(file)
    measures = read()
    with suppress(OSError):
        for outdated in file.parent.glob(f"{slot}-*"):
            outdated.unlink()
    write_to_cache(file, measures.to_parquet())
    return measures
