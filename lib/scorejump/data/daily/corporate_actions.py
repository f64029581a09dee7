"""Splits and dividends that a file's closes leave out, but one of its other columns shows."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from scorejump.data.tables.names import Role, role_of
from scorejump.data.tables.selection import RETURN_ROLES
from scorejump.data.tables.table import Table
from scorejump.data.wording import counted, quoted

# A difference in the log return: below the first it is rounding, and above the second no dividend.
_ROUNDING, _LARGE = 0.002, 0.1
_MOST_COLUMNS = 40


class _Rival(NamedTuple):
    """The log returns that another column gives, in one way that it could be meant."""

    name: str
    returns: np.ndarray
    # A vendor's return, unlike a price or a factor, leaves out the days whose rows are missing.
    one_day: bool


def adjusted(
    table: Table, column: str, prices: pd.DataFrame, returns: pd.Series, warnings: list[str]
) -> pd.Series:
    """The returns, taken from other columns on the few days when those know better.

    `prices` holds the `day` and `value` of the table's rows that were used, oldest first.
    """
    chosen = table.options.column is not None
    days = prices["day"].to_numpy("datetime64[D]")
    adjacent = np.busday_count(days[:-1], days[1:]) <= 1
    dividends = not chosen and table.options.dividends is not False
    others = _other_columns(table, column, prices, named_only=chosen)
    # Splits and dividends may each have a column of their own.
    while findings := [
        (shown, rival)
        for name, values in others.items()
        for rival in _rivals(name, values, prices["value"].to_numpy(), returns.to_numpy())
        if (shown := _actions(returns.to_numpy(), rival, adjacent, dividends)).any()
    ]:
        shown, rival = max(findings, key=lambda finding: finding[0].sum())
        del others[rival.name]
        gaps = np.where(shown, np.abs(rival.returns - returns), 0)
        followed = shown & ~_doubtful(gaps, rival, adjacent) & (not chosen)
        worst = gaps.argmax()
        mend = f"On such days {quoted(rival.name)} was followed."
        if not followed[worst]:
            why = "as you chose" if chosen else "since the other may lack a row or have been cut"
            mend = f"There the closes were used as they are, {why}."
        (warnings if gaps[worst] > _LARGE else table.notes).append(
            f"On {counted(int(shown.sum()), 'day')} {quoted(column)} disagrees with "
            f"{quoted(rival.name)}, as at a split or a dividend: on {days[worst + 1]} the log "
            f"return is {returns.iloc[worst]:.3f} by the one and {rival.returns[worst]:.3f} by "
            f"the other. {mend}"
        )
        returns = returns.mask(followed, rival.returns)
    return returns


def _other_columns(
    table: Table, column: str, prices: pd.DataFrame, *, named_only: bool
) -> dict[str, np.ndarray]:
    roles = [Role.ADJUSTED_CLOSE, Role.PREVIOUS_CLOSE, Role.ADJUSTMENT, Role.LOG_RETURN]
    names = table.columns(*roles, *RETURN_ROLES)
    if not named_only and len(table.cells.columns) <= _MOST_COLUMNS:
        names += table.columns(None)
    return {
        name: table.numbers(name, strict=False)[prices.index].to_numpy()
        for name in names
        if name != column
    }


def _rivals(
    name: str, values: np.ndarray, closes: np.ndarray, returns: np.ndarray
) -> Iterator[_Rival]:
    role, prices, days = role_of(name), [], []
    with np.errstate(all="ignore"):
        logs = np.log(values)
        if role in (None, Role.ADJUSTED_CLOSE):
            prices.append(np.diff(logs))
        if role is Role.ADJUSTMENT:
            # A factor is the day's own or a running one, and multiplies or divides.
            steps = np.nan_to_num(logs[1:], nan=0, neginf=0), np.diff(logs)
            prices += [returns + sign * step for step in steps for sign in (1, -1)]
        if role in (None, *RETURN_ROLES):
            days += [np.log1p(values[1:] / unit) for unit in (1, 100)]
        if role is Role.LOG_RETURN:
            days += [values[1:] / unit for unit in (1, 100)]
        # Under an unknown name this could be the open, which is the last close on most days.
        if role is Role.PREVIOUS_CLOSE:
            days.append(np.log(closes[1:] / values[1:]))
    yield from (_Rival(name, each, one_day=False) for each in prices)
    yield from (_Rival(name, each, one_day=True) for each in days)


def _actions(
    returns: np.ndarray, rival: _Rival, adjacent: np.ndarray, dividends: bool
) -> np.ndarray:
    """Where a rival that agrees on nearly all days shows a split or a dividend."""
    known = np.isfinite(rival.returns)
    gaps, moved = np.where(known, rival.returns - returns, 0), known & (returns != 0)
    nowhere = np.zeros(len(returns), dtype=bool)
    if moved.sum() < 3:
        return nowhere
    rounding = np.quantile(np.abs(gaps[moved]), 0.75, method="lower")
    differs = np.abs(gaps) > max(_ROUNDING, 10 * rounding)
    if rounding > 0.05 * np.median(np.abs(returns[moved])) or differs.sum() > 1 + known.sum() / 20:
        return nowhere
    # A split makes a false move, and a dividend a false loss.
    split = (np.abs(gaps) > _LARGE) & (np.abs(rival.returns) < np.abs(returns))
    dividend = dividends & (adjacent | (not rival.one_day)) & (gaps > 0) & (gaps <= _LARGE)
    return differs & (split | dividend)


def _doubtful(gaps: np.ndarray, rival: _Rival, adjacent: np.ndarray) -> np.ndarray:
    """A real crash may be missing from a column of returns, or set to zero or clipped in it."""
    sizes = np.abs(np.expm1(rival.returns))
    suspect = ~adjacent | (sizes == 0) | np.isclose(sizes, np.nanmax(sizes))
    halves = 2 * np.exp(gaps)
    whole_ratio = np.abs(halves - halves.round()) < 0.001 * halves
    return rival.one_day & (gaps > _LARGE) & suspect & ~whole_ratio
