import ast
import re
from pathlib import Path

from scorejump.resources import LAYERS, PACKAGE


def test_modules_import_only_from_their_own_layer_and_those_below():
    for path in PACKAGE.glob("*/*.py"):
        for line in ast.parse(path.read_text(encoding="utf-8")).body:
            if isinstance(line, ast.ImportFrom) and line.module.startswith("scorejump."):
                used = line.module.split(".")[1]
                assert LAYERS.index(used) <= LAYERS.index(path.parent.name), (path, used)


def test_a_chapter_links_only_to_its_own_labels_or_to_chapters_so_that_it_builds_alone():
    chapters = list((Path(__file__).parents[1] / "chapters").glob("*.py"))
    assert chapters
    for path in chapters:
        text = path.read_text(encoding="utf-8")
        for label in re.findall(r"\]\(#(?!chapter-)([\w-]+)\)", text):
            assert f"({label})=" in text, (path.name, label)
