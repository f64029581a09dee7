import ast

from scorejump.resources import LAYERS, PACKAGE


def test_modules_import_only_from_their_own_layer_and_those_below():
    for path in PACKAGE.glob("*/*.py"):
        for line in ast.parse(path.read_text(encoding="utf-8")).body:
            if isinstance(line, ast.ImportFrom) and line.module.startswith("scorejump."):
                used = line.module.split(".")[1]
                assert LAYERS.index(used) <= LAYERS.index(path.parent.name), (path, used)
