"""The figures, tables and quoted values of the chapter on estimation."""

from collections.abc import Mapping

import pandas as pd

from scorejump.models.result import Fit
from scorejump.plotting.axes import panels
from scorejump.plotting.style import GREY, INK, colour
from scorejump.replication.ballestra.experiments.estimation import (
    AtPublished,
    published_criteria,
    published_estimates,
)
from scorejump.replication.ballestra.experiments.replies import COUNTERPARTS, DAMPED
from scorejump.replication.common.comparison import jump_share, scored_peers
from scorejump.replication.common.likelihood_gaps import Scored, likelihood_gap
from scorejump.report.checks import as_printed, published_table
from scorejump.report.estimates import (
    criteria_table,
    estimates_caption,
    estimates_table,
    published_params,
)
from scorejump.report.page import Page
from scorejump.report.plots import plot_returns, plot_states
from scorejump.report.text import date, fixed, listed, number, percent, symbol


def sample(page: Page, moments: pd.Series) -> None:
    """The returns and their moments."""
    page.figure(
        "fig-returns",
        plot_returns(page.returns, INK, height=2.6, linewidth=0.4),
        "The daily log returns to which the models are fitted.",
        alt="A line of daily log returns, in percent, against the date over the whole sample.",
    )
    rows = {"This sample": number(moments, 4)}
    if page.replicates:
        rows["Published"] = published_table("ballestra-moments").iloc[0].str.replace("-", "−")
    titles = ["Mean", "Standard deviation", "Skewness", "Kurtosis"]
    cells = pd.DataFrame(rows).T.set_axis(titles, axis=1)
    page.table("tab-returns", cells, "Moments of the daily log returns.", moments.to_frame("value"))
    page.glue(
        worst=percent(page.returns.min(), 1),
        worst_day=date(page.returns.idxmin()),
        kurtosis=fixed(moments["kurtosis"], 1),
    )


def ranking(page: Page, fits: Mapping[str, Fit], criteria: pd.DataFrame) -> None:
    """The criteria of the fits and of their peers, and how far each is from the lowest BIC."""
    page.vet(*fits.values())
    scored = {label: Scored.of(fit) for label, fit in fits.items()} | scored_peers(page.returns)
    ranked = criteria["bic"] + 1e9 * ~criteria["converged"]  # failed fits come last
    best = str(ranked.idxmin())
    rest = criteria.index[criteria["converged"]].drop(best, errors="ignore")
    gaps = {label: likelihood_gap(scored[best], scored[label]) for label in rest}
    published = published_criteria()["loglikelihood"] if page.replicates else None
    page.table(
        "tab-criteria",
        criteria_table(criteria, published, gaps).drop(columns="AIC"),
        "The fit of each model; $k$ counts its parameters. The distance from the lowest BIC has "
        "its 95% interval in brackets, which does not allow for our having picked the lowest. "
        "“Set aside” is the log-likelihood of the highest maximum past the limit on the intensity, "
        "if it beats the estimate. The last four models have no jumps but fat-tailed shocks, and "
        "are estimated by the `arch` package. The download also has the AIC.",
        criteria,
    )
    best_jump, best_peer = str(ranked[list(fits)].idxmin()), str(ranked.drop(list(fits)).idxmin())

    def lead(one: str, other: str) -> str:
        return str(likelihood_gap(scored[one], scored[other]))

    page.glue(
        constant=lead("SDJ", "GARCHJ"),
        dynamic=lead("SDSDJ-1", "DVSDJ"),
        moving=lead("SDSDJ-1", "SDJ"),
        damped_lead=lead(DAMPED, "DVSDJ"),
        damped_gain=lead(DAMPED, "SDSDJ-1"),
        best=best,
        tied=listed((label for label, gap in gaps.items() if gap.sign <= 0), "no other model"),
        best_jump=best_jump,
        best_peer=best_peer,
        against_peers=lead(best_jump, best_peer),
    )
    bic, places = published_criteria()["bic"].astype(float), []
    for one, other in COUNTERPARTS:
        theirs, ours = bic[other] - bic[one], likelihood_gap(scored[one], scored[other])
        side = "inside" if ours.low <= theirs <= ours.high else "outside"
        places.append(f"{one}'s, of {fixed(theirs, 0)}, lies {side} our interval")
    page.glue(their_leads=listed(places))


def estimates(page: Page, fits: Mapping[str, Fit]) -> None:
    """A table for each fit."""
    printed = published_estimates() if page.replicates else {}
    for label, fit in fits.items():
        cells, values = estimates_table(fit, printed.get(label))
        name = f"tab-{label.lower().replace(' (', '-').rstrip(')')}"
        folded = "" if label in ("SDJ", "SDSDJ-1", "GARCHJ") else f"The estimates of {label}"
        page.table(name, cells.rename_axis("Parameter"), estimates_caption(fit), values, folded)


def blow_up(variance: pd.Series) -> str:
    """What a filter's daily variance does, as the end of a sentence."""
    unstable = variance[~(variance < 1)]
    if unstable.empty:
        return f"never passes {number(variance.max(), 2)}"
    value, day = unstable.iloc[0], date(unstable.index[0])
    return f"breaks down on {day}" if pd.isna(value) else f"leaps to {number(value, 1)} on {day}"


