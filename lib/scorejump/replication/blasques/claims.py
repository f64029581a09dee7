"""What Blasques, Lucas and van Vlodrop (2021) claim, and the rule that judges each claim."""

from collections.abc import Iterable, Iterator

import pandas as pd

from scorejump.pricing.contracts import TRADING_DAYS
from scorejump.replication.blasques.experiments import summaries
from scorejump.replication.blasques.experiments.optimality import FINITE, LIMIT, Study
from scorejump.replication.blasques.experiments.set_paths import Phases
from scorejump.report.checks import grade
from scorejump.report.claims import Claim, figure_claim, in_all_cases, statement, undecided
from scorejump.report.text import fixed, percent

SIMULATION_PLACES = {
    "Abstract": "fig-leads",
    "Figure 1": "fig-alpha",
    "Figure 3": "fig-leads",
    "Figure 4": "fig-breaks",
    "Figure 5": "fig-given-variance",
    "Figure 6": "fig-set-paths",
    "Figure 7": "fig-t-scores",
    "Section 4": "tab-directions",
    "Section 6": "tab-directions",
}
STOCK_PLACES = {"Figure 2": "fig-updates-0", "Figure 8": "tab-updates"}
SHARE_TIE, SIZE_TIE = 0.01, 0.05

UNTESTED = (
    undecided(
        "Table 1",
        "The four models",
        "defined",
        "definitions, not results; used with another intercept",
    ),
    undecided(
        "Equations (5) to (7)",
        "A small step along the score lowers the expected divergence",
        "cited",
        "a theorem of earlier papers, for steps without mean reversion; not tested",
    ),
    undecided(
        "Section 1",
        "BIP-GARCH, which responds to news much as t-GAS does, shares its lead",
        "expected",
        "neither the paper nor this book runs it",
    ),
)

_GARCH_MODELS = ["GARCH", "t-GARCH"]
_ALIKE = 0.1  # the widest gap between two leads that count as equal


def monte_carlo(study: Study) -> Iterator[Claim]:
    """The claims on Figures 1 and 3 to 5, judged on all samples and on those with α > 0."""
    return judged_twice(_on_samples(study), _on_samples(study.heeding_news()))


def _on_samples(study: Study) -> Iterator[Claim]:
    leads = study.leads("divergence")
    yield from weight_on_news(*summaries.alphas(study))
    yield from divergence(leads)
    yield from both_losses(leads, study.leads("rmse"), study.leads("rmse", "t-GARCH"))
    yield from value_at_risk(summaries.shown_breaks(study))
    yield from given_variance(study.given_variance)


def judged_twice(on_all: Iterable[Claim], on_kept: Iterable[Claim]) -> Iterator[Claim]:
    """Give both results where they differ. A verdict that changes decides nothing."""
    for first, second in zip(on_all, on_kept, strict=True):
        both = f"{first.replicated} ({second.replicated} without α = 0)"
        if first.verdict != second.verdict:
            yield first._replace(replicated=both, verdict="not comparable")
        else:
            yield first if first == second else first._replace(replicated=both)


def weight_on_news(estimates: pd.DataFrame, limit: pd.DataFrame) -> Iterator[Claim]:
    """The arguments are as `summaries.alphas` gives them."""
    alpha = limit["alpha"]
    for which, printed, ours in [
        ("t-GARCH", "0.015", alpha["t-GARCH"]),
        ("t-GAS, as in (4)", "0.020", alpha["t-GAS"]),
        ("t-GAS, score over its information", "0.020", summaries.rescaled_alpha(limit)),
    ]:
        yield figure_claim("Figure 1", f"Pseudo-true α of {which}", printed, ours, (0.002, 0.005))
    errors = (estimates - alpha[summaries.LABELS]).abs()
    share = (errors["t-GAS"] < errors["t-GARCH"]).mean()
    claim = "Either estimate can be the nearer to its pseudo-true value"
    ours = f"t-GAS in {percent(share)}"
    yield statement("Figure 1", claim, "sometimes each", ours, abs(share - 0.5) <= 0.25)


