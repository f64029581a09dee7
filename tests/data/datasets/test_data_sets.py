import gzip
import os
import re
import subprocess
import sys
import time
from email.utils import formatdate

import numpy as np
import pytest
from typer.testing import CliRunner

from scorejump.cli.data import app
from scorejump.data import ReadingOptions, fingerprint, load_returns, open_returns
from scorejump.data.datasets.catalogue import SERIES
from scorejump.data.datasets.registry import data_sets
from scorejump.errors import InputError


def run(*arguments):
    return CliRunner().invoke(app, arguments, catch_exceptions=False)


def status_of(name):
    return re.search(rf"^{name} +(\w+)", run("list").stdout, re.MULTILINE)[1]


@pytest.mark.filterwarnings("error")
def test_the_bundled_series_holds_the_papers_sample():
    returns = load_returns("sp500")
    assert len(returns["1990-01-03":"2019"]) == 7558
    assert returns["1987-10-19"] == pytest.approx(np.log(224.84 / 282.70))


def test_every_series_names_registered_files():
    registered = data_sets()
    for series in SERIES.values():
        if series.data_set:
            assert set(series.files) <= {file.name for file in registered[series.data_set].files}


def test_an_unknown_name_lists_the_known_ones():
    with pytest.raises(InputError, match="goldman-sachs"):
        load_returns("goldman")


def test_a_built_series_takes_no_reading_options():
    with pytest.raises(InputError, match="no reading options"):
        open_returns("sse50", ReadingOptions(column="open"))


def test_an_absent_data_set_gives_the_command_and_stays_off_the_network(server):
    with pytest.raises(InputError, match="scorejump data fetch stocks"):
        load_returns("google")
    assert status_of("stocks") == "absent"
    assert server.requests == []


def test_a_stand_in_is_labelled_seeded_and_like_returns():
    first, again, other = (open_returns("sse50", stand_in=True, seed=seed) for seed in (1, 1, 2))
    assert first.label == "Simulated stand-in for SSE 50 ETF"
    assert (first.origin, first.fetch_command) == ("simulated", "scorejump data fetch sse50")
    assert first.returns.equals(again.returns)
    assert not first.returns.equals(other.returns)
    assert 0.01 < first.returns.std() < 0.025
    assert first.returns.abs().autocorr() > 0.1


@pytest.mark.parametrize("name", ["GS.csv", "GS.csv.gz"])
def test_a_corrupt_file_is_never_replaced_by_a_stand_in(write, name):
    write("Date,Close\n2024-01-02,1\n2024-01-03,2\n", f"cache/stocks/{name}")
    with pytest.raises(InputError, match="corrupt"):
        open_returns("goldman-sachs", stand_in=True)
    assert status_of("stocks") == "corrupt"


def test_fetch_shows_the_terms_and_downloads_once(server, cache):
    result = run("fetch", "goldman-sachs")
    assert "Terms: for tests only" in result.stderr
    assert "100%" in result.stderr
    assert result.stdout == f"stocks is in {cache / 'stocks'}\n"
    assert (status_of("stocks"), status_of("vix")) == ("cached", "absent")
    data = open_returns("goldman-sachs", stand_in=True)
    assert (data.origin, data.label, len(data.returns)) == ("dataset", "Goldman Sachs", 2)
    run("fetch")
    assert server.requests == ["GS.csv", "GOOGL.csv", "vix.csv"]


@pytest.mark.parametrize(
    ("fault", "message"),
    [("altered", "SHA-256"), ("broken", "broke off"), ("missing", "answered 404")],
)
def test_a_failed_download_leaves_nothing_and_spares_the_rest(server, cache, fault, message):
    server.faults["GOOGL.csv"] = fault
    with pytest.raises(InputError, match=f"GOOGL.csv.*{message}"):
        run("fetch")
    assert [path.name for path in (cache / "stocks").iterdir()] == ["GS.csv"]
    assert (status_of("stocks"), status_of("vix")) == ("partial", "cached")
    server.faults.clear()
    run("fetch")
    assert status_of("stocks") == "cached"


@pytest.fixture
def pauses(monkeypatch):
    taken = []
    monkeypatch.setattr(time, "sleep", taken.append)
    return taken


def test_a_busy_server_is_asked_again_when_it_says_or_ever_later(server, pauses):
    in_two_minutes = formatdate(time.time() + 120, usegmt=True)
    server.refusals += [(429, "45"), (503, None), (429, "soon"), (429, in_two_minutes)]
    assert "again in 45 seconds" in run("fetch", "vix").stderr
    assert pauses == [45, 4, 8, pytest.approx(120, abs=15)]
    assert status_of("vix") == "cached"


@pytest.mark.parametrize(
    ("refusals", "wait"), [([(429, "3600")], "60 minutes"), ([(429, None)] * 6, "a few minutes")]
)
def test_a_rate_limit_that_lasts_stops_every_download(server, pauses, refusals, wait):
    server.refusals += refusals
    with pytest.raises(InputError, match=f"answered 429.*Wait {wait}.*fetch stocks$"):
        run("fetch")
    assert server.requests == ["GS.csv"] * len(refusals)
    assert len(pauses) == len(refusals) - 1


def test_a_cache_that_cannot_be_written_is_named_before_any_request(server, cache):
    cache.touch()
    with pytest.raises(InputError, match=r"cannot write to .*vix.*SCOREJUMP_CACHE"):
        run("fetch", "vix")
    assert server.requests == []


@pytest.mark.skipif(os.name != "posix", reason="Windows has no such modes")
def test_downloads_follow_the_umask_so_that_a_class_can_share_them(server, cache):
    before = os.umask(0o002)
    try:
        run("fetch", "vix")
    finally:
        os.umask(before)
    assert [path.stat().st_mode & 0o777 for path in cache.rglob("*")] == [0o775, 0o664]


def test_fetch_mends_a_corrupt_cache(server, write):
    write("damaged", "cache/vix/vix.csv")
    run("fetch", "vix")
    assert status_of("vix") == "cached"


def test_fetch_checks_every_name_before_it_downloads(server):
    with pytest.raises(InputError, match="no data set 'vox'"):
        run("fetch", "vix", "vox")
    assert server.requests == []


def test_a_mirror_is_used_packed_and_is_never_written_to(server, write, tmp_path, monkeypatch):
    monkeypatch.setenv("SCOREJUMP_DATA", str(tmp_path / "mirror"))
    write(gzip.compress(server.content), "mirror/stocks/GS.csv.gz")
    write(server.content, "mirror/stocks/GOOGL.csv")
    damaged = write("damaged", "mirror/vix/vix.csv")
    assert len(load_returns("goldman-sachs")) == 2
    assert status_of("stocks") == "mirror"
    with pytest.raises(InputError, match="vix is corrupt"):
        run("fetch")
    assert (server.requests, damaged.read_text()) == ([], "damaged")


def test_the_fingerprint_follows_the_files(write):
    without = fingerprint()
    path = write("one", "cache/stocks/GS.csv")
    present = fingerprint()
    path.write_text("another")
    assert len({without, present, fingerprint()}) == 3
    path.unlink()
    assert fingerprint() == without


def test_importing_loads_no_network_or_workbook_library():
    code = "import sys, scorejump.data; print({'requests', 'openpyxl'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
