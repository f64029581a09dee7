"""The option claims of Alitab et al., tested on their market and years by another instrument."""

from collections.abc import Callable, Iterator, Mapping

from scorejump.replication.alitab.claims.options import KERNELS, published_gains
from scorejump.replication.alitab.experiments.implied_indices import SECOND_PERIOD
from scorejump.replication.alitab.experiments.premia_fit import ARJ, JUMPS_OFF, PremiaFit
from scorejump.replication.common.index_panel import other_losses
from scorejump.replication.common.option_scores import Scores
from scorejump.report.claims import Claim, comparison, comparisons
from scorejump.report.text import fixed, percent

PLACES = {"Abstract": "tab-alitab-indices-inside", "Table 5": "tab-alitab-indices-inside"}
KEPT = "Refitted with no jump premium, so that the jumps keep their size"
BY_PERIOD = "Refitted on each of the paper's two periods"

_INSTRUMENT = "this is by implied indices, and not by their quotes"


def _against_lharg(scores: Scores) -> Claim:
    claim = "LHARG-ARJ prices options better than LHARG, the same model without jumps"
    gap = scores.gap(ARJ, "LHARG")
    return comparison("indices-beats-lharg", "Abstract", claim, published_gains("LHARG"), gap)


def _against_bpjvm(scores: Scores) -> Claim:
    claim = "LHARG-ARJ prices options better than BPJVM, a rival with realized variance and jumps"
    gaps = {f"against BPJVM with {name}": scores.gap(ARJ, each) for name, each in KERNELS.items()}
    published = published_gains(*KERNELS.values())
    # Our BPJVM is a constrained reconstruction.
    return comparisons("indices-beats-bpjvm", "Abstract", claim, published, gaps).on_our_version()


def headlines(
    scores: Scores, fits: Mapping[str, PremiaFit], others: Mapping[str, Scores]
) -> Iterator[Claim]:
    """`others` are other fits or other data, on which the same claims are judged."""
    inside = scores.where(~scores.quotes["held_out"])
    choices = other_losses(inside) | {
        "Scored on the later years": scores.where(scores.quotes["held_out"])
    }
    wednesday = inside.quotes["date"].dt.day_of_week == 2
    choices |= {"Scored on Wednesdays, as in the paper": inside.where(wednesday), **others}
    if (early := inside.quotes["date"] < SECOND_PERIOD).any() and BY_PERIOD in others:
        choices["The same, scored on the first period alone"] = others[BY_PERIOD].where(early)
    errors = inside.errors()

    def headline(rule: Callable[[Scores], Claim], reply: str) -> Claim:
        found = rule(inside).noting(_INSTRUMENT)
        if fits[ARJ].jump_factor < JUMPS_OFF:
            # The paper's premia keep them, so this is not its model.
            found = found.noting("the premia all but switch the jumps off").on_our_version()
        robustness = {name: rule(each) for name, each in choices.items()}
        return found.as_headline("" if found.verdict == "reproduced" else reply, robustness)

    yield headline(
        _against_lharg,
        "They could say that jumps matter most for short options far from the money, which an "
        "index blends with the rest, and that we lack their first five years. Our premia give the "
        f"jumps {percent(fits[ARJ].jump_factor)} of their physical variation. The errors are "
        f"{fixed(errors[ARJ])} against {fixed(errors['LHARG'])} points.{_on_skew(inside)}",
    )
    yield headline(
        _against_bpjvm,
        "They could say that their BPJVM loses because its variance is too persistent, and that "
        "the constraints we need to price it change just that. We cannot price it without them.",
    )


def _on_skew(inside: Scores) -> str:
    skew = inside.quotes["index"] == "skew"
    return f" On SKEW alone it is {inside.where(skew).gap(ARJ, 'LHARG')}." if skew.any() else ""


def details(daily: Scores) -> Iterator[Claim]:
    """On the daily measures, which have no counts of jumps, and so no LHARG-ARJ."""
    inside = daily.where(~daily.quotes["held_out"])
    claim = "The paper's kernel improves BPJVM's prices"
    gap = inside.gap("BPJVM variance", "BPJVM directional")
    yield comparison("indices-bpjvm-kernel", "Table 5", claim, "holds", gap).on_our_version()
