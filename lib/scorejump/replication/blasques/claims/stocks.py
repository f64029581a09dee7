"""The claims on daily returns: the paper's Figures 2 and 8, and the end of its conclusion."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from scorejump.pricing.contracts import TRADING_DAYS
from scorejump.replication.blasques.claims.rules import POINTS, span
from scorejump.replication.blasques.experiments import updates
from scorejump.report.claims import Claim, comparison, comparisons, nothing_to_test
from scorejump.report.gaps import Gap, mean_gap, smooth_gap
from scorejump.report.text import fixed, listed, percent

_MANY_FEWER, _HARDLY_ANY = 2 / 3, 5
_CRISIS = slice("2008-09", "2009-03")


class Stock(NamedTuple):
    """A series, with its `updates.compare_updates` and its turbulent days."""

    label: str
    returns: pd.Series
    daily: pd.DataFrame
    turbulent: pd.Series

    @classmethod
    def of(cls, label: str, returns: pd.Series) -> Self:
        return cls(label, returns, updates.compare_updates(returns), updates.turbulent(returns))

    def doubted(self, gap: Gap) -> Gap:
        """A fit that has not converged decides nothing."""
        failed = [label for label, flags in self.daily["converged"].items() if not flags.all()]
        doubt = f"{listed(failed)} did not converge" if failed else ""
        return gap.with_doubts(favoured=doubt, rival=doubt)

    def turbulent_less_calm(self, values: pd.Series, unit: str) -> Gap:
        high = self.turbulent.loc[values.index].astype(float)
        if high.nunique() < 2:
            return Gap.of(np.nan, np.nan, unit)
        terms = pd.DataFrame({"share": high, "high": high * values, "low": (1 - high) * values})
        gap = smooth_gap(
            lambda m: m["high"] / m["share"] - m["low"] / (1 - m["share"]), terms, unit
        )
        return self.doubted(gap)


_FEWER = (
    "t-GAS makes many fewer updates that lower the likelihood of the day’s return than t-GARCH does"
)
_TURBULENT = (
    "t-GAS’s advantage over t-GARCH in avoiding updates that lower the likelihood is larger in "
    "turbulent periods"
)


def fewer_lowering(stock: Stock, key: str, item: str, where: str) -> Claim:
    gas, garch = (stock.daily["lowers", label].astype(float) for label in ("t-GAS", "t-GARCH"))
    gap = stock.doubted(mean_gap(_MANY_FEWER * garch - gas, "updates").times(len(gas)))
    found = comparison(key, item, f"On {where}, {_FEWER}", "many fewer", gap)
    counts = f"{gas.sum():.0f} against {garch.sum():.0f} in {fixed(len(gas), 0)} days"
    return replace(found, replicated=f"{counts}; against a mark of two thirds as many, {gap}")


def when_turbulent(stock: Stock, key: str, item: str, where: str) -> Claim:
    lowers = 100.0 * stock.daily["lowers"]
    gap = stock.turbulent_less_calm(lowers["t-GARCH"] - lowers["t-GAS"], POINTS)
    found = comparison(key, item, f"On {where}, {_TURBULENT}", "larger when turbulent", gap)
    means = updates.by_period(stock.daily, stock.turbulent.loc[lowers.index])
    high, low = (fixed(100 * each, 1) for each in (means["t-GARCH"] - means["t-GAS"]).iloc[:2])
    text = f"{high} fewer per 100 turbulent days and {low} per 100 calm ones: {gap}"
    return replace(found, replicated=text)


def headlines(
    stock: Stock, refits: Mapping[str, pd.DataFrame], others: list[Stock]
) -> Iterator[Claim]:
    """`refits` are as `updates.refitted` gives them, and `others` are the paper's other stocks."""
    choices = {f"On {other.label}": other for other in others}
    choices |= {choice: stock._replace(daily=daily) for choice, daily in refits.items()}
    words = ("fewer-lowering", "Conclusion", "daily returns")
    found = fewer_lowering(stock, *words)
    reply = ""
    if found.verdict != "reproduced":
        shares = percent(stock.daily["lowers"].mean(), 1)
        reply = (
            "They could say that the mark of two thirds is ours. The shares of such updates are "
            f"{shares['t-GAS']} for t-GAS and {shares['t-GARCH']} for t-GARCH."
        )
    yield found.as_headline(reply, {c: fewer_lowering(s, *words) for c, s in choices.items()})

    choices |= {
        "Turbulence measured over 21 days": stock._replace(
            turbulent=updates.turbulent(stock.returns, window=21)
        ),
        "The most turbulent tenth of days": stock._replace(
            turbulent=updates.turbulent(stock.returns, share=0.1)
        ),
    }
    words = ("fewer-lowering-turbulent", "Conclusion", "daily returns")
    found = when_turbulent(stock, *words)
    robustness = {choice: when_turbulent(each, *words) for choice, each in choices.items()}
    reply = "" if found.verdict == "reproduced" else _too_few_episodes(stock, robustness)
    yield found.as_headline(reply, robustness)

    found = gains_when_turbulent(stock)
    reply = (
        "They could say that they speak of the days on which the two filters differ most, and "
        "that a few years hold few such episodes. We ask only whether the gain is larger on the "
        f"turbulent days. Over all days, in likelihood, t-GAS is {_overall_gain(stock)}."
    )
    robustness = {choice: gains_when_turbulent(each) for choice, each in choices.items()}
    yield found.as_headline(reply * (found.verdict != "reproduced"), robustness)


