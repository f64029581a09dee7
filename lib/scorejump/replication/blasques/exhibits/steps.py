"""The exhibits on single updates: their shape, their direction and what they gain."""

from collections.abc import Sequence

import pandas as pd

from scorejump.replication.blasques.claims.rules import over
from scorejump.replication.blasques.claims.steps import formula_over_gain, more_often
from scorejump.replication.blasques.exhibits import figures
from scorejump.replication.blasques.exhibits.optimality import bracketed
from scorejump.replication.blasques.experiments.optimality import FINITE, LIMIT
from scorejump.replication.blasques.experiments.replications import average
from scorejump.replication.blasques.experiments.small_steps import APART, CLEAR, SMALL, TINY
from scorejump.report.page import Page
from scorejump.report.text import fixed, listed, number, percent

_SHARES = {
    "right": "Actual step",
    "actual_when_high": "At high variance",
    "right_on_average": "Mean step",
    "right_when_high": "The same, at high variance",
}
_STEPS = {
    (LIMIT, "tiny"): f"Along the score, $\\alpha$ = {number(TINY, 1)}",
    (LIMIT, "reversed"): "The same step, reversed",
    (LIMIT, "squared"): "t-GARCH's step, with the same $\\alpha$",
    (LIMIT, "small"): f"Along the score, $\\alpha$ = {number(SMALL, 1)}",
    (LIMIT, "fitted"): "Along the score, at the pseudo-true $\\alpha$",
    (LIMIT, "whole"): "The whole update, at the pseudo-true values",
    (FINITE, "tiny"): f"Along the score, $\\alpha$ = {number(TINY, 1)}, from the estimated filters",
    (FINITE, "whole"): "The whole update, at the estimates",
}


def scores(page: Page) -> None:
    page.figure(
        "fig-t-scores",
        figures.plot_scores(h=4.0),
        "Left: each filter's scaled score when $h_t = 4$. Right: at the same variance, t-GAS steps "
        "up and t-GARCH down in the black region. After the paper's Figure 7.",
        alt="Scaled scores of t-GAS and t-GARCH, and the region in which their signs differ",
    )


def step_directions(page: Page, steps: Sequence[pd.DataFrame]) -> None:
    means = average(steps)[[*_SHARES, "wrong_size"]]
    cells = percent(means, 1)
    cells["wrong_size"] = fixed(means["wrong_size"], 3)
    tails = list(means.index.unique("tails"))
    for column in _SHARES:
        for nu, gap in zip(tails, more_often(steps, column).values(), strict=True):
            reach = fixed(gap.high - gap.estimate, 1)
            cells.loc[("Gap", nu), column] = f"{fixed(gap.estimate, 1)} ± {reach}"
    order = [(row, nu) for nu in tails for row in ("t-GARCH", "t-GAS", "Gap")]
    rows = pd.Index([f"{row}, $\\nu_0 = {nu}$" for row, nu in order], name="Filter")
    cells = cells.loc[order].set_axis(rows).rename(columns=_SHARES)
    caption = (
        "Simulated: the share of days on which the update moves $h_t$ towards $f_t$, at the "
        "pseudo-true values. The mean step averages over the returns that the day might have had. "
        "A gap is t-GAS's share less t-GARCH's in percentage points, with its 95% interval. The "
        "last column is the root mean square of the actual steps that go the wrong way."
    )
    cells = cells.rename(columns={"wrong_size": "Size when wrong"})
    page.table("tab-directions", cells, caption, means)


def small_steps(page: Page, gains: Sequence[pd.DataFrame], days: int) -> None:
    means = average(gains)
    cells = percent(means["share"].unstack("tails").loc[list(_STEPS)], 1)
    cells = cells.set_axis(pd.Index(list(_STEPS.values()), name="Step"))
    caption = (
        "Simulated: the share of days on which a step lowers the expected divergence from that "
        f"day's true density, on {fixed(days * len(gains), 0)} days that are {APART} apart. Only "
        "the whole update has mean reversion."
    )
    page.table("tab-small-steps", cells.rename(columns="$\\nu_0 = {}$".format), caption, means)
    for target in ("today", "tomorrow"):
        whole = (each.loc[[(5, FINITE, "whole")], target].droplevel([1, 2]) for each in gains)
        (gap,) = over(whole, lambda each: each, "", scale=-1000).values()
        page.glue(**{f"from_{target}": bracketed(gap, 3)})
    page.glue(clear=number(CLEAR, 1))
    for column in ("with_log", "as_printed"):
        ratios = pd.DataFrame(formula_over_gain(gains, column)).mean()
        page.glue(**{column: listed(ratios.map(number))})
