"""Slips in a model of one's own that a fit would pass over in silence."""

from typing import Any

import numpy as np

from scorejump.estimation.space import Space
from scorejump.models.fitted import Fitted

_NUDGE = 0.1  # in the optimiser's coordinates


def slips(fit: Fitted) -> list[str]:
    model, found = fit.model, []
    for field in ("narrow_bounds", "safe_bounds"):
        if unknown := [name for name in getattr(model, field) if name not in model.names]:
            found.append(f"`{field}` name {', '.join(unknown)}, which the model lacks.")
    if unused := _unused(fit):
        found.append(
            f"The likelihood does not depend on {', '.join(unused)}, so the fit gives back the "
            "starting value, and AIC and BIC count it. Use it in a formula, or remove it."
        )
    return found


def _unused(fit: Any) -> list[str]:
    """Free parameters with no score at the estimate, which matter at no built-in start either.

    The second test spares one that is idle only because another is zero, as the size of jumps is
    when there are none.
    """
    space, model = fit.search.space, fit.model
    scores = fit.search.best.result.slope.outer_product.diagonal()
    free = zip(space.free, scores, strict=True)
    idle = [each.name for each, score in free if score == 0 and each.lower < each.upper]
    if not idle:
        return []
    bounds = model._bounds(fit.sample)
    unbounded = fit.params.drop([each.name for each in bounds])
    whole = Space(model.names, bounds, unbounded.to_dict())
    rows = [[each.name for each in whole.free].index(name) for name in idle]
    nudges = _NUDGE * np.eye(len(whole.free))[:, rows]
    matters = np.zeros(len(idle), dtype=bool)
    for start in model.starting_points(model.scale(fit.sample)):
        point = whole.encode({**fit.params, **start})[:, None]
        densities = fit._log_densities(whole.decode(np.hstack([point, point + nudges])))
        matters |= (densities[:, 1:] != densities[:, :1]).any(axis=0)
    return [name for name, used in zip(idle, matters, strict=True) if not used]
