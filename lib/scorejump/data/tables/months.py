"""The names of months and weekdays in the main markets' languages, from Unicode's CLDR."""

import functools
from collections.abc import Iterator

from scorejump.data.tables.names import bare

_ENGLISH_MONTHS = (
    "january february march april may june july august september october november december"
)
_ENGLISH_WEEKDAYS = "monday tuesday wednesday thursday friday saturday sunday"
# Croatian is left out: it has Czech's and Polish's names, for other months.
_LANGUAGES = "de de_AT fr es it pt nl sv da nb fi pl cs sk hu ro el tr ru uk id"
# Windows shortens März in a way of its own.
_NOT_IN_CLDR = {"mrz": 3}
_SHORTEST = 3


@functools.lru_cache(maxsize=1024)
def month_number(word: str) -> int | None:
    """The month that a word names or begins, if there is just one."""
    word = bare(word)
    english = enumerate(_ENGLISH_MONTHS.split(), start=1)
    if len(word) < _SHORTEST:
        return None
    # Loading the other languages takes a moment, which English need not wait for.
    found = {number for number, name in english if name.startswith(word)}
    found = found or {number for number, name in _names("months") if name.startswith(word)}
    return found.pop() if len(found) == 1 else _NOT_IN_CLDR.get(word)


@functools.lru_cache(maxsize=1024)
def is_weekday(word: str) -> bool:
    word = bare(word)
    return any(name.startswith(word) for name in _ENGLISH_WEEKDAYS.split()) or any(
        name == word for _, name in _names("days")
    )


@functools.cache
def _names(unit: str) -> list[tuple[int, str]]:
    from babel import Locale

    def spellings(language: str) -> Iterator[tuple[int, str]]:
        for by_width in getattr(Locale.parse(language), unit).values():
            for width in ("wide", "abbreviated"):
                yield from ((number, bare(name)) for number, name in by_width[width].items())

    return [each for language in _LANGUAGES.split() for each in spellings(language)]
