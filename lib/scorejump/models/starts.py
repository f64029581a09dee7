"""Starting points beyond a model's built-in ones: a space-filling design."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.stats import qmc

from scorejump.estimation.space import Space
from scorejump.models.return_equation import JUMP_DRAWS, drawn_jumps
from scorejump.models.specification import Specification
from scorejump.numerics.compiled import Array

_BLOCK = 32  # Sobol points are balanced in powers of two
_REACH = 0.25  # beyond the built-in starts, as a share of their range


def design(model: Specification, scale: Any, space: Space, seed: int) -> Iterator[Array]:
    """Endless points of the space, from a scrambled Sobol sequence.

    Each lies between a built-in start and a point of the box around all of them. A model with the
    usual return equation also has its jumps and premia drawn afresh, some rare and large.
    """
    built_in = np.array([space.encode(each) for each in model.starting_points(scale)])
    span = np.ptp(built_in, axis=0)
    if not span.any():
        span = np.minimum(space.upper - space.lower, 1.0) / 2
        built_in = np.clip(built_in + np.outer([-0.5, 0.5], span), space.lower, space.upper)
    low, width = built_in.min(axis=0) - _REACH * span, (1 + 2 * _REACH) * span
    sobol = qmc.Sobol(JUMP_DRAWS + 2 + len(span), rng=np.random.default_rng(seed))
    roles = model.roles
    has_jumps = {roles.jump_premium, roles.jump_mean, roles.jump_variance} <= set(model.names)
    while True:
        for uniforms in sobol.random(_BLOCK):
            jumps, (which, way), corner = np.split(uniforms, [JUMP_DRAWS, JUMP_DRAWS + 2])
            base = built_in[int(which * len(built_in))]
            point = np.clip(base + way * (low + width * corner - base), space.lower, space.upper)
            if has_jumps:
                drawn = drawn_jumps(scale, jumps)
                start = model.at_intensity(
                    space.values(point) | roles.named(drawn), drawn["chi"], scale
                )
                point = space.encode(start)
            yield point
