"""Verdicts on SDCJ: in sample, out of sample, and on held-out option quotes."""

from collections.abc import Iterator, Mapping
from functools import partial

import pandas as pd

from scorejump.replication.beyond import leads
from scorejump.replication.beyond.experiments import (
    BETA_T,
    INDEX,
    KINDS,
    RIVALS,
    TO_BEAT,
    OptionErrors,
)
from scorejump.replication.beyond.in_sample import Ranking
from scorejump.replication.beyond.leads import Losses, forecast_leads, option_leads
from scorejump.replication.common.value_at_risk import SIZE
from scorejump.report.claims import (
    Claim,
    comparisons,
    in_all_cases,
    nothing_to_test,
    undecided,
)
from scorejump.report.gaps import Gap
from scorejump.report.text import fixed, listed, percent
from scorejump.workflows.backtesting.benchmarks import ARCH_MODELS

_IN_SAMPLE, _OUT_OF_SAMPLE, _OPTIONS = "In sample", "Out of sample", "Options"
PLACES = {_IN_SAMPLE: "tab-sdcj-criteria", _OUT_OF_SAMPLE: "tab-sdcj-losses-1"}

_PAPERS = [model.label for model in RIVALS]
_BETA_T = [model.label for model in BETA_T]
IN_SAMPLE_RIVALS = [*_PAPERS, *_BETA_T, *ARCH_MODELS]
_QUOTES = {"spx": "SPX options", "etf": "50 ETF options"}
_PRICES = "SDCJ prices options that it was not fitted to more accurately than the papers' models"


def _headline(claim: Claim, reply: str, robustness: Mapping[str, Claim]) -> Claim:
    return claim.as_headline("" if claim.verdict == "reproduced" else reply, robustness)


def in_sample(ranking: Ranking, refits: Mapping[str, Ranking], designed: bool) -> Iterator[Claim]:
    """`designed` says whether these are the returns on which SDCJ's form was chosen."""
    claim = "In sample, SDCJ fits the returns better than its rivals, with or without jumps"
    if designed:
        claim = (
            "On the sample that it was designed on, which flatters it, SDCJ fits the S&P 500 "
            "better than its rivals, with or without jumps"
        )
    best = partial(comparisons, "sdcj-fit", _IN_SAMPLE, claim, "the lowest BIC")
    variations = {
        "The maxima that were set aside, counted": ranking.with_set_aside(),
        **refits,
    }
    robustness = {"AIC in place of BIC": best(ranking.leads(IN_SAMPLE_RIVALS, "aic"))}
    for choice, each in variations.items():
        robustness[choice] = best(each.leads(IN_SAMPLE_RIVALS))
    earlier = best(ranking.leads([*_PAPERS, *ARCH_MODELS]))
    reply = (
        "We could say that Beta-t-EGARCH was not among the rivals that SDCJ set out to beat, and "
        "that our variant of it borrows SDCJ's leverage. Without those two, SDCJ is "
        f"{earlier.replicated}. But no interval here allows for the search that chose its form, "
        "or for the rivals' maxima that we set aside."
    )
    yield _headline(best(ranking.leads(IN_SAMPLE_RIVALS)), reply, robustness)
    for key, whom, rivals in [
        ("papers", "the papers' models", _PAPERS),
        ("arch", "EGARCH and APARCH", TO_BEAT),
        ("beta-t", "Beta-t-EGARCH and our variant of it", _BETA_T),
    ]:
        claim, gaps = f"In sample, SDCJ has a lower BIC than {whom}", ranking.leads(rivals)
        yield comparisons(f"sdcj-fit-{key}", _IN_SAMPLE, claim, "lower", gaps)


