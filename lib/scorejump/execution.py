"""Long work as independent blocks: in parallel, with a progress bar, and resumable.

A block's result depends on its task alone, so the number of workers changes nothing.
"""

import os
import pickle
import shutil
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, fields, is_dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar
from uuid import uuid4

import joblib
import platformdirs
from joblib.externals.loky import get_reusable_executor
from tqdm import tqdm

from scorejump.errors import CacheWarning, InputError
from scorejump.resources import LAYERS
from scorejump.source_files import digest_of_running, library_files, users_files

# How a build tells its chapters where to work, without changing their parameters.
JOBS, SCHEDULER, BLOCKS = "SCOREJUMP_JOBS", "SCOREJUMP_SCHEDULER", "SCOREJUMP_BLOCKS"
CACHE = "SCOREJUMP_CACHE"

COMPUTING_PACKAGES = ("arch", "numba", "numpy", "pandas", "scipy")

_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Workers:
    """Local processes, or a Dask cluster. What is None comes from the environment."""

    jobs: int | None = None
    scheduler: str | None = None

    def __post_init__(self) -> None:
        if self.jobs is not None and self.jobs < 1:
            raise InputError(f"jobs must be at least 1, but is {self.jobs}.")

    @property
    def count(self) -> int:
        """How many local processes or threads to use."""
        if self.jobs:
            return self.jobs
        count = os.environ.get(JOBS, "").strip() or str(joblib.cpu_count())
        if not count.isdecimal() or int(count) < 1:
            raise InputError(f"{JOBS} must be a whole number of at least 1, but is {count!r}.")
        return int(count)

    @contextmanager
    def inherited(self, blocks: Path) -> Iterator[None]:
        """Make these workers, and this folder for blocks, the default of child processes."""
        chosen = {JOBS: self.jobs, SCHEDULER: self.scheduler, BLOCKS: blocks.resolve()}
        before = dict(os.environ)
        os.environ.update({name: str(value) for name, value in chosen.items() if value})
        try:
            yield
        finally:
            os.environ.clear()
            os.environ.update(before)

    def completed(self, function: Callable[..., Any], tasks: dict[int, Any]) -> Iterator[Any]:
        """Each task's number and result, as they finish."""
        if scheduler := self.scheduler or os.environ.get(SCHEDULER):
            yield from _on_cluster(scheduler, function, tasks)
            return
        jobs = min(self.count, len(tasks))
        calls = (joblib.delayed(_numbered)(function, *each) for each in tasks.items())
        # With max_nbytes, large arrays would go through temporary files, and need room for them.
        options = {"return_as": "generator_unordered", "batch_size": 1, "max_nbytes": None}
        yield from joblib.Parallel(jobs, **options)(calls)


def run_blocks(
    function: Callable[..., _Result],
    tasks: Sequence[tuple[Any, ...]],
    title: str,
    workers: Workers | None = None,
) -> list[_Result]:
    """`function(*task)` for each task, in order. Finished blocks are stored, and not run again."""
    folder = Path(os.path.expanduser(os.environ.get(BLOCKS) or cache_folder() / "blocks"))
    code = _code_key(function, tasks)
    files: dict[int, Path] = {}
    if code is None:
        # Idle worker processes would go on running the code that they imported before an edit.
        get_reusable_executor(reuse=True).shutdown()
    else:
        keys = (joblib.hash((function.__qualname__, task)) for task in tasks)
        files = {number: folder / code / f"{key}.pickle" for number, key in enumerate(keys)}
    results: dict[int, _Result] = {}
    for number, file in files.items():
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            results[number] = pickle.loads(file.read_bytes())
    if waiting := {number: task for number, task in enumerate(tasks) if number not in results}:
        bar = tqdm(desc=title, total=len(tasks), initial=len(results), unit="block", mininterval=1)
        with closing(bar):
            for number, result in (workers or Workers()).completed(function, waiting):
                if files and not write_to_cache(files[number], pickle.dumps(result), BLOCKS):
                    files.clear()
                results[number] = result
                bar.update()
    return [results[number] for number in range(len(tasks))]


def cache_folder() -> Path:
    """The folder for downloads, and for results that can be computed again."""
    if chosen := os.environ.get(CACHE):
        return Path(os.path.expanduser(chosen))
    with suppress(RuntimeError):
        if (usual := platformdirs.user_cache_path("scorejump")).is_absolute():
            return usual
    # A user with no home gets no cache. In a shared folder, others could plant pickles.
    return Path(os.devnull, "scorejump")


def write_to_cache(path: Path, content: bytes, variable: str = CACHE) -> bool:
    """Whether the file was written. If not, a warning names the variable that moves its folder."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, content)
    except OSError as error:
        warnings.warn(
            f"Cannot write to {path.parent}: {error.strerror or error}. The results are not "
            f"stored, so the next run computes them again. Make room, or set {variable} to "
            "another folder.",
            CacheWarning,
            stacklevel=2,
        )
        return False
    return True


def write_atomically(path: Path, content: bytes) -> None:
    """Write a file that is either whole or absent, whenever the process is killed."""
    if path.is_char_device() or path.is_fifo():  # such as /dev/stdout, which must not be replaced
        path.write_bytes(content)
        return
    path = path.resolve()  # a link stays a link
    part = path.parent / f".{uuid4().hex}.part"
    try:
        part.write_bytes(content)
        if path.is_file():
            shutil.copymode(path, part)
        part.replace(path)
    finally:
        part.unlink(missing_ok=True)


def _numbered(function: Callable[..., Any], number: int, task: tuple[Any, ...]) -> tuple[int, Any]:
    return number, function(*task)


def _on_cluster(address: str, function: Callable[..., Any], tasks: dict[int, Any]) -> Iterator[Any]:
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise InputError("A scheduler needs Dask. Install scorejump's extra `cluster`.") from None
    try:
        client = Client(address, set_as_default=False, timeout=10)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address!r}: {error}") from None
    with client:
        futures = [client.submit(_numbered, function, *each, pure=False) for each in tasks.items()]
        for future in as_completed(futures, loop=client.loop):
            yield future.result()


def _classes(value: Any) -> Iterator[type]:
    """The classes of a task's parts and of their fields, with their bases."""
    if isinstance(value, tuple | list):
        for part in value:
            yield from _classes(part)
    elif is_dataclass(value):
        yield from type(value).__mro__
        yield from _classes([getattr(value, field.name) for field in fields(value)])


def _code_key(function: Callable[..., Any], tasks: Sequence[tuple[Any, ...]]) -> str | None:
    """A digest of the layers that `function` can import, and of any user's code in the tasks.

    None if some of that code has no file, as in a notebook, or has changed since the import.
    """
    package, layer, *_ = [*function.__module__.split("."), ""]
    in_library = package == "scorejump" and layer in LAYERS
    modules = {function.__module__, *(each.__module__ for each in _classes(tasks))}
    known = {"scorejump", *sys.stdlib_module_names}
    users = users_files([name for name in modules if name.partition(".")[0] not in known])
    if users is None:
        return None
    layers = {*(LAYERS[: LAYERS.index(layer) + 1] if in_library else LAYERS)}
    layers |= {name.split(".")[1] for name in modules if name.startswith("scorejump.")}
    digest = digest_of_running(library_files(layers) | users)
    return digest and str(joblib.hash([digest, [version(name) for name in COMPUTING_PACKAGES]]))
