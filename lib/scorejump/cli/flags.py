"""The arguments and flags that several commands share."""

from typing import Annotated

import typer

from scorejump.models import MODELS

ModelName = Annotated[str, typer.Argument(metavar="MODEL", help=f"One of {', '.join(MODELS)}.")]
Prices = Annotated[
    str,
    typer.Argument(
        metavar="PRICES",
        help="A file of daily prices (intraday for a realized model), or a name such as sp500.",
    ),
]
Start = Annotated[str | None, typer.Option(metavar="DATE", help="The first return's date.")]
End = Annotated[str | None, typer.Option(metavar="DATE", help="The last return's date.")]
Rate = Annotated[float, typer.Option(help="The daily risk-free rate, as a decimal.")]
Seed = Annotated[int, typer.Option(min=0, help="The seed of every simulation.")]
Jobs = Annotated[int | None, typer.Option(min=1, help="Local processes; one a core by default.")]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="A Dask scheduler to run long work on.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
