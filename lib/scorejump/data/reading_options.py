"""The overrides for each thing that the reader would otherwise work out or refuse to guess."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields
from typing import Any, Literal, TypeVar, get_args

from scorejump.data.wording import quoted, quoted_list
from scorejump.errors import InputError

Kind = Literal["prices", "returns", "log-returns"]
_Options = TypeVar("_Options")


@dataclass(frozen=True, kw_only=True)
class ReadingOptions:
    """How to read a file. `read_returns` describes the fields; None leaves one to the reader."""

    column: str | None = None
    date_column: str | None = None
    ticker: str | None = None
    sheet: str | None = None
    kind: Kind | None = None
    percent: bool | None = None
    dividends: bool | None = None
    day_first: bool | None = None
    decimal_comma: bool | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        if self.kind is not None and self.kind not in get_args(Kind):
            raise InputError(
                f"kind is {quoted(self.kind)}; use one of {quoted_list(get_args(Kind))}."
            )
        for switch in ("percent", "dividends", "day_first", "decimal_comma"):
            # The text "False" is true, and would silently mean the opposite.
            if getattr(self, switch) not in (None, True, False):
                raise InputError(f"{switch} must be True, False or None.")

    def given(self) -> dict[str, Any]:
        """The options that are not left to the reader, by name."""
        return {name: value for name, value in asdict(self).items() if value is not None}


def options_from(kind: type[_Options], given: Mapping[str, Any] | None, what: str) -> _Options:
    """A dataclass of options for `what`, from names that a user typed."""
    known = [field.name for field in fields(kind)]  # type: ignore[arg-type]
    if unknown := [name for name in given or {} if name not in known]:
        raise InputError(
            f"{what} have no option {quoted_list(unknown)}. Choose from {', '.join(known)}."
        )
    return kind(**given or {})


# Each mend names the flag and the Python argument, so that one message serves both users.
MEND = {
    "column": "--column NAME (column= in Python)",
    "date_column": "--date-column NAME (date_column= in Python)",
    "ticker": "--ticker NAME (ticker= in Python)",
    "sheet": "--sheet NAME (sheet= in Python)",
    "kind": "--kind prices, returns or log-returns (kind= in Python)",
    "percent": "--percent or --decimal (percent=True or False in Python)",
    "dividends": "--dividends or --no-dividends (dividends=True or False in Python)",
    "day_first": "--day-first or --month-first (day_first=True or False in Python)",
    "decimal_comma": "--decimal-comma or --decimal-point (decimal_comma=True or False in Python)",
    "encoding": "--encoding NAME (encoding= in Python)",
}
# Of the commands, `price` and `calibrate` have flags for these.
QUOTE_MEND = {
    name: f"{flag} on the command line ({name}= in Python, or in a chapter's quote_reading)"
    for name, flag in {
        "date": "--date",
        "expiry": "--expiry",
        "spot": "--spot",
        "rate": "--rate",
        "ticker": "--quote-ticker",
        "columns": "--quote-column PART=NAME",
    }.items()
}
