"""Two builds' scorecards side by side, as after a change of seed or of profile."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from scorejump.report.checks import Check, shown
from scorejump.report.claims import NEEDS_FULL_SIZE
from scorejump.report.text import listed, markdown_table, percent


class Agreement(NamedTuple):
    """`shared` are the rows that both builds judged, and `alone` the ids that one of them lacks."""

    shared: list[tuple[Check, Check]]
    alone: list[str]

    @property
    def changed(self) -> list[tuple[Check, Check]]:
        """The rows whose verdict, reason or outcome is not the same."""
        return [(a, b) for a, b in self.shared if (a.label, a.outcome) != (b.label, b.outcome)]


def agreement(first: Sequence[Check], second: Sequence[Check]) -> Agreement:
    """Rows are matched by id. One that a quick build withheld says nothing, so it is left out."""
    ours, theirs = ({check.id: check for check in checks} for checks in (first, second))
    withheld = {check.id for check in [*first, *second] if check.replicated == NEEDS_FULL_SIZE}
    judged = theirs.keys() - withheld
    shared = [(ours[name], theirs[name]) for name in ours if name in judged]
    return Agreement(shared, sorted(ours.keys() ^ theirs.keys()))


def agreement_page(found: Agreement) -> str:
    count, changed = len(found.shared), found.changed
    parts = ["# Two builds compared"]
    if count:
        headlines, moved = (sum(a.headline for a, _ in rows) for rows in (found.shared, changed))
        parts.append(
            f"They agree on {headlines - moved} of {headlines} headlines, and on "
            f"{count - len(changed)} of the {count} rows that both judge "
            f"({percent(1 - len(changed) / count, 1)})."
        )
    else:
        parts.append("No row is judged by both. The rows of a version 1 scorecard have other ids.")
    if changed:
        rows = {
            f"`{pair[0].id}`": ["headline" if pair[0].headline else "detail", *map(_result, pair)]
            for pair in changed
        }
        table = pd.DataFrame.from_dict(rows, orient="index", columns=["Rank", "This", "The other"])
        parts.append(markdown_table(table.rename_axis("Row")))
    if found.alone and count:
        parts.append(f"Only one of them has {listed(f'`{name}`' for name in found.alone)}.")
    return "\n\n".join(parts) + "\n"


def _result(check: Check) -> str:
    set_aside = check.verdict == "not comparable" and check.outcome not in (None, check.label)
    return f"{check.label}{f' ({check.outcome})' * set_aside}: {shown(check.replicated)}"
