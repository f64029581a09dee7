import matplotlib
import numpy as np
import pandas as pd
import pytest
from hypothesis import settings

import scorejump as sj

matplotlib.use("Agg")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def sp500():
    """The sample of Ballestra et al."""
    return sj.load_returns("sp500")["1990-01-03":"2019"]


@pytest.fixture(scope="session")
def sdj_fit(sp500):
    return sj.SDJ().fit(sp500)


@pytest.fixture(autouse=True)
def private_blocks(tmp_path, monkeypatch):
    """No test reads another's stored blocks, or writes to the user's cache."""
    monkeypatch.setenv("SCOREJUMP_BLOCKS", str(tmp_path / "blocks"))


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
