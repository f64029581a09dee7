"""The scores of the mixture in psi = log h and delta = log chi, one jump count at a time.

Equation numbers are those of Ballestra, D'Innocenzo and Guizzardi (2023). A driving force is the
posterior mean of one of these pairs, which `posterior_means` takes.
"""

from collections.abc import Callable
from typing import Literal

from scorejump.distributions.poisson_normal import Mixture, Term
from scorejump.errors import InputError
from scorejump.numerics.elementary import square
from scorejump.numerics.lanes import Lanes, inlined

Pair = tuple[Lanes, Lanes]


@inlined
def _surprises(day: Mixture, term: Term) -> Pair:
    """The brackets of (14) and (25), which every scaling shares."""
    u = term.residual
    in_variance = square(u) * term.precision + 2.0 * day.a * u - 1.0
    in_intensity = day.b * u * term.precision + term.j * (1.0 / day.chi) - 1.0
    return in_variance, in_intensity


@inlined
def _drift_information(day: Mixture, term: Term) -> Pair:
    """The factors by which the drift's dependence on h and chi adds to the information."""
    return (
        1.0 + 2.0 * square(day.a) * term.variance,
        1.0 + day.chi * square(day.b) * term.precision,
    )


@inlined
def gradients(day: Mixture, term: Term) -> Pair:
    """(14) and (25): the derivatives of the term's log density."""
    in_variance, in_intensity = _surprises(day, term)
    return 0.5 * day.h * term.precision * in_variance, day.chi * in_intensity


@inlined
def information(day: Mixture, term: Term) -> tuple[Lanes, Lanes, Lanes]:
    """Propositions 1 and 2: the psi, delta and cross information, given the jump count."""
    for_variance, for_intensity = _drift_information(day, term)
    return (
        0.5 * square(day.h * term.precision) * for_variance,
        day.chi * for_intensity,
        day.h * day.chi * day.a * day.b * term.precision,
    )


@inlined
def unadjusted(day: Mixture, term: Term) -> Pair:
    """(16) and its twin for the intensity: each gradient over its own information."""
    variance, intensity = gradients(day, term)
    own_variance, own_intensity, _ = information(day, term)
    return variance / own_variance, intensity / own_intensity


@inlined
def fully_scaled(day: Mixture, term: Term) -> Pair:
    """(27): the gradients times the inverse of the whole information matrix."""
    variance, intensity = gradients(day, term)
    own_variance, own_intensity, cross = information(day, term)
    scale = 1.0 / (own_variance * own_intensity - square(cross))
    return (
        (own_intensity * variance - cross * intensity) * scale,
        (own_variance * intensity - cross * variance) * scale,
    )


@inlined
def damped(day: Mixture, term: Term) -> Pair:
    """(17) and (26) multiplied out: (19) with the square that (18) implies, and (28)."""
    in_variance, in_intensity = _surprises(day, term)
    for_variance, for_intensity = _drift_information(day, term)
    total = day.h + day.chi * day.tau2
    prefactor = square(day.h / total) / (1.0 + total)
    taper = 1.0 + square(day.mu * term.j)
    return (
        prefactor * in_variance / (for_variance * taper),
        day.h * term.precision * in_intensity / (for_intensity * taper),
    )


@inlined
def printed(day: Mixture, term: Term) -> Pair:
    """(19) as printed, with one power of h + chi tau2 in its denominator, and (28)."""
    variance, intensity = damped(day, term)
    return variance * (day.h + day.chi * day.tau2), intensity


UNDAMPED = "its undamped scores have no bound, so simulated paths can explode"

ScoreForm = Literal["adjusted", "printed", "unadjusted"]
_FORMS = {"adjusted": damped, "printed": printed, "unadjusted": unadjusted}


def score_formula(form: ScoreForm) -> Callable[[Mixture, Term], Pair]:
    if form not in _FORMS:
        raise InputError(f"Unknown score {form!r}. Choose from {', '.join(_FORMS)}.")
    return _FORMS[form]


def score_unit(form: ScoreForm, variance: float) -> float:
    """The natural size of a weight on the variance score: the printed one is of order h."""
    return {"adjusted": 1.0, "printed": 1 / variance, "unadjusted": 0.2}[form]
