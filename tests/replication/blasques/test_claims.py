"""Made-up replications on both sides of each rule. Their noise is a pattern with mean zero."""

import numpy as np
import pandas as pd
import pytest

from scorejump.replication.blasques.claims import headlines, rules, simulation, steps, stocks
from scorejump.replication.blasques.experiments.optimality import FINITE, LIMIT, Study
from scorejump.replication.blasques.experiments.set_paths import Phases
from scorejump.report.gaps import Gap

TAILS, NOISE = [3, 5, 9], np.linspace(-1, 1, 5)
SAMPLES = pd.MultiIndex.from_tuples(
    [(FINITE, nu, each) for nu in TAILS for each in range(10)] + [(LIMIT, nu, 0) for nu in TAILS],
    names=["kind", "tails", "sample"],
)
FALLING = np.array([0.3, 0.2, 0.1])
HEADLINES = [
    "finite-samples",
    "fat-tails",
    "high-variance",
    "larger-at-high-variance",
    "risk-high-variance",
]


def by_key(found):
    return {each.key: each for each in found}


def labels(found):
    """A letter a claim: reproduced, close, differs or undecided."""
    return "".join(each.label[0] for each in found)


def study(lead, in_limit=0.05, log_gas=0.0, overall=0.0, alpha=0.0195):
    """t-GAS has this lead, by tails, in every measure."""
    kind, tails, sample = (SAMPLES.get_level_values(level) for level in range(3))
    lead = np.array(tails.map(dict(zip(TAILS, lead, strict=True))))
    lead = lead + in_limit * (kind == LIMIT)
    losses = {"GARCH": 1 + lead, "t-GARCH": 1.0, "t-GAS": 1 - lead, "log-GAS": 1 - lead + log_gas}
    fits, breaks = {}, {}
    for place, (label, loss) in enumerate(losses.items()):
        alphas = alpha + 1e-3 * (kind == FINITE) * ((sample + place) % 2)
        columns = {"alpha": alphas, "nu": 60.0, "divergence": loss, "rmse": loss}
        fits[label] = pd.DataFrame(columns, SAMPLES)
        states = {"all": overall, "high": 0.02 * loss, "low": -0.02 * loss}
        excess = {(state, level): v for state, v in states.items() for level in (0.01, 0.05)}
        breaks[label] = pd.DataFrame(excess, SAMPLES)
    fits, breaks = (pd.concat(each, names=["model"]).sort_index() for each in (fits, breaks))
    given = pd.DataFrame({0.4: lead, 1.0: lead / 2, 2.5: lead}, SAMPLES)
    return Study(pd.DataFrame(), fits, breaks, given)


def studies(lead=FALLING, noise=0.01, **settings):
    return [study(lead * (1 + noise * each), **settings) for each in NOISE]


@pytest.mark.parametrize(
    ("results", "expected"),
    [
        (studies(), "rrrrr"),
        (studies(-FALLING), "ddddd"),
        (studies(FALLING[::-1]), "rdrrr"),
        (studies(noise=2.5), "uuuuu"),
    ],
)
def test_headlines(results, expected):
    found = list(headlines.headlines(results))
    assert [each.key for each in found if each.headline] == HEADLINES
    assert labels(found) == expected
    assert [bool(each.reply) for each in found] == [letter != "r" for letter in expected]
    assert all(3 <= len(each.robustness) <= 6 for each in found)


def test_details_hold_when_the_results_are_the_papers():
    found = by_key(simulation.details(studies()))
    others = {key: each.label for key, each in found.items() if each.label != "reproduced"}
    assert others == {"zero-alpha": "undecided", "alpha-t-garch": "close"}


@pytest.mark.parametrize(
    ("settings", "keys"),
    [
        ({"in_limit": 0.3}, "median-as-pseudo-true"),
        ({"in_limit": -0.05}, "extremes-pseudo-true"),
        ({"log_gas": 0.3}, "log-gas-alike"),
        ({"overall": -0.01}, "breaks-all-days"),
        ({"alpha": 0.03}, "alpha-t-garch alpha-t-gas alpha-t-gas-rescaled"),
        ({"lead": FALLING[::-1]}, "garch-by-tails extremes-by-tails"),
        (
            {"lead": -FALLING},
            "whiskers vast-majority garch-by-tails rmse t-garch-rmse breaks-low low-variance "
            "extremes-by-tails extremes-against-median",
        ),
    ],
)
def test_details_differ_when_they_are_not(settings, keys):
    found = simulation.details(studies(**settings))
    assert {each.key for each in found if each.verdict == "differs"} == set(keys.split())


@pytest.mark.parametrize(
    ("alpha", "noise", "expected"),
    [(0.021, 1e-4, "r"), (0.021, 2e-3, "c"), (0.024, 2e-3, "u"), (0.03, 2e-3, "d")],
)
def test_a_figure_neither_passes_nor_fails_on_noise(alpha, noise, expected):
    results = [study(FALLING, alpha=alpha + noise * each) for each in NOISE]
    assert labels(simulation.pseudo_true_alphas(results))[1] == expected


def test_a_verdict_that_rests_on_samples_with_zero_alpha_is_a_consequence_of_them():
    results = studies()
    for each in results:
        each.fits.loc[("t-GAS", FINITE, 3, 0), ["alpha", "divergence"]] = [0.0, 9.0]
    found = by_key(simulation.details(results))
    assert [key for key, each in found.items() if each.follows_from] == ["whiskers"]
    assert (found["whiskers"].label, found["whiskers"].follows_from) == ("undecided", "zero-alpha")
    assert "3.3%" in found["zero-alpha"].replicated


