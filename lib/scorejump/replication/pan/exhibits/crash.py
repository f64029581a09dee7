"""The exhibits on the sample's worst day: GARCH's overshoot, and the score-driven models' surge."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from scorejump.models.result import Fit
from scorejump.replication.common.likelihood_gaps import Scored, likelihood_gap
from scorejump.replication.pan import surge
from scorejump.replication.pan.claims import with_interval
from scorejump.replication.pan.exhibits import figures
from scorejump.replication.pan.experiments import aftermath, around
from scorejump.replication.pan.overshoot import AFTER_JUMPS, Overshoot, days_after, lead
from scorejump.report.page import Page
from scorejump.report.text import MISSING, date, fixed, number, percent

Estimates = Mapping[tuple[str, str], Fit]

_IN_PROSE = {
    ("SDJ", surge.BEST): "sdj",
    ("SDJ", surge.NEXT): "next",
    ("SDJ", surge.LARGE_JUMPS): "large",
    ("SDJ", surge.WITHOUT_THE_DAY): "unseen",
    ("SDJ", surge.LATER): "later",
    ("SDSDJ-1", surge.BEST): "sdsdj",
    ("SDSDJ-1", surge.NEXT): "sdsdj_next",
    ("SDSDJ-1", surge.LATER): "sdsdj_later",
}


def overshoot(page: Page, found: Overshoot) -> None:
    after_jumps = found.other_measures[AFTER_JUMPS]
    page.glue(
        realized=percent(found.realized),
        garch_throughout=percent(found.garch),
        reset_throughout=percent(found.full),
        excess=with_interval(found.excess, 0, 100, "%"),
        excess_after_jumps=with_interval(after_jumps, 0, 100, "%"),
        too_high=str(found.too_high),
        chance=percent(found.chance, 1),
        garch_lead=str(found.lead),
    )


def forecasts(page: Page, fits: Sequence[Fit], worst: pd.Timestamp, year: int) -> None:
    """Each model around the worst day, and its lead over the first of them."""
    page.figure(
        "fig-reset-crash",
        figures.plot_crash(fits, around(fits[0].returns, worst, 10, 60), year),
        "Around the worst day: the volatility that each model expected for the day, jumps included "
        "and on a log scale, and its running lead in log density over the reset model.",
        alt="Five models' total volatility and cumulative log density around the worst day",
    )
    taken = pd.DataFrame({fit.model.label: aftermath(fit, worst, year) for fit in fits}).T
    cells = fixed(100 * taken[["before", "after", "later"]], 0)
    cells.columns = pd.Index([f"Volatility, {t}" for t in ("that day", "next day", "20 days on")])
    cells["Log density, that day"] = fixed(taken["on_the_day"], 1)
    leads = [lead(fit, fits[0], days_after(fit, worst)) for fit in fits[1:]]
    cells["Lead, next 20 days"] = [MISSING, *(with_interval(each, 0) for each in leads)]
    caption = (
        "The worst day and its aftermath. Volatilities are forecasts from the evening before, in "
        "percent a year. The lead is in log density, over the reset model by the exact recursion. "
        "All parameters were estimated on the whole sample, that day included."
    )
    page.table("tab-reset-crash", cells.rename_axis("Model"), caption, taken)


def score(page: Page, sdj: Fit, worst: pd.Timestamp, year: int) -> None:
    parts = surge.score_parts(sdj, year)
    values = parts.loc[around(sdj.returns, worst, 3, 2)]
    columns = {
        "Return, %": fixed(100 * values["return"], 1),
        "Volatility, %": fixed(100 * values["volatility"], 0),
        "Jumps": values["jumps"].map(fixed),
        "$d$": values["damping"].map(fixed),
        "$S$": values["surprise"].map(fixed),
        "$S$ with no jumps": values["no_jumps"].map(fixed),
        "Multiplier": values["multiplier"].map(number),
    }
    caption = (
        "SDJ's score around the worst day. Volatility is the annual forecast from the evening "
        "before, and jumps is their expected number given the day's return. The multiplier of "
        r"the next day's $h$ is $\exp(\alpha_h\, d\, S)$."
    )
    cells = pd.DataFrame(columns).rename(date).rename_axis("Day")
    page.table("tab-reset-score", cells, caption, values)
    day, eve, usual = parts.loc[worst], parts.shift(1).loc[worst], parts["damping"].median()
    page.glue(
        chi=fixed(sdj.params["chi"]),
        usual_damping=fixed(usual),
        usual_weight=fixed(usual * sdj.params["alpha_h"]),
        damping=fixed(day["damping"]),
        weight=fixed(day["damping"] * sdj.params["alpha_h"]),
        multiplier=number(day["multiplier"], 2),
        eve_multiplier=number(eve["multiplier"], 2),
        deviations=fixed(abs(day["return"]) * np.sqrt(year) / day["volatility"], 1),
    )


def estimates(page: Page, fits: Estimates, worst: pd.Timestamp, year: int) -> None:
    """The worst day at each of `other_estimates`."""
    values = surge.responses(fits, worst, year)
    best = values["loglikelihood"].groupby(level=0).transform("first")
    columns = {
        "tau": (r"$\tau$, %", (100 * values["tau"]).map(fixed)),
        "alpha": (r"$\alpha_h$", values["alpha_h"].map(fixed)),
        "fit": ("Log-likelihood", fixed(values["loglikelihood"] - best, 1)),
        "jumps": ("Jumps", values["jumps"].map(fixed)),
        "before": ("Volatility, that day", fixed(100 * values["before"], 0)),
        "after": ("Volatility, next day", fixed(100 * values["after"], 0)),
    }
    cells = pd.DataFrame(dict(columns.values())).set_axis([", ".join(name) for name in fits])
    caption = (
        "The worst day at other estimates, each run through this chapter's sample. The "
        "log-likelihood is less that of the model's own estimate, and the other columns are as in "
        "the tables above. An estimate that was not found, or did not converge, has no row."
    )
    page.table("tab-reset-surge", cells.rename_axis("Estimate"), caption, values)
    for name, prefix in _IN_PROSE.items():
        for key, (_, column) in columns.items():
            page.glue(**{f"{prefix}_{key}": column.get(name, MISSING)})


def likelihood(page: Page, fits: Estimates, worst: pd.Timestamp, year: int) -> None:
    """Quote where SDJ's highest maximum gains on the next, and the score at the later estimate."""
    best, other, later = (fits["SDJ", each] for each in (surge.BEST, surge.NEXT, surge.LATER))
    gain = aftermath(best, worst, year) - aftermath(other, worst, year)
    # The second fit was rebuilt from a confirmed run's parameters.
    gap = likelihood_gap(
        Scored.of(best), Scored.of(other)._replace(converged=True), "loglikelihood"
    )
    parts = surge.score_parts(later, year).loc[worst]
    page.glue(
        gain_on_day=fixed(gain["on_the_day"], 1),
        loss_after=fixed(-gain["following"], 1),
        lead_of_maximum=str(gap),
        later_surprise=fixed(parts["surprise"], 0),
        later_no_jumps=fixed(parts["no_jumps"], 0),
        later_multiplier=fixed(parts["multiplier"], 0),
    )
