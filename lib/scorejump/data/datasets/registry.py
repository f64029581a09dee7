"""The data sets that can be downloaded, as `data/registry.toml` lists them."""

import tomllib
from dataclasses import dataclass

from scorejump.resources import ROOT

REGISTRY_FILE = ROOT / "data" / "registry.toml"


@dataclass(frozen=True)
class RemoteFile:
    name: str
    address: str
    sha256: str


@dataclass(frozen=True)
class DataSet:
    name: str
    content: str
    megabytes: float
    terms: tuple[str, ...]
    files: tuple[RemoteFile, ...]

    @property
    def fetch_command(self) -> str:
        return f"scorejump data fetch {self.name}"


def data_sets() -> dict[str, DataSet]:
    entries = tomllib.loads(REGISTRY_FILE.read_text(encoding="utf-8"))
    return {
        name: DataSet(
            name=name,
            content=entry["content"],
            megabytes=entry["megabytes"],
            terms=tuple(dict.fromkeys(source["terms"] for source in entry["source"])),
            files=tuple(
                RemoteFile(file, source["address"].replace("{file}", file), sha256)
                for source in entry["source"]
                for file, sha256 in source["sha256"].items()
            ),
        )
        for name, entry in entries.items()
    }