@pytest.mark.parametrize(
    ("estimate", "error", "expected"), [(-4, 1, "r"), (9, 1, "u"), (0, 9, "u"), (-14, 1, "d")]
)
def test_likeness_in_several_cases(estimate, error, expected):
    gaps = {"near": Gap.of(1, 0.1), "other": Gap.of(estimate, error)}
    assert labels([rules.within("k", "Item", "Claim", "alike", gaps, 10)]) == expected


def gains(tiny=0.999, squared=0.8, with_log=1.0, as_printed=1.0):
    rows = pd.MultiIndex.from_product(
        [TAILS, [LIMIT], ["tiny", "reversed", "squared"]], names=["tails", "kind", "step"]
    )
    share = np.tile([tiny, 0.0, squared], 3)
    columns = {"today": 1.0, "with_log": with_log, "as_printed": as_printed, "clear": 0.9}
    table = pd.DataFrame(columns | {"share": share, "share_when_high": share**2}, rows)
    return [(table + 1e-4 * each).assign(exceptions=max(0.9 - tiny, 0)) for each in NOISE]


@pytest.mark.parametrize(
    ("results", "expected"),
    [(gains(), "rrrr"), (gains(as_printed=90), "rrrd"), (gains(0.7, with_log=0.9), "dddr")],
)
def test_small_steps(results, expected):
    assert labels(steps.small_steps(results)) == expected


def directions(mean, actual, size=1.0, opposite=FALLING):
    """t-GAS's lead in right steps, which is twice as large at high variance."""
    garch = pd.DataFrame({"wrong_size": 1.0, "opposite": opposite}, TAILS)
    leads = {"right_on_average": mean, "right_when_low": mean}
    leads |= {"right": actual, "actual_when_high": 2 * actual, "right_when_high": 2 * mean}
    leads |= {"right_in_top_quarter": 2 * mean, "right_in_top_half": 2 * mean}
    gas = garch.assign(wrong_size=size, **{name: 0.5 + lead for name, lead in leads.items()})
    return [pd.concat({"t-GARCH": garch.assign(**dict.fromkeys(leads, 0.5)), "t-GAS": gas})] * 5


@pytest.mark.parametrize(
    ("results", "expected"),
    [
        (directions(0.1, 0.1, size=1.2), "rr"),
        (directions(0.1, -0.1, size=0.8), "rr"),
        (directions(0.1, -0.1, size=1.2), "ur"),
        (directions(-0.1, -0.1, size=1.2, opposite=FALLING[::-1]), "dd"),
    ],
)
def test_either_more_right_steps_or_gentler_wrong_ones(results, expected):
    assert labels(steps.directions(results)) == expected


@pytest.mark.parametrize(
    ("mean", "actual", "theorem", "expected", "outcome"),
    [
        (0.1, 0.1, gains(), "rr", "holds"),
        (-0.1, -0.1, gains(0.7), "dd", "fails"),
        (0.1, -0.1, gains(), "rr", "holds"),
        (0.1, 0.1, gains(0.7), "uu", "holds"),
        (-0.1, 0.1, gains(), "uu", "fails"),
    ],
)
def test_a_step_is_judged_only_if_the_readings_agree(mean, actual, theorem, expected, outcome):
    found = list(steps.headlines(directions(mean, actual), theorem))
    assert labels(found) == expected
    assert {each.outcome for each in found} == {outcome}


@pytest.mark.parametrize(
    ("lead", "between", "noise", "expected"),
    [(1, 0, 0.1, "rrr"), (1, 2, 0.1, "drr"), (-1, -2, 0.1, "ddd"), (1, 0, 5, "uuu")],
)
def test_set_paths(lead, between, noise, expected):
    def phases(value):
        turns = pd.DataFrame({3: [value, value, between]}, ["peak", "trough", "between"])
        jumps = pd.DataFrame({3: value}, pd.MultiIndex.from_product([["Pulse"], [125, 375]]))
        return Phases(turns, -jumps, jumps)

    assert labels(steps.set_paths([phases(lead + noise * each) for each in NOISE])) == expected


def stock(garch, gas, variance=(1.0, 1.0), gain=(0.0, 0.0), converged=True):
    """Each pair is on turbulent days and on calm ones. The first two are rates of lowering."""
    generator, days = np.random.default_rng(0), pd.date_range("2008-01-01", periods=2000)
    high = np.arange(2000) % 4 == 0
    noise = generator.normal(0, 0.01, 2000)
    columns = {}
    for label, rates, level, score in [
        ("t-GARCH", garch, 1.0, 0.0),
        ("t-GAS", gas, np.where(high, *variance) + noise, np.where(high, *gain) + noise),
    ]:
        columns["lowers", label] = generator.random(2000) < np.where(high, *rates)
        columns["variance", label], columns["log_density", label] = level, score
        columns["converged", label] = converged
    returns = pd.Series(generator.normal(size=2000), days)
    return stocks.Stock("A", returns, pd.DataFrame(columns, days), pd.Series(high, days))


@pytest.mark.parametrize(
    ("made_up", "expected"),
    [
        (stock((0.4, 0.1), (0.01, 0.01), (1.5, 1.1), (0.1, 0.0)), "rrrrrr"),
        (stock((0.1, 0.4), (0.3, 0.3), (0.9, 0.5), (0.0, 0.1)), "dddddd"),
        (stock((0.4, 0.1), (0.01, 0.01), (1.5, 1.1), (0.1, 0.0), converged=False), "uuuuuu"),
    ],
)
def test_daily_returns(made_up, expected):
    found = [*stocks.headlines(made_up, {}, [made_up]), *stocks.details(made_up)]
    assert labels([*found, stocks.in_the_crisis([made_up])]) == expected


def test_a_few_updates_decide_nothing():
    assert labels(stocks.headlines(stock((0.003, 0.003), (0.002, 0.002)), {}, [])) == "uuu"
