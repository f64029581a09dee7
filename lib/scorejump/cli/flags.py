"""The arguments and flags that several commands share."""

import functools
import inspect
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from scorejump.errors import InputError
from scorejump.models import MODELS

DEFAULT_LEVELS = [0.01, 0.05]

ModelName = Annotated[str, typer.Argument(metavar="MODEL", help=f"One of {', '.join(MODELS)}.")]
Prices = Annotated[
    str,
    typer.Argument(
        metavar="PRICES",
        help="A file of daily prices, bars or realized measures, or a name such as sp500.",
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
Horizon = Annotated[int, typer.Option(min=1, help="How many days ahead.")]
Levels = Annotated[
    list[float] | None,
    typer.Option(
        "--level", metavar="P", help="0.01 and 0.05 by default; 0.99 for a short position."
    ),
]
Paths = Annotated[int, typer.Option(min=1, help="The most paths for a forecast.")]
Plot = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Draw the result, as PNG, PDF or SVG.")
]
Check = Annotated[
    bool, typer.Option(help="Whether to refuse returns that look like prices or percentages.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]

Command = Callable[..., Any]


def named_pairs(flag: str, texts: Sequence[str] | None) -> dict[str, str]:
    """The values of a repeated flag such as ``--quote-column price=Mark``."""
    for text in texts or ():
        if "=" not in text:
            raise InputError(f"{flag} is {text!r}. Write it as PART=NAME, with an equals sign.")
    return {part.strip(): name for part, _, name in (text.partition("=") for text in texts or ())}


def with_flags(
    name: str, record: Callable[..., Any], flags: Sequence[inspect.Parameter] = ()
) -> Callable[[Command], Command]:
    """Replace a command's parameter `name` with flags, from which its `record` is made.

    By default the flags are the parameters of `record`.
    """
    flags = flags or [*inspect.signature(record, eval_str=True).parameters.values()]

    def decorate(command: Command) -> Command:
        signature = inspect.signature(command, eval_str=True)
        parameters = [each for each in signature.parameters.values() if each.name != name]
        parameters += flags

        @functools.wraps(command)
        def flagged(**arguments: Any) -> Any:
            made = record(**{flag.name: arguments.pop(flag.name) for flag in flags})
            return command(**arguments, **{name: made})

        flagged.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
        flagged.__annotations__ = {each.name: each.annotation for each in parameters}
        return flagged

    return decorate
