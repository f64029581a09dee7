"""Finding chapters, setting their parameters, and running them unless nothing has changed."""

import ast
import hashlib
import json
import os
import sys
import tempfile
from dataclasses import dataclass
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from typing import Any

import jupytext
import nbformat
import papermill
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient.exceptions import DeadKernelError
from nbformat import NotebookNode

from scorejump.data import fingerprint
from scorejump.errors import BuildError, InputError
from scorejump.execution import COMPUTING_PACKAGES, write_atomically
from scorejump.resources import ROOT
from scorejump.source_files import digest_files, library_files

_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
_LONGEST_SOCKET = 100  # macOS allows its path 103 bytes, and Jupyter adds a suffix


class _PrivateKernel(AsyncKernelManager):
    """A kernel in this Python, on a socket file where it can be, not on an unencrypted port."""

    def __init__(self, **options: Any) -> None:
        # With no installed kernel to find, "python3" means the Python that is running.
        options["kernel_spec_manager"] = KernelSpecManager(kernel_dirs=[])
        self._folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        socket = os.path.join(self._folder.name, "kernel")
        if os.name == "posix" and len(os.fsencode(socket)) <= _LONGEST_SOCKET:
            options |= {"transport": "ipc", "ip": socket}
        super().__init__(**options)

    async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
        """Start it without the user's startup files, and with no need of a home to write to."""
        own = dict.fromkeys(("IPYTHONDIR", "JUPYTER_RUNTIME_DIR"), self._folder.name)
        await super().start_kernel(**options | {"env": os.environ | own})


@dataclass(frozen=True)
class Chapter:
    """A jupytext notebook whose cell tagged `parameters` holds its settings."""

    path: Path
    alone: bool = True  # beside other chapters, progress bars would garble one another

    @property
    def name(self) -> str:
        return self.path.stem

    @cached_property
    def defaults(self) -> dict[str, Any]:
        cells = jupytext.read(self.path).cells
        code = "\n".join(c.source for c in cells if "parameters" in c.metadata.get("tags", ()))
        return {
            ast.unparse(line.targets[0]): ast.literal_eval(line.value)
            for line in ast.parse(code).body
            if isinstance(line, ast.Assign)
        }

    def parse(self, name: str, text: str) -> Any:
        """A command-line value as the type of the parameter's default."""
        self._require(name)
        default = self.defaults[name]
        if default is None or isinstance(default, str):
            return text
        try:
            value = json.loads(text.lower() if isinstance(default, bool) else text)
        except ValueError:
            value = None
        if type(value) is type(default) or (type(value), type(default)) == (int, float):
            return value
        wanted = f"a value like {json.dumps(default)}"
        if isinstance(default, dict):
            wanted = """a JSON object, like '{"name": "text", "other": null}'"""
        raise InputError(f"{name} takes {wanted}, not {text!r}.")

    def run(self, parameters: dict[str, Any], cache: Path) -> NotebookNode:
        """The executed notebook, from `cache` if code, data and parameters are as they were."""
        for name in parameters:
            self._require(name)
        settings = self.defaults | parameters
        slot = f"{self.name}-{_digest(settings)}"
        inputs = self._inputs(settings)
        stored = cache / f"{slot}-{_digest(inputs)}.ipynb"
        if stored.exists():
            print(f"{self.name}: unchanged", file=sys.stderr)
            return nbformat.read(stored, as_version=4)
        executed = self._execute(parameters)
        executed.metadata["papermill"]["settings"] = settings
        for outdated in cache.glob(f"{slot}-*"):
            outdated.unlink()
        # After an edit during the run, nobody knows which version gave these results.
        if self._inputs(settings) == inputs:
            write_atomically(stored, nbformat.writes(executed).encode())
        return executed

    def _execute(self, parameters: dict[str, Any]) -> NotebookNode:
        notebook = jupytext.read(self.path)
        notebook.metadata = nbformat.from_dict({"kernelspec": _KERNEL})
        try:
            return papermill.execute_notebook(
                notebook,
                None,
                parameters,
                progress_bar=self.alone and {"desc": self.name, "unit": "cell"},
                stderr_file=sys.stderr if self.alone else None,
                kernel_manager_class=_PrivateKernel,
                shutdown_kernel="immediate",
            )
        except papermill.PapermillExecutionError as error:
            if error.ename in ("InputError", "AbsentDataError"):
                raise InputError(error.evalue) from None
            if error.ename in ("OSError", "PermissionError"):
                raise BuildError(f"The chapter {self.name} stopped: {error.evalue}") from None
            raise BuildError(f"A cell of the chapter {self.name} failed.{error}") from None
        except DeadKernelError:
            raise BuildError(
                f"The Python that ran the chapter {self.name} was killed, perhaps for lack of "
                "memory. Try --jobs 1 (Workers(jobs=1) in Python)."
            ) from None

    def _require(self, name: str) -> None:
        if name not in self.defaults:
            raise InputError(
                f"The chapter {self.name} has no parameter {name!r}. "
                f"It has {', '.join(self.defaults)}."
            )

    def _inputs(self, settings: dict[str, Any]) -> list[Any]:
        """What, besides its settings, a run's results depend on."""
        # os.path, unlike Path, answers False for text that could not be a file's name.
        given = [each for each in settings.values() if isinstance(each, str)]
        paths = [Path(each) for each in map(os.path.expanduser, given) if os.path.exists(each)]
        inside = [
            file
            for path in paths
            if path.is_absolute() and path.is_dir()
            for file in path.rglob("*")
        ]
        files = [path for path in paths + inside if path.is_file()]
        bundled = [each for each in (ROOT / "data").rglob("*.*") if each.suffix != ".md"]
        digests = [digest_files(group) for group in ([self.path], library_files(), bundled, files)]
        versions = [version(name) for name in (*COMPUTING_PACKAGES, "matplotlib")]
        return [digests, fingerprint(), versions]


def _digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:12]


def all_chapters(root: Path = ROOT) -> dict[str, Chapter]:
    return {path.stem: Chapter(path) for path in sorted((root / "chapters").glob("*.py"))}


def chapter_named(name: str, root: Path = ROOT) -> Chapter:
    chapters = all_chapters(root)
    if Path(name).stem not in chapters:
        raise InputError(f"There is no chapter {name!r}. Choose from {', '.join(chapters)}.")
    return chapters[Path(name).stem]
