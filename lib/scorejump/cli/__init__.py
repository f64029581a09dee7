"""The `scorejump` command. Results go to standard output, and all else to standard error."""

import sys
import warnings
from typing import Annotated, Any

import typer

from scorejump import __version__
from scorejump.cli import book, calibration, data, models, pricing, risk
from scorejump.errors import BuildError, InputError

app = typer.Typer(
    help="Score-driven jump models: fit them, and build the book that replicates their papers.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
app.command()(book.build)
app.command()(book.run)
app.command()(book.findings)
app.command()(models.fit)
app.command()(risk.forecast)
app.command()(risk.backtest)
app.command()(pricing.price)
app.command()(calibration.calibrate)
app.add_typer(data.app, name="data")


@app.callback(invoke_without_command=True)
def _options(
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    if version:
        print(__version__)
        raise typer.Exit


def _show_warning(message: Any, *details: Any, **more: Any) -> None:
    print(f"Warning: {message}", file=sys.stderr)


def main(arguments: list[str] | None = None) -> None:
    """Run a command. Bad input exits with status 2, and a failed build with 1."""
    with warnings.catch_warnings():
        warnings.showwarning = _show_warning
        try:
            words = sys.argv[1:] if arguments is None else arguments
            app(book.join_pairs(words), prog_name="scorejump")
        except (InputError, BuildError) as error:
            print(f"Error: {error}", file=sys.stderr)
            sys.exit(2 if isinstance(error, InputError) else 1)
