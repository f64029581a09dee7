"""The evidence on the page of errata."""

import re
from collections.abc import Sequence

from scorejump.report.checks import Check
from scorejump.report.claims import NEEDS_FULL_SIZE
from scorejump.report.text import markdown_table
from scorejump.report.verdicts import checks_table

_EVIDENCE = re.compile(r"^\{\{ evidence ([\w -]+) \}\}$", re.MULTILINE)
_NO_EVIDENCE = "*This build did not run that check on the paper's data, or not at full size.*"


def cited(text: str) -> list[str]:
    """The ids that a page gives as evidence."""
    return [name for names in _EVIDENCE.findall(text) for name in names.split()]


def with_evidence(text: str, checks: Sequence[Check]) -> str:
    """Replace each line `{{ evidence ID ID }}` with a table of those checks."""
    usable = {
        check.id: check
        for check in checks
        if check.reason != "other data" and check.replicated != NEEDS_FULL_SIZE
    }

    def table(match: re.Match[str]) -> str:
        found = [usable[name] for name in cited(match[0]) if name in usable]
        return markdown_table(checks_table(found)) if found else _NO_EVIDENCE

    return _EVIDENCE.sub(table, text)
