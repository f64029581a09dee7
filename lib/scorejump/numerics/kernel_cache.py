"""numba's disk cache, made optional: where it fails, kernels are compiled in each process."""

import os
import pickle
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any, TypeVar

from numba import njit
from numba.core.caching import FunctionCache, NullCache

from scorejump.errors import CacheWarning

_UNUSABLE = (OSError, EOFError, pickle.UnpicklingError)
_Function = TypeVar("_Function", bound=Callable[..., Any])


def cached_njit(**options: Any) -> Callable[[_Function], _Function]:
    """`njit(cache=True)`, except that a read-only or full disk only gives a warning."""

    def decorate(function: _Function) -> _Function:
        kernel: Any = njit(**options)(function)
        try:
            kernel._cache = _OptionalCache(function)
        except (RuntimeError, OSError):  # numba found no folder to write to
            kernel._cache = _AbsentCache()
        return kernel

    return decorate


class _AbsentCache(NullCache):
    def save_overload(self, sig: Any, data: Any) -> None:
        _warn_once()


class _OptionalCache(FunctionCache):
    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except _UNUSABLE:
            self._forget()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        try:
            super().save_overload(sig, data)
        except _UNUSABLE:
            # numba writes the index first, which may now point to the code from before an edit.
            self._forget()
            _warn_once()

    def _forget(self) -> None:
        with suppress(OSError):
            os.remove(self._cache_file._index_path)


@cache
def _warn_once() -> None:
    warnings.warn(
        "Compiled code cannot be stored, so each run compiles it again. "
        "Set NUMBA_CACHE_DIR to a folder that you can write to and that has room.",
        CacheWarning,
        stacklevel=1,
    )
