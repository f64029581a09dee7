"""The unit of a column of realized variance, as the returns of the same days show it."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from scorejump.data.intraday.settings import flag
from scorejump.data.wording import quoted, quoted_list
from scorejump.errors import InputError


class Unit(NamedTuple):
    """A value to this `power` is `scale` times the daily variance of decimal returns."""

    power: int
    scale: float
    words: str

    def variance(self, values: pd.Series) -> pd.Series:
        return values**self.power / self.scale


UNITS = {
    f"{span}{size}{kind}": Unit(power, days * percent, f"{adjective} {kind} {words[power - 1]}")
    for kind, power in [("variance", 1), ("volatility", 2)]
    for span, days, adjective in [("", 1, "daily"), ("annual-", 252, "annual")]
    for size, percent, words in [
        ("", 1, ("in decimals", "in decimals")),
        ("percent-", 1e4, ("in percent squared", "in percent")),
    ]
}
_PLAIN = UNITS["variance"]
# The returns' variance over the realized one. Nights raise it, and noise in prices lowers it.
_LEAST, _MOST = 0.25, 6.0
_FEWEST_DAYS = 20
_DECISIVE = 3.0  # log-likelihood


def unit_named(name: str) -> Unit:
    if not (isinstance(name, str) and name in UNITS):
        raise InputError(f"unit is {quoted(name)}; use one of {quoted_list(UNITS)}.")
    return UNITS[name]


def settle_unit(values: pd.Series, returns: pd.Series, warnings: list[str]) -> Unit:
    """The one under which the positive `values` match the size of the returns, and its changes."""
    days = pd.DataFrame({"value": values, "size": returns.abs()}).dropna()
    if len(days) >= _FEWEST_DAYS and days["size"].any():
        ratios = {unit: _ratio(days, unit) for unit in UNITS.values()}
        fitting = [unit for unit, ratio in ratios.items() if _LEAST < ratio < _MOST]
        # A day's variance of 1 in percent squared is also its volatility in percent. The returns
        # tell them apart, by growing with the value or with its root, if with either.
        flat, *by_power = (_loglikelihood(days, power) for power in (0, 1, 2))
        if unrelated := flat > max(by_power) + _DECISIVE:
            warnings.append(
                f"The returns are no larger on the days when {quoted(values.name)} is high. "
                "Check that both are of one asset and of the same days."
            )
        if not unrelated and abs(lead := by_power[1] - by_power[0]) > _DECISIVE and fitting[1:]:
            fitting = [unit for unit in fitting if unit.power == 1 + (lead > 0)]
        if len(fitting) == 1:
            return fitting[0]
        if fitting:
            names = " or ".join(name for name, unit in UNITS.items() if unit in fitting)
            raise InputError(
                f"the unit of {quoted(values.name)} could be {names}, and the returns do not show "
                f"which. Say with {flag('unit')}."
            )
        problem = f"The returns' variance is {ratios[_PLAIN]:.3g} times {quoted(values.name)}"
    else:
        problem = ""
    # Only a daily variance in decimals is so small.
    if 1e-7 < values.median() < 1e-3:
        warnings.extend(
            [f"{problem}, where 1 to 3 is usual. Check the units of both."] * bool(problem)
        )
        return _PLAIN
    raise InputError(
        f"the unit of {quoted(values.name)} cannot be told. "
        + (f"{problem}, which fits no usual unit. " if problem else "Too few days have a return. ")
        + f"Check the returns, or give one of {', '.join(UNITS)} with {flag('unit')}."
    )


def _ratio(days: pd.DataFrame, unit: Unit) -> float:
    """From mean sizes, which one crash does not decide."""
    return float(
        np.pi / 2 * (days["size"].mean() / np.sqrt(unit.variance(days["value"])).mean()) ** 2
    )


def _loglikelihood(days: pd.DataFrame, power: int) -> float:
    """Of returns with Laplace's law, whose variance is any multiple of the value to this power."""
    spread = days["value"] ** (power / 2)
    return float(-len(days) * np.log((days["size"] / spread).mean()) - np.log(spread).sum())
