import pytest

from scorejump.replication.ballestra.claims import stationarity as claims
from scorejump.replication.ballestra.experiments.stationarity import Estimate
from scorejump.report.gaps import Gap


@pytest.mark.parametrize(
    ("mean_g", "closed", "labels", "words"),
    [
        (9.0, -20, ["reproduced", "differs"], "model meets"),
        (11.0, 80, ["differs", "reproduced"], "does not meet"),
        (9.9, 1, ["undecided", "undecided"], "may not meet"),
    ],
)
def test_the_condition_and_the_merging_are_judged_apart(mean_g, closed, labels, words):
    theorem, *details = claims.theorem(Estimate(mean_g, 0.1), 10.0, Gap.of(closed, 1, "%"))
    assert [each.label for each in details] == labels
    assert theorem.headline and theorem.label == "nothing to test"
    assert words in theorem.replicated
