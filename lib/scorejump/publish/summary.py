"""The scorecard in brief: each paper's headline claims, and the findings behind several rows."""

from collections.abc import Sequence

from scorejump.report.checks import OURS, PAPERS, Check, shown
from scorejump.report.claims import NEEDS_FULL_SIZE
from scorejump.report.text import literal
from scorejump.report.verdicts import Link, badge, causes_first, evidence, survival, unlinked

QUICK = (
    "This is the quick profile. It uses far fewer refits and paths than the papers do, so it "
    "withholds every verdict that depends on them. A build with `--profile paper` gives them all."
)
QUICK_BOX = f":::{{note}}\n{QUICK}\n:::"

_NOTHING_TO_SUM_UP = "This build ran on none of the papers' own data, so it has no verdicts."


def is_quick(checks: Sequence[Check]) -> bool:
    return any(check.profile == "quick" for check in checks)


def by_paper(checks: Sequence[Check]) -> dict[str, list[Check]]:
    """The checks of each paper that has any, in the book's order."""
    found = {paper: [each for each in checks if each.paper == paper] for paper in PAPERS.values()}
    return {paper: own for paper, own in found.items() if own}


def root_causes(checks: Sequence[Check]) -> list[Check]:
    """The findings that explain other rows, and that nothing else explains."""
    causes = {check.follows_from for check in checks}
    rows = causes_first(checks)
    return [check for check, follows in rows if check.id in causes and not follows]


def summary(checks: Sequence[Check], link: Link = unlinked, *, folded: bool = False) -> str:
    """A section for each paper. With `folded`, the evidence is under a bar below the verdicts."""
    if all(check.verdict == "not comparable" for check in checks) and not is_quick(checks):
        return _NOTHING_TO_SUM_UP
    parts = []
    for paper, own in by_paper(checks).items():
        if not (headlines := [check for check in own if check.headline]):
            continue
        judged = [check for check in headlines if check.replicated != NEEDS_FULL_SIZE]
        entries = "\n".join(_entry(check, link) for check in judged)
        if folded and judged:
            verdicts = "\n".join(_verdict(check, link) for check in judged)
            entries = f"{verdicts}\n\n:::{{dropdown}} The evidence for these\n{entries}\n:::"
        parts += [f"## {paper}", entries, _withheld(headlines)]
        if causes := [check for check in root_causes(own) if not check.headline]:
            parts.append("Each finding below explains other rows of the scorecard.")
            parts.append("\n".join(_entry(check, link) for check in causes))
    return "\n\n".join(filter(None, parts)) or _NOTHING_TO_SUM_UP


def claims_here(checks: Sequence[Check], data: str, link: Link) -> str:
    """How the headline claims fare on a user's series, which is labelled `data`."""
    own = [check for check in checks if check.headline and check.data == data]
    tested = [check for check in own if check.outcome or check.replicated == NEEDS_FULL_SIZE]
    parts = []
    for paper, rows in by_paper(tested).items():
        lines = [
            f"- {link(check, badge(check.outcome))} {literal(check.claim)}. "
            f"Here: {shown(check.replicated)}. {survival(check)}"
            for check in rows
            if check.outcome
        ]
        parts += [f"### {paper}", "\n".join(lines), _withheld(rows)]
    return "\n\n".join(filter(None, parts)) or "No claim could be tested on these data."


def _verdict(check: Check, link: Link) -> str:
    return f"- {link(check, badge(check.label))} {literal(check.claim)}."


def _withheld(checks: list[Check]) -> str:
    waiting = [check for check in checks if check.replicated == NEEDS_FULL_SIZE]
    claims = "\n".join(f"- {literal(check.claim)}." for check in waiting)
    return f"Only `--profile paper` can judge these:\n\n{claims}" if waiting else ""


def _entry(check: Check, link: Link) -> str:
    figures = f"Here: {evidence(check)}."
    if check.published != "holds" and check.paper != PAPERS[OURS]:
        figures = f"Published: {shown(check.published)}. {figures}"
    lines = [f"- {link(check, badge(check.label))} **{literal(check.claim)}.**"]
    lines.append(f"{figures} {survival(check)}".strip())
    if check.reply:
        lines.append(f"*The best reply:* {literal(check.reply)}")
    return "\\\n  ".join(lines)
