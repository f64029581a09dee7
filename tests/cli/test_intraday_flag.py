import pytest

from scorejump.publish import book


def test_the_file_and_the_reading_flags_reach_the_chapter(scorejump, tmp_path, monkeypatch):
    runs = []
    monkeypatch.setattr(book, "build_chapter", lambda *arguments: runs.append(arguments))
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bars").mkdir()
    flags = ["--intraday", "bars", "--ticker", "ES", "-p", "intraday_reading", '{"level": 0.01}']
    scorejump("run", "realized-measures", *flags)
    ((out, _, parameters, _),) = runs
    assert out.name == "realized-measures-bars"
    assert parameters["intraday"] == str(tmp_path / "bars")
    assert parameters["intraday_reading"] == {"ticker": "ES", "level": 0.01}


@pytest.mark.parametrize(
    "words",
    [("run", "lharg", "--measures"), ("run", "lharg", "--prices"), ("build", "--intraday")],
)
def test_the_flags_of_realized_measures_reach_the_chapters(words, scorejump, tmp_path, monkeypatch):
    runs = []
    monkeypatch.setattr(book, "build_chapter", lambda *arguments: runs.append(arguments[2]))
    monkeypatch.setattr(book, "build_book", lambda _, parameters, workers: runs.append(parameters))
    monkeypatch.chdir(tmp_path)
    for name in ("rv.csv", "closes.csv"):
        (tmp_path / name).touch()
    scorejump(*words, "rv.csv", "--calendar", "XETR", "--returns", "closes.csv", "--percent")
    assert runs[0]["intraday"] == str(tmp_path / "rv.csv")
    assert runs[0]["returns"] == str(tmp_path / "closes.csv")
    assert runs[0]["intraday_reading"] == {"calendar": "XETR", "percent": True}


@pytest.mark.parametrize("words", [("run", "estimation"), ("build",)])
def test_a_flag_that_nothing_would_read_is_refused(words, scorejump):
    assert (
        "(timezone= in Python) is for realized measures"
        in scorejump(*words, "--timezone", "UTC").err
    )


def test_a_book_on_a_users_measures_runs_the_chapters_that_read_them(tmp_path, monkeypatch):
    monkeypatch.setattr(book, "_publish", lambda out, runs, *rest: runs)
    runs = book.build_book(tmp_path, {"intraday": "rv.csv"})
    assert {each.name for each in runs} == {"realized-measures", "lharg", "observed-or-filtered"}
