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
# The median daily change in the logarithm. SPY's variance has 0.4, and so its volatility 0.2.
_SMOOTH = 0.28
# Nights and errors of measurement weaken the returns' tie to the measure.
_TIE = 0.85


def unit_named(name: str) -> Unit:
    if not (isinstance(name, str) and name in UNITS):
        raise InputError(f"unit is {quoted(name)}; use one of {quoted_list(UNITS)}.")
    return UNITS[name]


def settle_unit(values: pd.Series, returns: pd.Series, warnings: list[str]) -> Unit:
    """The one under which the positive `values` match the size of the returns, and its changes."""
    name, days = (
        quoted(values.name),
        pd.DataFrame({"value": values, "size": returns.abs()}).dropna(),
    )
    problem = "Too few days have a return"
    enough = len(days) >= _FEWEST_DAYS and days["size"].any()
    if enough:
        fitting = _fitting(days, str(values.name), warnings)
        if len(fitting) == 1:
            return UNITS[fitting[0]]
        if fitting:
            raise InputError(
                f"the unit of {name} could be {' or '.join(fitting)}, and the returns do not show "
                f"which. Say with {flag('unit')}."
            )
        problem = f"The returns' variance is {_ratio(days, _PLAIN):.3g} times {name}"
    # Only a daily variance in decimals is so small.
    if not 1e-7 < values.median() < 1e-3:
        raise InputError(
            f"the returns do not show the unit of {name}. {problem}. Check the returns, or give "
            f"one of {', '.join(UNITS)} with {flag('unit')}."
        )
    if enough:
        warnings.append(f"{problem}, where 1 to 3 is usual. Check the units of both.")
    return _PLAIN


def _fitting(days: pd.DataFrame, column: str, warnings: list[str]) -> list[str]:
    fitting = [name for name, unit in UNITS.items() if _LEAST < _ratio(days, unit) < _MOST]
    # A day's variance of 1 in percent squared is also its volatility in percent. The returns
    # tell them apart, by growing with the value or with its root, if with either.
    flat, as_variance, as_volatility = (_loglikelihood(days, power) for power in (0, 1, 2))
    if flat > max(as_variance, as_volatility) + 2 * _DECISIVE:
        warnings.append(
            f"The returns are no larger on the days when {quoted(column)} is high. "
            "Check that both are of one asset and of the same days."
        )
        return fitting
    lead = as_volatility - as_variance
    if len(fitting) > 1:
        # In a short sample they say little, so the column's name and its smoothness count too.
        smooth = days["value"].apply(np.log).diff().abs().median() < _SMOOTH
        lead += sum(_DECISIVE if sign else -_DECISIVE for sign in ("vol" in column.lower(), smooth))
    if abs(lead) <= _DECISIVE or fitting == ["variance"]:
        return fitting
    return [name for name in fitting if UNITS[name].power == (2 if lead > 0 else 1)]


def _ratio(days: pd.DataFrame, unit: Unit) -> float:
    """From mean sizes, which one crash does not decide."""
    return float(
        np.pi / 2 * (days["size"].mean() / np.sqrt(unit.variance(days["value"])).mean()) ** 2
    )


def _loglikelihood(days: pd.DataFrame, power: int) -> float:
    """Of returns with Laplace's law, whose variance is tied to this power of the value."""
    spread = days["value"] ** (_TIE * power / 2)
    return float(-len(days) * np.log((days["size"] / spread).mean()) - np.log(spread).sum())
