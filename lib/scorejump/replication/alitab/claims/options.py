"""The paper's claims about option prices: Section 4, and Tables 5 to 9."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

import pandas as pd

from scorejump.replication.alitab.claims.wording import estimate, exceed
from scorejump.replication.alitab.experiments.option_errors import (
    LATER_DAYS,
    LOOSER_TEST,
    NEAR,
    Errors,
)
from scorejump.replication.alitab.experiments.premia_fit import ARJ, JUMPS_OFF
from scorejump.replication.alitab.experiments.results import Pricing
from scorejump.report.checks import published_table
from scorejump.report.claims import Claim, comparison, comparisons, nothing_to_test, undecided
from scorejump.report.text import fixed, listed, number, percent

PLACES = {
    "options-beats-lharg": "tab-lharg-overall",
    "options-beats-bpjvm": "tab-lharg-overall",
    "options-surface": "fig-lharg-surface",
    "options-premia-negative": "tab-lharg-premia",
    "Table 5": "tab-lharg-overall",
    "Tables 6, 7": "tab-cells-lharg",
    "Tables 8, 9": "tab-cells-bpjvm-variance",
}
KERNELS = {"its own kernel": "BPJVM directional", "the paper's kernel": "BPJVM variance"}
_DEEP_PUTS, _DEEP_CALLS = "0.8 to 0.9", "1.1 to 1.2"


def _their_gains(*rivals: str) -> pd.Series:
    """From the paper's Table 5, as shares of the rival's error."""
    five = published_table("alitab-option-errors").query("maturity == 'all'")
    return 1 - five["ratio"][five["rival"].isin(rivals)].astype(float)


def published_gains(*rivals: str) -> str:
    gains = _their_gains(*rivals)
    return f"Errors {percent(gains.min())} to {percent(gains.max())} lower, 1996 to 2011"


def _lharg_words() -> tuple[str, str, str, str]:
    claim = "LHARG-ARJ prices options better than LHARG, the same model without jumps"
    return "options-beats-lharg", "Abstract", claim, published_gains("LHARG")


def _bpjvm_words() -> tuple[str, str, str, str]:
    claim = "LHARG-ARJ prices options better than BPJVM, a rival with realized variance and jumps"
    return "options-beats-bpjvm", "Abstract", claim, published_gains(*KERNELS.values())


def _surface_words() -> tuple[str, str, str, str]:
    claim = "LHARG-ARJ reproduces the features of the implied volatility surface"
    return "options-surface", "Conclusion", claim, "Holds; no measure is given"


def without_quotes() -> Iterator[Claim]:
    """The headlines of a run that has no options to price."""
    for words in (_lharg_words(), _bpjvm_words()):
        yield nothing_to_test(*words, "no quotes match these prices")
    yield nothing_to_test(*_surface_words(), "no quotes match these prices").as_headline()


def headlines(found: Errors, choices: Mapping[str, Errors]) -> Iterator[Claim]:
    """Our quotes are never the paper's, and our BPJVM is a constrained reconstruction."""

    def headline(rule: Callable[[Errors], Claim], reply: Callable[[], str]) -> Claim:
        claim, others = rule(found), {choice: rule(each) for choice, each in choices.items()}
        return claim.defended(reply() if choices and claim.outcome != "holds" else "", others)

    def on_jumps() -> str:
        later, looser = choices[LATER_DAYS], choices[LOOSER_TEST]
        return (
            f"They could answer that {found.quotes['date'].nunique()} dates of another era cannot "
            "test fifteen years, and that our premia leave the jumps "
            f"{percent(found.jump_factor)} of their variation, where theirs enlarge them. "
            f"Estimated on the later half of the days, the jumps get {percent(later.jump_factor)}, "
            f"and LHARG-ARJ is {later.gap(ARJ, 'LHARG')}. With more jumps, from a test at 1%, they "
            f"get {percent(looser.jump_factor)}, and it is {looser.gap(ARJ, 'LHARG')}. "
            "A comparison in which the jumps are nearly off says little about their case."
        )

    def on_bpjvm() -> str:
        long = found.among(maturity=["over 160"]).gap(ARJ, "BPJVM variance")
        near = choices[NEAR].gap(ARJ, "BPJVM variance")
        return (
            "They could answer that their BPJVM loses because its variance is too persistent, and "
            "that the constraints we need to price it change just that. They find its loss "
            f"mostly beyond 160 days. There, under their kernel, LHARG-ARJ is {long}. "
            f"Near the money it is {near}."
        )

    def on_surface() -> str:
        share = estimate(choices[LATER_DAYS].shape_explained(ARJ), percent)
        return (
            "They could answer that our estimates come from years far more volatile than those of "
            f"our quotes. Estimated on the later half of the days, the model matches {share}."
        )

    yield headline(_against_lharg, on_jumps)
    yield headline(_against_bpjvm, on_bpjvm)
    # The two rankings have their headlines in `implied_indices`, on the paper's years.
    yield replace(headline(_surface, on_surface), headline=True)


