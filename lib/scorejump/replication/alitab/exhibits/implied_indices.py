"""Tables and figures of the premia that implied indices give."""

from collections.abc import Mapping

import pandas as pd

from scorejump.plotting.axes import panels
from scorejump.plotting.style import GREY, INK
from scorejump.replication.alitab.experiments.implied_indices import Profile
from scorejump.replication.alitab.experiments.premia_fit import ARJ, JUMPS_OFF, PRICERS, PremiaFit
from scorejump.replication.common import index_exhibits
from scorejump.replication.common.option_scores import Scores
from scorejump.report.page import Page
from scorejump.report.text import MISSING, fixed, listed, literal, number, percent, symbol


def premia(page: Page, fits: Mapping[str, PremiaFit]) -> None:
    rows = {
        label: {
            "Premia": ", ".join(f"{symbol(n)} = {number(x)}" for n, x in fit.premia.params.items()),
            "Jumps’ variation": MISSING if pd.isna(fit.jump_factor) else percent(fit.jump_factor),
            "Distance": fixed(100 * fit.premia.distance),
            "Reached": f"{fit.premia.evidence.reached} of {fit.premia.evidence.starts}",
        }
        for label, fit in fits.items()
    }
    caption = (
        "The premia. The jumps' variation under the pricing measure is a share of its physical "
        "value. The distance from the market's means is in volatility points."
    )
    page.table("tab-index-premia", pd.DataFrame(rows).T.rename_axis("Model"), caption)
    for fit in fits.values():
        for trouble in fit.troubles:
            page.caution(literal(trouble))
    if missing := [label for label in PRICERS if label not in fits]:
        page.caution(
            f"**This run leaves out {listed(missing)}, and the verdicts.** A model needs all its "
            "measures, and as many indices as it has premia."
        )
    page.leave_out("needs-arj", unless=ARJ in fits)


def errors(page: Page, scores: Scores, held_out: bool, what: str, source: str = "") -> None:
    some = scores.where(scores.quotes["held_out"] == held_out)
    years = some.quotes["date"].dt.year
    caption = (
        f"Root mean square errors{source} on the days {'held out' if held_out else 'fitted'}, "
        f"{years.min()} to {years.max()}, in volatility points."
    )
    index_exhibits.errors_by_index(page, some, what, caption)
    page.glue(**{f"baselines_{what}": index_exhibits.against_baselines(page, some, rough=False)})


def profiles(
    page: Page, found: Mapping[str, Profile], spans: Mapping[str, pd.DataFrame], fit: PremiaFit
) -> None:
    figure, (distance, skew) = panels(1, 2, 3.2, sharex=True)
    sentences = []
    for (name, each), tint in zip(found.items(), (INK, "#0072b2", "#d55e00", GREY), strict=False):
        distance.plot(each.distances, color=tint, label=name)
        distance.plot(each.distances.idxmin(), each.distances.min(), "o", color=tint, markersize=4)
        skew.plot(each.skews, color=tint)
        if "skew" in spans[name]:
            skew.axhline(spans[name]["skew"].mean(), color=tint, linestyle="--", linewidth=0.8)
        sentences.append(f"{percent(each.distances.idxmin())} on {name}")
    for axes in (distance, skew):
        axes.axvline(1, color=GREY, linewidth=0.6)
        axes.set(xscale="log", xlabel="Factor on the jumps’ variation")
    distance.set_ylabel("Distance, volatility points")
    skew.set_ylabel("Mean SKEW")
    figure.legend(loc="outside upper center", ncols=4)
    caption = (
        "LHARG-ARJ as its jump premium moves along a grid, with the other premium at its best. "
        "Dots mark the least distance, and dashed lines the market's SKEW."
    )
    page.figure("fig-jump-profile", figure, caption, "The distance and SKEW by the jump premium")
    highest = max(each.skews.max() for each in found.values())
    fitted = next(iter(spans))
    page.glue(
        best_factors=listed(sentences),
        highest_skew=fixed(highest, 0),
        market_skew=fixed(spans[fitted]["skew"].mean(), 0) if "skew" in spans[fitted] else MISSING,
        jump_size=percent(fit.fit.params["delta"], 2),
        jump_mean=percent(fit.fit.params["Lambda"], 2),
        cause=_cause(found),
        searched=percent(fit.jump_factor),
        searched_distance=fixed(100 * fit.premia.distance),
        grid_distance=fixed(found[fitted].distances.min()),
    )


def _cause(found: Mapping[str, Profile]) -> str:
    off = [each.distances.idxmin() < JUMPS_OFF for each in found.values()]
    if all(off):
        return (
            "The jumps go off on every one of these spans, with no search. So the cause is neither "
            "the search nor the choice of days, but the model as we estimate it."
        )
    if not any(off):
        return "On the grid the jumps stay on for all of these data."
    kept = listed(name for name, each in zip(found, off, strict=True) if not each)
    return f"With no search the jumps stay on for {kept}, and go off otherwise. So the data matter."


def chains(page: Page, later: Scores) -> None:
    index_exhibits.chain_errors(page, later)
    page.glue(baselines_chains=index_exhibits.against_baselines(page, later, rough=False))
