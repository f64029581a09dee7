"""`scorejump data`: list the data sets and download them."""

from typing import Annotated

import typer

from scorejump.data.datasets import store
from scorejump.data.datasets.catalogue import SERIES
from scorejump.data.datasets.registry import DataSet, data_sets
from scorejump.data.wording import quoted
from scorejump.errors import InputError

app = typer.Typer(no_args_is_help=True)

_ROW = "{:<20}{:<9}{:>6}  {}"


@app.command("list")
def list_data_sets() -> None:
    """Show each data set, its terms, and whether it is on this computer."""
    mirror = store.mirror_folder()
    if mirror and not mirror.is_dir():
        typer.echo(f"Warning: {store.MIRROR_VARIABLE} names {mirror}, not a folder.", err=True)
    typer.echo(_ROW.format("NAME", "STATUS", "MB", "CONTENT"))
    typer.echo(_ROW.format("sp500", "bundled", "0.2", "S&P 500 closes, 1985 to 2022"))
    typer.echo(_ROW.format("", "", "", "Terms: for examples, not for trading or commercial use"))
    for name, data_set in data_sets().items():
        size = f"{data_set.megabytes:.1f}"
        typer.echo(_ROW.format(name, store.status(data_set), size, data_set.content))
        for terms in data_set.terms:
            typer.echo(_ROW.format("", "", "", f"Terms: {terms}"))
    typer.echo(f"\nReturn series: {', '.join(SERIES)}")
    typer.echo(f"Cache: {store.cache_folder()}")
    if mirror:
        typer.echo(f"Mirror: {mirror}")


@app.command("fetch")
def fetch_data_sets(
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="[NAME]...", help="Data sets or series; all if none is named."),
    ] = None,
) -> None:
    """Download data sets into your cache, and check each file's hash."""
    from scorejump.data.datasets.download import RateLimitError, fetch

    failures = []
    for data_set in _chosen(names or []):
        typer.echo(f"{data_set.name}: {data_set.content} ({data_set.megabytes:g} MB)", err=True)
        for terms in data_set.terms:
            typer.echo(f"Terms: {terms}", err=True)
        try:
            typer.echo(f"{data_set.name} is in {fetch(data_set)}")
        except InputError as error:
            # One dead address should not keep the other data sets away.
            failures.append(str(error))
            if isinstance(error, RateLimitError):
                break
    if failures:
        raise InputError("\n".join(failures))


def _chosen(names: list[str]) -> list[DataSet]:
    known = data_sets()
    chosen = []
    for name in names or known:
        if name in known:
            chosen.append(known[name])
        elif name not in SERIES:
            raise InputError(
                f"There is no data set {quoted(name)}. Choose from {', '.join(known)}."
            )
        elif parent := SERIES[name].data_set:
            chosen.append(known[parent])
        else:
            typer.echo(f"{name} comes with the package")
    return list(dict.fromkeys(chosen))
