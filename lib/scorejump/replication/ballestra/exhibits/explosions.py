"""The simulation of Section 5.2: how far the models' own paths stray."""

from collections.abc import Mapping

import pandas as pd

from scorejump.filters.simulation import EXPLOSION
from scorejump.models.result import Fit
from scorejump.plotting.axes import panels
from scorejump.plotting.style import colour
from scorejump.replication.ballestra.claims.explosions import table_10
from scorejump.replication.ballestra.exhibits.estimation import blow_up
from scorejump.replication.ballestra.experiments import explosions
from scorejump.replication.ballestra.experiments.explosions import KEPT, REFITTED
from scorejump.report.checks import as_printed
from scorejump.report.page import Page
from scorejump.report.text import MISSING, fixed, listed, number, percent

Tables = Mapping[str, pd.DataFrame]

_LIMIT = fixed(EXPLOSION, 0)


def _explosion_cells(summary: pd.DataFrame) -> pd.DataFrame:
    def size(variance: float) -> str:
        return f"{_LIMIT}+" if variance > EXPLOSION else number(variance, 2)

    columns = {
        "Exploded": percent(summary["exploded"], 1),
        "Past the limit": percent(summary["passed"], 1),
        "Mean day": fixed(summary["day"], 0),
        "Median peak": summary["median"].map(size),
        "Highest peak": summary["highest"].map(size),
    }
    return pd.DataFrame(columns).rename_axis("Model")


def our_explosions(page: Page, summary: pd.DataFrame, fits: Mapping[str, Fit]) -> None:
    """The `summary` of paths simulated from our `fits`."""
    caption = (
        "Simulated paths at our estimates. “Exploded” counts those that passed the limit or broke "
        "down, and “mean day” says when. A path's peak is its largest daily variance."
    )
    if doubtful := [label for label, fit in fits.items() if not fit.converged]:
        caption += f" The fit did not converge for {listed(doubtful)}."
    page.table("tab-explosions", _explosion_cells(summary), caption, summary)
    shares = summary["exploded"]
    exploding = shares[shares > 0].index.drop([KEPT, REFITTED], errors="ignore")
    page.glue(
        trials=fixed(explosions.PATHS, 0),
        horizon=fixed(explosions.DAYS, 0),
        limit=_LIMIT,
        exploding=listed(exploding, "none of the five models"),
        kept=percent(shares[KEPT], 1),
        kept_passed=percent(summary["passed"][KEPT], 1),
        refitted=percent(shares[REFITTED], 1),
        alpha=number(fits["SDJ"].params["alpha_h"], 2),
        new_alpha=number(fits[REFITTED].params["alpha_h"], 2),
        unseen=percent(1 - 0.05 ** (1 / explosions.PATHS), 1),
    )


def largest_variances(page: Page, cases: explosions.Cases, ours: Tables, theirs: Tables) -> None:
    """Each case's fates at our estimates and, unless `theirs` is empty, at the paper's."""
    columns = {"At our estimates": ours}
    if theirs:
        columns["At the published estimates"] = theirs
    figure, (row,) = panels(1, len(columns), 3.7, sharey=True, squeeze=False)
    for axes, (title, fates) in zip(row, columns.items(), strict=True):
        for label, each in fates.items():
            tint, dashes = (
                colour(cases[label][0].label),
                {KEPT: "--", REFITTED: ":"}.get(label, "-"),
            )
            largest = each["largest"].clip(upper=EXPLOSION)
            axes.ecdf(largest, complementary=True, color=tint, linestyle=dashes, label=label)
        axes.set(title=title, xscale="log", yscale="log", xlabel="Daily variance")
        axes.set(xlim=(page.returns.var() / 5, EXPLOSION / 1.1), ylim=(1 / explosions.PATHS, 1.2))
    row[0].set_ylabel("Share of paths with a higher peak")
    figure.legend(*row[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    page.figure(
        "fig-peaks",
        figure,
        "The distribution of a simulated path's largest variance. The axis ends at the limit for "
        "an explosion. A path that breaks down counts with its peak until then.",
        alt="A falling curve for each model, on log scales: the share of simulated paths whose "
        "largest variance exceeds each level.",
    )


def published_explosions(page: Page, summary: pd.DataFrame, checks: explosions.Diagnostics) -> None:
    """The `summary` of paths at the paper's estimates beside Table 10, and what may part them."""
    published = table_10()
    shares = published["exploded"].astype(float)
    cells = _explosion_cells(summary)
    cells.insert(0, "Published", shares.map(percent))
    page.table(
        "tab-explosions-published",
        cells.fillna(MISSING),
        "Simulated paths at the rounded estimates of the paper's Table 1, beside the share that "
        "explode in its Table 10.",
        summary.assign(published=shares),
    )
    page.glue(
        their_share=percent(shares["SDSDJ-2"]),
        their_day=as_printed(published["day"]["SDSDJ-2"]),
        our_share=percent(summary["exploded"]["SDSDJ-2"], 1),
        draws=fixed(len(checks.nearby), 0),
        each_draw=fixed(checks.paths, 0),
        nearby=percent(checks.nearby.max(), 1),
        on_returns=blow_up(checks.filtered),
        garchj_floored=percent(checks.floored["GARCHJ"]),
        dvsdj_floored=percent(checks.floored["DVSDJ"]),
    )
