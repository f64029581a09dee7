"""Compiling executed chapters into a site: the whole book, or one chapter by itself."""

import errno
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from multiprocessing.pool import ThreadPool
from pathlib import Path
from typing import Any
from uuid import uuid4

import nbformat
import yaml
from nbformat import NotebookNode
from tqdm import tqdm

from scorejump.errors import BuildError, InputError
from scorejump.execution import Workers
from scorejump.publish.chapters import Chapter, all_chapters
from scorejump.publish.colophon import colophon_page
from scorejump.publish.errata import with_evidence
from scorejump.publish.pages import finish, linked_to, records, write_page
from scorejump.publish.reference import reference_page
from scorejump.publish.scorecard import Scorecard, collect, scorecard_page
from scorejump.publish.scorecard_json import write_scorecard
from scorejump.publish.summary import QUICK_BOX, claims_here, is_quick, summary
from scorejump.resources import ROOT

_CACHE = ".scorejump"  # its presence also marks a folder as ours to overwrite
_PRODUCTS = ("html", "notebooks", "scorecard.json")
_WITH_A_LONE_CHAPTER = ("how-we-judge", "notation", "bibliography")
_REPORT = "your-series"  # the chapter that opens a book on a user's prices
_ABOUT_THE_PAPERS = ("errata",)


def build_book(
    out: Path, parameters: dict[str, Any], root: Path = ROOT, workers: Workers | None = None
) -> Path:
    """Build every chapter, each with those of `parameters` that it has. Returns the front page.

    With `prices` the book is a report on them, without the chapters that need other data. With
    `intraday` it has the chapters that read those.
    """
    contents = yaml.safe_load((root / "_toc.yml").read_text(encoding="utf-8"))
    chapters, runs = all_chapters(root), {}
    own = parameters.keys() & {"prices", "intraday"}

    def include(page: str) -> bool:
        if page not in chapters:
            return not ("prices" in parameters and page in _ABOUT_THE_PAPERS)
        known = chapters[page].defaults
        needs = "intraday" if "intraday" in known else "quotes" if "quotes" in known else "prices"
        if own and not (needs in own and needs in known and "indices" not in known):
            return False
        runs[chapters[page]] = {name: parameters[name] for name in parameters if name in known}
        return True

    for part in contents["parts"]:
        part["chapters"] = [entry for entry in part["chapters"] if include(entry["file"])]
    contents["parts"] = [part for part in contents["parts"] if part["chapters"]]
    if "prices" in parameters and _REPORT in chapters:
        return _publish(out, runs, _as_report(contents), root, workers, opening=_REPORT)
    return _publish(out, runs, contents, root, workers)


def _as_report(contents: dict[str, Any]) -> dict[str, Any]:
    """The contents without the parts' titles, which name the papers' markets."""
    methods = {"caption": "The papers’ methods on your series", "numbered": 2, "chapters": []}
    rest = {"caption": "Reference", "chapters": []}
    for part in contents["parts"]:
        pages: Any = (methods if part.get("numbered") else rest)["chapters"]
        pages += [entry for entry in part["chapters"] if entry["file"] != _REPORT]
    return contents | {"parts": [part for part in (methods, rest) if part["chapters"]]}


def build_chapter(
    out: Path, chapter: Chapter, parameters: dict[str, Any], workers: Workers | None = None
) -> Path:
    """Build one chapter as a site of its own. Returns its page."""
    pages = [{"file": page} for page in _WITH_A_LONE_CHAPTER]
    contents = {"format": "jb-book", "root": chapter.name, "parts": [{"chapters": pages}]}
    return _publish(out, {chapter: parameters}, contents, chapter.path.parent.parent, workers)


def _publish(
    out: Path,
    runs: dict[Chapter, dict[str, Any]],
    contents: dict[str, Any],
    root: Path,
    workers: Workers | None,
    opening: str | None = None,
) -> Path:
    """`opening` names a chapter that takes the front page's place."""
    with _workspace(out) as folder:
        executed = _execute(runs, folder.parent, workers or Workers())
        finished = {name: finish(notebook, executed) for name, notebook in executed.items()}
        card = collect(executed, finished)
        if opening:
            data = next(records(executed[opening], "banner"))["label"]
            claims = claims_here(card.checks, data, card.link)
            finished[opening] = finish(executed[opening], executed, claims=claims)
        given = [value for settings in runs.values() for value in settings.values()]
        private = {value for value in given if isinstance(value, str) and os.path.isabs(value)}

        source, made = folder / "source", folder / "_build"
        _copy_sources(root, source)
        (source / "_toc.yml").write_text(yaml.safe_dump(contents), encoding="utf-8")
        on_bars = contents["root"] == "index" and any("intraday" in each for each in runs.values())
        _write_text_pages(source, card, executed, on_users_data=bool(opening) or on_bars)
        (made / "notebooks").mkdir(parents=True)
        for name, notebook in finished.items():
            nbformat.write(notebook, made / "notebooks" / f"{name}.ipynb")
            write_page(notebook, name, source, private)
        if opening:
            (source / "index.md").unlink()
            (source / f"{opening}.ipynb").rename(source / "index.ipynb")
        write_scorecard(card.checks, made / "scorecard.json")
        _compile(source, folder)
        for product in _PRODUCTS:
            if (out / product).exists():
                (out / product).replace(folder / f"old-{product}")
            (made / product).replace(out / product)
    return out / "html" / f"{contents['root']}.html"


