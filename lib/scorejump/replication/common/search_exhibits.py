"""Tables and notes on joint fits, and on the global searches that found them."""

from collections.abc import Mapping

import pandas as pd

from scorejump.replication.common.option_fit import OptionFit, ivrmse
from scorejump.replication.common.option_scores import Scores
from scorejump.report.estimates import beside_published
from scorejump.report.page import Page
from scorejump.report.text import fixed, listed, literal, percent

SEARCH_COLUMNS = (
    "“Reached” counts the starts that ended at the best value. “Next best” is the next confirmed "
    "maximum, and “set aside” a higher optimum that was rejected, both as gaps in $\\ell$. The "
    "convergence gap is the further fall in $\\hat\\sigma_u$ that the gradient predicts."
)
# Each fact's title and decimals.
_FACTS = {
    "loglikelihood": ("$\\ell$", 0),
    "bic": ("BIC", 0),
    "returns_cost": ("Cost in returns", 0),
    "sigma_u": ("$\\hat\\sigma_u$", 3),
    "simulation_gap": ("Simulation gap", 2),
}


def fact_cells(facts: pd.DataFrame, *names: str) -> pd.DataFrame:
    """Cells for these columns of `facts`, which has a row of `OptionFit.facts` for each fit."""
    return pd.DataFrame({_FACTS[name][0]: fixed(facts[name], _FACTS[name][1]) for name in names})


def joint_estimates(
    page: Page, prefix: str, label: str, fit: OptionFit, note: str, published: pd.Series | None
) -> None:
    """One model's estimates, as a folded table whose caption ends in `note`."""
    cells, values = beside_published(fit.params, fit.std_err, fit.on_bound, published)
    name, caption = f"{prefix}-{label.lower()}", f"{label}, jointly estimated.{note}"
    page.table(name, cells, caption, values, folded=f"The joint estimates of {label}")


def search_table(facts: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Cells and their values, from a row of `OptionFit.facts` for each fit."""
    values = facts[["starts", "reached", "next_best", "set_aside", "slack"]].astype(float)
    gaps = values[["next_best", "set_aside"]].sub(facts["loglikelihood"].astype(float), axis=0)
    counts = fixed(values[["reached", "starts"]], 0)
    cells = pd.DataFrame(
        {
            "Reached": counts["reached"] + " of " + counts["starts"],
            "Next best": fixed(gaps["next_best"], 0),
            "Set aside": fixed(gaps["set_aside"], 0),
            "Convergence gap": percent(values["slack"], 2),
        }
    )
    return cells, values


def search_notes(fits: Mapping[str, OptionFit]) -> str:
    """A Markdown list of what qualifies each fit, such as bounds and rejected optima."""
    notes = {label: " ".join(each.caveats) for label, each in fits.items() if each.caveats}
    lines = [f"- **{literal(label)}.** {literal(text)}" for label, text in notes.items()]
    return "\n".join(lines) or "No bound binds here, and no optimum was set aside."


def standings(page: Page, scores: Scores) -> str:
    """Sentences on which model has the lowest error, and which others it surely beats."""
    if page.profile == "quick":
        return "The fits of the quick profile are too rough to rank."
    errors = scores.errors().sort_values()
    best, *others = errors.index
    gaps = {label: scores.gap(best, label) for label in others}
    daily = ivrmse(scores.volatilities, scores.quotes, "date").idxmin(axis=1)
    text = (
        f"{best} has the lowest error, {fixed(errors[best])}, and is best on "
        f"{(daily == best).sum()} of the {len(daily)} dates. "
        f"Against the next, {others[0]}, it is {gaps[others[0]]}."
    )
    if beaten := [label for label in others if gaps[label].sign > 0]:
        text += f" It is surely ahead of {listed(beaten)}."
    if near := [label for label in others if label not in beaten]:
        text += f" Its lead is within the uncertainty against {listed(near)}."
    return text
