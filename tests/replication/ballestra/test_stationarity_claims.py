import pytest

from scorejump.replication.ballestra.claims import stationarity as claims


@pytest.mark.parametrize(
    ("mean_g", "merged", "verdicts", "words"),
    [
        (9.0, None, ["reproduced", "differs"], "within 1% on no day examined"),
        (10.0, 1200, ["differs", "reproduced"], "within 1% from day 1,200"),
    ],
)
def test_the_condition_and_the_merging_are_judged_apart(mean_g, merged, verdicts, words):
    condition, merging = claims.theorem(mean_g, 10.0, merged)
    assert [condition.verdict, merging.verdict] == verdicts
    assert merging.replicated == words
