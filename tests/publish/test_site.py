"""The book that `make book` left in _build, as a browser sees it."""

import re
import shutil
from pathlib import Path
from urllib.parse import unquote, urlparse

import pytest
from playwright.sync_api import sync_playwright

from scorejump.resources import ROOT

SITE = ROOT / "_build" / "html"
CHROMIUM = shutil.which("chromium") or shutil.which("google-chrome")
PAGES = sorted(path.name for path in SITE.glob("*.html"))

pytestmark = [
    pytest.mark.skipif(not PAGES, reason="run `make book` first"),
    pytest.mark.skipif(not CHROMIUM, reason="Chromium is not on the PATH"),
]

PROSE = """() => {
    const article = document.querySelector("article, main").cloneNode(true);
    article.querySelectorAll("pre, code, mjx-container, script").forEach(each => each.remove());
    return article.textContent;
}"""
ADDRESSES = "[...document.querySelectorAll('a[href], img')].map(each => each.href || each.src)"


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.mark.parametrize("name", PAGES)
def test_page_renders_whole_with_no_network(browser, name):
    page, outside = browser.new_page(viewport={"width": 390, "height": 800}), []
    page.route(re.compile("^https?:"), lambda route: (outside.append(route.request), route.abort()))
    page.goto((SITE / name).as_uri())
    page.evaluate("window.MathJax?.startup?.promise")

    assert not outside
    assert page.locator("mjx-merror, [mathcolor=red]").count() == 0
    assert page.locator(".math:not(:has(mjx-container))").count() == 0
    assert not re.findall(r"\$|\\[a-z(\[]|\{\{|\{\w+\}`|\bnan\b|Warning:", page.evaluate(PROSE))
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.locator("article img:not([alt]), .output.stderr").count() == 0
    for address in map(urlparse, set(page.evaluate(ADDRESSES))):
        if address.scheme == "file":
            target = Path(unquote(address.path))
            assert target.is_file()
            if address.fragment:
                assert f'id="{unquote(address.fragment)}"' in target.read_text(encoding="utf-8")
    page.close()


def test_no_file_names_a_folder_of_this_machine():
    for path in SITE.rglob("*.*"):
        if path.is_file():
            content = path.read_bytes()
            assert str(ROOT).encode() not in content, path
            assert f"{Path.home()}/.".encode() not in content, path
