import pytest

from scorejump.report.page import BLASQUES, Page
from scorejump.report.views import on_design, on_series, tally


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    monkeypatch.setenv("SCOREJUMP_DATA", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    return Page(BLASQUES, "google", {}, None, None, "quick", 0)


def test_a_papers_own_simulation_earns_verdicts_where_a_stand_in_does_not(stand_in):
    simulation = on_design(stand_in, "By design")
    for page in (stand_in, simulation):
        for held in (4, 3, 2):
            tally(page, "Figure 1", "A claim", [case < held for case in range(4)])
    assert stand_in.checks == []
    assert [check.verdict for check in simulation.checks] == ["reproduced", "close", "differs"]
    assert {check.data for check in simulation.checks} == {"By design"}


def test_a_second_series_that_is_a_stand_in_says_so_and_earns_no_verdict(stand_in, monkeypatch):
    real, cautions = Page(BLASQUES, "sp500", {}, "2010", "2015", "quick", 0), []
    monkeypatch.setattr(real, "caution", cautions.append)
    tally(on_series(real, "goldman-sachs"), "Figure 2", "A claim", [True])
    assert real.checks == []
    assert "simulated" in cautions[0]
