import numpy as np
import pandas as pd
import pytest

from scorejump.replication.beyond import claims
from scorejump.replication.beyond.experiments import LOG_SCORE, RIVALS, TARGET, TO_BEAT, Standing

LOSSES = [LOG_SCORE, "VaR 1%", "VaR 5%", "ES 1%", "ES 5%"]


def verdicts(found):
    return [claim.verdict for claim in found]


@pytest.mark.parametrize(
    ("excess", "bic", "converged", "expected"),
    [
        (0, 9, True, ["reproduced", "reproduced"]),
        (-1, 9, True, ["differs", "reproduced"]),
        (0, 11, True, ["reproduced", "differs"]),
        (0, 9, False, ["differs", "differs"]),
    ],
)
def test_only_converged_fits_count_on_the_design_sample(excess, bic, converged, expected):
    rows = [[TARGET + excess, bic, converged], [0, 10, True], [0, 5, False]]
    criteria = pd.DataFrame(rows, ["SDCJ", "SDJ", "DVSDJ"], ["loglikelihood", "bic", "converged"])
    assert verdicts(claims.design(criteria)) == expected


@pytest.mark.parametrize(
    ("won", "words", "verdict"),
    [
        (4, "ahead on A, B, C and D", "reproduced"),
        (3, "ahead on A, B and C; behind on D", "close"),
        (0, "behind on A, B, C and D", "differs"),
    ],
)
def test_the_markets_are_summed_up(won, words, verdict):
    wins = pd.DataFrame([np.arange(4) < won] * 5, LOSSES, ["A, daily", "B", "C", "D"])
    density, tails = claims.across_markets(wins)
    assert density[3:] == (words, verdict)
    assert tails[3:] == (f"lower in {4 * won} of 16 comparisons", verdict)


@pytest.mark.parametrize(
    ("score", "held", "p", "expected"),
    [
        (3, 5, 0.05, ["reproduced"] * 5),
        (1, 4, 0.5, ["reproduced", "differs", "close", "close", "reproduced"]),
        (0, 3, 0.04, ["differs"] * 5),
    ],
)
def test_one_market(score, held, p, expected):
    totals = dict.fromkeys(TO_BEAT, 0) | {model.label: -1 for model in RIVALS}
    cases = pd.Series(np.arange(5) < held, LOSSES)
    standing = Standing(pd.Series(totals | {"DVSDJ": 2, "SDCJ": score}), cases, cases, 0.01, p)
    assert verdicts(claims.on_market("A", standing)) == expected


@pytest.mark.parametrize(
    ("error", "own_settled", "verdict"),
    [(1.0, True, "reproduced"), (3.0, True, "differs"), (1.0, False, "not comparable")],
)
def test_only_held_out_quotes_are_judged(error, own_settled, verdict):
    errors = pd.DataFrame({"Joint, in sample": 1.0, "Joint, held out": [error, 2]}, ["SDCJ", "SDJ"])
    settled = pd.DataFrame(dict.fromkeys(errors, (own_settled, True)), errors.index)
    (claim,) = claims.options("SPX options, 2019", errors, settled)
    assert claim.claim == "SDCJ's error on SPX options (joint, held out)"
    assert claim.verdict == verdict
