"""Observed variance and jumps against filtered ones, on the same days."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import stats

from scorejump.distributions.poisson_normal import drift
from scorejump.errors import InputError
from scorejump.estimation.sample import MIN_RETURNS
from scorejump.models import model_named
from scorejump.models.base import Model
from scorejump.models.result import Fit
from scorejump.realized.adjust import clean_extremes, overnight_factor
from scorejump.replication.alitab.experiments.lharg import cleaned
from scorejump.replication.alitab.experiments.premia_fit import PremiaFit, volatilities
from scorejump.replication.common.option_fit import OptionFit, ivrmse
from scorejump.replication.common.option_gaps import Priced, pricing_gap
from scorejump.report.gaps import Gap, mean_gap
from scorejump.risk.losses import confidence_set_pvalues, variance_loss
from scorejump.workflows.backtesting.backtest import backtest
from scorejump.workflows.backtesting.results import Backtest

OBSERVED = [model_named(name) for name in ("lharg", "lharg-arj", "bpjvm")]
FILTERED = [model_named(name) for name in ("sdj", "sdsdj1", "garchj", "dvsdj")]
_WINDOW = 1000


def capped_alike(measures: pd.DataFrame) -> pd.DataFrame:
    """`cleaned`, with BPJVM's `rbv` under the same cap as the LHARGs' `crv`."""
    return cleaned(measures.assign(**measures.filter(["rbv"]).apply(clean_extremes)))


def forecast_tomorrow(
    measures: pd.DataFrame,
    refit_every: int,
    origins: int | None = None,
    models: Sequence[Model] = (*OBSERVED, *FILTERED),
) -> Backtest:
    """One-day forecasts from the last so many origins, or all. They are exact, so take no seed.

    The window is four years, or half of a shorter sample.
    """
    table = capped_alike(measures)
    window = min(_WINDOW, len(table) // 2)
    if window < MIN_RETURNS:
        raise InputError(
            f"The comparison needs at least {2 * MIN_RETURNS} days, but there are {len(table)}."
        )
    table = table if origins is None else table[-(window + origins) :]
    return backtest(
        models,
        table,
        window=window,
        horizon=1,
        paths=1,
        refit_every=refit_every,
    )


def overnight_return(measures: pd.DataFrame) -> pd.Series:
    """Zero where the measures do not give it."""
    return measures["return"] - measures.get("open_to_close", measures["return"])


def realized_proxy(days: pd.DataFrame) -> tuple[pd.Series, float]:
    """The trading hours' variance plus the squared overnight return, scaled, and its scale.

    The scale gives it the mean of the squared returns. A proxy that is too low rewards forecasts
    that are too low.
    """
    measured = days["rv"] + overnight_return(days) ** 2
    scale = overnight_factor(days["return"], measured)
    return scale * measured, scale


def daily_losses(result: Backtest, measures: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Each loss by the day forecast (rows) and model. All of them judge the same day's return.

    `realized` is QLIKE against `realized_proxy`, which is not capped and is no model's input.
    """
    scored = result.scored()
    targets = pd.Index(scored["target"].unique())

    def wide(table: pd.DataFrame, column: str) -> pd.DataFrame:
        values = table.pivot(index="origin", columns="model", values=column)
        return values.set_axis(targets).set_axis(list(values.columns), axis=1)

    days, variance = measures.loc[targets], wide(result.windows, "variance")
    proxies = {"realized": realized_proxy(days)[0], "squared": days["return"] ** 2}
    return {
        **{
            name: variance_loss(each.to_numpy()[:, None], variance)
            for name, each in proxies.items()
        },
        "log_score": -wide(result.windows, "log_score"),
        **{f"var_{p:g}": wide(rows, "quantile_loss") for p, rows in scored.groupby("level")},
    }


