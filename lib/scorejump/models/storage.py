"""A fit as a JSON file, which holds numbers and names and never code."""

import hashlib
import json
import os
from collections.abc import Iterator
from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from scorejump.errors import InputError
from scorejump.estimation.covariance import KINDS
from scorejump.estimation.newton import RunResult, Slope
from scorejump.estimation.runs import Candidate, Search
from scorejump.estimation.sample import Sample
from scorejump.estimation.space import Space
from scorejump.execution import write_atomically
from scorejump.models.fitted import Fitted
from scorejump.models.specification import Specification
from scorejump.numerics.compiled import Array

FORMAT, VERSION = "scorejump fit", 1


def write_fit(fit: Fitted, path: str | Path) -> None:
    if not os.path.basename(path):
        raise InputError(f"Cannot write {str(path)!r}: give the name of a file.")
    model, sample = fit.model, fit.sample
    content = {
        "model": {"name": type(model).__qualname__, "module": _own_module(type(model))},
        "options": {field.name: getattr(model, field.name) for field in fields(model)},
        "params": fit.params.to_dict(),
        "search": fit.search and _stored_search(fit, fit.search),
        "index": _stored_index(sample.index),
        "returns": sample.returns.tolist(),
        "rate": sample.rate.tolist(),
        "measures": {str(name): _stored(each) for name, each in sample.measures.items()},
    }
    try:
        head = {"format": FORMAT, "version": VERSION, "sha256": _checksum(content)}
        text = json.dumps(head | content, indent=1, allow_nan=False)
    except (TypeError, ValueError) as error:
        raise InputError(f"This fit of {model.label} cannot be written as JSON: {error}.") from None
    try:
        write_atomically(Path(path).expanduser(), f"{text}\n".encode())
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None


def restored(fit_class: type[Any], path: str | Path) -> Any:
    """The stored fit, as an instance of `fit_class`."""
    content = _checked_content(path)
    try:
        model = _model_class(content["model"])(**content["options"])
        measures = {name: _array(each) for name, each in content["measures"].items()}
        index = _restored_index(content["index"])
        sample = Sample(index, _array(content["returns"]), _array(content["rate"]), measures)
        found = content["search"]
        search = found and _restored_search(found, model, sample)
        fit = fit_class(model, sample, model._vector(content["params"]), search)
        if found:
            vars(fit)["_covariances"] = {kind: _array(found["covariances"][kind]) for kind in KINDS}
    except InputError as error:
        raise InputError(f"Cannot load {path}. {error}") from None
    except (KeyError, TypeError, ValueError) as error:
        raise InputError(f"{path} does not match its model as that is now: {error!r}.") from None
    return fit


def _checked_content(path: str | Path) -> dict[str, Any]:
    try:
        data = Path(path).expanduser().read_bytes()
        content = json.loads(data)
    except OSError as error:
        raise InputError(f"Cannot open {path}: {error.strerror}.") from None
    except (ValueError, RecursionError) as error:
        if FORMAT.encode() in data[:100]:
            raise InputError(f"{path} is damaged or cut short: {error}.") from None
        content = None
    if not isinstance(content, dict) or content.pop("format", None) != FORMAT:
        raise InputError(f"{path} is not a saved fit, or is damaged. `fit.save` writes those.")
    version, checksum = content.pop("version", None), content.pop("sha256", None)
    if isinstance(version, int) and version > VERSION:
        raise InputError(
            f"{path} has format version {version}, which is newer than this release reads "
            f"({VERSION}). Upgrade scorejump."
        )
    if version != VERSION or checksum != _checksum(content):
        raise InputError(f"{path} is damaged or was edited: it does not match its checksum.")
    return content


def _checksum(content: dict[str, Any]) -> str:
    """Of the values alone, so that a tool may lay the file out anew and write 1.0 as 1."""
    values = json.loads(json.dumps(content), parse_int=float)
    return hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()


def _stored(values: Any) -> Any:
    """JSON has only finite numbers, so the others become null."""
    return np.ma.masked_invalid(values).tolist()


def _array(stored: Any) -> Array:
    return np.array(stored, dtype=float)


def _own_module(kind: type) -> str | None:
    """None for a built-in model, whose module may move."""
    return None if kind.__module__.startswith("scorejump.") else kind.__module__


def _subclasses(kind: Any) -> Iterator[type]:
    for each in kind.__subclasses__():
        yield each
        yield from _subclasses(each)


def _model_class(named: dict[str, Any]) -> Any:
    """Among the classes that are loaded, since a file must not choose what gets imported."""
    loaded = [each for each in _subclasses(Specification) if each.__qualname__ == named["name"]]
    alike = [each for each in loaded if bool(_own_module(each)) == bool(named["module"])]
    if not alike:
        remedy = (
            f"Import it from {named['module']} first" if named["module"] else "Upgrade scorejump"
        )
        raise InputError(f"Its model {named['name']} is unknown. {remedy}.")
    return ([each for each in alike if _own_module(each) == named["module"]] or alike)[-1]


def _stored_index(index: pd.Index) -> dict[str, Any]:
    stored: dict[str, Any] = {"name": None if index.name is None else str(index.name)}
    if isinstance(index, pd.DatetimeIndex):
        universal = index if index.tz is None else index.tz_convert(None)
        stored |= {"unit": index.unit, "zone": index.tz and str(index.tz)}
        return stored | {"dates": universal.astype(str).tolist()}
    if isinstance(index, pd.PeriodIndex):
        stored["period"] = index.freqstr
    labels = index if index.dtype.kind in "iuf" else index.map(str)
    return stored | {"labels": labels.tolist()}


def _restored_index(stored: dict[str, Any]) -> pd.Index:
    if "period" in stored:
        return pd.PeriodIndex(stored["labels"], freq=stored["period"], name=stored["name"])
    if "labels" in stored:
        return pd.Index(stored["labels"], name=stored["name"])
    dates = pd.DatetimeIndex(stored["dates"], name=stored["name"]).as_unit(stored["unit"])
    return dates.tz_localize("UTC").tz_convert(stored["zone"]) if stored["zone"] else dates


def _stored_search(fit: Fitted, search: Search) -> dict[str, Any]:
    """In the parameters' own units, which no change to the optimiser's coordinates affects."""
    runs = [
        {"start": each.origin, "loglikelihood": each.value, "rejection": each.rejection}
        | {"converged": bool(each.result.converged), "iterations": int(each.result.iterations)}
        | {
            "finished": each.finished,
            "params": dict(zip(fit.model.names, each.params, strict=True)),
        }
        for each in search.candidates
    ]
    return {
        "fixed": search.space.fixed,
        "narrowed": search.narrowed,
        "tried": search.tried,
        "tolerance": search.tolerance,
        "runs": runs,
        "covariances": {kind: _stored(each) for kind, each in fit._covariances.items()},
    }


def _restored_search(stored: dict[str, Any], model: Any, sample: Sample) -> Search:
    space = Space(model.names, model._bounds(sample, stored["narrowed"]), stored["fixed"])
    candidates = []
    for run in stored["runs"]:
        point = space.encode(run["params"])
        unknown = np.full((len(point), len(point)), np.nan)
        slope = Slope(point, run["loglikelihood"], unknown[0], unknown, len(sample))
        params = _array([run["params"][name] for name in model.names])
        result = RunResult(slope, run["converged"], run["iterations"])
        candidates.append(
            Candidate(result, params, run["rejection"], run["start"], run["finished"])
        )
    return Search(space, candidates, stored["narrowed"], stored["tried"], stored["tolerance"])
