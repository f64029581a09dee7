"""A paper's claim with its verdict, and the rules that give one."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from scorejump.report.checks import Outcome, Reason, Variation, Verdict, grade, label_of
from scorejump.report.gaps import Gap

NEEDS_FULL_SIZE = "needs the paper profile"

_OUTCOMES: dict[Verdict, Outcome] = {
    "reproduced": "holds",
    "close": "nearly holds",
    "differs": "fails",
    "not comparable": "undecided",
}


@dataclass(frozen=True)
class Claim:
    """What a paper says under one `item`, such as a table, beside what we find.

    `key` is unique within the paper and never changes, since the row's `id` is made from it. The
    later fields are those of a `Check`, with `follows_from` as a key.
    """

    key: str
    item: str
    claim: str
    published: float | str
    replicated: float | str
    verdict: Verdict
    reason: Reason | None = None
    outcome: Outcome | None = None
    interval: tuple[float, float] | None = None
    recurs: bool | None = None
    headline: bool = False
    follows_from: str | None = None
    reply: str = ""
    robustness: tuple[Variation, ...] = ()

    @property
    def label(self) -> str:
        return label_of(self.verdict, self.reason)

    def as_headline(self, reply: str = "", robustness: Mapping[str, Self] | None = None) -> Self:
        """As a claim of the abstract or the conclusion, and `defended`."""
        return replace(self.defended(reply, robustness), headline=True)

    def defended(self, reply: str = "", robustness: Mapping[str, Self] | None = None) -> Self:
        """With the authors' best `reply` to our verdict, and what came of testing it.

        `robustness` has the same claim, judged under each other choice that the paper leaves open.
        """
        variations = tuple(
            Variation(choice, each.replicated, each.outcome or _OUTCOMES[each.verdict])
            for choice, each in (robustness or {}).items()
        )
        return replace(self, reply=reply, robustness=variations)

    def because_of(self, key: str) -> Self:
        """As a consequence of another row's finding, unless it is reproduced all the same."""
        return self if self.verdict == "reproduced" else replace(self, follows_from=key)

    def noting(self, note: str) -> Self:
        """With a remark after our result."""
        return replace(self, replicated=f"{self.replicated}; {note}")

    def on_other_data(self) -> Self:
        """Tested on data that are not the paper's: it keeps its `outcome`, and gets no verdict."""
        if self.reason == "nothing to test":
            return self
        return replace(self, verdict="not comparable", reason="other data")

    def on_our_version(self) -> Self:
        """Tested on a model or fit that is not the authors', so that it counts neither way."""
        return replace(self, verdict="not comparable", reason="undecided")

    def withheld(self) -> Self:
        """Without anything that a run at full size could contradict."""
        if self.reason == "nothing to test":
            return self
        bare = (self.key, self.item, self.claim, self.published, NEEDS_FULL_SIZE)
        return type(self)(
            *bare, "not comparable", self.reason or "undecided", headline=self.headline
        )


def comparison(key: str, item: str, claim: str, published: str, gap: Gap) -> Claim:
    """That one side is ahead. It is decided only if the gap exceeds its uncertainty."""
    found = _decided(key, item, claim, published, str(gap), gap.sign)
    return replace(found, interval=_finite(gap), recurs=_recurs([gap]))


