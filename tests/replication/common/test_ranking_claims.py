import pytest

from option_examples import joint_fit as fit
from scorejump.replication.common.ranking_claims import rank_fits

UNSETTLED = ("ours; the search is not settled", "not comparable")


@pytest.mark.parametrize(
    ("ahead", "behind", "holds", "expected"),
    [
        (fit(gap=0.05), fit(), True, ("ours", "reproduced")),
        (fit(), fit(gap=0.05), False, ("ours", "differs")),
        (fit(), fit(gap=0.05), True, UNSETTLED),
        (fit(gap=0.05), fit(), False, UNSETTLED),
        (fit(rejected=True), fit(), True, UNSETTLED),
        (fit(), fit(rejected=True), False, UNSETTLED),
        (fit(starts=1), fit(starts=1), True, ("needs the paper profile", "not comparable")),
    ],
)
def test_a_ranking_needs_a_settled_loser_and_a_winner_that_stands(ahead, behind, holds, expected):
    claim = rank_fits("Table", "claim", ["theirs", "ours"], holds, ahead=[ahead], behind=[behind])
    assert claim == ("Table", "claim", "theirs", *expected)
