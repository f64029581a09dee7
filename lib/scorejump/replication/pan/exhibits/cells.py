"""Estimates with their standard errors, as the Markdown cells of a table."""

from collections.abc import Mapping

import pandas as pd

from scorejump.models.result import Fit
from scorejump.report.checks import as_printed
from scorejump.report.text import MISSING, number, symbol

_SYMBOLS = {"mu_jump": r"$\mu_J$", "h_reset": r"$\bar h$", "p_reset": r"$\bar p$", "rho": r"$\rho$"}


def with_errors(values: pd.DataFrame, digits: int = 3) -> pd.Series:
    """Each `estimate` with its `std_err` in brackets, where it has one."""
    errors = values["std_err"].map(lambda each: f" ({number(each, 2)})" if each > 0 else "")
    return number(values["estimate"], digits) + errors


def as_published(printed: pd.DataFrame) -> pd.Series:
    """`with_errors` for a paper's figures, with its own digits."""
    errors = printed["std_err"].fillna("0")
    brackets = errors.map(lambda each: f" ({as_printed(each)})" if float(each) else "")
    return printed["estimate"].map(as_printed) + brackets


def side_by_side(fits: Mapping[str, Fit]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Markdown cells and their values: a column of estimates and errors for each fit."""
    values = {
        title: pd.DataFrame({"estimate": fit.params, "std_err": fit.std_err})
        for title, fit in fits.items()
    }
    cells = pd.concat({title: with_errors(each) for title, each in values.items()}, axis=1)
    for title, fit in fits.items():
        cells.loc[list(fit.on_bound), title] += "†"
    cells = cells.fillna(MISSING).rename(lambda name: _SYMBOLS.get(name) or symbol(name))
    return cells.rename_axis("Parameter"), pd.concat(values, axis=1).rename_axis("parameter")
