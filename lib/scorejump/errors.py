"""The errors and warnings that scorejump raises, one class for each kind of trouble."""

from numbers import Integral
from typing import Any


class InputError(ValueError):
    """The data or an argument cannot be used. The message names the cause and the mend."""


class DataWarning(UserWarning):
    """The data were read, but something in them deserves a look."""


class ConvergenceWarning(UserWarning):
    """The optimiser stopped at a point that it could not confirm as a maximum."""


class ExplosionWarning(UserWarning):
    """Some simulated paths exploded, and a result was computed from the others."""


class ForecastWarning(UserWarning):
    """A forecast is implausible beside the returns that it comes from."""


class CacheWarning(UserWarning):
    """A cache cannot be written. The results are the same, but the next run repeats the work."""


class ModelWarning(UserWarning):
    """A model names a parameter that it lacks, or has one that it does not use."""


class BuildError(RuntimeError):
    """A chapter's cell failed, or Sphinx complained about a page."""


def require_count(name: str, value: Any, least: int = 1) -> None:
    if not isinstance(value, Integral) or value < least:
        raise InputError(f"{name} must be a whole number of at least {least}, but is {value!r}.")


def require_seed(seed: Any) -> None:
    """Refuse what NumPy cannot make a generator from."""
    from numpy.random import default_rng  # the command's help must not load NumPy

    try:
        default_rng(seed)
    except (TypeError, ValueError):
        require_count("seed", seed, least=0)
