"""The checks of all chapters, as `scorecard.json` and as a page."""

import json
from collections import Counter
from dataclasses import asdict
from pathlib import Path
from typing import NamedTuple

import pandas as pd
from nbformat import NotebookNode

from scorejump.publish.findings import QUICK_BOX, is_quick
from scorejump.publish.pages import records
from scorejump.report.checks import Check
from scorejump.report.text import listed, literal, markdown_table
from scorejump.report.verdicts import checks_table

_INTRODUCTION = """\
# Scorecard

Each row was computed by the chapter that it stands under, which also states the tolerance. An
item has the number that it has in its paper, and links to our answer.
*Reproduced* means that we get the published result, *close* that we nearly do, and *differs* that
we do not. *Not comparable* means that our data or our fit are not the paper's, or that the run
cannot decide. A simulated stand-in for missing data earns no row.
"""


class Section(NamedTuple):
    chapter: str
    checks: list[Check]
    places: dict[str, str]  # for an item, the exhibit that answers it


def collect(executed: dict[str, NotebookNode], finished: dict[str, NotebookNode]) -> list[Section]:
    sections = []
    for name, notebook in executed.items():
        kept = {
            each["name"] for kind in ("figure", "table") for each in records(finished[name], kind)
        }
        places: dict[str, str] = {}
        for each in records(notebook, "places"):
            places |= {item: place for item, place in each["places"].items() if place in kept}
        checks = [Check.from_row(each["check"]) for each in records(notebook, "check")]
        sections.append(Section(name, checks, places))
    return sections


def all_checks(sections: list[Section]) -> list[Check]:
    return [check for section in sections for check in section.checks]


def write_json(sections: list[Section], path: Path) -> None:
    rows = [asdict(check) for check in all_checks(sections)]
    path.write_text(json.dumps(rows, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")


def scorecard_page(sections: list[Section]) -> str:
    counts = Counter(check.verdict for check in all_checks(sections))
    tally = listed(f"*{verdict}* for {count}" for verdict, count in counts.most_common())
    parts = [_INTRODUCTION, f"This build made {counts.total()} checks. The verdict is {tally}."]
    if is_quick(all_checks(sections)):
        parts.append(QUICK_BOX)
    for chapter, checks, places in sections:
        if not checks:
            continue
        table = checks_table(checks)
        targets = [places.get(check.item, f"chapter-{chapter}") for check in checks]
        links = [f"[{item}](#{target})" for item, target in zip(table.index, targets, strict=True)]
        table = table.set_axis(pd.Index(links, name="Item"))
        if all(check.verdict == "not comparable" for check in checks):
            table = table.drop(columns="Published").rename(columns={"Replicated": "On these data"})
        sources = listed(literal(each) for each in dict.fromkeys(check.data for check in checks))
        parts += [
            f"## {{ref}}`chapter-{chapter}`",
            f"{literal(checks[0].paper)}. Data: {sources}. Profile: {checks[0].profile}.",
            markdown_table(table),
        ]
    return "\n\n".join(parts) + "\n"
