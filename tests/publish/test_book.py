"""The build, on a book of one tiny chapter."""

import errno
import json
import re
import shutil
import sys

import pytest

from scorejump.errors import BuildError, InputError
from scorejump.execution import Workers
from scorejump.publish.book import build_book, build_chapter
from scorejump.publish.chapters import Chapter, all_chapters
from scorejump.publish.pages import finish, records
from scorejump.resources import ROOT

CHAPTER = """\
# %% [markdown]
# (chapter-tiny)=
# # Tiny

# %% tags=["parameters"]
prices = "sp500"
size = 3
fail = False

# %%
from scorejump.report.page import BALLESTRA, Page

page = Page(BALLESTRA._replace(series=prices), prices, {}, None, None, "quick", 0)
assert not fail, "asked to fail"
page.glue(twice=str(2 * size))
page.compare("Table 1", "Size", "3.0", size, (0.1, 1))

# %% [markdown]
# Twice is {{ twice }} for {{ label }}, says {cite:t}`ballestra2023`. See [that](#chapter-gone).

# %% [markdown] tags=["published"]
# Only on the real thing.
"""
IN_BLOCKS = """\
# %% [markdown]
# (chapter-other)=
# # Other

# %%
import scorejump as sj
from scorejump.report.page import BALLESTRA, Page

page = Page(BALLESTRA, "sp500", {}, None, None, "quick", 0)
result = sj.backtest(sj.SDJ(), page.returns[:400], window=300, paths=1000, refit_every=10)
page.record("Table 3", "VaR", 0.0, result.forecasts["var"].sum(), "differs")
"""
REPORT = """\
# %% [markdown]
# (chapter-your-series)=
# # A report on {{ label }}

# %% tags=["parameters"]
prices = "sp500"

# %%
from scorejump.report.claims import statement
from scorejump.report.page import BALLESTRA, Page

page = Page(BALLESTRA, prices, {}, None, None, "quick", 0)
page.glue(claims="None yet.")
rises = statement("rise", "Abstract", "Prices rise", "yes", "yes", page.returns.sum() > 0)
page.judge([rises.as_headline()])

# %% [markdown]
# ## Claims
#
# {{ claims }}
"""
CONTENTS = """\
format: jb-book
root: index
parts:
  - chapters: [{file: tiny}, {file: scorecard}, {file: how-we-judge}, {file: bibliography}]
"""


@pytest.fixture
def root(tmp_path):
    root = tmp_path / "project"
    shutil.copytree(ROOT / "book", root / "book")
    shutil.copy(ROOT / "_config.yml", root)
    (root / "book" / "index.md").write_text("# Front\n")
    (root / "_toc.yml").write_text(CONTENTS)
    (root / "chapters").mkdir()
    (root / "chapters" / "tiny.py").write_text(CHAPTER)
    return root


@pytest.fixture
def chapter(root):
    return Chapter(root / "chapters" / "tiny.py")


def write_prices(path, last=103):
    path.write_text(f"date,close\n2024-01-16,100\n2024-01-17,101\n2024-01-18,{last}\n")
    return str(path)


def test_a_build_makes_pages_and_a_scorecard_and_a_warning_spoils_neither(root, tmp_path):
    out = tmp_path / "out"
    assert build_book(out, {"size": 4}, root) == out / "html" / "index.html"
    page = (out / "html" / "tiny.html").read_text()
    assert "Twice is 8 for S&amp;P 500" in page
    assert "Only on the real thing" in page
    (row,) = json.loads((out / "scorecard.json").read_text())
    assert list(row)[:8] == [
        "paper",
        "item",
        "claim",
        "published",
        "replicated",
        "verdict",
        "data",
        "profile",
    ]
    assert (row["published"], row["replicated"], row["verdict"]) == (3.0, 4.0, "close")
    assert (row["id"], row["version"]) == ("ballestra-table-1-size", 2)

    (root / "book" / "index.md").write_text("# Front\n\n{ref}`nowhere`\n")
    with pytest.raises(BuildError, match="nowhere"):
        build_book(out, {"size": 4}, root)
    assert (out / "html" / "tiny.html").read_text() == page


def test_a_users_file_name_stays_text_and_its_folder_stays_private(chapter, tmp_path):
    name = '<img src=x> $a$ {{ twice }} `b` "); 1|0 \\ 价.csv'
    page = build_chapter(tmp_path / "out", chapter, {"prices": write_prices(tmp_path / name)})
    text = page.read_text()
    assert "&lt;img src=x&gt; $a$ {{ twice }} `b`" in text
    assert "Only on the real thing" not in text
    (row,) = json.loads((tmp_path / "out" / "scorecard.json").read_text())
    assert (row["verdict"], row["reason"]) == ("not comparable", "other data")
    for file in page.parent.rglob("*.*"):
        assert str(tmp_path).encode() not in file.read_bytes()


def test_a_book_on_a_users_prices_opens_with_a_report_on_them(root, tmp_path):
    (root / "chapters" / "your-series.py").write_text(REPORT)
    contents = CONTENTS.replace("{file: tiny}", "{file: errata}, {file: your-series}, {file: tiny}")
    (root / "_toc.yml").write_text(
        contents.replace("- chapters", "- caption: Shanghai\n    chapters")
    )
    page = build_book(tmp_path / "out", {"prices": write_prices(tmp_path / "eth.csv")}, root)
    text = page.read_text()
    assert page.name == "index.html"
    assert "<title>A report on eth.csv" in text
    assert re.search(r">holds</span>.*Prices rise", text)
    assert "Shanghai" not in text
    assert not page.with_name("errata.html").exists()


