"""What Shi et al. say of the quotes themselves: their Tables 1 to 3."""

from collections.abc import Iterator

import pandas as pd

from scorejump.replication.shi.experiments.smiles import volatility_gap, with_groups
from scorejump.report.checks import published_table
from scorejump.report.claims import Claim, comparisons, figure_claim, nothing_to_test, undecided
from scorejump.report.text import fixed


def published_counts() -> pd.DataFrame:
    return published_table("shi-counts").set_index("moneyness").astype(int)


def published_smiles() -> pd.DataFrame:
    return published_table("shi-smiles").set_index("group").astype(float)


def data(quotes: int) -> Iterator[Claim]:
    """What the public panel cannot decide."""
    claim = "Number of quotes, on dates that the paper does not state"
    theirs = float(published_counts().sum().sum())
    yield undecided("quotes-count", "Table 1", claim, theirs, float(quotes)).on_other_data()
    why = "a description, not a result"
    yield nothing_to_test("quotes-contract", "Table 2", "The contract's terms", "shown", why)
    claim = "Trading volume and open interest, by year and by group (also Table 3, Panel A)"
    yield undecided("quotes-volume", "Figure 1(b)", claim, "shown", "the public panel has neither")


def levels(means: pd.DataFrame) -> Iterator[Claim]:
    """`means` is from `mean_volatilities`."""
    printed = published_smiles().loc["ATM"]
    for kind, ours in means.loc["ATM"].items():
        claim = f"Mean implied volatility of at-the-money {kind}s, %"
        yield figure_claim(f"quotes-level-{kind}s", "Table 3", claim, printed[kind], ours, (1, 3))


def shapes(quotes: pd.DataFrame) -> Iterator[Claim]:
    """Which quotes have the higher implied volatilities."""
    quotes, printed = with_groups(quotes), published_smiles()
    puts, calls = (quotes[quotes["kind"] == kind] for kind in ("put", "call"))
    gaps = {
        f"{days} days": volatility_gap(*(each[each["maturity"] == days] for each in (puts, calls)))
        for days in quotes["maturity"].cat.categories
    }
    excess = (printed["put"] - printed["call"]).loc[quotes["maturity"].cat.categories]
    claim = "Puts have higher volatilities than calls at each maturity"
    theirs = f"ahead by {fixed(excess.min(), 1)} to {fixed(excess.max(), 1)} points"
    yield comparisons("quotes-puts-dearer", "Table 3", claim, theirs, gaps)

    deep, others = puts[puts["depth"] == "DITM"], {"at": "ATM", "out of": "OTM"}
    gaps = {
        f"against those {side} the money": volatility_gap(deep, puts[puts["depth"] == depth])
        for side, depth in others.items()
    }
    excess = printed.at["DITM", "put"] - printed.loc[[*others.values()], "put"]
    claim = "Deep in-the-money puts have higher volatilities than those at and out of the money"
    theirs = f"ahead by {' and '.join(fixed(excess, 1))} points"
    yield comparisons("quotes-put-skew", "Table 3", claim, theirs, gaps)
