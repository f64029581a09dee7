"""Checks as tables and sentences."""

from collections.abc import Callable, Sequence

import pandas as pd

from scorejump.report.checks import Check, shown
from scorejump.report.text import literal

Link = Callable[[Check, str], str]  # turns some text of a check into a link

_STYLES = {"holds": "reproduced", "nearly holds": "close", "fails": "differs"}


def unlinked(check: Check, text: str) -> str:
    return text


def badge(label: str) -> str:
    """A verdict, a reason or an outcome, in its colour."""
    return f'<span class="verdict {_STYLES.get(label, label).replace(" ", "-")}">{label}</span>'


def evidence(check: Check) -> str:
    """Our result, with what the verdict leaves unsaid, such as the paper's own criterion."""
    if check.verdict != "not comparable" or check.outcome is None:
        return shown(check.replicated)
    where = "On these data" if check.reason == "other data" else "In our version"
    note = f"{where} it {check.outcome}"
    if check.outcome == "undecided":
        notes = ["on these data it is undecided"] if check.reason == "other data" else []
        if check.recurs is not None:
            result = "hold" if check.recurs else "fail"
            notes.append(f"by the point estimates alone it would {result}")
        if not notes:
            return shown(check.replicated)
        note = "; ".join(notes).capitalize()
    return f"{shown(check.replicated)}. *{note}*"


def causes_first(checks: Sequence[Check]) -> list[tuple[Check, bool]]:
    """Headlines, then details with each finding's consequences under it, marked True."""
    details = {check.id: check for check in checks if not check.headline}

    def origin(check: Check) -> Check:
        cause = check
        for _ in checks:
            if cause.follows_from not in details:
                return cause
            cause = details[cause.follows_from]
        return check  # its causes run in a circle

    origins = [(check, origin(check)) for check in checks if not check.headline]
    rows = [(check, False) for check in checks if check.headline]
    for check, cause in origins:
        if cause is check:
            rows += [(check, False), *((e, True) for e, its in origins if its is check is not e)]
    return rows


def checks_table(checks: Sequence[Check], link: Link = unlinked) -> pd.DataFrame:
    """Checks as Markdown cells, with headlines in bold. `link` may turn an item into a link."""
    rows = [
        {
            "Item": link(check, literal(check.item).replace(" ", "&nbsp;", 1)),
            "Claim": "↳ " * follows
            + ("**{}**" if check.headline else "{}").format(literal(check.claim)),
            "Published": shown(check.published),
            "Replicated": evidence(check),
            "Verdict": badge(check.label),
        }
        for check, follows in causes_first(checks)
    ]
    return pd.DataFrame(rows).set_index("Item")


def robustness_table(check: Check) -> pd.DataFrame:
    """A headline as we ran it, then under each other choice."""
    rows = {"As in the chapter": (shown(check.replicated), badge(check.outcome or check.label))}
    for each in check.robustness:
        label = each.outcome if check.outcome else check.label
        rows[literal(each.choice)] = shown(each.replicated), badge(label)
    table = pd.DataFrame.from_dict(rows, orient="index", columns=["Result", "The claim"])
    return table.rename_axis("Choice")


def survival(check: Check) -> str:
    """In a sentence, whether a headline's outcome is the same under the other choices."""
    count = len(check.robustness)
    changed = [each for each in check.robustness if each.outcome != check.outcome]
    if not count:
        return ""
    if check.outcome is None:
        return "The claim sets no standard to meet, so the other choices only show how it varies."
    if not changed:
        tried = "the one other choice" if count == 1 else f"all {count} other choices"
        return f"The outcome is the same under {tried} that we tried."
    others = "; ".join(f"{literal(each.choice)} ({each.outcome})" for each in changed)
    return f"The outcome changes under {len(changed)} of {count} other choices: {others}."
