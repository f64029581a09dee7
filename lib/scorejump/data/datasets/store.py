"""Where the data sets' files are on this computer, and whether they are the right ones."""

import gzip
import hashlib
import os
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import Any

from scorejump.data.datasets.registry import REGISTRY_FILE, DataSet, RemoteFile, data_sets
from scorejump.data.tables.files import GZIP_ERRORS, SIZE_LIMIT
from scorejump.errors import InputError
from scorejump.execution import cache_folder
from scorejump.resources import ROOT

MIRROR_VARIABLE = "SCOREJUMP_DATA"
BUNDLED_SP500 = ROOT / "data" / "sp500.csv"


class AbsentDataError(InputError):
    """A data set has not been fetched. Only this, never a corrupt file, allows a stand-in."""


def mirror_folder() -> Path | None:
    folder = os.environ.get(MIRROR_VARIABLE)
    return Path(os.path.expanduser(folder)) if folder else None


def locate(data_set: DataSet, file: RemoteFile) -> Path | None:
    """The file in the mirror or else in the cache, packed or not."""
    for folder in filter(None, (mirror_folder(), cache_folder())):
        for name in (file.name, f"{file.name}.gz"):
            if os.path.isfile(path := folder / data_set.name / name):
                return path
    return None


def _unpacked(path: Path, file: RemoteFile) -> Any:
    return path.open("rb") if path.name == file.name else gzip.open(path)


def is_intact(path: Path, file: RemoteFile) -> bool:
    try:
        with _unpacked(path, file) as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest() == file.sha256
    except GZIP_ERRORS:
        return False


def corrupt_file_error(data_set: DataSet, path: Path) -> InputError:
    mend = "Run" if path.is_relative_to(cache_folder()) else "Replace it, or remove it and run"
    return InputError(
        f"The data set {data_set.name} is corrupt: {path} cannot be read or does not have the "
        f"recorded SHA-256. {mend}: {data_set.fetch_command}"
    )


def checked_paths(data_set: DataSet, names: Collection[str]) -> dict[str, Path]:
    """The paths of some of a data set's files by name, each checked against its hash."""
    paths = {}
    for file in data_set.files:
        if file.name in names and (path := locate(data_set, file)):
            if not is_intact(path, file):
                raise corrupt_file_error(data_set, path)
            paths[file.name] = path
    if len(paths) < len(names):
        raise absent_error(data_set)
    return paths


def all_paths(name: str) -> dict[str, Path]:
    """`checked_paths` of every file of the data set of this name."""
    data_set = data_sets()[name]
    return checked_paths(data_set, [file.name for file in data_set.files])


def absent_error(data_set: DataSet, also_needs: Collection[str] = ()) -> AbsentDataError:
    where = f"in {MIRROR_VARIABLE} or the cache" if mirror_folder() else "on this computer"
    what = data_set.name + ", or one that it needs," * bool(also_needs)
    command = " ".join([data_set.fetch_command, *also_needs])
    return AbsentDataError(f"The data set {what} is not {where}. Get it with: {command}")


def checked_content(data_set: DataSet, file: RemoteFile, path: Path) -> bytes:
    """A file's bytes, checked against its hash, for a reader that should not unpack it twice."""
    with suppress(*GZIP_ERRORS), _unpacked(path, file) as stream:
        content = stream.read(SIZE_LIMIT)
        if hashlib.sha256(content).hexdigest() == file.sha256:
            return content
    raise corrupt_file_error(data_set, path)


def status(data_set: DataSet) -> str:
    """One of "absent", "partial", "corrupt", "mirror" and "cached"."""
    found = {file: path for file in data_set.files if (path := locate(data_set, file))}
    if not all(is_intact(path, file) for file, path in found.items()):
        return "corrupt"
    if len(found) < len(data_set.files):
        return "partial" if found else "absent"
    cached = all(path.is_relative_to(cache_folder()) for path in found.values())
    return "cached" if cached else "mirror"


def marks(path: Path) -> tuple[str, int, int, int]:
    """What changes when a file does."""
    stat = path.stat()
    # The inode's time moves even when a copy keeps the size and the modification time.
    return path.name, stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns


def fingerprint() -> str:
    """A digest that changes when a data set's file appears, disappears or changes on disk."""
    digest = hashlib.sha256(REGISTRY_FILE.read_bytes() + BUNDLED_SP500.read_bytes())
    for data_set in data_sets().values():
        for file in data_set.files:
            if path := locate(data_set, file):
                digest.update(repr((data_set.name, *marks(path))).encode())
    return digest.hexdigest()[:16]
