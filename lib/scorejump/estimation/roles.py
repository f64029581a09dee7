"""What a model's parameters do, so that no other code reads that from their names."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields


@dataclass(frozen=True)
class Roles:
    """The parameter that plays each role. The defaults are the names in the papers.

    A role is unused if it is None, or if the model has no parameter of that name.

    Parameters
    ----------
    news
        The weights on the day's news: by default, all whose names begin with alpha or gamma. A
        start at which the filter breaks down is tried again with these scaled down.
    first_variance, first_intensity
        Those of the first day. They must be positive, and a rolling window carries them forward.
    intensity, jump_mean, jump_variance, jump_premium, normal_premium
        Those of the papers' return equation. A search draws starts for them, with some jumps rare
        and large. The intensity and the variance cannot be negative.

    Examples
    --------
    >>> Roles(news=("weight",), first_variance="start").news_among(["weight", "alpha"])
    ['weight']
    """

    news: tuple[str, ...] | None = None
    first_variance: str | None = "h1"
    first_intensity: str | None = "chi1"
    intensity: str | None = "chi"
    jump_mean: str | None = "mu"
    jump_variance: str | None = "tau2"
    jump_premium: str | None = "lambda_y"
    normal_premium: str | None = "lambda_z"

    def news_among(self, names: Sequence[str]) -> list[str]:
        if self.news is None:
            return [name for name in names if name.startswith(("alpha", "gamma"))]
        return [name for name in names if name in self.news]

    def unknown(self, names: Sequence[str]) -> list[str]:
        """The declared parameters that are not among `names`."""
        chosen = [own for usual, own in self._by_default().items() if own not in (None, usual)]
        return [str(name) for name in (*(self.news or ()), *chosen) if name not in names]

    def named(self, values: Mapping[str, float]) -> dict[str, float]:
        """Values that go by the default names, under the model's own."""
        own = self._by_default()
        return {name: value for usual, value in values.items() if (name := own[usual])}

    def _by_default(self) -> dict[str, str | None]:
        return {
            str(each.default): getattr(self, each.name) for each in fields(self) if each.default
        }
