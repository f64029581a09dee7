"""From an executed chapter to the reader's notebook and to the source of its page."""

import base64
import copy
import re
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell
from papermill.translators import PythonTranslator

from scorejump.errors import BuildError
from scorejump.report.outputs import RECORD

_GLUED = re.compile(r"\{\{ (\w+) \}\}")
_CHAPTER_LINK = re.compile(r"\[([^\[\]]+)\]\(#chapter-([\w-]+)\)")
_STALE_PROSE = "# Rerunning here updates figures and tables. `scorejump run` updates the prose too."
_FOLDED_SOLUTION = {"code_prompt_show": "Show a solution", "code_prompt_hide": "Hide the solution"}


def _record(output: NotebookNode) -> dict[str, Any]:
    return output.get("metadata", {}).get(RECORD, {})


def records(notebook: NotebookNode, kind: str) -> Iterator[dict[str, Any]]:
    """What the chapter's `Page` filed, of one kind."""
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            if _record(output).get("kind") == kind:
                yield _record(output)


def _tags(cell: NotebookNode) -> list[str]:
    return cell.metadata.get("tags", [])


def linked_to(chapters: Collection[str], text: str) -> str:
    """The text, with links to any other chapters made plain."""
    return _CHAPTER_LINK.sub(lambda match: match[0] if match[2] in chapters else match[1], text)


def finish(executed: NotebookNode, chapters: Collection[str], **known: str) -> NotebookNode:
    """The notebook with its numbers in the prose, and nothing of the machine that ran it.

    Cells tagged `published` are kept only on the paper's data, and `other-data` only off it.
    `known` overrides values that the chapter glued.
    """
    notebook = copy.deepcopy(executed)
    values = {k: v for each in records(notebook, "values") for k, v in each["values"].items()}
    values |= known
    replicates = all(each["replicates"] for each in records(notebook, "banner"))
    unwanted = {"other-data" if replicates else "published"}
    unwanted.update(*(each["tags"] for each in records(notebook, "unwanted")))

    def glued(match: re.Match[str]) -> str:
        if match[1] not in values:
            raise BuildError(f"The prose uses {match[0]}, but no cell glues that name.")
        return str(values[match[1]])

    notebook.metadata.pop("papermill", None)
    notebook.cells = [cell for cell in notebook.cells if unwanted.isdisjoint(_tags(cell))]
    _merge_parameters(notebook)
    for position, cell in enumerate(notebook.cells):
        cell.metadata, cell.id = {"tags": _tags(cell)}, f"cell-{position}"
        if cell.cell_type == "markdown":
            cell.source = _GLUED.sub(glued, linked_to(chapters, cell.source))
        else:
            cell.outputs = [
                output
                for output in cell.outputs
                if output.get("name") != "stderr"
                and _record(output).get("kind") not in ("values", "check", "places", "unwanted")
            ]
    return notebook


def _merge_parameters(notebook: NotebookNode) -> None:
    """Write this run's settings over the defaults, so that a reader has one cell to edit."""
    for injected in [cell for cell in notebook.cells if "injected-parameters" in _tags(cell)]:
        position = notebook.cells.index(injected)
        defaults = notebook.cells[position - 1]
        given = {line.split(" = ")[0]: line for line in injected.source.splitlines()}
        lines = [given.get(line.split(" = ")[0], line) for line in defaults.source.splitlines()]
        defaults.source = "\n".join([_STALE_PROSE, *lines])
        del notebook.cells[position]


def write_page(notebook: NotebookNode, name: str, folder: Path, private: Collection[str]) -> None:
    """Write a finished notebook's page source, with its images and downloads, into `folder`.

    The copy for download names each file in `private` without its folders.
    """
    (folder / name).mkdir()
    download = copy.deepcopy(notebook)
    for cell in download.cells:
        if "parameters" in _tags(cell):
            for path in private:
                whole, short = map(PythonTranslator.translate, (path, Path(path).name))
                cell.source = cell.source.replace(whole, short)
    nbformat.write(download, folder / name / f"{name}.ipynb")

    page = copy.deepcopy(notebook)
    cells, page.cells = page.cells, []
    for cell in cells:
        exhibits = [output for output in cell.get("outputs", ()) if _record(output)]
        if exhibits:
            cell.outputs = [output for output in cell.outputs if not _record(output)]
        if "solution" in _tags(cell):
            cell.metadata.update(tags=["hide-cell"], mystnb=_FOLDED_SOLUTION)
        if "parameters" not in _tags(cell):
            page.cells.append(cell)
        page.cells += [new_markdown_cell(_as_myst(each, name, folder)) for each in exhibits]
    nbformat.write(page, folder / f"{name}.ipynb")


def _as_myst(output: NotebookNode, chapter: str, folder: Path) -> str:
    record = _record(output)
    match record["kind"]:
        case "banner":
            link = f"{{download}}`Download the notebook <{chapter}/{chapter}.ipynb>`"
            text = "\n\n".join(record["lines"] + [link] * record["first"])
            return f":::{{div}} run-banner\n{text}\n:::"
        case "prose":
            return str(record["text"])
        case "caution":
            return f":::{{warning}}\n{record['text']}\n:::"
        case "figure":
            file = f"{chapter}/{record['name']}.png"
            (folder / file).write_bytes(base64.b64decode(output.data["image/png"]))
            # Given a width, Sphinx links the image to its full size, which a phone needs.
            options = f":name: {record['name']}\n:alt: {record['alt']}\n:width: 100%"
            return f":::{{figure}} {file}\n{options}\n\n{record['caption']}\n:::"
        case "table":
            file = f"{chapter}/{record['name']}.csv"
            (folder / file).write_text(record["csv"], encoding="utf-8")
            caption = f"{record['caption']} {{download}}`CSV <{file}>`"
            table = f":::{{table}} {caption}\n:name: {record['name']}\n\n{record['body']}\n:::"
            return (
                f"::::{{dropdown}} {record['folded']}\n{table}\n::::" if record["folded"] else table
            )
    return ""
