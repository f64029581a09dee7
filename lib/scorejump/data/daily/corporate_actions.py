"""Splits and dividends that a file's closes leave out, but one of its other columns shows."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from scorejump.data.tables.names import Role, role_of
from scorejump.data.tables.selection import RETURN_ROLES
from scorejump.data.tables.table import Table
from scorejump.data.wording import counted, quoted

# A difference in the log return: below the first it is rounding, and above the second no dividend.
_ROUNDING, _LARGE = 0.002, 0.1
_MOST_COLUMNS = 40


def adjusted(
    table: Table, column: str, prices: pd.DataFrame, returns: pd.Series, warnings: list[str]
) -> pd.Series:
    """The returns, taken from another column on the few days when that knows better.

    `prices` holds the `day` and `value` of the table's rows that were used, oldest first.
    """
    options = table.options
    chosen = options.column is not None
    days = prices["day"].to_numpy("datetime64[D]")
    # Over a missing row, a vendor's return of one day differs from ours for a good reason.
    dividend_days = np.busday_count(days[:-1], days[1:]) <= 1
    dividend_days &= not chosen and options.dividends is not False
    findings = [
        (better, name, rival)
        for name, rival in _other_returns(table, column, prices, named_only=chosen)
        if (better := _better_days(returns.to_numpy(), rival, dividend_days)).any()
    ]
    if not findings:
        return returns
    better, name, rival = max(findings, key=lambda finding: finding[0].sum())
    gaps = np.where(better, np.abs(rival - returns), 0)
    worst = gaps.argmax()
    sentence = (
        f"On {counted(int(better.sum()), 'day')} {quoted(column)} disagrees with {quoted(name)}, "
        f"as at a split or a dividend: on {days[worst + 1]} the log return is "
        f"{returns.iloc[worst]:.3f} by the one and {rival[worst]:.3f} by the other. "
    )
    if chosen:
        warnings.append(f"{sentence}The column that you chose was used as it is.")
        return returns
    said = warnings if gaps[worst] > _LARGE else table.notes
    said.append(f"{sentence}On such days {quoted(name)} was followed.")
    return returns.mask(better, rival)


def _other_returns(
    table: Table, column: str, prices: pd.DataFrame, *, named_only: bool
) -> Iterator[tuple[str, np.ndarray]]:
    """The log returns that each other column would give, in each way that it could be meant."""
    closes = prices["value"].to_numpy()
    roles = [Role.ADJUSTED_CLOSE, Role.PREVIOUS_CLOSE, Role.ADJUSTMENT, Role.LOG_RETURN]
    names = table.columns(*roles, *RETURN_ROLES)
    if not named_only and len(table.cells.columns) <= _MOST_COLUMNS:
        names += table.columns(None)
    for name in (name for name in names if name != column):
        role = role_of(name)
        values = table.numbers(name, strict=False)[prices.index].to_numpy()
        with np.errstate(all="ignore"):
            own, logs = np.diff(np.log(closes)), np.log(values)
            ways = []
            if role in (None, Role.ADJUSTED_CLOSE):
                ways.append(np.diff(logs))
            if role in (None, *RETURN_ROLES):
                ways += [np.log1p(values[1:] / unit) for unit in (1, 100)]
            if role is Role.LOG_RETURN:
                ways += [values[1:] / unit for unit in (1, 100)]
            # Under an unknown name this could be the open, which is the last close on most days.
            if role is Role.PREVIOUS_CLOSE:
                ways.append(np.log(closes[1:] / values[1:]))
            if role is Role.ADJUSTMENT:
                # A factor is the day's own or a running one, and multiplies or divides.
                steps = np.nan_to_num(logs[1:], nan=0, neginf=0), np.diff(logs)
                ways += [own + sign * step for step in steps for sign in (1, -1)]
        yield from ((name, way) for way in ways)


def _better_days(returns: np.ndarray, rival: np.ndarray, dividend_days: np.ndarray) -> np.ndarray:
    """Where a rival that agrees on nearly all days shows a split or a dividend."""
    known = np.isfinite(rival)
    gaps, moved = np.where(known, rival - returns, 0), known & (returns != 0)
    nowhere = np.zeros(len(returns), dtype=bool)
    if moved.sum() < 3:
        return nowhere
    rounding = np.quantile(np.abs(gaps[moved]), 0.75, method="lower")
    differs = np.abs(gaps) > max(_ROUNDING, 10 * rounding)
    if rounding > 0.05 * np.median(np.abs(returns[moved])) or differs.sum() > 1 + known.sum() / 20:
        return nowhere
    # A split makes a false move, and a dividend a false loss.
    split = (np.abs(gaps) > _LARGE) & (np.abs(rival) < np.abs(returns))
    return differs & (split | (dividend_days & (gaps > 0) & (gaps <= _LARGE)))
