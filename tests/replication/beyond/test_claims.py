from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from scorejump.replication.beyond import claims, leads
from scorejump.replication.beyond.experiments import INDEX, LOG_SCORE, OptionErrors, OptionMarket
from scorejump.replication.beyond.in_sample import Ranking
from scorejump.replication.beyond.tables import lead_cell, option_table
from scorejump.replication.common.likelihood_gaps import Scored
from scorejump.replication.common.option_fit import OptionFit
from scorejump.report.gaps import Gap
from scorejump.report.text import markdown_table

DAYS, VARIANT = 1000, "Beta-t-EGARCH (our variant)"


def noise(seed, count=DAYS):
    """With a mean of exactly zero, so that each estimate is the one that the test sets."""
    draws = np.random.default_rng(seed).normal(size=count)
    return pd.Series(draws - draws.mean())


def by_key(found):
    return {claim.key: claim for claim in found}


def ranking(lead, on_bound=(), set_aside=None):
    """SDCJ leads `VARIANT` by `lead` log points, give or take 6, and the rest by 100."""

    def behind(name, by):
        return Scored(name, 0.1 * noise(0) - by / DAYS, 10)

    scored = {name: behind(name, 100) for name in claims.IN_SAMPLE_RIVALS}
    scored |= {VARIANT: behind(VARIANT, lead)}
    scored |= {"SDCJ": Scored("SDCJ", pd.Series(np.zeros(DAYS)), 10, True, on_bound)}
    higher = {} if set_aside is None else {"DVSDJ": behind("DVSDJ", set_aside)}
    return Ranking(pd.DataFrame(), scored, higher)


@pytest.mark.parametrize(
    ("lead", "on_bound", "label"),
    [
        (30, (), "reproduced"),
        (30, ("kappa",), "reproduced"),
        (2, (), "undecided"),
        (-30, (), "differs"),
        (-30, ("kappa",), "differs"),
    ],
)
def test_the_fit_is_judged_as_a_papers_would_be(lead, on_bound, label):
    found = by_key(claims.in_sample(ranking(lead, on_bound), {}, designed=True))
    assert found["sdcj-fit"].label == found["sdcj-fit-beta-t"].label == label
    assert found["sdcj-fit-papers"].label == found["sdcj-fit-arch"].label == "reproduced"
    assert bool(found["sdcj-fit"].reply) == (label != "reproduced")


def test_each_other_choice_is_judged_on_its_own_fits():
    def outcomes(main, **refits):
        headline = next(claims.in_sample(main, refits, designed=True))
        return [each.outcome for each in headline.robustness]

    found = outcomes(ranking(30, set_aside=-30), half=ranking(2))
    assert found == ["holds", "fails", "undecided"]


def test_only_the_design_sample_is_called_so():
    own, other = (next(claims.in_sample(ranking(30), {}, each)) for each in (True, False))
    assert "designed on" in own.claim
    assert "design" not in other.claim
    assert "S&P" not in other.claim


def losses(density, tails):
    """SDCJ's daily losses are below every rival's by these amounts, give or take 0.06."""
    return {
        loss: pd.DataFrame(
            {"SDCJ": 10.0} | dict.fromkeys(claims.IN_SAMPLE_RIVALS, 10 + lead + noise(1))
        )
        for loss, lead in [(LOG_SCORE, density), ("VaR 1%", tails), ("ES 1%", 0.5)]
    }


@pytest.mark.parametrize(
    ("density", "tails", "labels"),
    [
        (0.5, 0.02, ["reproduced", "undecided"]),
        (-0.02, -0.5, ["undecided", "differs"]),
        (-0.5, 0.5, ["differs", "reproduced"]),
    ],
)
def test_forecasts_must_be_better_on_every_series(density, tails, labels):
    markets = {INDEX: losses(0.5, 0.5), "B, daily": losses(density, tails)}
    found = by_key(claims.out_of_sample(markets, {"other": {INDEX: losses(-0.5, -0.5)}}))
    for key, label in zip(["sdcj-log-score", "sdcj-tails"], labels, strict=True):
        assert {found[key + end].label for end in ("", "-papers", "-beta-t")} == {label}
        assert [each.outcome for each in found[key].robustness] == ["fails"]
        assert ("the claim holds" in found[key].reply) == (label != "reproduced")
    assert found["sdcj-log-score"].replicated.endswith(f"worse in {2 * (density < 0)} of 4 cases")


