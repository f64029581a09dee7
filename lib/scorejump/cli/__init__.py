"""The `scorejump` command. Results go to standard output, and all else to standard error."""

import io
import sys
import warnings
from collections.abc import Collection
from importlib import import_module
from importlib.metadata import version as installed_version
from typing import Annotated, Any

import typer

from scorejump.errors import BuildError, InputError

# Each command's module and summary. A module loads the library, so only the one in use is imported.
_COMMANDS = {
    "build": ("book", "Run the chapters that have changed, and compile the book."),
    "run": ("book", "Run one chapter, and make its page and notebook apart from the book."),
    "findings": ("book", "Print a build's verdicts as one Markdown page."),
    "fit": ("models", "Estimate a model by maximum likelihood."),
    "forecast": ("forecast", "Forecast VaR, shortfall and volatility, from a new or a saved fit."),
    "backtest": (
        "backtest",
        "Refit on a rolling window, and test the VaR forecasts against what followed.",
    ),
    "price": (
        "pricing",
        "Fit a model to the returns up to the first quote, and price European options.",
    ),
    "calibrate": (
        "calibration",
        "Fit a model to returns and options together, and give its errors in and out of sample.",
    ),
    "indices": (
        "indices",
        "Give a model's VIX term structure and SKEW, calibrated to the market's if you name them.",
    ),
    "data": ("data", "List and download the data sets."),
}


def _application(in_use: Collection[str]) -> typer.Typer:
    app = typer.Typer(
        help="Score-driven jump models: fit them, and build the book that replicates their papers.",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
    )
    app.callback(invoke_without_command=True)(_options)
    for name, (module, summary) in _COMMANDS.items():
        loaded = import_module(f"{__name__}.{module}") if name in in_use else None
        if group := getattr(loaded, "app", None):
            app.add_typer(group, name=name, help=summary)
        else:
            app.command(name, help=summary)(getattr(loaded, name) if loaded else _listed)
    return app


def _listed() -> None:
    """Stands in the help for a command that was not asked for."""


def __getattr__(name: str) -> typer.Typer:
    """`app`, the typer application with every command."""
    if name != "app":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return _application(_COMMANDS)


def _options(
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    if version:
        print(installed_version("scorejump"))
        raise typer.Exit


def _join_pairs(arguments: list[str]) -> list[str]:
    """Rewrite `-p NAME VALUE` as one word, since typer has no repeated option of two values."""
    if "run" not in arguments[:1]:
        return arguments
    joined, rest = [], list(arguments)
    while rest:
        word = rest.pop(0)
        if word in ("-p", "--parameter"):
            if len(rest) < 2 or "=" in rest[0] or rest[1].startswith("--"):
                raise InputError(f"{word} takes a name and a value, as in: {word} seed 1")
            word = f"--parameter={rest.pop(0)}={rest.pop(0)}"
        joined.append(word)
    return joined


def _show_warning(message: Any, *details: Any, **more: Any) -> None:
    print(f"Warning: {message}", file=sys.stderr)


def main(arguments: list[str] | None = None) -> None:
    """Run a command. Bad input exits with status 2, and a failed build or disk with 1."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A file's or a column's name may have letters that the locale's encoding lacks.
        sys.stdout.reconfigure(errors="backslashreplace")
    with warnings.catch_warnings():
        warnings.showwarning = _show_warning
        try:
            words = sys.argv[1:] if arguments is None else arguments
            _application(words)(_join_pairs(words), prog_name="scorejump")
        except (InputError, BuildError, OSError) as error:
            print(f"Error: {error}", file=sys.stderr)
            sys.exit(2 if isinstance(error, InputError) else 1)
