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