def _execute(
    runs: dict[Chapter, dict[str, Any]], cache: Path, workers: Workers
) -> dict[str, NotebookNode]:
    """At full size the workers share each chapter's blocks. Quick chapters get a worker each."""
    quick = all(settings.get("profile") != "paper" for settings in runs.values())
    at_once = min(workers.count, len(runs)) if quick else 1
    if at_once < 2:
        with workers.inherited(cache / "blocks"):
            return {chapter.name: chapter.run(runs[chapter], cache) for chapter in runs}

    def run(chapter: Chapter) -> tuple[str, NotebookNode]:
        return chapter.name, replace(chapter, alone=False).run(runs[chapter], cache)

    each = replace(workers, jobs=workers.count // at_once)
    with each.inherited(cache / "blocks"), ThreadPool(at_once) as pool:
        done = dict(tqdm(pool.imap_unordered(run, runs), "Chapters", len(runs), unit="chapter"))
    return {chapter.name: done[chapter.name] for chapter in runs}


def _write_text_pages(
    source: Path, card: Scorecard, executed: dict[str, NotebookNode], *, on_users_data: bool
) -> None:
    """Fill in the pages that have no code of their own, and add those that are generated."""
    checks = card.checks
    overview = summary(checks, card.link, folded=True)
    if is_quick(checks):
        overview = f"{QUICK_BOX}\n\n{overview}"
    pages = {
        page.stem: with_evidence(linked_to(executed, page.read_text(encoding="utf-8")), checks)
        for page in source.glob("*.md")
    }
    pages["index"] = pages["index"].replace("{{ summary }}", overview)
    pages |= {
        "scorecard": scorecard_page(card, on_users_data=on_users_data),
        "reference": reference_page(),
        "colophon": colophon_page(executed),
    }
    for name, text in pages.items():
        (source / f"{name}.md").write_text(text, encoding="utf-8")


@contextmanager
def _workspace(out: Path) -> Iterator[Path]:
    """A folder in the cache of `out`. All is made there first, so a failed build spoils nothing."""
    # A folder from tempfile is private, and on Windows so is all that is moved out of it.
    folder = out / _CACHE / f"new-{uuid4().hex[:8]}"
    try:
        taken = [product for product in _PRODUCTS if (out / product).exists()]
        if taken and not folder.parent.is_dir():
            raise InputError(
                f"{out / taken[0]} was not made by scorejump, and a build would replace it. "
                "Choose another folder with --out."
            )
        folder.mkdir(parents=True)
        yield folder
    except OSError as error:
        where = f" ({error.filename})" if error.filename else ""
        raise InputError(
            f"Cannot write to {out}: {error.strerror or error}{where}. Make room, close any "
            "program that has its files open, or choose another --out."
        ) from None
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _copy_sources(root: Path, source: Path) -> None:
    """Copy the contents but not the modes, which are read-only in some installations."""
    files = {each.relative_to(root / "book"): each for each in (root / "book").rglob("*")}
    for name, file in (files | {Path("_config.yml"): root / "_config.yml"}).items():
        if file.is_file():
            (source / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, source / name)


def _compile(source: Path, destination: Path) -> None:
    print("Compiling the pages", file=sys.stderr)
    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build"]
    command += [str(source.resolve()), "--path-output", str(destination.resolve())]
    command += ["--warningiserror", "--nitpick", "--keep-going", "--quiet"]
    # Some of Sphinx's extensions use the locale's encoding, which on Windows is seldom UTF-8.
    plain = os.environ | {"NO_COLOR": "1", "PYTHONUTF8": "1", "PYTHONIOENCODING": "utf-8"}
    result = subprocess.run(command, capture_output=True, cwd=source, env=plain)
    if result.returncode:
        log = result.stderr.decode(errors="replace")
        for code in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            if f"[Errno {code}]" in log:
                raise OSError(code, os.strerror(code))
        complaints = log.split("Traceback (most recent call last)")[0].strip()
        raise BuildError(f"Sphinx did not accept the pages:\n{complaints or log}")
