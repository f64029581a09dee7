import ast
import re
from pathlib import Path

from scorejump.resources import LAYERS, PACKAGE
from scorejump.source_files import library_files


def test_modules_import_only_from_their_own_layer_and_those_below():
    for path in library_files(LAYERS):
        layer = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        for line in ast.parse(path.read_text(encoding="utf-8")).body:
            if isinstance(line, ast.ImportFrom) and line.module.startswith("scorejump."):
                used = line.module.split(".")[1]
                assert LAYERS.index(used) <= LAYERS.index(layer), (path, used)


def test_cache_keys_cover_every_module():
    modules = {path for path in PACKAGE.rglob("*.py") if "_resources" not in path.parts}
    assert modules - library_files() == {PACKAGE / "__main__.py"}


def test_a_chapter_links_only_to_its_own_labels_or_to_chapters_so_that_it_builds_alone():
    chapters = list((Path(__file__).parents[1] / "chapters").glob("*.py"))
    assert chapters
    for path in chapters:
        text = path.read_text(encoding="utf-8")
        for label in re.findall(r"\]\(#(?!chapter-)([\w-]+)\)", text):
            assert f"({label})=" in text, (path.name, label)
