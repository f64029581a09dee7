"""Where the library's layers, the book's sources and the bundled data live."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent

# Each layer imports only from those before it.
LAYERS = (
    *("errors", "resources", "source_files", "_moved", "numerics", "distributions", "filters"),
    *("execution", "estimation", "risk", "pricing", "realized", "data", "plotting", "models"),
    *("workflows", "building_blocks", "_public", "report", "replication", "publish", "cli"),
)

_checkout = PACKAGE.parent.parent
_in_checkout = PACKAGE.parent.name == "lib" and (_checkout / "_toc.yml").is_file()

# An editable install also holds a copy, but a stale one, so the checkout comes first.
ROOT = _checkout if _in_checkout else PACKAGE / "_resources"