def gains_when_turbulent(stock: Stock) -> Claim:
    claim = (
        "On daily returns, t-GAS performs best in financial distress, which we read as a larger "
        "gain in likelihood over t-GARCH in turbulent periods"
    )
    published = "said in words, with no likelihoods compared"
    gains = 100 * updates.differences(stock.daily)["gain"]
    gap = stock.turbulent_less_calm(gains, "log points per 100 days")
    found = comparison("gain-turbulent", "Introduction", claim, published, gap)
    return replace(found, replicated=f"its gain on turbulent days, against calm ones, is {gap}")


def _overall_gain(stock: Stock) -> Gap:
    return mean_gap(100 * updates.differences(stock.daily)["gain"], "log points per 100 days")


def _too_few_episodes(stock: Stock, robustness: Mapping[str, Claim]) -> str:
    share = stock.daily["lowers"][stock.turbulent].mean()
    signs = sum(bool(each.recurs) for each in robustness.values())
    sure = sum(each.verdict == "reproduced" for each in robustness.values())
    return (
        "They could say that they describe a figure, and that the turbulent days are of our "
        f"choosing. On those days {percent(share['t-GAS'], 1)} of t-GAS’s updates lower the "
        f"likelihood, against {percent(share['t-GARCH'], 1)} of t-GARCH’s. Under "
        f"{len(robustness)} other choices the gap has their sign in {signs}, and exceeds its "
        f"uncertainty in {sure}."
    )


def hardly_any(stock: Stock, key: str) -> Claim:
    share = mean_gap(100.0 * stock.daily["lowers", "t-GAS"][stock.turbulent])
    claim = f"On {stock.label}, hardly any update of t-GAS lowers the likelihood on turbulent days"
    gap = stock.doubted((-share).plus(_HARDLY_ANY))
    found = comparison(key, "Figure 8", claim, "hardly any", gap)
    shown = replace(share, low=max(share.low, 0))
    return replace(found, replicated=span(shown, 1, "%") + (gap.doubt and f", but {gap.doubt}"))


def details(stock: Stock) -> Iterator[Claim]:
    """On the page's own series. The paper shows these of Google."""
    daily = updates.differences(stock.daily)
    apart = 100 * TRADING_DAYS**0.5 * daily["volatility_gap"]
    claim = f"On {stock.label}, the two filters’ volatilities differ more on turbulent days"
    gap = stock.turbulent_less_calm(apart, "points of annual volatility")
    yield comparison("volatilities-apart", "Figure 2", claim, "mostly then", gap)
    yield hardly_any(stock, "hardly-any")


def in_the_crisis(both: list[Stock]) -> Claim:
    """The paper's remark names no stock, and the crisis's dates are ours."""
    gaps = {}
    for stock in both:
        variance = np.log(stock.daily["variance"].loc[_CRISIS])
        gap = mean_gap(100 * (variance["t-GAS"] - variance["t-GARCH"]), "% on a log scale")
        gaps[stock.label] = stock.doubted(gap)
    claim = "t-GAS has a higher variance than t-GARCH in the crisis of 2008"
    return comparisons("crisis", "Figure 8", claim, "higher", gaps)


def papers_stocks(both: list[Stock]) -> Iterator[Claim]:
    """What makes sense only on the paper's own samples."""
    yield in_the_crisis(both)
    claim = "The marked outliers distort t-GARCH’s volatility more than t-GAS’s"
    why = "our copy does not show which days are marked"
    yield nothing_to_test("outliers", "Figure 2", claim, "much more", why)


def second_stock(stock: Stock) -> Iterator[Claim]:
    yield fewer_lowering(stock, "goldman-fewer-lowering", "Figure 8", stock.label)
    yield when_turbulent(stock, "goldman-fewer-lowering-turbulent", "Figure 8", stock.label)
    yield hardly_any(stock, "goldman-hardly-any")
