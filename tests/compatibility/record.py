"""Record what a release offers, for `test_releases.py` to hold later code to.

    PYTHONPATH=RELEASE/lib python tests/compatibility/record.py tests/compatibility/COMMIT

RELEASE is a checkout of that commit.
"""

import ast
import inspect
import json
import pickle
import pkgutil
import re
import shutil
import sys
import typing
import warnings
from pathlib import Path

import jupytext
import typer

import scorejump as sj
from scorejump.cli import app
from scorejump.data import open_realized
from scorejump.publish.chapters import all_chapters
from scorejump.resources import ROOT

CHAPTER = "stationarity"


def published_code():
    for chapter in sorted((ROOT / "chapters").glob("*.py")):
        yield "\n".join(c.source for c in jupytext.read(chapter).cells if c.cell_type == "code")
    for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]:
        yield "\n".join(re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.DOTALL))


def used_names(tree):
    """What the code imports from the library, and what it takes from the modules among that."""
    imported = {}
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("scorejump"):
            imported |= {a.asname or a.name: f"{node.module}.{a.name}" for a in node.names}
        elif isinstance(node, ast.Import):
            imported |= {a.asname or a.name: a.name for a in node.names if "scorejump" in a.name}
    yield from imported.values()
    for node in ast.walk(tree):
        owner = isinstance(node, ast.Attribute) and imported.get(getattr(node.value, "id", None))
        if owner and inspect.ismodule(pkgutil.resolve_name(owner)):
            yield f"{owner}.{node.attr}"


def arguments(value):
    """The signature as text, with `=` after each argument that has a default."""
    if not (inspect.isfunction(value) or inspect.ismethod(value) or inspect.isclass(value)):
        return None
    try:
        parameters = inspect.signature(value).parameters.values()
    except ValueError:
        return None
    words = []
    for each in parameters:
        if each.kind is each.KEYWORD_ONLY and not any(word.startswith("*") for word in words):
            words.append("*")
        stars = {each.VAR_POSITIONAL: "*", each.VAR_KEYWORD: "**"}.get(each.kind, "")
        words.append(stars + each.name + "=" * (each.default is not each.empty))
    return " ".join(words)


def members(kind):
    fields = (name for base in kind.__mro__ for name in inspect.get_annotations(base))
    return {name for name in (*dir(kind), *fields) if not name.startswith("_")}


def returned_classes(hint):
    if inspect.isclass(hint) and hint.__module__.startswith("scorejump"):
        yield hint
    for part in typing.get_args(hint):
        yield from returned_classes(part)


def names():
    """Each name with its arguments. A class outside `__all__` keeps the members that code used."""
    trees = [ast.parse(code) for code in published_code()]
    spelled = {n.attr for tree in trees for n in ast.walk(tree) if isinstance(n, ast.Attribute)}
    exported = [f"scorejump.{name}" for name in sj.__all__]
    found, classes = {}, {}
    for name in [*exported, *(name for tree in trees for name in used_names(tree))]:
        value = pkgutil.resolve_name(name)
        found[name] = arguments(value)
        if inspect.isclass(value):
            classes.setdefault(value, name)
    for name in [*found]:
        hint = getattr(pkgutil.resolve_name(name), "__annotations__", {}).get("return")
        for kind in returned_classes(hint):
            classes.setdefault(kind, f"{kind.__module__}.{kind.__name__}")
    for kind, name in classes.items():
        if kind.__module__.startswith("scorejump") and not issubclass(kind, Exception):
            for member in members(kind) if name in exported else members(kind) & spelled:
                found[f"{name}.{member}"] = arguments(getattr(kind, member, None))
    return dict(sorted(found.items()))


def flags(command, words=()):
    """Each command's positional arguments and flags."""
    spellings = [word for each in command.params for word in (*each.opts, *each.secondary_opts)]
    found = {" ".join(words): " ".join(spellings)}
    for name, inner in getattr(command, "commands", {}).items():
        found |= flags(inner, (*words, name))
    return found


def fits():
    """Pickled fits, each with what it said of itself. Every other one has filtered already."""
    returns = sj.load_returns("sp500")["2018"]
    measures = open_realized("spy-1min", stand_in=True).measures.iloc[:250]
    models = [sj.SDJ(), sj.DVSDJ(), sj.SDSDJ2(damped=True), sj.SDCJ(), sj.TGAS(), sj.Reset()]
    found = [model.fit(returns) for model in models] + [sj.LHARGARJ().fit(measures)]
    found.append(sj.SDJ().fix(returns, found[0].params))
    for number, fit in enumerate(found):
        before = pickle.dumps(fit)
        said = {name: getattr(fit, name) for name in ("loglikelihood", "converged", "n_params")}
        said |= {"params": fit.vector.tolist(), "std_err": fit.std_err.tolist()}
        said |= {"variance": fit.states["variance"].iloc[-1], "runs": len(fit.climbs)}
        yield fit.model.label, before if number % 2 else pickle.dumps(fit), said


def record(folder):
    folder.mkdir(exist_ok=True)
    warnings.simplefilter("ignore")
    interface = {
        "names": names(),
        "flags": flags(typer.main.get_command(app)),
        "chapters": {name: " ".join(each.defaults) for name, each in all_chapters().items()},
        "fits": [],
    }
    pickles = []
    for label, content, said in fits():
        pickles.append(content)
        interface["fits"].append({"label": label} | said)
    (folder / "fits.pickle").write_bytes(pickle.dumps(pickles))
    (folder / "interface.json").write_text(json.dumps(interface, indent=0) + "\n")
    shutil.copy(ROOT / "chapters" / f"{CHAPTER}.py", folder / "chapter.txt")
    page = (ROOT / "docs" / "extending.md").read_text("utf-8")
    model, use = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    (folder / "model.txt").write_text(model, "utf-8")
    (folder / "model-use.txt").write_text(use, "utf-8")


if __name__ == "__main__":
    record(Path(sys.argv[1]))
