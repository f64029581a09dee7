"""The last page: what a reader needs to make the same book again."""

import hashlib
import platform
from importlib.metadata import version

import pandas as pd
from nbformat import NotebookNode

from scorejump.data.datasets.registry import data_sets
from scorejump.data.datasets.store import BUNDLED_SP500, locate
from scorejump.execution import COMPUTING_PACKAGES
from scorejump.report.text import fixed, literal, markdown_table

_PACKAGES = ("scorejump", *COMPUTING_PACKAGES, "matplotlib", "jupyter-book")
_PAGE = """\
# How this copy was made

## Runs

Times are from the clock, in the run that last executed each chapter. They include any compilation,
and leave out blocks of work that were stored already.

{runs}

## Data

A file is used only if its SHA-256 is the recorded one. For a set of several files, the hash shown
is that of their hashes, joined in the registry's order. A chapter puts a labelled stand-in in the
place of an absent set.

{data}

## Versions

{versions}
"""


def colophon_page(executed: dict[str, NotebookNode]) -> str:
    return _PAGE.format(
        runs=markdown_table(_runs(executed)),
        data=markdown_table(_data()),
        versions=markdown_table(_versions()),
    )


def _runs(executed: dict[str, NotebookNode]) -> pd.DataFrame:
    rows, total = {}, 0.0
    for name, notebook in executed.items():
        run = notebook.metadata["papermill"]
        total += run["duration"]
        settings = [literal(run["settings"].get(key, "")) for key in ("profile", "seed")]
        rows[f"{{ref}}`chapter-{name}`"] = [*settings, fixed(run["duration"] / 60, 1)]
    rows["All"] = ["", "", fixed(total / 60, 1)]
    table = pd.DataFrame.from_dict(rows, orient="index", columns=["Profile", "Seed", "Minutes"])
    return table.rename_axis("Chapter")


def _data() -> pd.DataFrame:
    rows = {"`sp500`": ["1", "bundled", hashlib.sha256(BUNDLED_SP500.read_bytes()).hexdigest()]}
    for name, data_set in data_sets().items():
        hashes = [file.sha256 for file in data_set.files]
        joined = hashlib.sha256("".join(hashes).encode()).hexdigest() if hashes[1:] else hashes[0]
        present = all(locate(data_set, file) for file in data_set.files)
        rows[f"`{name}`"] = [str(len(hashes)), "present" if present else "absent", joined]
    table = pd.DataFrame.from_dict(rows, orient="index", columns=["Files", "State", "SHA-256"])
    table["SHA-256"] = [f"`{each[:32]}` `{each[32:]}`" for each in table["SHA-256"]]
    return table.rename_axis("Data set")


def _versions() -> pd.DataFrame:
    found = {"Python": platform.python_version()} | {name: version(name) for name in _PACKAGES}
    return pd.Series(found, name="Version").map(literal).rename_axis("Package").to_frame()
