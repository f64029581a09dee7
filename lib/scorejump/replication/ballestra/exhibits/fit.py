"""Tables that test the fits to returns: on other terms, by their quantiles, and by simulation."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from scorejump.models.garch.affine import INTENSITY_FLOOR, VARIANCE_FLOOR
from scorejump.models.result import Fit
from scorejump.replication.ballestra.claims.levels import bracketed
from scorejump.replication.ballestra.experiments.estimation import (
    MARGINS,
    below_quantiles,
    published_estimates,
)
from scorejump.replication.ballestra.experiments.replies import (
    BOTH_LEVERAGED,
    LOW_LIMIT,
    NO_LEVERAGE,
    NO_LIMIT,
    Pairs,
)
from scorejump.replication.ballestra.experiments.standard_errors import Refits, generous_errors
from scorejump.replication.common.likelihood_gaps import Scored, likelihood_gap
from scorejump.report.page import Page
from scorejump.report.text import fixed, listed, number, percent, symbol


def _marked(fit: Scored) -> str:
    return fixed(fit.log_densities.sum(), 1) + "†" * bool(fit.on_bound) + "‡" * (not fit.converged)


def other_terms(page: Page, pairs: Pairs, dvsdj: Fit) -> None:
    """Each pair of `on_other_terms`, and how near DVSDJ comes to our floors."""
    gaps = {case: likelihood_gap(*pair) for case, pair in pairs.items()}
    cells, values = [], []
    for (one, terms), pair in pairs.items():
        gap, names = gaps[one, terms], [f"{one} against {pair[1].label}", terms]
        cells.append([*names, *map(_marked, pair), bracketed(replace(gap, unit=""), 0)])
        totals = (each.log_densities.sum() for each in pair)
        values.append([*names, *totals, gap.estimate, *gap.interval])
    titles = ["Comparison", "Terms", "Score-driven", "GARCH", "Lead in BIC"]
    page.table(
        "tab-replies",
        pd.DataFrame(cells, columns=titles).set_index("Comparison"),
        "The log-likelihoods of the two sides, and the score-driven side's lead with its 95% "
        "interval. A fit marked † is on a bound of ours, so it might do better. One marked ‡ did "
        "not converge.",
        pd.DataFrame(values, columns=[*titles, "low", "high"]).set_index("Comparison"),
    )
    lowest = dvsdj.states[["variance", "intensity"]].min() / [VARIANCE_FLOOR, INTENSITY_FLOOR]
    floors = (
        f"Its lowest variance is {number(lowest['variance'], 2)} times its floor and its lowest "
        f"intensity {number(lowest['intensity'], 2)} times, so this maximum owes nothing to them"
    )
    page.glue(
        no_leverage=str(gaps["SDJ", NO_LEVERAGE]),
        both_leveraged=str(gaps["SDJ", BOTH_LEVERAGED]),
        no_asymmetries=str(gaps["SDSDJ-1", NO_LEVERAGE]),
        no_limit=str(gaps["SDSDJ-1", NO_LIMIT]),
        low_limit=str(gaps["SDSDJ-1", LOW_LIMIT]),
        floors=floors if (lowest > 1).all() else "It reaches one, so its fit depends on our choice",
    )


def quantiles(page: Page, fits: Mapping[str, Fit]) -> None:
    """How many returns fall below each fit's own quantiles."""
    shares = pd.DataFrame({label: below_quantiles(fit) for label, fit in fits.items()}).T
    values = shares.map(lambda share: share.estimate).rename_axis("Model")
    strays = shares.apply(lambda each: each.map(lambda gap: gap.plus(-each.name).sign != 0))
    cells = values.map(fixed) + strays.map(lambda flag: "\\*" * flag)
    page.table(
        "tab-quantiles",
        cells.set_axis([f"{level}%" for level in MARGINS], axis=1).rename_axis("Model"),
        "The percentage of returns below the model's quantile for their day, at each level. A "
        "star marks one whose 95% binomial interval leaves the level out, as one in twenty would "
        "by chance.",
        values,
    )


def coverage(page: Page, bootstraps: Mapping[str, Refits]) -> None:
    """The spread of the bootstrap's estimates, and how often each kind of interval covers."""
    printed = published_estimates() if page.replicates else {}
    parts = {}
    found: dict[str, list[str]] = {"ours": [], "theirs": []}
    for label, each in bootstraps.items():
        errors: dict[str, pd.DataFrame | pd.Series] = {"ours": each.std_errs}
        columns = {"Spread": each.estimates.std(), "Our error": each.std_errs.median()}
        columns["Ours cover"] = each.covered(each.std_errs).mean()
        if label in printed:
            theirs = generous_errors(printed[label])
            errors["theirs"] = theirs
            columns["Published error"] = (
                printed[label].set_index("parameter")["std_err"].astype(float)
            )
            columns["Theirs cover"] = each.covered(theirs).mean()
        parts[label] = pd.DataFrame(columns, each.truth.index)
        for kind, widths in errors.items():
            found[kind].append(f"{bracketed(each.coverage(widths))} in {label}")
    values = pd.concat(parts, names=["Model", "Parameter"])
    cells = number(values, 2)
    for title in values.filter(like="Published"):
        cells[title] = number(values[title], 1)
    cells = cells.rename(index=lambda label: label.replace("-", "&#8209;"), level="Model")
    for title in values.filter(like="cover"):
        cells[title] = values[title].map(percent).to_numpy()
    samples = max(each.samples for each in bootstraps.values())
    page.table(
        "tab-coverage",
        cells.rename(index=symbol, level="Parameter").reset_index("Parameter"),
        f"Estimates from {fixed(samples, 0)} simulated samples a model: their standard deviation, "
        "our median Hessian error, and the share of 95% intervals that cover the true value. The "
        f"standard error of a share is at most {fixed(50 / samples**0.5, 1)} points.",
        values,
    )
    lost = (f"{each.samples - len(each.estimates)} of {k}'s" for k, each in bootstraps.items())
    page.glue(samples=fixed(samples, 0), lost=listed(lost))
    page.glue(**{f"{kind}_cover": listed(each) for kind, each in found.items()})
