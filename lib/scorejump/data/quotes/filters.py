"""The exclusion filters of Ballestra et al., Section 7, and a count of what each removes."""

import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from numbers import Number
from typing import Any

import pandas as pd

from scorejump.data.wording import counted, quoted
from scorejump.errors import DataWarning, InputError

_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


@dataclass(frozen=True, kw_only=True)
class QuoteFilters:
    """Which quotes to keep. None or False switches a filter off, and ranges include their ends."""

    days: tuple[float, float] | None = (14, 365)
    steps: tuple[float, float] | None = None
    out_of_the_money: bool = True
    moneyness: tuple[float, float] | None = (0.8, 1.2)
    weekday: str | None = "Wednesday"
    most_traded: int | None = 6
    min_price: float | None = 3.8
    has_volatility: bool = True

    def __post_init__(self) -> None:
        for name in ("days", "steps", "moneyness"):
            ends = getattr(self, name)
            if ends and not _is_range(ends):
                raise InputError(f"{name} is {quoted(ends)}. Give (lowest, highest) or None.")
        if self.weekday and self.weekday not in _WEEKDAYS:
            raise InputError(f"weekday is {quoted(self.weekday)}. Give one like 'Friday', or None.")
        count = self.most_traded
        if count and (not isinstance(count, Number) or count < 0 or count % 1):
            raise InputError(f"most_traded is {count!r}. Give a count, or None.")
        if self.min_price and not isinstance(self.min_price, Number):
            raise InputError(f"min_price is {self.min_price!r}. Give a number, or None.")


def _is_range(ends: Any) -> bool:
    pair = isinstance(ends, tuple | list) and len(ends) == 2
    return pair and all(isinstance(end, Number) for end in ends) and ends[0] <= ends[1]


def filter_quotes(
    quotes: pd.DataFrame, filters: QuoteFilters | None = None
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The quotes that pass, under their own index, and a table of rule, removed and left.

    If none passes, a `DataWarning` names the rule that removed the last of them.
    """
    table = []
    for field, rule, passes in _rules(filters or QuoteFilters(), quotes):
        kept = quotes[passes(quotes).to_numpy()]
        table.append((rule, len(quotes) - len(kept), len(kept)))
        if len(quotes) and kept.empty:
            warnings.warn(
                f"No quote passes the filters: the rule '{rule}' removed the last "
                f"{counted(len(quotes), 'quote')}. Loosen {field}, or switch it off.",
                DataWarning,
                stacklevel=2,
            )
        quotes = kept
    return quotes, pd.DataFrame(table, columns=["rule", "removed", "left"])


def _rules(
    filters: QuoteFilters, quotes: pd.DataFrame
) -> Iterator[tuple[str, str, Callable[[pd.DataFrame], pd.Series]]]:
    """For each filter that is on: its field, its wording, and which quotes pass it."""
    if days := filters.days:
        yield (
            "days",
            f"{days[0]:g} to {days[1]:g} calendar days",
            lambda q: q["days"].between(*days),
        )
    if steps := filters.steps:
        yield (
            "steps",
            f"{steps[0]:g} to {steps[1]:g} trading days",
            lambda q: q["steps"].between(*steps),
        )
    if filters.out_of_the_money:
        yield (
            "out_of_the_money",
            "Out of the money",
            lambda q: (q["strike"] >= q["spot"]) == (q["kind"] == "call"),
        )
    if band := filters.moneyness:
        yield (
            "moneyness",
            f"Moneyness K/S {band[0]:g} to {band[1]:g}",
            lambda q: (q["strike"] / q["spot"]).between(*band),
        )
    if weekday := filters.weekday:
        yield (
            "weekday",
            f"{weekday}s",
            lambda q: q["date"].dt.day_of_week == _WEEKDAYS.index(weekday),
        )
    if least := filters.min_price:
        yield "min_price", f"Price at least {least:g}", lambda q: q["price"] >= least
    if filters.has_volatility:
        yield "has_volatility", "Has an implied volatility", lambda q: q["implied_vol"].notna()
    # Last, so that no place goes to a quote that another rule would remove.
    if count := filters.most_traded:
        rule = f"{count} most traded strikes per date and maturity"
        if len(quotes) and quotes[["volume", "open_interest"]].isna().all(axis=None):
            yield "most_traded", f"{rule} (not applied: no volumes)", lambda q: q["strike"].notna()
        else:
            yield "most_traded", rule, lambda q: _most_traded(q, count)


def _most_traded(quotes: pd.DataFrame, count: int) -> pd.Series:
    """Rank by volume, then open interest, then nearness to the money.

    Where a morning and an evening contract share an expiry and a strike, the busier one stands.
    """
    ranked = quotes.reset_index(drop=True)
    ranked["nearness"] = -(ranked["strike"] - ranked["spot"]).abs()
    ranked = ranked.sort_values(["volume", "open_interest", "nearness"], ascending=False)
    strike = ["date", "expiry", "strike"]
    ranked = ranked.drop_duplicates([*strike, "kind"])
    place = (~ranked.duplicated(strike)).groupby([ranked["date"], ranked["expiry"]]).cumsum()
    place = place.groupby([ranked[name] for name in strike]).transform("first")
    return (place <= count).reindex(range(len(quotes)), fill_value=False)