def divergence(leads: pd.DataFrame) -> Iterator[Claim]:
    """`leads` are those of t-GAS in divergence, as `Study.leads` gives them."""
    median, limit = summaries.median_leads(leads), leads.loc[LIMIT].droplevel("sample")
    claim = "Estimated on short samples, t-GAS is closer to the true density than GARCH and t-GARCH"
    yield in_all_cases("Abstract", claim, median[_GARCH_MODELS] > 0)
    claim = "The lead of t-GAS over t-GARCH is larger when tails are fatter"
    yield in_all_cases("Abstract", claim, median["t-GARCH"].diff().iloc[1:] < 0)
    claim = "The median lead over each GARCH model equals the pseudo-true one"
    yield in_all_cases("Figure 3", claim, (median - limit)[_GARCH_MODELS].abs() <= _ALIKE)
    end = summaries.lower_whisker(leads)
    claim = "With 3 degrees, the whole box for GARCH is above zero"
    yield statement("Figure 3", claim, "far above", f"from {fixed(end)}", end > 0)
    shrinks = (median["GARCH"].diff() < 0) & (median["GARCH"] > 0)
    claim = "The lead over GARCH shrinks as tails thin, but remains"
    yield in_all_cases("Figure 3", claim, shrinks.iloc[1:])
    for nu, share in summaries.win_shares(leads)["t-GARCH"].loc[[3, 5]].items():
        claim, verdict = f"With {nu} degrees, t-GAS beats t-GARCH", grade(1 - share, 0.2, 1 / 3)
        yield Claim("Figure 3", claim, "vast majority", f"in {percent(share)}", verdict)


def both_losses(
    in_divergence: pd.DataFrame, in_rmse: pd.DataFrame, t_garch_in_rmse: pd.DataFrame
) -> Iterator[Claim]:
    """The arguments are the leads of t-GAS by each loss, and those of t-GARCH in RMSE."""
    kl, rmse, t_garch = map(summaries.median_leads, (in_divergence, in_rmse, t_garch_in_rmse))
    alike = [each["log-GAS"].abs() <= _ALIKE for each in (kl, rmse)]
    yield in_all_cases("Figure 3", "t-GAS and log-GAS are alike, by both losses", alike)
    claim = "t-GAS leads both GARCH models in RMSE too"
    yield in_all_cases("Figure 3", claim, rmse[_GARCH_MODELS] > 0)
    yield in_all_cases("Figure 3", "t-GARCH has a lower RMSE than GARCH", t_garch["GARCH"] > 0)


def value_at_risk(breaks: pd.DataFrame) -> Iterator[Claim]:
    """`breaks` are rates less their levels. Rows start with the model, and columns the state."""
    miss = summaries.largest_miss(breaks)
    ours, verdict = f"within {fixed(100 * miss)} points", grade(miss, 0.005, 0.01)
    yield Claim("Figure 4", "Over all days, breaks match the level", "roughly", ours, verdict)
    for state, sign, wrong in [("high", 1, "under"), ("low", -1, "over")]:
        garch, gas = breaks[state].loc["t-GARCH"], breaks[state].loc["t-GAS"]
        cases = (sign * garch.mean(axis=1) > 0) & ((gas.abs() - garch.abs()).mean(axis=1) < 0)
        claim = f"At {state} variance t-GARCH {wrong}states risk, and t-GAS errs less"
        yield in_all_cases("Figure 4", claim, cases)


def given_variance(leads: pd.DataFrame) -> Iterator[Claim]:
    """`leads` are by kind and tails (rows) and by the true variance (columns)."""
    sides = summaries.extreme_variances(leads)
    outer = leads[sides["low"].union(sides["high"])]
    extreme = outer.mean(axis=1).unstack("kind")
    yield in_all_cases("Figure 5", "t-GAS leads at high and at low variances", outer > 0)
    claim = "The lead at extreme variances grows as tails fatten"
    yield in_all_cases("Figure 5", claim, extreme.diff().iloc[1:] < 0)
    claim = "The lead at extreme variances is larger at the pseudo-true values"
    yield in_all_cases("Figure 5", claim, extreme[LIMIT] > extreme[FINITE])
    for side, columns in sides.items():
        claim = f"The lead of t-GAS over t-GARCH is larger at {side} variance than at the median"
        yield in_all_cases("Figure 5", claim, leads[columns].mean(axis=1) > leads[1.0])


def set_paths(leads: Phases) -> Iterator[Claim]:
    highest = leads.turns.loc[["peak", "trough"]] > leads.turns.loc["between"].clip(lower=0)
    for claim, cases in [
        ("The lead is positive and highest at the sine’s turns", highest),
        ("t-GAS trails at a jump of the variance", leads.at_once < 0),
        ("t-GAS leads again soon after a jump of the variance", leads.later > 0),
    ]:
        yield in_all_cases("Figure 6", claim, cases)


