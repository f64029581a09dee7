"""The errors and warnings that scorejump raises, one class for each kind of trouble."""

from numbers import Integral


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


class BuildError(RuntimeError):
    """A chapter's cell failed, or Sphinx complained about a page."""


def require_count(name: str, value: int) -> None:
    if not isinstance(value, Integral) or value < 1:
        raise InputError(f"{name} must be a whole number of at least 1, but is {value!r}.")