def test_only_a_change_reruns_a_chapter(chapter, tmp_path, monkeypatch):
    runs = []
    executed = chapter.run({}, tmp_path)
    monkeypatch.setattr(Chapter, "_execute", lambda self, settings: runs.append(1) or executed)

    def reruns(**parameters):
        runs.clear()
        chapter.run(parameters, tmp_path)
        return bool(runs)

    assert not reruns()
    assert not reruns(size=3)
    assert reruns(size=5)
    prices = write_prices(tmp_path / "prices.csv")
    assert [reruns(prices=prices), reruns(prices=prices)] == [True, False]
    assert reruns(prices=write_prices(tmp_path / "prices.csv", last=104))
    chapter.path.write_text(CHAPTER + "\n# %%\npass\n")
    assert reruns()
    library = tmp_path / "library"
    library.mkdir()
    monkeypatch.setattr("scorejump.source_files.PACKAGE", library)
    for source in ("x = 1", "x = 2"):
        (library / "module.py").write_text(source)
        assert [reruns(), reruns()] == [True, False]


def test_a_failing_cell_or_a_bad_parameter_stops_the_run(chapter, tmp_path):
    with pytest.raises(BuildError, match="asked to fail"):
        chapter.run({"fail": True}, tmp_path)
    with pytest.raises(InputError, match="no parameter 'sise'"):
        chapter.run({"sise": 1}, tmp_path)
    with pytest.raises(InputError, match="like 3"):
        chapter.parse("size", "many")
    assert (chapter.parse("fail", "True"), chapter.parse("prices", "12")) == (True, "12")


def test_a_chapter_runs_in_this_python_whatever_jupyter_has_set_up(root, tmp_path, monkeypatch):
    installed = tmp_path / "jupyter" / "kernels" / "python3"
    installed.mkdir(parents=True)
    other = {"argv": [str(tmp_path / "python")], "display_name": "Other", "language": "python"}
    (installed / "kernel.json").write_text(json.dumps(other))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path / "jupyter"))
    startup = tmp_path / "ipython" / "profile_default" / "startup"
    startup.mkdir(parents=True)
    (startup / "mine.py").write_text("import sys; sys.prefix = 'changed at startup'")
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    path = root / "chapters" / "which.py"
    path.write_text("# %%\nimport sys\nprint(sys.prefix, end='')\n")
    assert Chapter(path).run({}, tmp_path).cells[-1].outputs[0].text == sys.prefix


def test_a_killed_kernel_is_a_build_error(root, tmp_path):
    path = root / "chapters" / "dies.py"
    path.write_text("# %%\nimport os\nos._exit(1)\n")
    with pytest.raises(BuildError, match="dies was killed"):
        Chapter(path).run({}, tmp_path)


def test_an_unusable_or_full_output_folder_is_named(root, tmp_path, monkeypatch):
    with pytest.raises(InputError, match="choose another --out"):
        build_book(root / "_toc.yml" / "out", {}, root)

    def fill_the_disk(*arguments):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Chapter, "run", fill_the_disk)
    with pytest.raises(InputError, match=r"Cannot write to .*out: No space left"):
        build_book(tmp_path / "out", {}, root)
    assert [path.name for path in (tmp_path / "out").rglob("*")] == [".scorejump"]


def test_an_absent_data_set_gets_a_banner_and_no_verdict(chapter, tmp_path, monkeypatch):
    monkeypatch.delenv("SCOREJUMP_DATA", raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "empty"))
    executed = chapter.run({"prices": "google"}, tmp_path)
    (banner,) = records(executed, "caution")
    assert re.search("simulated.*scorejump data fetch stocks", banner["text"])
    assert not list(records(executed, "check"))
    assert "Only on the real" not in str(finish(executed, ["tiny"]))


def test_a_folder_of_the_users_is_never_replaced(root, tmp_path):
    (tmp_path / "site" / "html").mkdir(parents=True)
    with pytest.raises(InputError, match="not made by scorejump"):
        build_book(tmp_path / "site", {}, root)


def test_one_worker_and_two_give_the_same_scorecard(root, tmp_path):
    (root / "chapters" / "other.py").write_text(IN_BLOCKS)
    contents = CONTENTS.replace("{file: tiny}", "{file: other}, {file: tiny}, {file: colophon}")
    (root / "_toc.yml").write_text(contents)
    cards = []
    for jobs in (1, 2):
        page = build_book(tmp_path / str(jobs), {}, root, Workers(jobs))
        cards.append(json.loads((tmp_path / str(jobs) / "scorecard.json").read_text()))
    assert cards[0] == cards[1]
    assert [row["claim"] for row in cards[1]] == ["VaR", "Size"]
    assert "numba" in page.with_name("colophon.html").read_text()


def test_every_chapter_is_in_the_contents_and_has_the_common_parameters():
    for name, chapter in all_chapters().items():
        assert f"file: {name}\n" in (ROOT / "_toc.yml").read_text()
        assert {"profile", "seed"} <= set(chapter.defaults)
