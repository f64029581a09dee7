import re

import numpy as np
import pandas as pd
import pytest

import scorejump as sj
from scorejump.data.quotes.stand_in import spx_stand_in
from scorejump.resources import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize(
    "name",
    [
        "README.md",
        "docs/library.md",
        "docs/risk.md",
        "docs/pricing.md",
        "docs/indices.md",
        "docs/reset.md",
        "docs/realized-models.md",
    ],
)
def test_examples_on_the_bundled_series_run(name, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SCOREJUMP_JOBS", "1")
    examples = re.findall(r"```python\n(.*?)```", (ROOT / name).read_text("utf-8"), re.DOTALL)
    assert examples
    exec("\n".join(examples), {})


@pytest.mark.parametrize("name", ["your-data.md", "option-quotes.md", "intraday.md"])
def test_examples_on_a_users_files_run(name, users_files, monkeypatch):
    monkeypatch.chdir(users_files)
    monkeypatch.setenv("XDG_CACHE_HOME", str(users_files / "cache"))
    monkeypatch.setattr(sj, "load_realized", lambda name: None)  # it needs a download
    text = (ROOT / "docs" / name).read_text("utf-8")
    names = {}
    exec("\n".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL)), names)
    assert any(len(names.get(result, ())) > 20 for result in ("returns", "quotes", "measures"))


@pytest.fixture(scope="module")
def users_files(tmp_path_factory):
    folder, generator = tmp_path_factory.mktemp("files"), np.random.default_rng(0)
    closes = (100 * np.exp(sj.load_returns("sp500")["2019"].cumsum())).rename("close")
    closes.to_csv(folder / "prices.csv")
    closes.reset_index().assign(ticker="GS").to_excel(folder / "panel.xlsx", index=False)
    spx_stand_in(0)[::20].to_csv(folder / "quotes.csv", index=False)
    minutes = pd.date_range("2019-06-03", "2019-07-31", freq="min", name="timestamp")
    minutes = minutes[minutes.indexer_between_time("13:30", "19:59")]
    bars = pd.Series(100 * np.exp(generator.normal(0, 5e-4, len(minutes)).cumsum()), minutes)
    (folder / "bars").mkdir()
    bars[minutes.day_of_week < 5].rename("close").to_csv(folder / "bars" / "summer.csv")
    return folder


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub("`[^`\n]*`", "", page.read_text("utf-8"))
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8").replace("`", ""), re.M)
            assert anchor in [each.lower().replace(" ", "-") for each in headings]
