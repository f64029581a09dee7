import matplotlib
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