def printed_values(page: Page, fits: Mapping[str, Fit], found: AtPublished) -> None:
    """The values that the comments on the paper's Table 1 quote."""
    reported = published_criteria()["loglikelihood"]
    dvsdj = published_params(published_estimates()["DVSDJ"])
    held = found.held
    page.glue(
        sdj_ratio=fixed(found.error_ratios["SDJ"], 0),
        sdsdj_ratio=fixed(found.error_ratios["SDSDJ-1"], 0),
        root_days=fixed(len(page.returns) ** 0.5, 0),
        bounded=listed(map(symbol, fits["SDSDJ-2"].on_bound), "no parameter"),
        excess=fixed(-dvsdj["omega_h"] / (dvsdj["gamma_h"] * dvsdj["e_h"] ** 2), 0),
        blow_up=blow_up(found.sdsdj2_variance),
        floored=percent(found.dvsdj_floored),
        dvsdj_gain=fixed(fits["DVSDJ"].loglikelihood - float(reported["DVSDJ"]), 1),
        dvsdj_chi=fixed(fits["DVSDJ"].states["intensity"].median()),
        damped=fixed(fits[DAMPED].loglikelihood),
        their_c=fixed(held["GARCHJ"].params["c"], 3),
        held=fixed(held["GARCHJ"].loglikelihood),
        held_gain=fixed(held["DVSDJ"].loglikelihood - float(reported["DVSDJ"]), 1),
        held_chi=fixed(held["DVSDJ"].states["intensity"].median()),
        held_most=fixed(held["DVSDJ"].states["intensity"].max(), 1),
        their_garchj=as_printed(reported["GARCHJ"]),
    )


def leverage(page: Page, fits: Mapping[str, Fit], profile: pd.Series, symmetric: Fit) -> None:
    """GARCHJ's profile likelihood in its asymmetry, and the test of symmetry."""
    c, highest, tint = fits["GARCHJ"].params["c"], fits["GARCHJ"].loglikelihood, colour("GARCHJ")
    figure, axes = panels(height=3.2)
    axes.plot(profile, color=tint, label="GARCHJ, with $c$ held")
    axes.plot(c, highest, "o", color=tint, label="Estimate")
    axes.axhline(fits["SDJ"].loglikelihood, color=colour("SDJ"), ls="--", lw=1, label="SDJ")
    axes.axvline(0, color=GREY, linewidth=0.5)
    if page.replicates:
        their_c = published_params(published_estimates()["GARCHJ"])["c"]
        reported = float(published_criteria()["loglikelihood"]["GARCHJ"])
        axes.plot(their_c, reported, "x", color=INK, markersize=8, label="Published")
    axes.set(xlabel="Asymmetry $c$", ylabel="Log-likelihood")
    figure.legend(loc="outside upper center", ncols=4)
    page.figure(
        "fig-profile",
        figure,
        "GARCHJ's highest log-likelihood at each value of its asymmetry $c$, beside SDJ's maximum.",
        alt="A curve of GARCHJ's log-likelihood against c, with a dot at the estimate and a level "
        "line at SDJ's log-likelihood.",
    )
    gain = highest - symmetric.loglikelihood
    verdict = "reject symmetry" if gain > 1.92 else "show no asymmetry"
    page.glue(verdict=verdict, c=fixed(c, 1), garchj=fixed(highest), leverage=fixed(gain, 1))


def filtered_states(page: Page, fits: Mapping[str, Fit]) -> None:
    """The paper's Figures 3 and 4, over its years or else the last eight."""
    days = page.returns.index
    period = slice("2004", "2011") if page.replicates else slice(days[20:][-2016:][0], None)
    span = " to ".join(map(date, page.returns.loc[period].index[[0, -1]]))
    page.figure(
        "fig-constant",
        plot_states([fits["SDJ"], fits["GARCHJ"]], ["volatility", "skewness", "kurtosis"], period),
        "The normal shock's volatility, and the return's skewness and kurtosis, in the models with "
        f"a constant intensity, {span}.",
        alt="Six time series: columns for SDJ and GARCHJ, and rows for volatility, skewness and "
        "kurtosis.",
    )
    moving = [fits[label] for label in ("SDSDJ-1", "SDSDJ-2", "DVSDJ")]
    page.figure(
        "fig-dynamic",
        plot_states(moving, ["volatility", "intensity", "skewness", "kurtosis"], period),
        f"The models with a moving intensity, {span}. The intensity is on a log scale.",
        alt="Twelve time series: columns for SDSDJ-1, SDSDJ-2 and DVSDJ, and rows for volatility, "
        "intensity, skewness and kurtosis.",
    )
    labels = published_criteria().index
    page.glue(
        zoomed=fixed(fits["SDSDJ-1"].states["kurtosis"].loc[period].max()),
        shares=listed(f"{percent(jump_share(fits[label]))} in {label}" for label in labels),
    )
