"""The checks of all chapters, and their page."""

from collections.abc import Sequence
from typing import NamedTuple

from nbformat import NotebookNode

from scorejump.publish.pages import records
from scorejump.publish.summary import QUICK_BOX, by_paper, is_quick, root_causes
from scorejump.report.checks import Check, unused
from scorejump.report.text import literal, markdown_table
from scorejump.report.verdicts import causes_first, checks_table

_INTRODUCTION = """\
# Scorecard

A paper is judged by its claims, which come first. The rest is detail, and a count of it measures
nothing: one misprint can fail a dozen rows. An item has the number that it has in its paper, and
links to our answer. [How we judge](how-we-judge.md) explains the verdicts, and each chapter states
its tolerances. A simulated stand-in for missing data earns no row.
"""
_ON_OTHER_DATA = """\
# Scorecard

These are not the papers' data, so nothing here is a verdict on a paper. Each row says what a
paper's test finds on your series. [How we judge](how-we-judge.md) explains when a claim holds,
fails or is undecided.
"""


class Scorecard(NamedTuple):
    """Every check, with the chapter that made it and the exhibit that answers it, by its id."""

    checks: list[Check]
    chapters: dict[str, str]
    places: dict[str, str]

    def link(self, check: Check, text: str) -> str:
        return f"[{text}](#{self.places[check.id]})"


def collect(executed: dict[str, NotebookNode], finished: dict[str, NotebookNode]) -> Scorecard:
    card = Scorecard([], {}, {})
    for name, notebook in executed.items():
        kept = {
            each["name"] for kind in ("figure", "table") for each in records(finished[name], kind)
        }
        places: dict[str, str] = {}
        for each in records(notebook, "places"):
            places |= {row: place for row, place in each["places"].items() if place in kept}
        for row in (each["check"] for each in records(notebook, "check")):
            check = Check.from_row(row | {"id": unused(row["id"], set(card.chapters))})
            card.checks.append(check)
            card.chapters[check.id] = name
            card.places[check.id] = places.get(row["id"], f"chapter-{name}")
    return card


def scorecard_page(card: Scorecard, *, on_users_data: bool = False) -> str:
    parts = [_ON_OTHER_DATA if on_users_data else _INTRODUCTION]
    parts += [QUICK_BOX] * is_quick(card.checks)
    for paper, own in by_paper(card.checks).items():
        parts.append(f"## {paper}")
        for title, checks in _sections(card, own).items():
            sources = dict.fromkeys(each for check in checks for each in check.data.split("; "))
            parts += [title, f"Data: {'; '.join(map(literal, sources))}.", _table(card, checks)]
    return "\n\n".join(parts) + "\n"


def _sections(card: Scorecard, checks: list[Check]) -> dict[str, list[Check]]:
    """One paper's headlines, its findings with consequences, and the rest by chapter."""
    sections: dict[str, list[Check]] = {"### Its claims": [], "### Findings with consequences": []}
    headlines, findings = sections.values()
    causes = root_causes(checks)
    for check, follows in causes_first(checks):
        if check.headline:
            headlines.append(check)
        elif follows or check in causes:
            findings.append(check)
        else:
            title = f"**From {{ref}}`chapter-{card.chapters[check.id]}`.**"
            sections.setdefault(title, []).append(check)
    first = next(iter(list(sections)[2:]), None)
    return {
        f"### Other details\n\n{title}" if title == first else title: rows
        for title, rows in sections.items()
        if rows
    }


def _table(card: Scorecard, checks: Sequence[Check]) -> str:
    def anchored(check: Check, item: str) -> str:
        return f'<span id="{check.id}"></span>{card.link(check, item)}'

    table = checks_table(checks, anchored)
    if all(check.reason == "other data" for check in checks):
        table = table.drop(columns="Published").rename(columns={"Replicated": "On these data"})
    return markdown_table(table)
