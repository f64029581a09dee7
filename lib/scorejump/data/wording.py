"""Small pieces of the sentences in notes, warnings and errors."""

from collections.abc import Iterable

_LONGEST_QUOTE = 60
_LONGEST_LIST = 12


def printable(text: str) -> str:
    """The text on one line, with nothing in it that a terminal would act on."""
    return "".join(character if character.isprintable() else " " for character in text)


def quoted(value: object) -> str:
    text = printable(str(value)[: _LONGEST_QUOTE + 1])
    return f"'{text[:_LONGEST_QUOTE]}...'" if len(text) > _LONGEST_QUOTE else f"'{text}'"


def quoted_list(values: Iterable[object]) -> str:
    items = list(values)
    shown = ", ".join(quoted(item) for item in items[:_LONGEST_LIST])
    hidden = len(items) - _LONGEST_LIST
    return f"{shown} and {hidden:,} more" if hidden > 0 else shown


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
