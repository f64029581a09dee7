"""Tables and sentences on the joint fits to indices."""

from collections.abc import Mapping

import pandas as pd

from scorejump.replication.common import index_exhibits
from scorejump.replication.common.index_panel import BASELINES, shape_explained
from scorejump.replication.common.option_fit import OptionFit
from scorejump.replication.common.option_scores import Scores
from scorejump.replication.common.search_exhibits import (
    fact_cells,
    joint_estimates,
    search_notes,
    search_table,
)
from scorejump.report.page import Page
from scorejump.report.text import fixed, listed, literal, percent


def joint_fits(page: Page, fits: Mapping[str, OptionFit]) -> None:
    facts = pd.DataFrame({label: fit.facts for label, fit in fits.items()}).T
    cells = fact_cells(facts, "loglikelihood", "returns_cost").join(search_table(facts)[0])
    caption = (
        "The joint fits to returns and indices. The cost is the fall in the returns' "
        "log-likelihood from its own maximum. The other columns are those of the search, as in the "
        "chapter on option calibration."
    )
    page.table("tab-index-fits", cells.rename_axis("Model"), caption, facts)
    for label, fit in fits.items():
        joint_estimates(
            page, "tab-index-fit", label, fit, " † marks a bound." * bool(fit.on_bound), None
        )
        for trouble in fit.troubles:
            page.caution(literal(trouble))
    page.glue(search_notes=search_notes(fits))
    if page.profile == "quick":
        page.caution(
            "The quick profile cannot afford the global search. Each fit is one short run, so its "
            "errors rank nothing. For the study, run "
            "`scorejump run implied-indices --profile paper`."
        )


def errors(page: Page, scores: Scores, held_out: bool) -> None:
    some = scores.where(scores.quotes["held_out"] == held_out)
    what, days = ("later", "later days") if held_out else ("inside", "days that were fitted")
    caption = f"Root mean square errors on the {days}, in volatility points."
    index_exhibits.errors_by_index(page, some, what, caption)
    page.glue(**{f"baselines_{what}": index_exhibits.against_baselines(page, some)})


def chains(page: Page, scores: Scores, later: Scores) -> None:
    """`scores` cover every chain, and `later` those after the days that were fitted."""
    index_exhibits.chain_errors(page, later)
    shares = shape_explained(later.volatilities.drop(columns=list(BASELINES)), later.quotes)
    text = f"On the later chains it runs from {percent(shares.min())} to {percent(shares.max())}."
    inside = scores.where(scores.quotes["fitted"])
    if len(inside.quotes):
        shares = shape_explained(inside.volatilities[shares.index], inside.quotes)
        sizes = inside.errors()
        each = (
            f"{percent(shares[n])} for {n} (an error of {fixed(sizes[n])})" for n in shares.index
        )
        count = inside.quotes["date"].nunique()
        text += f" On the {count} chains within the years fitted it is {listed(each)}."
    page.glue(shapes=text, baselines_chains=index_exhibits.against_baselines(page, later))
