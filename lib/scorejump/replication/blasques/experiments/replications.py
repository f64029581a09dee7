"""Independent replications of the Monte Carlo study, whose spread measures its error.

Within one study, all samples are judged on the same long path and against the same pseudo-true
values. An interval over samples would miss the noise of both.
"""

from collections.abc import Sequence

import pandas as pd

from scorejump.replication.blasques.experiments.optimality import LIMIT, Design, Study


def split(design: Design, count: int) -> list[Design]:
    """Designs that share out the samples and have no random number in common.

    One of them is enough to check the grid against particles.
    """
    return [
        design._replace(
            samples=design.samples // count,
            particles=0 if number else design.particles,
            seed=design.seed * count + number,
        )
        for number in range(count)
    ]


def pooled(studies: Sequence[Study]) -> Study:
    """Every sample, the mean of the pseudo-true results, and the first study's true density."""
    names = ("fits", "each_breaks", "each_given")
    tables = (_pool([getattr(study, name) for study in studies]) for name in names)
    return Study(studies[0].truth, *tables)


def average(tables: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """The mean of each cell, over tables of one layout."""
    return sum(tables[1:], tables[0]) / len(tables)


def _pool(tables: Sequence[pd.DataFrame]) -> pd.DataFrame:
    levels = list(tables[0].index.names)
    every = pd.concat(dict(enumerate(tables)), names=["replication"]).astype(float)
    keys = every.index.to_frame(index=False)
    renumbered = keys["sample"] * len(tables) + keys["replication"]
    keys["sample"] = renumbered.where(keys["kind"] != LIMIT, 0)
    return every.set_axis(pd.MultiIndex.from_frame(keys[levels])).groupby(levels).mean()
