"""Everything that a model of your own needs. The manual's page on extending shows how."""

from scorejump.distributions import scores
from scorejump.distributions.poisson_normal import Mixture, Term, mean_and_variance
from scorejump.estimation.roles import Roles
from scorejump.estimation.space import Parameter
from scorejump.filters.recursion import Rule
from scorejump.models.base import Model
from scorejump.models.return_equation import Scale, intensity, jump_law, jump_parameters, jump_start
from scorejump.models.volatility import News, VolatilityModel
from scorejump.numerics.lanes import inlined, where

__all__ = [
    "Mixture",
    "Model",
    "News",
    "Parameter",
    "Roles",
    "Rule",
    "Scale",
    "Term",
    "VolatilityModel",
    "inlined",
    "intensity",
    "jump_law",
    "jump_parameters",
    "jump_start",
    "mean_and_variance",
    "scores",
    "where",
]
