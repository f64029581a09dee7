"""The returns that a user gives to a model: in any container, and screened as a file's are."""

import re
import warnings
from typing import Any

import numpy as np
import pandas as pd

from scorejump.data.daily.screening import doubts, reason_to_refuse
from scorejump.data.tables.table import as_pandas
from scorejump.data.trading_week import calendar_days, dates_of
from scorejump.errors import DataWarning, InputError
from scorejump.estimation.sample import Rate, Returns, Sample, make_sample, require_time_order

_WAY_THROUGH = "If the returns are right, use --no-check (check=False in Python)."


def checked_sample(returns: Returns, rate: Rate, check: bool, stacklevel: int = 3) -> Sample:
    """`make_sample`, with its dates in order however they are written, and screened if `check`."""
    sample = make_sample(indexed(returns), rate)
    dates = dates_of(sample.index)
    if dates is not None and dates is not sample.index:
        require_time_order(dates)
    if check:
        days = np.arange(len(sample)) if dates is None else calendar_days(dates)
        if reason := reason_to_refuse(days, sample.returns):
            raise InputError(f"{reason} {_WAY_THROUGH}")
        for doubt in doubts(days, sample.returns):
            warnings.warn(f"{doubt} {_WAY_THROUGH}", DataWarning, stacklevel=stacklevel)
    return sample


def silence_doubts() -> None:
    """For a caller that has shown the reader's warnings, which each fit would repeat."""
    warnings.filterwarnings("ignore", f".*{re.escape(_WAY_THROUGH)}", DataWarning)


def indexed(returns: Any) -> Any:
    """As pandas' own, and a table with no dated index indexed by its dates."""
    returns = as_pandas(returns)
    if isinstance(returns, pd.DataFrame) and returns.shape[1] > 1:
        for name, column in returns.items() if dates_of(returns.index) is None else ():
            if (dates := dates_of(pd.Index(column))) is not None:
                return returns.drop(columns=name).set_axis(dates)
    return returns