def _against_lharg(found: Errors) -> Claim:
    claim = comparison(*_lharg_words(), found.gap(ARJ, "LHARG")).on_other_data()
    return _with_jumps_noted(claim, found)


def _with_jumps_noted(claim: Claim, found: Errors) -> Claim:
    off = found.jump_factor < JUMPS_OFF
    return claim.noting("the premia all but switch the jumps off") if off else claim


def _against_bpjvm(found: Errors) -> Claim:
    gaps = {f"against BPJVM with {name}": found.gap(ARJ, each) for name, each in KERNELS.items()}
    return _with_jumps_noted(comparisons(*_bpjvm_words(), gaps).on_our_version(), found)


def _surface(found: Errors) -> Claim:
    """The paper gives no standard, and any bar of ours would be set with the result in view."""
    share = estimate(found.shape_explained(ARJ), percent)
    ours = f"of a day's variation across strikes and maturities, it matches {share}"
    return _with_jumps_noted(undecided(*_surface_words(), ours).on_other_data(), found)


def details(found: Pricing) -> Iterator[Claim]:
    """The premia, and the parts of the surface in which the paper finds its gains."""
    errors = found.errors
    yield _premia(found.premia, found.later_premium, found.later_start).on_other_data()
    short, puts = errors.among(maturity=["up to 50"]), errors.among(moneyness=[_DEEP_PUTS])
    for key, where, part in [("short", "up to 50 days", short), ("puts", "on deep puts", puts)]:
        claim, gap = f"LHARG-ARJ beats LHARG {where}", part.gap(ARJ, "LHARG")
        yield comparison(f"options-lharg-{key}", "Tables 6, 7", claim, "holds", gap).on_other_data()

    claim = "The paper's kernel improves BPJVM's prices"
    gap = errors.gap("BPJVM variance", "BPJVM directional")
    yield comparison("options-bpjvm-kernel", "Table 5", claim, "holds", gap).on_our_version()
    long = errors.among(maturity=["over 160"])
    deep = errors.among(moneyness=[_DEEP_PUTS, _DEEP_CALLS])
    for key, where, part in [
        ("options-bpjvm-long", "beyond 160 days", long),
        ("options-bpjvm-deep", "deep out of the money", deep),
    ]:
        gaps = {f"with {name}": part.gap(ARJ, label) for name, label in KERNELS.items()}
        claim = f"LHARG-ARJ beats BPJVM {where}"
        yield comparisons(key, "Tables 8, 9", claim, "holds", gaps).on_our_version()
    claim = "BPJVM over-prices options beyond 160 days: its volatility less the market's, in points"
    above = {f"with {name}:": long.excess(label) for name, label in KERNELS.items()}
    judged = exceed("options-bpjvm-overprices", "Tables 8, 9", claim, "holds", above, style=fixed)
    yield judged.on_our_version()


def _premia(premia: pd.DataFrame, later: float, start: pd.Timestamp) -> Claim:
    ours = premia.loc[["LHARG", ARJ], ["nu_c", "nu_j"]].stack(future_stack=True).dropna()
    text = (
        f"{listed(ours.map(number))}; the sign depends on the sample, and the first, LHARG's, is "
        f"{number(later)} if estimated from {start.year}"
    )
    claim = "The variance premia of LHARG and LHARG-ARJ are negative"
    return undecided("options-premia-negative", "Tables 1, 3", claim, "holds", text)
