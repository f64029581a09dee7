import numpy as np
import pandas as pd
import pytest


@pytest.fixture(scope="session")
def contracts():
    """Every combination of dates, steps and strikes, on a forward of 100."""

    def make(dates, steps, strikes, kind=None):
        index = pd.MultiIndex.from_product([pd.to_datetime(dates), steps, strikes])
        table = index.to_frame(index=False, name=["date", "steps", "strike"])
        days = table["steps"] * 365 / 252
        return table.assign(
            expiry=table["date"] + pd.to_timedelta(days.round(), "D"),
            days=days,
            kind=kind or np.where(table["strike"] >= 100, "call", "put"),
            forward=100.0,
            discount=0.99,
            no_vol_reason="no price",
        )

    return make