def test_each_lead_is_in_its_own_unit():
    daily = losses(0.5, 0.5)
    found = [leads.forecast_lead(daily, loss, "SDJ").estimate for loss in daily]
    assert found == pytest.approx([500, 5, 50])


@pytest.mark.parametrize(("rejected", "verdict"), [(0, "reproduced"), (1, "close"), (2, "differs")])
def test_coverage_counts_the_rejections(rejected, verdict):
    p = np.where(np.arange(4) < rejected, 0.04, 0.05)
    assert claims.coverage(pd.DataFrame({"hit_rate": 0.01, "kupiec_p": p})).verdict == verdict


def priced(error, settled=True, origin="dataset"):
    """Held out, SDCJ's joint fit misses by `error` points, its other by 1, and SDJ by about 2."""
    dates = np.repeat(np.arange(60), 4)
    quotes = pd.DataFrame({"date": dates, "held_out": dates >= 20, "implied_vol": 0.2})
    quotes = quotes.assign(kind=["put", "call"] * 120, days=[30, 30, 90, 90] * 60)

    def fit(returns, joint, slack):
        facts = pd.Series({"starts": 9, "slack": slack, "rejected": 0, "simulation_gap": 0.0})
        misses = pd.DataFrame({"returns": returns, "joint": joint}, quotes.index)
        volatilities = 0.2 + misses.where(quotes["held_out"], 9.0) / 100
        return OptionFit(pd.Series(), pd.Series(), (), facts, volatilities, [])

    rival = 2 + 0.2 * noise(2, 60)[dates].to_numpy()
    fits = {"SDCJ": fit(1.0, error, 0.0 if settled else 0.5), "SDJ": fit(rival, rival, 0.0)}
    market = OptionMarket(SimpleNamespace(origin=origin), quotes, pd.Series([0.01, -0.01]))
    return OptionErrors(market, fits, ["returns", "joint"])


@pytest.mark.parametrize(
    ("error", "settled", "label"),
    [
        (1.0, False, "reproduced"),
        (1.99, True, "undecided"),
        (3.0, True, "differs"),
        (3.0, False, "undecided"),
    ],
)
def test_only_held_out_quotes_are_judged(error, settled, label):
    found = by_key(claims.options({"etf": priced(error, settled)}))
    assert found["sdcj-options"].label == found["sdcj-options-etf-joint"].label == label
    assert {each.outcome for each in found["sdcj-options"].robustness} == {
        found["sdcj-options"].outcome
    }
    assert found["sdcj-options-etf-returns"].label == "reproduced"
    assert found["sdcj-options-spx-joint"].label == "undecided"


def test_simulated_quotes_decide_nothing():
    found = claims.options({"spx": priced(1.0, origin="simulated")})
    assert {each.label for each in found} == {"undecided"}


def test_only_a_decided_lead_is_bold():
    assert lead_cell(Gap(3, 1, 5), 0) == "**3 ±&nbsp;2**"
    assert lead_cell(Gap(1, -1, 3), 0) == "1 ±&nbsp;2"
    assert lead_cell(Gap(3, 1, 5, may_fall="on a bound"), 0) == "3 ±&nbsp;2"


def test_the_option_table_marks_an_unsettled_fit_and_decided_leads():
    cells, values = option_table(priced(3.0, settled=False))
    assert values.loc["SDCJ", "Joint, held out"] == pytest.approx(3.0)
    assert list(cells.loc["SDCJ", ["Returns alone, held out", "Joint, held out"]]) == [
        "1.00",
        "3.00†",
    ]
    assert list(cells.loc["SDJ", "SDCJ's lead"].str.startswith("**")) == [True, False]
    assert markdown_table(cells).count("SDCJ's lead") == 2
