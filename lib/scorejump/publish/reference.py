"""The page of the library's public names, from their signatures and docstrings."""

import inspect
import re
from functools import cached_property
from typing import Any

import scorejump
from scorejump.models.base import Model
from scorejump.report.text import literal

_INTRODUCTION = """\
# Library reference

These are the names of `import scorejump as sj`. Returns are decimal and daily throughout.
"""
# A paragraph that is laid out by hand: an equation, a table or a list of arguments.
_LAID_OUT = re.compile(r"^\s|^[-=]{3}|\A[\w' ]{1,12} = ", re.MULTILINE)
_MODEL_METHODS = ("fit", "fix", "simulate")


def reference_page() -> str:
    public = {name: getattr(scorejump, name) for name in scorejump.__all__}
    sections: dict[str, list[str]] = {
        title: [] for title in ("Functions", "Models", "Results", "Errors and warnings")
    }
    functions, models, results, troubles = sections.values()
    models += [_entry(f"Model.{name}", getattr(Model, name)) for name in _MODEL_METHODS]
    for name, value in public.items():
        if not inspect.isclass(value):
            functions.append(_entry(name, value))
        elif issubclass(value, Model):
            names = ", ".join(f"`{each}`" for each in value().names)
            models.append(f"{_entry(name, value)}\n\nIts parameters are {names}.")
        elif issubclass(value, Exception):
            troubles.append(f"### `{name}`\n\n{_prose(value)}")
        else:
            results += [f"### `{name}`\n\n{_prose(value)}", *_members(value)]
    parts = [part for title, entries in sections.items() for part in (f"## {title}", *entries)]
    set_up = _prose(scorejump).partition("\n\n")[2]
    return "\n\n".join([_INTRODUCTION, set_up, *parts]) + "\n"


def _entry(name: str, value: Any) -> str:
    return f"### `{name}`\n\n```python\n{name}{_arguments(value)}\n```\n\n{_prose(value)}"


def _members(kind: type) -> list[str]:
    found = []
    own = [each for each in reversed(kind.__mro__) if each.__module__.startswith("scorejump")]
    for name, member in {k: v for each in own for k, v in vars(each).items()}.items():
        is_value = isinstance(member, property | cached_property)
        if not name.startswith("_") and (is_value or inspect.isfunction(member)):
            call = name if is_value else name + _arguments(member)
            found.append(f"**`{call}`** {_prose(member)}".replace("** ```", "**\n\n```").strip())
    return found


def _arguments(value: Any) -> str:
    """The signature without its annotations, whose aliases would print at full length."""
    parameters = inspect.signature(value).parameters.values()
    bare = [each.replace(annotation=each.empty) for each in parameters if each.name != "self"]
    return str(inspect.Signature(bare))


def _prose(value: Any) -> str:
    paragraphs = []
    for text in (inspect.getdoc(value) or "").replace("``", "`").split("\n\n"):
        if text.startswith("Parameters\n"):
            pairs = re.findall(r"^(\S.*)\n((?: +.*\n?)+)", text, re.MULTILINE)
            paragraphs.append("\n".join(f"- `{name}`: {_line(what)}" for name, what in pairs))
        elif text.startswith("Returns\n"):
            kind, _, what = text.split("\n", 2)[2].partition("\n")
            paragraphs.append(f"Returns a `{kind}`. {_line(what)}".strip())
        elif ">>>" in text:
            paragraphs.append(f"```pycon\n{text[text.index('>>>') :]}\n```")
        elif _LAID_OUT.search(text):
            lines = [line for line in text.splitlines() if not line.startswith("===")]
            paragraphs.append("\n".join(["```text", *lines, "```"]))
        else:
            paragraphs.append(_line(text))
    return "\n\n".join(paragraphs)


def _line(text: str) -> str:
    """The text on one line, with all but its code spans escaped."""
    pieces = " ".join(text.split()).split("`")
    pieces[::2] = [literal(f"x{piece}x")[1:-1] for piece in pieces[::2]]
    return "`".join(pieces)
