import os
import subprocess
import sys
import time

import pandas as pd
import pytest

import scorejump as sj
from scorejump.errors import CacheWarning, InputError
from scorejump.execution import BLOCKS, CACHE, JOBS, Workers, run_blocks, write_atomically

SETTINGS = {"window": 300, "horizon": 2, "paths": 600}
BACKTEST = f"""
import scorejump as sj
sj.backtest(sj.SDJ(), sj.load_returns("sp500")[-900:], jobs=1, **{SETTINGS})
"""


def backtest(folder, monkeypatch, days=900, **workers):
    monkeypatch.setenv(BLOCKS, str(folder))
    returns = sj.load_returns("sp500")[-days:]
    return sj.backtest(sj.SDJ(), returns, **SETTINGS, **workers).forecasts


def test_a_killed_run_resumes_to_identical_results(tmp_path, monkeypatch):
    folder = tmp_path / "killed"
    run = subprocess.Popen([sys.executable, "-c", BACKTEST], env=os.environ | {BLOCKS: str(folder)})
    while len(list(folder.rglob("*.pickle"))) < 2 and run.poll() is None:
        time.sleep(0.01)
    run.kill()
    assert run.wait() != 0
    stored = {path: path.stat().st_mtime_ns for path in folder.rglob("*.pickle")}
    assert 2 <= len(stored) < 12

    resumed = backtest(folder, monkeypatch, jobs=1)
    assert all(path.stat().st_mtime_ns == written for path, written in stored.items())
    assert len(list(folder.rglob("*.pickle"))) == 12
    whole = backtest(tmp_path / "whole", monkeypatch, jobs=1)
    pd.testing.assert_frame_equal(resumed, whole, check_exact=True)


def test_a_dask_cluster_gives_the_same_numbers(tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1"}
    with distributed.LocalCluster(processes=True, dashboard_address=None, **options) as cluster:
        address = cluster.scheduler_address
        remote = backtest(tmp_path / "dask", monkeypatch, 410, scheduler=address)
        assert run_blocks(os.getpid, [()], "pid", Workers(scheduler=address)) != [os.getpid()]
    local = backtest(tmp_path / "local", monkeypatch, 410, jobs=1)
    pd.testing.assert_frame_equal(remote, local, check_exact=True)


CALLS = []


def double(value):
    CALLS.append(value)
    return 2 * value


def test_only_new_or_damaged_blocks_run(tmp_path, monkeypatch):
    monkeypatch.setenv(BLOCKS, str(tmp_path))
    assert run_blocks(double, [(1,), (2,)], "test", Workers(1)) == [2, 4]
    assert run_blocks(double, [(3,), (1,)], "test", Workers(1)) == [6, 2]
    assert CALLS == [1, 2, 3]
    for path in tmp_path.rglob("*.pickle"):
        path.write_bytes(path.read_bytes()[:2])
    assert run_blocks(double, [(1,)], "test", Workers(1)) == [2]
    assert CALLS == [1, 2, 3, 1]


def test_blocks_that_cannot_be_stored_give_their_results_and_one_warning(tmp_path):
    (tmp_path / "blocks").touch()
    with pytest.warns(CacheWarning, match=BLOCKS) as caught:
        assert run_blocks(abs, [(-1,), (-2,)], "test", Workers(1)) == [1, 2]
    assert len(caught) == 1


def test_one_variable_moves_the_cache(tmp_path, monkeypatch):
    monkeypatch.delenv(BLOCKS)
    monkeypatch.setenv(CACHE, str(tmp_path / "moved"))
    run_blocks(abs, [(-1,)], "test", Workers(1))
    assert len(list(tmp_path.glob("moved/blocks/*/*.pickle"))) == 1


@pytest.mark.skipif(os.name != "posix", reason="a Windows user always has a home")
def test_a_user_with_no_home_gets_results_and_a_warning(monkeypatch):
    for name in (BLOCKS, CACHE, "XDG_CACHE_HOME", "HOME"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr("pwd.getpwuid", {}.__getitem__)
    with pytest.warns(CacheWarning):
        assert run_blocks(abs, [(-1,)], "test", Workers(1)) == [1]


@pytest.mark.parametrize("count", ["0", "-1", "many"])
def test_a_bad_count_of_jobs_names_its_variable(monkeypatch, count):
    monkeypatch.setenv(JOBS, count)
    with pytest.raises(InputError, match=JOBS):
        run_blocks(abs, [(-1,)], "test")


@pytest.mark.skipif(os.name != "posix", reason="it needs a named pipe")
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_atomically(pipe, b"fit")
        assert reader.read() == b"fit"


USERS_MODEL = """
import scorejump
from constants import VALUE
class Mine(scorejump.SDJ):
    def __repr__(self):
        return str(VALUE)
"""
SESSION = """
import importlib, pathlib
import constants, users_model
from scorejump.execution import Workers, run_blocks
def run(jobs):
    print(*run_blocks(repr, [(users_model.Mine(),)] * 2, "test", Workers(jobs)))
def edit(value):
    pathlib.Path("constants.py").write_text(f"VALUE = {value}")
"""


@pytest.fixture
def session(tmp_path):
    """Runs code in a new process, with a user's model that takes a value from a second file."""
    (tmp_path / "users_model.py").write_text(USERS_MODEL)
    (tmp_path / "constants.py").write_text("VALUE = 1")

    def run(code):
        command = [sys.executable, "-B", "-c", SESSION + code]
        return subprocess.check_output(command, cwd=tmp_path, text=True).split()

    return run


def test_an_edit_in_an_open_session_leaves_no_old_block_under_the_new_text(session, tmp_path):
    assert session("run(1); edit(2); run(1)") == ["1"] * 4
    assert len(list(tmp_path.rglob("*.pickle"))) == 1
    assert session("run(1)") == ["2"] * 2


def test_worker_processes_follow_a_reloaded_model(session):
    reload = "importlib.reload(constants); importlib.reload(users_model)"
    assert session(f"run(2); edit(2); {reload}; run(2)") == ["1", "1", "2", "2"]
