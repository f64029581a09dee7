import typer
from typer.testing import CliRunner

from scorejump.cli.reading import with_reading_options
from scorejump.data import ReadingOptions
from scorejump.data.reading_options import MEND


def invoke(arguments):
    app, seen = typer.Typer(), []

    @app.command()
    @with_reading_options
    def command(prices: str, jobs: int = 1, *, reading: ReadingOptions):
        seen.extend([prices, jobs, reading])

    return CliRunner().invoke(app, arguments, env={"COLUMNS": "200", "NO_COLOR": "1"}), seen


def test_flags_left_out_leave_the_reader_to_decide():
    assert invoke("a.csv")[1] == ["a.csv", 1, ReadingOptions()]


def test_flags_arrive_as_options():
    _, seen = invoke("a.csv --jobs 2 --column X --month-first --percent --kind log-returns")
    options = ReadingOptions(column="X", day_first=False, percent=True, kind="log-returns")
    assert seen == ["a.csv", 2, options]


def test_an_unknown_kind_is_a_usage_error():
    result, seen = invoke("a.csv --kind levels")
    assert (result.exit_code, seen) == (2, [])


def test_every_flag_that_a_message_names_exists():
    named = {word for mend in MEND.values() for word in mend.split() if word.startswith("--")}
    assert named <= set(invoke("--help")[0].stdout.split())
