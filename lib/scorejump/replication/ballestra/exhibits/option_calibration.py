"""Tables and figures of the quotes, the joint fits and their errors."""

from collections.abc import Mapping

import pandas as pd

from scorejump.replication.ballestra.claims import option_calibration as claims
from scorejump.replication.common.option_exhibits import plot_errors, plot_smiles
from scorejump.replication.common.option_fit import OptionFit, ivrmse
from scorejump.replication.common.option_scores import Scores
from scorejump.replication.common.search_exhibits import (
    SEARCH_COLUMNS,
    fact_cells,
    joint_estimates,
    search_notes,
    search_table,
    standings,
)
from scorejump.report.page import Page
from scorejump.report.text import MISSING, date, fixed, literal, number, percent

ORDER = [*claims.MODELS, "Heston-Nandi"]
_GROUPS = {"moneyness": "Strike over spot {}", "maturity": "{} days", "vix": "VIX {}"}


def quotes_kept(page: Page, removed: pd.DataFrame, panel: pd.DataFrame) -> None:
    removed = removed.set_index("rule")
    cells = fixed(removed, 0).rename(index=literal, columns=str.capitalize)
    page.table("tab-filters", cells.rename_axis("Filter"), "What each filter removed.", removed)
    counts = pd.crosstab(panel["moneyness"], panel["maturity"], margins=True)
    cells = fixed(counts, 0).rename_axis("Strike over spot")
    caption = "The quotes kept, by moneyness and calendar days to expiry."
    page.table("tab-counts", cells, caption + _counterpart(page, 11), counts)
    inside, outside = panel[~panel["held_out"]], panel[panel["held_out"]]
    page.glue(fitted=fixed(len(inside), 0), last_fitted=date(inside["date"].max()))
    page.glue(tested=fixed(len(outside), 0), held=fixed(outside["date"].nunique(), 0))


def joint_fits(page: Page, fits: Mapping[str, OptionFit]) -> None:
    facts = _facts(fits)
    cells = fact_cells(facts, "loglikelihood", "returns_cost", "sigma_u")
    cells[r"$\Lambda_V$"] = facts["normal_tilt"].map(number)
    cells[r"$\Lambda_y$"] = facts["jump_tilt"].map(number).replace("0", MISSING)
    page.table(
        "tab-joint",
        cells.join(fact_cells(facts, "simulation_gap")).rename_axis("Model"),
        "The joint fits. The cost is the fall in the returns' log-likelihood from its own maximum. "
        "The simulation gap is the distance from simulated prices on up to six dates, in "
        "volatility points.",
        facts,
    )
    for label, fit in fits.items():
        note = " † marks a bound." if fit.on_bound else ""
        joint_estimates(page, "tab-joint", label, fit, note, None)
    costs = facts["returns_cost"]
    page.glue(least_cost=fixed(costs.min(), 0), most_cost=fixed(costs.max(), 0))
    for fit in fits.values():
        for trouble in fit.troubles:
            page.caution(literal(trouble))
    if page.profile == "quick":
        page.caution(
            "The quick profile cannot afford the global search. Each fit is one short run from the "
            "fit on returns, so its errors rank nothing. For the study, run "
            "`scorejump run option-calibration --profile paper`."
        )


def searches(page: Page, fits: Mapping[str, OptionFit]) -> None:
    cells, values = search_table(_facts(fits))
    caption = f"The search for each joint fit. {SEARCH_COLUMNS}"
    page.table("tab-search", cells.rename_axis("Model"), caption, values)
    page.glue(search_notes=search_notes(fits))


def overall_errors(page: Page, errors: pd.DataFrame) -> None:
    cells = errors.map(fixed)
    if page.replicates:
        theirs = claims.overall(claims.published_errors()).map(fixed)
        cells["Paper, other quotes"] = theirs.reindex(cells.index).fillna(MISSING)
    caption = (
        "Root mean square errors in implied volatility, in points, with the parameters estimated "
        "on returns alone or jointly with the options."
    )
    page.table("tab-ivrmse", cells.rename_axis("Model"), caption, errors)


def rankings(page: Page, scores: Scores) -> None:
    """Say which joint fit is best, in sample and on the held-out dates."""
    held_out = scores.quotes["held_out"]
    inside, outside = (standings(page, scores.where(each)) for each in (~held_out, held_out))
    dates = fixed(scores.quotes.loc[~held_out, "date"].nunique(), 0)
    page.glue(ranked_inside=inside, ranked_outside=outside, fitted_dates=dates)


def timing(page: Page, later_moves: pd.Series, at_close: Scores, timed: Scores) -> None:
    """The errors from the state at the close, beside those from the state at the quote."""
    parts = {
        f"{dates}, at the {moment}": ivrmse(each.volatilities, each.quotes, "held_out").loc[held]
        for dates, held in [("In sample", False), ("Held out", True)]
        for moment, each in [("close", at_close), ("quote", timed)]
    }
    errors = pd.DataFrame(parts).loc[ORDER]
    caption = (
        "Errors of the joint fits, in points, from the state at the close and from the state at "
        "the time of the quote. The parameters are the same, and were fitted at the close."
    )
    page.table("tab-timing", errors.map(fixed).rename_axis("Model"), caption, errors)
    before, after = errors.iloc[:, 0], errors.iloc[:, 1]
    most = (after - before).abs().idxmax()
    page.glue(
        typical_move=percent(later_moves.abs().median(), 2),
        largest_move=percent(later_moves.abs().max(), 2),
        timing_change=f"{most}, from {fixed(before[most])} to {fixed(after[most])}",
    )


def group_errors(page: Page, groups: pd.DataFrame) -> None:
    rows = [_GROUPS[name].format(group) for name, group in groups.index]
    cells = groups.map(fixed).set_axis(rows).rename_axis("In sample")
    caption = "Errors of the joint fits by group. Groups with no quotes are left out."
    page.table("tab-groups", cells, caption + _counterpart(page, 13), groups)


def smiles(page: Page, quotes: pd.DataFrame, volatilities: pd.DataFrame) -> None:
    page.figure(
        "fig-smiles",
        plot_smiles(quotes, volatilities, [30, 90, 330]),
        f"Market and jointly fitted smiles on {date(quotes['date'].max())}, the last held-out "
        "date, at all strikes that pass the other filters.",
        alt="A panel of implied volatility against the strike for each of up to three maturities, "
        "with the market as dots and five models as lines.",
    )


def every_error(page: Page, panel: pd.DataFrame, volatilities: pd.DataFrame) -> None:
    page.figure(
        "fig-errors",
        plot_errors(panel, volatilities),
        "Where each joint fit errs, over all dates. Red is a model volatility above the market's.",
        alt="A panel for each of six models. Every quote is a dot, placed by its strike and days "
        "to expiry, and coloured from blue to red by the model's error.",
    )


def pooled_ranking(page: Page, published: pd.DataFrame) -> None:
    """Say whether the paper's ranking survives the pooling of its panels."""
    ranks = claims.overall(published).rank()
    same = all(each.rank().equals(ranks) for each in claims.pooled(published).values())
    page.glue(survives="is unchanged" if same else "can change")


def _facts(fits: Mapping[str, OptionFit]) -> pd.DataFrame:
    return pd.DataFrame({label: fit.facts for label, fit in fits.items()}).T


def _counterpart(page: Page, table: int) -> str:
    return f" This is the paper's Table {table}, for our weeks." if page.replicates else ""
