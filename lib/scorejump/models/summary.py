"""The printed summary of a fit."""

from scorejump.distributions.poisson_normal import HIGHEST_INTENSITY
from scorejump.estimation.runs import Search
from scorejump.estimation.sample import day_name
from scorejump.models.fitted import Fitted
from scorejump.models.intensity_limit import AT_LIMIT, NEAR_LIMIT


class Summary(str):
    """Text that shows as it prints, at a prompt or in a notebook."""

    def __repr__(self) -> str:
        return str(self)


def summarise(fit: Fitted) -> Summary:
    first, last = (day_name(day) for day in fit.sample.index[[0, -1]])
    table = fit.params.map("{:.6g}".format).to_frame("estimate" if fit.search else "value")
    if fit.search:
        errors = fit.std_errors.map("{:.3g}".format).replace("nan", "-")
        table[["s.e. Hessian", "s.e. outer", "s.e. sandwich"]] = errors
    lines = [
        f"{fit.model.label}: {fit.n_obs} returns, {first} to {last}",
        f"Log-likelihood {fit.loglikelihood:.2f}   AIC {fit.aic:.2f}   BIC {fit.bic:.2f}",
        "",
        table.to_string(col_space=14),
        "",
        f"{fit.status} {fit.evidence}".strip(),
        *caveats(fit),
    ]
    return Summary("\n".join(lines))


def ignores_returns(fit: Fitted) -> bool:
    news = fit.model.roles.news_among(fit.model.names)
    return bool(news) and not fit.params[news].any()


def caveats(fit: Fitted) -> list[str]:
    """What a reader of the estimates should know besides whether they converged."""
    notes = fit.model.remarks(fit.laws)
    if fit.model.measures:
        notes.append("The likelihood covers realized measures too, so it ranks no other model.")
    if fit.search is None:
        return notes
    if ignores_returns(fit):
        notes.append("The weight on news is zero, so the variance ignores the returns.")
    if fit.std_err.isna().all():
        notes.append("The Hessian is not negative definite, so it gives no standard errors.")
    if fit.search.narrowed:
        names = ", ".join(fit.model.narrow_bounds)
        notes.append(f"The usual bounds held no maximum, so those of {names} were narrowed.")
    if not fit.model.measures and NEAR_LIMIT < fit.laws.chi.max() <= HIGHEST_INTENSITY:
        notes.append(AT_LIMIT)
    return notes + search_caveats(fit.search)


def search_caveats(search: Search) -> list[str]:
    notes = []
    if search.space.fixed:
        notes.append(f"Held fixed: {', '.join(search.space.fixed)}.")
    if search.on_bound:
        notes.append(f"On a bound, so with no standard error: {', '.join(search.on_bound)}.")
    if highest := search.set_aside:
        reason = highest.rejection or "it did not end at a maximum"
        notes.append(f"A run to {highest.value:,.2f} was set aside: {reason}.")
    return notes
