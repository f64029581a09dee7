"""What the benchmarks share."""

import time
from collections.abc import Callable
from statistics import median


def seconds(tasks: dict[str, Callable[[], object]], rounds: int) -> dict[str, float]:
    """Each task's median time, after a run that compiles it.

    The tasks take turns, so that a busy spell on the machine falls on all of them.
    """
    times: dict[str, list[float]] = {name: [] for name in tasks}
    for _ in range(rounds + 1):
        for name, task in tasks.items():
            start = time.perf_counter()
            task()
            times[name].append(time.perf_counter() - start)
    return {name: median(each[1:]) for name, each in times.items()}


def report(times: dict[str, float], peer: str) -> None:
    for name, time_taken in times.items():
        print(f"{name:<58}{time_taken:10.4f} s{time_taken / times[peer]:10.3f}x")
    print()
