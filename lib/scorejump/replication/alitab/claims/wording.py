"""Estimates in words, where a gap's "ahead" and "behind" would make no sense."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from scorejump.report.claims import Claim, comparisons
from scorejump.report.gaps import Gap
from scorejump.report.text import number

Style = Callable[[float], str]


def two_digits(value: float) -> str:
    return number(value, 2)


def estimate(gap: Gap, style: Style = two_digits) -> str:
    """Such as "0.012 (95% interval 0.0031 to 0.021)"."""
    if np.isnan(gap.estimate):
        return "not measured"
    if not np.isfinite(gap.interval).all():
        return f"{style(gap.estimate)} (no interval)"
    text = f"{style(gap.estimate)} (95% interval {style(gap.low)} to {style(gap.high)})"
    return f"{text}, but {gap.doubt}" if gap.doubt else text


def estimates(gaps: Mapping[str, Gap], style: Style = two_digits) -> str:
    return "; ".join(f"{name}: {estimate(gap, style)}" for name, gap in gaps.items())


def exceed(
    key: str,
    item: str,
    claim: str,
    published: str,
    values: Mapping[str, Gap],
    limit: float = 0.0,
    style: Style = two_digits,
) -> Claim:
    """That every one of the `values` is above the limit, quoting them and not their gaps."""
    gaps = {name: each.plus(-limit) for name, each in values.items()}
    found = comparisons(key, item, claim, published, gaps)
    text = "; ".join(
        f"{name} {estimate(replace(each, may_rise='', may_fall=''), style)}"
        + f", but {gaps[name].doubt}" * bool(gaps[name].doubt)
        for name, each in values.items()
    )
    return replace(found, replicated=text)
