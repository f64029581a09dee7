"""Spare cores for one fit. They only work ahead, so they change no number."""

import multiprocessing
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import chain, islice
from queue import SimpleQueue
from typing import Any, Generic, TypeVar

import numpy as np

from scorejump.execution import Workers
from scorejump.numerics.compiled import Array
from scorejump.numerics.lanes import WIDTH

_FEWEST_DAYS = 1000  # on fewer, threads would mostly wait for Python's lock
_Item = TypeVar("_Item")


def threads_for(days: int) -> int:
    """One, in a worker process or thread: its siblings have the other cores."""
    alone = (
        not multiprocessing.parent_process()
        and threading.current_thread() is threading.main_thread()
    )
    return Workers().count if alone and days >= _FEWEST_DAYS else 1


class Ahead(Generic[_Item]):
    """An iterator that another thread runs ahead of its reader, until it is `unwanted`."""

    def __init__(self, items: Iterator[_Item]) -> None:
        self._items, self.unwanted = items, False
        self._ready: SimpleQueue[Any] = SimpleQueue()

    @np.errstate(all="ignore")  # a new thread does not inherit this
    def fill(self) -> None:
        try:
            while not self.unwanted:
                self._ready.put(next(self._items))
        except BaseException as error:  # the reader gets it, StopIteration too
            self._ready.put(error)

    def __iter__(self) -> Iterator[_Item]:
        try:
            while not isinstance(item := self._ready.get(), BaseException):
                yield item
            if not isinstance(item, StopIteration):
                raise item
        finally:
            self.unwanted = True


@contextmanager
def run_ahead(
    iterators: Sequence[Iterator[_Item]], threads: int
) -> Iterator[list[Iterator[_Item]]]:
    """The same iterators, to be read in order. Close one that is not read to its end."""
    if min(threads, len(iterators)) < 2:
        yield list(iterators)
        return
    # The first item may compile a kernel, which several threads would each do for themselves.
    first = [*islice(iterators[0], 1)]
    ahead = [Ahead(each) for each in (chain(first, iterators[0]), *iterators[1:])]
    with ThreadPoolExecutor(threads) as pool:
        try:
            for each in ahead:
                pool.submit(each.fill)
            yield [iter(each) for each in ahead]
        finally:
            for each in ahead:
                each.unwanted = True


def by_columns(function: Callable[[Array], Array], table: Array, threads: int) -> Array:
    """`function(table)`, for one that treats each block of lanes by itself."""
    if threads < 2:
        return function(table)
    width = WIDTH * -(-table.shape[1] // (WIDTH * threads))
    parts = np.split(table, range(width, table.shape[1], width), axis=1)
    with ThreadPoolExecutor(threads) as pool:
        return np.hstack([*pool.map(function, parts)])
