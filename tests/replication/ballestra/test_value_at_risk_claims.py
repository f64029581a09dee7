import pytest
from scipy import stats

from scorejump.replication.ballestra.claims import value_at_risk as claims
from scorejump.replication.ballestra.experiments.value_at_risk import LABELS, published_outcomes

R, C, D = "reproduced", "close", "differs"
CELLS = published_outcomes().index
MODEL = CELLS.get_level_values("model")


def verdicts(found):
    return [each.verdict for each in found]


def outcomes(rejections=(0, 0, 0, 0, 0), ratios=(1, 1, 1, 1, 1), inside=LABELS):
    """Outcomes in which each model has, in every period, this many rejections by each test."""
    table = CELLS.to_frame()[[]]
    case = table.groupby(["period", "model"]).cumcount()
    rejected = case < MODEL.map(dict(zip(LABELS, rejections, strict=True)))
    ratio = MODEL.map(dict(zip(LABELS, ratios, strict=True))).to_numpy(float)
    table = table.assign(kupiec=rejected, independence=rejected, inside=MODEL.isin(inside))
    return table.assign(ratio=ratio, quantile_loss=1 / ratio)


@pytest.mark.parametrize(
    ("rejections", "ratios", "counts", "rankings"),
    [
        ((0, 0, 0, 1, 2), (1, 1, 1, 0.9, 0.9), [R, R, R, C, D], [R, R, R, R, R]),
        ((0, 0, 0, 1, 2), (1, 1, 1, 1.1, 0.9), [R, R, R, C, D], [R, R, R, R, C]),
        ((2, 1, 0, 0, 0), (1, 1, 1, 1.1, 1.1), [D, C, R, R, R], [D, D, D, D, D]),
    ],
)
def test_all_periods(rejections, ratios, counts, rankings):
    found = claims.all_periods(outcomes(), outcomes(rejections, ratios))
    assert verdicts(found) == 2 * counts + rankings


@pytest.mark.parametrize(("garchj", "expected"), [(0, [D, R, D]), (2, [R, R, R]), (3, [R, D, R])])
def test_each_period(garchj, expected):
    ours = outcomes((0, 0, 0, garchj, 0), (1, 1.01, 1.04, 1.06, 1))
    assert verdicts(claims.each_period(outcomes(), ours)) == 3 * [R, C, D, R] + expected


@pytest.mark.parametrize(
    ("ratios", "inside", "verdict"),
    [
        ((1, 1.02, 1, 0.97, 0.99), ["SDSDJ-1", "SDSDJ-2", "DVSDJ"], R),
        ((1, 1, 1, 1.1, 1), LABELS, D),
    ],
)
def test_loss_rankings(ratios, inside, verdict):
    ours = outcomes(ratios=ratios, inside=inside)
    assert verdicts(claims.loss_rankings(outcomes(), ours)) == [verdict] * 3


@pytest.mark.parametrize(("faulty_horizons", "verdict"), [(0, R), (1, C), (2, D)])
def test_printed_tables(faulty_horizons, verdict):
    sound = CELLS.get_level_values("horizon") > faulty_horizons
    p = stats.chi2.sf(1, 1) * sound
    theirs = outcomes().assign(table3=1, table4=1 * sound, table3_p=p, table4_p=p, inside=sound)
    assert verdicts(claims.printed_tables(theirs)) == [verdict] * 4
