import ast
import graphlib
import re
import subprocess
import sys
from pathlib import Path

import pytest

from scorejump.resources import LAYERS, PACKAGE, ROOT
from scorejump.source_files import library_files


def file_of(parts):
    path = PACKAGE.joinpath(*parts)
    return next((p for p in (path / "__init__.py", path.with_suffix(".py")) if p.is_file()), None)


def imported(path):
    """The library's files that a file imports: in functions and for type checking too."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.module.split(".")[0] == "scorejump":
            parts = node.module.split(".")[1:]
            yield from (file_of([*parts, each.name]) or file_of(parts) for each in node.names)


def layer(path):
    return LAYERS.index(path.relative_to(PACKAGE).parts[0].removesuffix(".py"))


def test_modules_import_only_from_their_own_layer_and_those_before():
    for path in library_files(LAYERS):
        for used in set(imported(path)) - {PACKAGE / "__init__.py"}:
            assert layer(used) <= layer(path), (path, used)


def test_there_is_no_import_circle():
    graphlib.TopologicalSorter({path: set(imported(path)) for path in library_files()}).prepare()


def test_the_project_itself_uses_no_released_path_that_has_moved():
    for path in [*library_files(), *ROOT.glob("chapters/*.py"), *ROOT.glob("benchmarks/*.py")]:
        assert None not in imported(path), path


def test_every_module_is_in_a_layer():
    outside = library_files() - library_files(LAYERS)
    assert outside == {PACKAGE / "__init__.py", PACKAGE / "__main__.py"}


@pytest.mark.parametrize("flag", ["--help", "--version"])
def test_the_command_answers_without_loading_the_library(flag):
    command = [sys.executable, "-X", "importtime", "-m", "scorejump", flag]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "typer" in loaded
    assert "numpy" not in loaded


def test_a_chapter_links_only_to_its_own_labels_or_to_chapters_so_that_it_builds_alone():
    chapters = list((Path(__file__).parents[1] / "chapters").glob("*.py"))
    assert chapters
    for path in chapters:
        text = path.read_text(encoding="utf-8")
        for label in re.findall(r"\]\(#(?!chapter-)([\w-]+)\)", text):
            assert f"({label})=" in text, (path.name, label)
