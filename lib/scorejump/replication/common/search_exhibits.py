"""What the global searches for joint fits found, and the rankings that may rest on them."""

from collections.abc import Iterable, Mapping, Sequence

import pandas as pd

from scorejump.replication.common.option_fit import OptionFit
from scorejump.report.page import Page
from scorejump.report.text import fixed, literal, percent

SEARCH_COLUMNS = (
    "“Reached” counts the starts that ended at the best value. “Next best” is the next confirmed "
    "maximum, and “set aside” a higher optimum that was rejected, both as gaps in $\\ell$. The "
    "convergence gap is the further fall in $\\hat\\sigma_u$ that the gradient predicts."
)


def search_table(facts: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Cells and their values, from a row of `OptionFit.facts` for each fit."""
    values = facts[["starts", "reached", "next_best", "set_aside", "slack"]].astype(float)
    gaps = values[["next_best", "set_aside"]].sub(facts["loglikelihood"].astype(float), axis=0)
    counts = values[["reached", "starts"]].map(fixed, decimals=0)
    cells = pd.DataFrame(
        {
            "Reached": counts["reached"] + " of " + counts["starts"],
            "Next best": gaps["next_best"].map(fixed, decimals=0),
            "Set aside": gaps["set_aside"].map(fixed, decimals=0),
            "Convergence gap": values["slack"].map(percent, decimals=2),
        }
    )
    return cells, values


def search_notes(fits: Mapping[str, OptionFit]) -> str:
    """A Markdown list of what qualifies each fit, such as bounds and rejected optima."""
    notes = {label: " ".join(each.caveats) for label, each in fits.items() if each.caveats}
    lines = [f"- **{literal(label)}.** {literal(text)}" for label, text in notes.items()]
    return "\n".join(lines) or "No bound binds here, and no optimum was set aside."


def rank_fits(
    page: Page,
    item: str,
    claim: str,
    sides: Sequence[str],
    holds: bool,
    *,
    ahead: Iterable[OptionFit],
    behind: Iterable[OptionFit],
) -> None:
    """Check a claim that some fits are `ahead` of others.

    Nothing is decided unless the side that lost is settled, and no winner was rejected.
    """
    published, ours = sides
    winners, losers = ([*ahead], [*behind]) if holds else ([*behind], [*ahead])
    if any(each.facts["starts"] == 1 for each in losers):
        page.record(item, claim, published, "needs the paper profile", "not comparable")
    elif all(each.settled for each in losers) and not any(
        each.facts["rejected"] for each in winners
    ):
        page.claim(item, claim, published, ours, holds)
    else:
        page.record(item, claim, published, f"{ours}; the search is not settled", "not comparable")
