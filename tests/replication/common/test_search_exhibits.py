from types import SimpleNamespace

import pandas as pd
import pytest

from scorejump.replication.common.option_fit import OptionFit
from scorejump.replication.common.search_exhibits import rank_fits


def fit(starts=12, slack=0.0, rejected=False):
    facts = pd.Series({"starts": starts, "slack": slack, "rejected": rejected})
    return OptionFit(None, None, (), facts, None, [])


@pytest.mark.parametrize(
    ("ahead", "behind", "holds", "expected"),
    [
        (fit(slack=0.05), fit(), True, True),
        (fit(), fit(slack=0.05), False, False),
        (fit(), fit(slack=0.05), True, "not comparable"),
        (fit(slack=0.05), fit(), False, "not comparable"),
        (fit(rejected=True), fit(), True, "not comparable"),
        (fit(starts=1), fit(starts=1), True, "not comparable"),
    ],
)
def test_a_ranking_needs_a_settled_loser_and_a_winner_that_stands(ahead, behind, holds, expected):
    rows = []
    page = SimpleNamespace(
        claim=lambda *row: rows.append(row), record=lambda *row: rows.append(row)
    )
    rank_fits(page, "Table", "claim", ["theirs", "ours"], holds, ahead=[ahead], behind=[behind])
    assert [row[-1] for row in rows] == [expected]
