"""What the compiler would see of a function: its loaded code, and all that this refers to.

A file's text cannot stand for that, since it may have been edited after it was imported.
"""

import hashlib
from collections.abc import Iterator
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

_CONSTANTS = (int, float, complex, str, bytes, np.generic)


class LoadedCode:
    """The `digest` of a function, and the `modules` that define it and what it uses."""

    def __init__(self, function: Any) -> None:
        self.modules: set[str] = set()
        self._numbers: dict[int, int] = {}
        self.digest = hashlib.sha256(repr([*self._describe(function)]).encode()).hexdigest()

    def _describe(self, value: Any) -> Iterator[Any]:
        value = getattr(value, "py_func", value)  # of a function that numba compiles by itself
        if isinstance(value, FunctionType):
            yield from self._function(value)
        elif isinstance(value, CodeType):
            yield value.co_code, value.co_names, value.co_varnames, value.co_freevars
            yield from self._describe(value.co_consts)
        elif isinstance(value, type):
            yield value.__module__, value.__qualname__
            if fields := getattr(value, "_fields", None):
                self.modules.add(value.__module__)
                yield fields, getattr(value, "_field_defaults", None)
        elif isinstance(value, tuple):
            yield getattr(value, "_fields", None), [[*self._describe(each)] for each in value]
        elif isinstance(value, frozenset):
            yield sorted(map(repr, value))
        elif isinstance(value, np.ndarray):
            yield str(value.dtype), value.shape, hashlib.sha256(value.tobytes()).hexdigest()
        elif isinstance(value, _CONSTANTS):
            yield value
        else:
            yield type(value).__qualname__, getattr(value, "__name__", None)

    def _function(self, function: FunctionType) -> Iterator[Any]:
        if id(function) in self._numbers:
            yield self._numbers[id(function)]
            return
        self._numbers[id(function)] = len(self._numbers)
        module = function.__module__ or ""
        yield module, function.__qualname__
        if module.partition(".")[0] in ("numpy", "numba"):
            return  # numba has versions of its own of these
        self.modules.add(module)
        cells = [cell.cell_contents for cell in function.__closure__ or ()]
        names = [*dict.fromkeys(_names(function.__code__))]
        used = cells + _looked_up(names, function.__globals__)
        seen: set[ModuleType] = set()
        for each in used:  # it grows, by what is taken from each module
            if isinstance(each, ModuleType):
                found = _looked_up(names, vars(each))
                used += [new for new in found if not (isinstance(new, ModuleType) and new in seen)]
                seen |= {new for new in found if isinstance(new, ModuleType)}
        yield from self._describe((function.__code__, function.__defaults__, *used))


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _names(inner)


def _looked_up(names: list[str], namespace: dict[str, Any]) -> list[Any]:
    return [namespace[name] for name in names if name in namespace]
