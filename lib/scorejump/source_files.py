"""The source files behind a stored result, and whether they are still what this process runs."""

import hashlib
import sys
import sysconfig
import time
from collections.abc import Collection, Iterable
from pathlib import Path

from scorejump.resources import PACKAGE

_IMPORTED = time.time()


def digest_files(paths: Iterable[Path]) -> str:
    """A digest of the files' contents."""
    digest = hashlib.sha256()
    for path in sorted(paths):
        with path.open("rb") as file:
            digest.update(hashlib.file_digest(file, "sha256").digest())
    return digest.hexdigest()


def digest_of_running(paths: Collection[Path]) -> str | None:
    """`digest_files`, or None if a file changed after the import: other code may be running."""
    try:
        digest, stats = digest_files(paths), [path.stat() for path in paths]
    except OSError:
        return None
    # Copying can keep a file's modification time, but not its change time.
    changed = any(max(each.st_mtime, each.st_ctime) > _IMPORTED for each in stats)
    return None if changed else digest


def library_files(layers: Iterable[str] | None = None) -> set[Path]:
    """The modules of these layers at any depth, or all modules."""
    if layers is None:
        return set(PACKAGE.rglob("*.py")) - set(PACKAGE.glob("_resources/**/*.py"))
    patterns = (pattern for name in layers for pattern in (f"{name}.py", f"{name}/**/*.py"))
    return {path for pattern in patterns for path in PACKAGE.glob(pattern)}


def module_file(name: str) -> Path | None:
    """None for a module with no file, such as a notebook's."""
    path = Path(getattr(sys.modules.get(name), "__file__", None) or "")
    return path.resolve() if path.is_file() else None


def users_files(modules: Collection[str]) -> set[Path] | None:
    """The files of a user's modules, and of any that they may import. None if one has no file.

    Those are the loaded modules of their own packages, and all that are not installed.
    """
    own = [module_file(name) for name in modules]
    if None in own:
        return None
    packages = {name.partition(".")[0] for name in modules}
    installed = [Path(sysconfig.get_path(kind)).resolve() for kind in ("stdlib", "platstdlib")]
    for name in [*sys.modules] if modules else ():
        package, path = name.partition(".")[0], module_file(name)
        if path is None or package in ("scorejump", "__main__", "__mp_main__"):
            continue
        elsewhere = {"site-packages", "dist-packages"} & set(path.parts)
        if package in packages or not (elsewhere or any(map(path.is_relative_to, installed))):
            own.append(path)
    return {path for path in own if path}