def rankings(losses: dict[str, pd.DataFrame], seed: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each model's (rows) mean of each loss, and its Model Confidence Set p-value."""
    means = pd.DataFrame({name: each.mean() for name, each in losses.items()})
    pvalues = {name: confidence_set_pvalues(each, seed) for name, each in losses.items()}
    return means, pd.DataFrame(pvalues)


def as_reported(means: pd.DataFrame) -> pd.DataFrame:
    """Mean losses with those of the quantiles in basis points, and the log score as a gain."""
    quantiles = 1e4 * means.filter(like="var_")
    return means.assign(log_score=-means["log_score"], **quantiles)


def best_of_each_school(scores: pd.Series) -> list[str]:
    """The observed model with the highest score, and the filtered one."""
    observed = _observed(scores.index)
    return [scores[observed].idxmax(), scores.drop(observed).idxmax()]


def _observed(labels: pd.Index) -> list[str]:
    return [model.label for model in OBSERVED if model.label in labels]


def schools_gap(losses: pd.DataFrame, observed: str, filtered: str) -> Gap:
    """The observed model's lead in a year's log score, allowing for the choice of the pair."""
    gap = mean_gap(losses[filtered] - losses[observed], "log points a year").times(252)
    count = len(_observed(losses.columns))
    return gap.among(count * (losses.shape[1] - count))


def held_out_gap(
    joint: dict[str, OptionFit],
    priced: dict[str, PremiaFit],
    quotes: pd.DataFrame,
    observed: str,
    filtered: str,
) -> Gap:
    """The same for the filtered model's lead in option errors, on the dates held out."""
    rival = Priced(observed, priced[observed].volatilities["premia"])
    gap = pricing_gap(Priced.of(filtered, joint[filtered]), rival, quotes[quotes["held_out"]])
    if not priced[observed].premia.converged:
        gap = gap.with_doubts(rival=f"the premia of {observed} did not converge")
    return gap.among(len(joint) * len(priced))


def option_errors(
    joint: dict[str, OptionFit], priced: dict[str, PremiaFit], quotes: pd.DataFrame
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each model's errors with and without a fit to options, and its held-out errors by group."""
    unfitted, fitted = (
        volatilities(priced, premia).assign(
            **{label: each.volatilities[kind] for label, each in joint.items()}
        )
        for premia, kind in [("none", "returns"), ("premia", "joint")]
    )
    counts = {label: len(each.premia.params) for label, each in priced.items()}
    converged = {label: each.premia.converged for label, each in priced.items()}
    split = ivrmse(fitted, quotes, "held_out").set_axis(["in_sample", "held_out"]).T
    errors = pd.DataFrame(
        {"unfitted": ivrmse(unfitted, quotes.assign(every=True), "every").iloc[0]}
        | {"fitted": counts | {label: len(each.params) for label, each in joint.items()}}
        | dict(split)
        | {
            "converged": converged
            | {label: each.facts["converged"] for label, each in joint.items()}
        }
    )
    outside = quotes[quotes["held_out"]]
    groups = {name: ivrmse(fitted, outside, name) for name in ("moneyness", "maturity")}
    return errors.loc[fitted.columns], pd.concat(groups).T


def jump_days(fit: Fit, measures: pd.DataFrame) -> pd.DataFrame:
    """A filtered model's `probability` of a jump, given the return, beside what the day showed.

    `surprise` is the day's continuous variance over the model's total variance for it.
    """
    laws, states, days = fit.laws, fit.states, measures.loc[fit.sample.index]
    calm = stats.norm.logpdf(fit.sample.excess, drift(laws), np.sqrt(laws.h)) - laws.chi
    return days[["return", "jumps", "jump_sum"]].assign(
        probability=-np.expm1(calm - states["log_density"]),
        called=lambda table: table["probability"] > 0.5,
        seen=days["jumps"] > 0,
        overnight=overnight_return(days),
        surprise=days["crv"] / states["total_variance"],
    )


def agreement(days: pd.DataFrame) -> pd.Series:
    """How far the called days and the seen days coincide.

    `area` is the chance that a seen day has a higher probability than another day.
    """
    called, seen = days["called"], days["seen"]
    counts = [[(rows & columns).sum() for columns in (seen, ~seen)] for rows in (called, ~called)]
    ranks = stats.mannwhitneyu(days["probability"][seen], days["probability"][~seen])
    return pd.Series(
        {"called": called.sum(), "seen": seen.sum(), "both": counts[0][0]}
        | {"by_chance": called.sum() * seen.mean(), "fisher_p": stats.fisher_exact(counts).pvalue}
        | {"area": ranks.statistic / (seen.sum() * (~seen).sum()), "area_p": ranks.pvalue}
    )


def kinds_of_day(days: pd.DataFrame) -> pd.DataFrame:
    """Counts and median sizes, by whether a jump was called and whether one was seen."""
    groups = days.groupby(["called", "seen"])
    sizes = days[["return", "overnight", "jump_sum", "surprise"]].abs()
    medians = sizes.groupby([days["called"], days["seen"]]).median()
    return medians.assign(days=groups.size(), falls=groups["return"].agg(lambda x: (x < 0).mean()))
