"""The files that a path stands for."""

import os
from collections.abc import Iterable
from pathlib import Path

from scorejump.data.tables.files import TABLE_SUFFIXES
from scorejump.data.tables.table import label_of
from scorejump.data.wording import printable, quoted_list
from scorejump.errors import InputError


def intraday_files(source: str | os.PathLike[str], names: Iterable[str]) -> list[Path]:
    """The file, or the tables in the folder and in those under it. `names` are the data sets."""
    path = Path(os.path.expanduser(source))
    if os.path.isfile(path):
        return [path]
    if not (os.fspath(source) and os.path.isdir(path)):
        raise InputError(
            f"There is no file, folder or set of intraday prices '{printable(str(source))}'. "
            f"Give a path, or {', '.join(names)}."
        )
    files = [
        file
        for file in sorted(path.rglob("*"))
        if file.suffix.lower() in TABLE_SUFFIXES
        and file.is_file()
        and not any(part.startswith((".", "~$")) for part in file.relative_to(path).parts)
        and not file.name.lower().startswith(("readme", "license", "licence"))
    ]
    if not files:
        raise InputError(
            f"{label_of(source)}: the folder has no file ending in {quoted_list(TABLE_SUFFIXES)}."
        )
    return files