def comparisons(key: str, item: str, claim: str, published: str, gaps: Mapping[str, Gap]) -> Claim:
    """That one side is ahead in each of several named cases.

    It is reproduced if every gap is surely positive. It differs if one is surely negative, after
    allowing for the number of chances. Beyond three cases, only the weakest is quoted.
    """
    signs = {name: gap.among(len(gaps)).sign for name, gap in gaps.items()}
    ahead, behind = sum(gap.sign > 0 for gap in gaps.values()), [*signs.values()].count(-1)
    sign = -1 if behind else int(0 < ahead == len(gaps))
    text = "; ".join(f"{name}: {gap}" for name, gap in gaps.items()) or "no case to compare"
    weakest = min(gaps, key=lambda name: (signs[name], _strength(gaps[name])), default="")
    if len(gaps) > 3:
        counts = f"surely ahead in {ahead} of {len(gaps)} cases and surely behind in {behind}"
        text = f"{counts}; the weakest, {weakest}: {gaps[weakest]}"
    if not behind and any(gap.sign < 0 for gap in gaps.values()):
        text += f"; among {len(gaps)} comparisons, such a loss could be chance"
    found = _decided(key, item, claim, published, text, sign)
    interval = _finite(gaps[weakest]) if gaps else None
    return replace(found, interval=interval, recurs=_recurs([*gaps.values()]))


def likeness(key: str, item: str, claim: str, published: str, gap: Gap, margin: float) -> Claim:
    """That two sides are within `margin`. A wide interval is no evidence that they are alike."""
    above, below = gap.plus(margin).sign, (-gap).plus(margin).sign
    found = _decided(key, item, claim, published, str(gap), min(above, below))
    return replace(found, interval=_finite(gap), recurs=bool(abs(gap.estimate) <= margin))


def figure_claim(
    key: str, item: str, claim: str, published: Any, replicated: float, within: tuple[float, float]
) -> Claim:
    """A published figure. `within` holds the limits of "reproduced" and of "close"."""
    verdict = grade(replicated - float(published), *within)
    value: float | str = "none"
    if np.isfinite(replicated):
        # A digit more than the tolerance has, so that the gap can be read off.
        finest = min(each for each in (within[0], abs(replicated), 1.0) if each)
        value = round(float(replicated), 1 - int(np.floor(np.log10(finest))))
    return Claim(key, item, claim, float(published), value, verdict)


def statement(
    key: str, item: str, claim: str, published: str, replicated: str, holds: Any
) -> Claim:
    """A statement with no noise to allow for, such as an identity. A ranking is a `comparison`."""
    return _decided(key, item, claim, published, replicated, 1 if holds else -1)


def in_all_cases(key: str, item: str, claim: str, cases: ArrayLike, note: str = "") -> Claim:
    """Several such statements: reproduced if all hold, and close if three quarters do."""
    held, count = np.count_nonzero(cases), np.size(cases)
    verdict = grade(1 - held / count, 0, 0.25)
    text = f"in {held} of {count} {note}".strip()
    return Claim(key, item, claim, "holds", text, verdict, outcome=_OUTCOMES[verdict])


def undecided(
    key: str, item: str, claim: str, published: float | str, replicated: float | str
) -> Claim:
    """A claim that our results cannot decide."""
    return Claim(key, item, claim, published, replicated, "not comparable", "undecided")


def nothing_to_test(key: str, item: str, claim: str, published: str, why: str) -> Claim:
    """A part of the paper that states no result, or that our copy lacks."""
    return Claim(key, item, claim, published, why, "not comparable", "nothing to test")


def _decided(key: str, item: str, claim: str, published: str, replicated: str, sign: int) -> Claim:
    if sign == 0:
        return replace(undecided(key, item, claim, published, replicated), outcome="undecided")
    verdict: Verdict = "reproduced" if sign > 0 else "differs"
    return Claim(key, item, claim, published, replicated, verdict, outcome=_OUTCOMES[verdict])


def _recurs(gaps: list[Gap]) -> bool | None:
    if not gaps or any(np.isnan(gap.estimate) for gap in gaps):
        return None
    return all(gap.estimate > 0 for gap in gaps)


def _finite(gap: Gap) -> tuple[float, float] | None:
    return gap.interval if np.isfinite(gap.interval).all() else None


def _strength(gap: Gap) -> float:
    """The estimate in units of its interval, so that gaps in different units can be ordered."""
    ratio = gap.estimate / max(gap.high - gap.low, np.finfo(float).tiny ** 0.5)
    return 0.0 if np.isnan(ratio) else ratio