def out_of_sample(
    markets: Mapping[str, Losses], choices: Mapping[str, Mapping[str, Losses]]
) -> Iterator[Claim]:
    """From each market's daily losses, and the same under other `choices`."""
    index = {market: losses for market, losses in markets.items() if market == INDEX}
    for key, what, published, tails in [
        ("log-score", "distribution of returns", "a higher log score on every series", False),
        ("tails", "Value-at-Risk and expected shortfall", "lower losses on every series", True),
    ]:
        claim = f"Out of sample, SDCJ forecasts the next day's {what} better than"
        rule = partial(
            comparisons, f"sdcj-{key}", _OUT_OF_SAMPLE, f"{claim} EGARCH and APARCH", published
        )
        gaps = partial(forecast_leads, rivals=TO_BEAT, tails=tails)
        reply = (
            "We could say that SDCJ was shaped on the S&P 500, and should be judged on that "
            f"index's later years alone. There, {in_words(rule(gaps(index)))}."
        )
        robustness = {choice: rule(gaps(each)) for choice, each in choices.items()}
        cases = gaps(markets)
        trailing = sum(gap.estimate < 0 for gap in cases.values())
        note = f"its point estimate is the worse in {trailing} of {len(cases)} cases"
        yield _headline(rule(cases).noting(note), reply * bool(index), robustness)
        for name, whom, rivals in [
            ("papers", "the papers' models", _PAPERS),
            ("beta-t", "Beta-t-EGARCH and our variant of it", _BETA_T),
        ]:
            found = forecast_leads(markets, rivals, tails=tails)
            words = f"{claim} {whom}"
            yield comparisons(f"sdcj-{key}-{name}", _OUT_OF_SAMPLE, words, published, found)


def in_words(claim: Claim) -> str:
    """Its outcome and evidence, as the end of a sentence."""
    outcome = "is undecided" if claim.outcome == "undecided" else claim.outcome
    return f"the claim {outcome}: {claim.replicated}"


def coverage(tests: pd.DataFrame) -> Claim:
    """From SDCJ's `hit_rate` and `kupiec_p`, with a row for each market."""
    claim = f"Kupiec's test at {percent(SIZE)} does not reject SDCJ's 1% VaR"
    rates = (
        f"{percent(row['hit_rate'], 2)} on {leads.short(str(market))} "
        f"(p = {fixed(row['kupiec_p'], 3)})"
        for market, row in tests.iterrows()
    )
    found = in_all_cases("sdcj-hits", _OUT_OF_SAMPLE, claim, tests["kupiec_p"] >= SIZE, "series")
    return found.noting(f"the hit rate is {listed(rates)}")


def _all_leads(
    results: Mapping[str, OptionErrors], kinds: list[str], only: leads.Selection | None = None
) -> dict[str, Gap]:
    return {
        f"{_QUOTES[key]} ({KINDS[kind].lower()}) against {rival}": gap
        for key, result in results.items()
        for kind in kinds
        if kind in result.kinds
        for rival, gap in option_leads(result, kind, only).items()
    }


def options(results: Mapping[str, OptionErrors]) -> Iterator[Claim]:
    """From the errors on each set of quotes. Simulated ones count for nothing."""
    real = {key: each for key, each in results.items() if each.market.data.origin != "simulated"}
    rule = partial(comparisons, "sdcj-options", _OPTIONS, _PRICES, "the lowest error")
    found = rule(_all_leads(real, [*KINDS]))
    reply = (
        "We could say that SDCJ's form and bounds were chosen for returns, and that a joint fit "
        "rewards models with more freedom. On the fits to returns alone, "
        f"{in_words(rule(_all_leads(real, ['returns'])))}."
    )
    robustness = {
        choice: rule(_all_leads(real, [*KINDS], only))
        for choice, only in leads.QUOTE_CHOICES.items()
    }
    yield _headline(found, reply, robustness) if real else found.as_headline()
    for key, name in _QUOTES.items():
        for kind, title in KINDS.items():
            claim = f"SDCJ has the lowest error on held-out {name} ({title.lower()})"
            row = f"sdcj-options-{key}-{kind}", _OPTIONS, claim, "the lowest error"
            if key in real and kind in real[key].kinds:
                yield comparisons(*row, option_leads(real[key], kind))
            else:
                yield undecided(*row, "this run has no such fit to real quotes")


def without_options() -> Claim:
    """The headline on options, for a series that comes with no quotes."""
    why = "this run has no option quotes"
    return nothing_to_test("sdcj-options", _OPTIONS, _PRICES, "the lowest error", why).as_headline()
