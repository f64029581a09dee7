"""A table that R saved, as a DataFrame."""

import warnings
from pathlib import Path
from typing import Any

import pandas as pd

from scorejump.data.tables.files import check_size
from scorejump.errors import InputError

R_SUFFIXES = (".rda", ".rdata", ".rds")


def read_r_table(path: Path) -> pd.DataFrame:
    """The file's one data frame, or its one xts or zoo series."""
    import rdata

    check_size(path.stat().st_size)
    kinds = {**rdata.conversion.DEFAULT_CLASS_MAP, "xts": _series, "zoo": _series}
    try:
        with warnings.catch_warnings(action="ignore"):  # of classes that it reads as their parents
            content = rdata.read_rds(path, constructor_dict=kinds, default_encoding="utf-8")
    except Exception as error:  # A damaged file can fail anywhere in the parser.
        raise InputError("this R file cannot be read. Save its table as CSV.") from error
    objects = content.values() if isinstance(content, dict) else [content]
    tables = [each for each in objects if isinstance(each, pd.DataFrame)]
    if len(tables) != 1:
        raise InputError(f"this R file holds {len(tables)} tables. Save the one you need as CSV.")
    return tables[0]


def _series(values: Any, attributes: Any) -> pd.DataFrame:
    """xts counts seconds since 1970, and zoo days. A day may begin at any zone's midnight."""
    counts = pd.Index(attributes["index"])
    days = pd.to_datetime(counts, unit="s" if counts.max() > 1e6 else "D").round("D")
    return pd.DataFrame(values.to_numpy(), days.rename("date"), attributes["dimnames"][-1])
