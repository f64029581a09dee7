"""Nineteen years of minute bars to daily measures, against pandas just reading the files.

Needs `scorejump data fetch spy-1min`. Each round is a new process with an empty cache, so that
loading the calendar counts, and the peak memory is that of the whole process. For Linux and macOS.
"""

import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import pandas as pd
from timing import report

from scorejump import load_realized
from scorejump.data.datasets import store
from scorejump.data.datasets.registry import data_sets
from scorejump.data.intraday import cache as realized_cache

PEER = "pandas.read_csv, 228 files"


def one_round() -> pd.Series:
    data_set = data_sets()["spy-1min"]
    names = [file.name for file in data_set.files if not file.name.startswith("2000")]
    paths = store.checked_paths(data_set, names).values()
    tasks = {
        PEER: lambda: sum(len(pd.read_csv(path)) for path in paths),
        "load_realized": lambda: load_realized("spy-1min"),
        "load_realized again, from the cache": lambda: load_realized("spy-1min"),
    }
    figures = {}
    with tempfile.TemporaryDirectory() as empty:
        realized_cache.folder = lambda: Path(empty)
        for name, task in tasks.items():
            start = time.process_time()
            task()
            figures[name] = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return pd.Series(figures | {"peak": peak / (1e6 if sys.platform == "darwin" else 1e3)})


if __name__ == "__main__":
    if store.status(data_sets()["spy-1min"]) not in ("cached", "mirror"):
        print("Skipped. It needs: scorejump data fetch spy-1min")
        sys.exit()
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        rounds = pd.DataFrame([pool.submit(one_round).result() for _ in range(5)])
    peak = rounds.pop("peak").max()
    report(rounds.median().to_dict(), PEER)
    print(f"Peak memory: {peak:.0f} MB")
