"""Compiling kernels, with a disk cache that notices every edit they depend on."""

import hashlib
import inspect
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numba import njit
from numpy.typing import ArrayLike, NDArray

from scorejump.numerics.lanes import WIDTH, load, load_record, store
from scorejump.resources import PACKAGE

Array: TypeAlias = NDArray[np.float64]
Kernel: TypeAlias = Callable[..., Any]


def digest_files(paths: Iterable[Path]) -> str:
    """A digest of the files' contents."""
    digest = hashlib.sha256()
    for path in sorted(paths):
        with path.open("rb") as file:
            digest.update(hashlib.file_digest(file, "sha256").digest())
    return digest.hexdigest()


@cache
def _formula_digest() -> str:
    return digest_files([*PACKAGE.glob("numerics/*.py"), *PACKAGE.glob("models/*.py")])


def compile_kernel(driver: Kernel, *formulas: Any) -> Kernel:
    """Compile a loop that closes over `formulas`, which are module-level functions and classes.

    numba checks only the driver's own file for edits, and files every closure of one driver
    under one name, where two processes can overwrite each other. So the name is made to carry
    the identity and the source of the formulas.
    """
    files = {Path(getattr(inspect.getmodule(part), "__file__", "")) for part in formulas}
    on_disk = all(file.is_file() for file in files)
    names = [f"{part.__module__}.{part.__qualname__}" for part in formulas]
    identity = repr((names, _formula_digest(), digest_files(files) if on_disk else None))
    driver.__qualname__ = f"{driver.__name__}_{hashlib.sha256(identity.encode()).hexdigest()[:16]}"
    return njit(cache=on_disk, error_model="numpy", nogil=True)(driver)


def fill_lanes(table: ArrayLike) -> Array:
    """Pad a table to whole blocks of lanes by repeating its last column."""
    table = np.ascontiguousarray(table, dtype=float)
    count = table.shape[1]
    if count % WIDTH == 0:
        return table
    padded = np.empty((len(table), count + -count % WIDTH))
    padded[:, :count] = table
    padded[:, count:] = table[:, -1:]
    return padded


def as_table(*columns: ArrayLike) -> Array:
    """Broadcast numbers and vectors together, one row each."""
    return np.array(np.broadcast_arrays(*map(np.atleast_1d, columns)), dtype=float)


@cache
def _pointwise_kernel(formula: Kernel, record: Any) -> Kernel:
    size = len(record._fields)

    def pointwise(table: Array, out: Array) -> None:
        for lane in range(0, table.shape[1], WIDTH):
            inputs = load_record(record, table, 0, lane)
            store(out, 0, lane, formula(inputs, load(table, size, lane)))

    return compile_kernel(pointwise, formula, record)


def evaluate(formula: Kernel, record: Any, x: ArrayLike, outputs: int) -> Array:
    """Run `formula(record, x)`, which returns `outputs` values, over broadcast NumPy inputs."""
    table = as_table(*record, x)
    padded = fill_lanes(table)
    out = np.empty((outputs, padded.shape[1]))
    kind: Any = type(record)
    _pointwise_kernel(formula, kind)(padded, out)
    return out[:, : table.shape[1]]
