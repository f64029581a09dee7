"""Compiling kernels, with a disk cache that notices every edit they depend on."""

import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numba import njit
from numpy.typing import ArrayLike, NDArray

from scorejump.numerics import elementary, lanes, operators
from scorejump.numerics.kernel_cache import cached_njit
from scorejump.numerics.lanes import WIDTH, load, load_record, store
from scorejump.numerics.loaded_code import LoadedCode
from scorejump.source_files import digest_files, module_file

Array: TypeAlias = NDArray[np.float64]
Kernel: TypeAlias = Callable[..., Any]

# Every kernel depends on the operators and intrinsics, in ways that its own code does not show.
_BUILT_IN = digest_files(Path(str(each.__file__)) for each in (lanes, elementary, operators))


def compile_kernel(driver: Kernel) -> Kernel:
    """Compile a loop, with the formulas that it closes over.

    numba checks only the driver's own file for edits, and files every closure of one driver
    under one name, where two processes can overwrite each other. So the name is made to carry
    a digest of all the code that goes into the kernel.
    """
    code = LoadedCode(driver)
    driver.__qualname__ = f"{driver.__name__}_{code.digest[:16]}{_BUILT_IN[:8]}"
    jit: Any = cached_njit if all(map(module_file, code.modules)) else njit
    return jit(error_model="numpy", nogil=True)(driver)


def make_importable(formula: Kernel, suffix: str) -> None:
    """numba's disk cache knows a nested function again only if its module has it, by its name."""
    formula.__qualname__ = f"{formula.__name__}__" + re.sub(r"\W", "_", suffix)
    formula.__globals__[formula.__qualname__] = formula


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

    return compile_kernel(pointwise)


def evaluate(formula: Kernel, record: Any, x: ArrayLike, outputs: int) -> Array:
    """Run `formula(record, x)`, which returns `outputs` values, over broadcast NumPy inputs."""
    table = as_table(*record, x)
    padded = fill_lanes(table)
    out = np.empty((outputs, padded.shape[1]))
    kind: Any = type(record)
    _pointwise_kernel(formula, kind)(padded, out)
    return out[:, : table.shape[1]]