def scores(responses: pd.DataFrame) -> Iterator[Claim]:
    """`responses` are as `updates.responses_by_tails` gives them."""
    change = responses.diff().iloc[1:]
    claim = "The region of opposite steps narrows as tails thin"
    yield in_all_cases("Figure 7", claim, change["width"] < 0)
    claim = "t-GAS responds less to a return of five deviations as tails fatten"
    yield in_all_cases("Figure 7", claim, change["step"] > 0)


def step_directions(steps: pd.DataFrame) -> Iterator[Claim]:
    """`steps` are as `summaries.step_directions` gives them."""
    gas, garch = steps.loc["t-GAS"], steps.loc["t-GARCH"]
    ahead = (gas - garch) / SHARE_TIE
    ahead["wrong_size"] = (1 - gas["wrong_size"] / garch["wrong_size"]) / SIZE_TIE
    claim = (
        "t-GAS steps the right way more often, or else less far the wrong way, "
        "above all with fat tails"
    )
    yield _without_ties("Section 4", claim, ahead[["right", "wrong_size"]].max(axis=1))
    claim = "The mean step of t-GAS is right more often than that of t-GARCH"
    yield _without_ties("Section 6", claim, ahead["right_on_average"])
    claim = "At high variance too, the mean step of t-GAS is right more often"
    yield _without_ties("Section 6", claim, ahead["right_when_high"])


def _without_ties(item: str, claim: str, margin: pd.Series) -> Claim:
    """`margin` is by tails, in tie bands. At three degrees of freedom a tie counts as a loss."""
    tied = (margin.abs() <= 1) & (margin.index != 3)
    note = f"(and {tied.sum()} tied)" if tied.any() else ""
    return in_all_cases(item, claim, margin[~tied] > 1, note)


def google(periods: pd.DataFrame) -> Iterator[Claim]:
    """`periods` are as `updates.by_period` gives them."""
    annual = 100 * TRADING_DAYS**0.5
    for what, values, decimals in [
        (
            "the volatilities of t-GAS and t-GARCH differ most",
            annual * periods["volatility_gap"],
            1,
        ),
        ("t-GAS gains most likelihood over t-GARCH", periods["gain"], 4),
    ]:
        turbulent, calm = values[["turbulent", "calm"]]
        claim = f"On Google’s returns, {what} on turbulent days"
        ours = f"{fixed(turbulent, decimals)} against {fixed(calm, decimals)}"
        yield statement("Figure 2", claim, "holds", ours, turbulent > calm)
    claim = "The marked outliers distort t-GARCH’s volatility more than t-GAS’s"
    yield undecided("Figure 2", claim, "holds", "our copy does not show which days are marked")


def lowering_updates(name: str, daily: pd.DataFrame, periods: pd.DataFrame) -> Iterator[Claim]:
    """One stock's `updates.compare_updates` and `updates.by_period`."""
    gas, garch = daily["lowers"].sum()[["t-GAS", "t-GARCH"]].to_numpy()
    claim = f"On {name}, t-GAS makes far fewer updates that lower the day’s likelihood than t-GARCH"
    verdict = grade(gas / garch, 2 / 3, 0.999)
    yield Claim("Figure 8", claim, "many fewer", f"{gas} against {garch}", verdict)
    share = periods["t-GAS"]["turbulent"]
    claim = f"On {name}, t-GAS has hardly any lowering updates on turbulent days"
    yield Claim("Figure 8", claim, "hardly any", percent(share, 1), grade(share, 0.05, 0.1))
    turbulent, calm = 100 * (periods["t-GARCH"] - periods["t-GAS"])[["turbulent", "calm"]]
    claim = f"On {name}, t-GARCH’s excess of lowering updates is largest on turbulent days"
    ours = f"{fixed(turbulent, 1)} points against {fixed(calm, 1)}"
    yield statement("Figure 8", claim, "holds", ours, turbulent > calm)
    gas, garch = daily["variance"].loc["2008-09":"2009-03"].mean()[["t-GAS", "t-GARCH"]].to_numpy()
    claim = f"On {name}, t-GAS has the higher variance in the crisis"
    yield statement("Figure 8", claim, "higher", f"ratio {fixed(gas / garch)}", gas > garch)
