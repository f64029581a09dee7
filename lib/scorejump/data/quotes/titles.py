"""What the title rows above a table of option quotes say."""

from typing import NamedTuple

from scorejump.data.tables.dates import date_in
from scorejump.data.tables.grids import Grid
from scorejump.data.tables.names import Role, role_of
from scorejump.data.tables.numbers import is_number, text_of


class Fact(NamedTuple):
    row: int
    text: str
    # Whether a word such as "Last" says what it is, and not its place alone.
    labelled: bool = True


def title_facts(titles: Grid) -> dict[Role, Fact]:
    """The DATE, EXPIRY and SPOT, from cells such as "Last: 4500.53" or at the start of a row."""
    facts: dict[Role, Fact] = {}
    guesses: dict[Role, Fact] = {}
    for number, row in titles.items():
        cells = [text_of(cell) for cell in row]
        for at, cell in enumerate(cells):
            label, _, value = cell.partition(":")
            # A date's own commas may have been taken for separators.
            rest = [text for text in (value.strip(), *cells[at + 1 :]) if text]
            role = role_of(label, quotes=True)
            if role in (Role.SPOT, Role.CLOSE) and rest and is_number(rest[0]):
                facts.setdefault(Role.SPOT, Fact(number, rest[0]))
            if role in (Role.DATE, Role.EXPIRY) and (day := date_in(", ".join(rest))):
                facts.setdefault(role, Fact(number, day))
        line = ", ".join(cells)
        if (day := date_in(line)) and line.startswith(day) and ":" in day:
            guesses.setdefault(Role.DATE, Fact(number, day, labelled=False))
        elif (
            len(cells) > 2
            and not role_of(cells[0], quotes=True)
            and all(map(is_number, cells[1:3]))
        ):
            # Cboe's older tables begin with the index's name, its level and its change.
            guesses.setdefault(Role.SPOT, Fact(number, cells[1], labelled=False))
    return guesses | facts
