"""Tables of estimates, alone or beside a paper's."""

import re
from collections.abc import Mapping, Sequence

import pandas as pd

from scorejump.models.result import Fit
from scorejump.models.summary import caveats
from scorejump.report.checks import Verdict, as_printed, grade, last_digit
from scorejump.report.gaps import Gap
from scorejump.report.text import MISSING, fixed, number, symbol


def published_params(printed: pd.DataFrame) -> pd.Series:
    """The estimates of one model's rows in a published table, as numbers by name."""
    return printed.set_index("parameter")["estimate"].astype(float)


def estimates_table(fit: Fit, printed: pd.DataFrame | None) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Markdown cells and their values: estimates and errors, then the `printed` ones if given."""
    values = pd.concat([fit.params.rename("estimate"), fit.std_errors], axis=1)
    cells = number(values, 2).assign(estimate=number(fit.params, 4))
    cells.loc[list(fit.on_bound), "estimate"] += "†"
    cells.columns = pd.Index(["Estimate", "Hessian", "Outer product", "Sandwich"])
    if printed is not None:
        theirs = printed.set_index("parameter")
        cells["Published"] = theirs["estimate"].map(as_printed)
        cells["Its error"] = theirs["std_err"].map(as_printed)
        values[["published", "published_std_err"]] = theirs[["estimate", "std_err"]]
    return cells.rename(index=symbol), values.rename_axis("parameter")


def estimates_caption(fit: Fit) -> str:
    notes = [*([] if fit.converged else [fit.status]), *caveats(fit)]
    names = rf"\b({'|'.join(fit.model.names)})\b"
    text = re.sub(names, lambda match: symbol(match[0]), " ".join(notes))
    text = text.replace("On a bound", "† On a bound")
    return (
        f"{fit.model.label}: estimates and three kinds of standard error. "
        f"The log-likelihood is {fixed(fit.loglikelihood)}. {text}"
    )


def criteria_table(
    criteria: pd.DataFrame, published: pd.Series | None, gaps: Mapping[str, Gap] | None = None
) -> pd.DataFrame:
    """Markdown cells for `comparison.criteria`, with the best of each column in bold.

    `gaps` are the leads of the lowest BIC over the others. They get a column, in place of bold.
    """
    cells = pd.DataFrame({"$k$": criteria["n_params"]}).rename_axis("Model")
    ranked = criteria[criteria["converged"]] if criteria["converged"].any() else criteria
    for title, column, best in [
        ("Log-likelihood", "loglikelihood", ranked["loglikelihood"].idxmax()),
        ("AIC", "aic", ranked["aic"].idxmin()),
        ("BIC", "bic", ranked["bic"].idxmin()),
    ]:
        cells[title] = fixed(criteria[column], 2 if column == "loglikelihood" else 1)
        if gaps is None:
            cells.loc[best, title] = f"**{cells.loc[best, title]}**"
    if gaps is not None:
        behind = {
            label: "{} ({} to {})".format(*(fixed(x, 0) for x in (gap.estimate, *gap.interval)))
            for label, gap in gaps.items()
        }
        cells["Above the lowest BIC"] = [behind.get(label, MISSING) for label in cells.index]
    if published is not None:
        cells.insert(2, "Published", published.map(as_printed).reindex(cells.index).fillna(MISSING))
    cells["Set aside"] = fixed(criteria["set_aside"], 1)
    return cells.rename(
        lambda name: name if criteria.loc[name, "converged"] else f"{name}, not converged"
    )


def parameter_verdicts(fit: Fit, printed: pd.DataFrame) -> list[Verdict]:
    """Each estimate against the paper's: one printed digit, plus 0.1 or 2 standard errors."""
    errors = fit.std_err.fillna(0.0)
    return [
        grade(
            fit.params[name] - float(figure),
            last_digit(figure) + 0.1 * errors[name],
            last_digit(figure) + 2 * errors[name],
        )
        for name, figure in zip(printed["parameter"], printed["estimate"], strict=True)
    ]


def weakest(verdicts: Sequence[Verdict]) -> Verdict:
    order: list[Verdict] = ["reproduced", "close", "differs"]
    return max(verdicts, key=order.index)


def with_variance(printed: pd.DataFrame, column: str) -> pd.Series:
    """A column of one model's published estimates, with the deviation `tau` as `tau2`."""
    values = printed.set_index("parameter")[column].astype(float)
    return values.mask(values.index == "tau", values**2).rename({"tau": "tau2"})


def beside_published(
    params: pd.Series, std_err: pd.Series, on_bound: Sequence[str], published: pd.Series | None
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Markdown cells and their values: estimates, one kind of error, and a paper's if given."""
    values = pd.DataFrame({"Estimate": params, "Standard error": std_err})
    if published is not None:
        values["Published"] = published
    cells = values.map(number)
    cells.loc[list(on_bound), "Estimate"] += "†"
    return cells.rename(index=symbol).rename_axis("Parameter"), values
