"""Each of the paper's claims reaches each of its outcomes on made-up results."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from scorejump.replication.alitab.claims import (
    diagnostics,
    estimates,
    mathematics,
    options,
    realized_measures,
)
from scorejump.replication.alitab.experiments.option_errors import (
    LATER_DAYS,
    LOOSER_TEST,
    NEAR,
    Errors,
)
from scorejump.replication.alitab.experiments.premia_fit import ARJ, PRICERS
from scorejump.replication.alitab.experiments.results import (
    FREE,
    Choices,
    Consistency,
    Dynamics,
    Estimates,
    Memory,
    Propositions,
)
from scorejump.report.gaps import Gap

MODELS = ["LHARG", ARJ]
SIDES = pytest.mark.parametrize(("lead", "outcome"), [(5, "h"), (1, "u"), (-1, "u"), (-5, "f")])


def outcomes(claims):
    """The outcomes' initials: holds, nearly holds, fails, undecided. A dash is none."""
    return "".join((claim.outcome or "-")[0] for claim in claims)


def reasons(claims):
    """The initials of: other data, undecided, nothing to test. A dash is a row with a verdict."""
    return "".join((claim.reason or "-")[0] for claim in claims)


@pytest.mark.parametrize(
    ("mean", "rate", "days", "expected"),
    [
        (0.99, 0.012, 10**6, "hh"),
        (0.99, 0.012, 100, "uu"),
        (1.04, 0.004, 10**6, "ff"),
        (0.9, 0.02, 10**6, "ff"),
    ],
)
def test_days_without_jumps(mean, rate, days, expected):
    columns = {("mean", "rv"): [2, mean], ("deviation", "rv"): 0.2}
    columns["five minutes", 0.01] = [rate, 1]
    calm = pd.DataFrame(columns, ["Constant variance", "Noise"])
    assert outcomes(realized_measures.without_jumps(calm, days)) == expected


@pytest.mark.parametrize(
    ("counted", "crv", "expected"), [(0.95, 0.9, "hh"), (0.902, 1.295, "uu"), (0.7, 1.5, "ff")]
)
def test_days_with_jumps(counted, crv, expected):
    index = pd.MultiIndex.from_product([[1], [5, 10]])
    columns = {"counted": [0, counted], "crv": crv, "rbv": 1.3, "deviation": 0.5}
    assert outcomes(realized_measures.with_jumps(pd.DataFrame(columns, index), 10**4)) == expected


@pytest.mark.parametrize(
    ("stray", "above", "expected"), [(6, 60, "hh"), (7, 54, "fn"), (0, 40, "hf")]
)
def test_dependence_is_judged_in_the_papers_two_periods(stray, above, expected):
    significant = pd.DataFrame({"robust": [0, stray, 60], "plain": 9, "rv": [above, above, 0]})
    claims = list(realized_measures.on_prices([1, 2.5, 9], significant))
    assert (outcomes(claims), reasons(claims)) == ("--" + expected, "no--")
    assert claims[1].replicated.startswith("2.50")


def dynamics(lead):
    gap = Gap.of(lead, 1)
    return Dynamics(gap, gap, {"intensity": -gap, "JRV": -gap, "CRV": -gap})


@SIDES
def test_the_general_claims_get_verdicts_and_a_reply_unless_they_hold(lead, outcome):
    choices = Choices({"other years": dynamics(-5)}, dynamics(5), {0.01: Gap.of(0, 1)})
    claims = list(estimates.headlines(dynamics(lead), choices))
    assert outcomes(claims) == 2 * outcome
    assert reasons(claims) == ("uu" if outcome == "u" else "--")
    assert all(claim.headline and bool(claim.reply) == (outcome != "h") for claim in claims)
    assert [outcomes(claim.robustness) for claim in claims] == ["fu", "fh"]
    assert outcomes(estimates.leverage(dynamics(lead))) == outcome


@pytest.mark.parametrize("name", ["intensity", "JRV", "CRV"])
def test_every_covariance_that_the_leverage_row_names_counts(name):
    found = dynamics(5)
    found.leverages[name] = Gap.of(5, 1)
    assert outcomes(estimates.leverage(found)) == "f"


@SIDES
def test_the_tables_of_estimates_never_count_against_the_paper(lead, outcome):
    def found(variance):
        params = pd.DataFrame({"lambda_c": [0, lead]})
        states = {"variance": variance, "intensity": 0.99 + lead * 1e-3}
        gaps = {name: {"years": Gap.of(x, 1e-3)} for name, x in states.items()}
        near = [pd.Series([True, False])] * 2
        return Estimates(params, 0 * params + 1, pd.DataFrame(states, [0]), [0, 1], near, gaps)

    fits = dict.fromkeys(MODELS, found(0.8)) | {FREE: found(0.8 + lead * 1e-3)}
    claims = list(estimates.tables(fits))
    assert outcomes(claims) == "----" + ("h" if abs(lead) < 2 else "f") + 2 * outcome
    assert reasons(claims) == "oounoou"
    assert claims[0].replicated.endswith("leaving out 1 on a bound")


def test_the_jumps_share_is_of_the_whole_variation():
    (claim,) = estimates.jumps_share(pd.DataFrame({"crv": [9, 3], "jrv": 1}))
    assert claim.replicated.startswith("10.0% and 25.0%")


@SIDES
def test_memory(lead, outcome):
    gaps = {"first": Gap.of(5, 1), "second": Gap.of(lead, 1)}
    claims = list(diagnostics.memory(Memory({}, pd.DataFrame(), gaps, gaps)))
    assert outcomes(claims) == 2 * outcome
    assert claims[0].reason == "undecided"


@SIDES
@pytest.mark.parametrize(
    ("pvalue", "normality", "dependence"), [(0.005, "h", "f"), (0.02, "f", "h")]
)
def test_diagnostics_are_on_other_data(lead, outcome, pvalue, normality, dependence):
    gap = Gap.of(lead, 1)
    found = SimpleNamespace(
        table=pd.DataFrame({"jarque_bera_p": [0, pvalue]}, MODELS),
        lines=pd.DataFrame({"r2": 0.5}, MODELS),
        powers=pd.DataFrame([[0.1]]),
        pvalues=pd.Series([pvalue, 0.5, 0.5, 0.5]),
        slopes={ARJ: gap.plus(1)},
        shape={"skewness": gap},
        explained=gap,
        log_score=gap,
    )
    claims = list(diagnostics.fits(found))
    assert outcomes(claims) == f"{normality}{outcome}{dependence}{outcome}{outcome}-"
    assert reasons(claims) == "ooooou"


def errors(ours, noise=0.002, **changes):
    """Every rival is 2 points too high. LHARG-ARJ is `ours` too high on the deep puts."""
    generator = np.random.default_rng(0)
    levels = [range(60), ["0.8 to 0.9", "1.1 to 1.2"], ["up to 50", "over 160"]]
    quotes = pd.MultiIndex.from_product(levels, names=["date", "moneyness", "maturity"])
    quotes = quotes.to_frame(index=False)
    puts = quotes["moneyness"] == "0.8 to 0.9"
    quotes["implied_vol"] = 0.15 + 0.04 * puts
    misses = pd.DataFrame(dict.fromkeys(PRICERS, 0.02) | {ARJ: ours * puts})
    misses += generator.normal(0, noise, misses.shape)
    return Errors(misses.add(quotes["implied_vol"], axis=0), quotes, 1.0)._replace(**changes)


@pytest.mark.parametrize(
    ("found", "expected"),
    [
        (errors(0.01), "hh-"),
        (errors(0.02815), "uu-"),
        (errors(0.05), "ff-"),
        (errors(0.05, unconverged=[ARJ]), "uu-"),
        (errors(0.01, unconverged=["LHARG"]), "uh-"),
    ],
)
def test_option_headlines(found, expected):
    choices = {LATER_DAYS: errors(0.01), LOOSER_TEST: errors(0.05), NEAR: errors(0.01)}
    claims = list(options.headlines(found, choices))
    assert (outcomes(claims), reasons(claims)) == (expected, "ouo")
    assert all(bool(claim.reply) == (claim.outcome != "holds") for claim in claims)
    assert all(outcomes(claim.robustness) == "hfh" for claim in claims[:2])


def test_jumps_that_the_premia_switch_off_are_noted():
    on, off = (next(options.headlines(errors(0.01, jump_factor=x), {})) for x in (1, 0.01))
    assert "switch the jumps off" in off.replicated
    assert "switch" not in on.replicated


def test_a_run_without_quotes_has_the_same_headlines():
    words = [
        [(each.key, each.claim, each.published, each.headline) for each in claims]
        for claims in (options.without_quotes(), options.headlines(errors(0.01), {}))
    ]
    assert words[0] == words[1]


@pytest.mark.parametrize(
    ("ours", "expected"), [(0.01, "-hhuhhh"), (0.025, "-hfuhhh"), (0.05, "-ffuffh")]
)
def test_option_details(ours, expected):
    found = SimpleNamespace(
        errors=errors(ours),
        premia=pd.DataFrame({"nu_c": -1, "nu_j": [np.nan, 1]}, MODELS),
        later_premium=1.0,
        later_start=pd.Timestamp("2010"),
    )
    claims = list(options.details(found))
    assert (outcomes(claims), reasons(claims)) == (expected, "ooouuuu")


def test_a_part_of_the_surface_without_quotes_decides_nothing():
    empty = errors(0.01).among(maturity=["51 to 90"])
    assert empty.gap(ARJ, "LHARG").sign == empty.excess(ARJ).sign == 0


@pytest.mark.parametrize(("apart", "expected"), [(0, "h"), (1, "n"), (2, "f")])
def test_printed_figures(apart, expected):
    gaps = pd.DataFrame({"LHARG": [0.03] * apart + [0.01] * (4 - apart)})
    claims = list(mathematics.printed_figures(Consistency(gaps, gaps)))
    assert outcomes(claims) == f"{expected}f"
    assert claims[1].replicated == "15% and 8%; JRV over CRV alone is 18% and 9%"


@pytest.mark.parametrize(
    ("error", "growth", "mapped", "expected"),
    [(0, 0, 0, "hh"), (-1e-6, -1e-6, -1e-6, "ff"), (np.nan, 0, [0, np.nan], "ff"), (0, 0, 1, "hf")],
)
def test_propositions(error, growth, mapped, expected):
    kernel = pd.DataFrame({"kernel": growth, "mapped": mapped}, [1.0, 3.0])
    found = Propositions(
        {"ours": pd.Series([0, error]), "other": pd.Series([1.0])},
        {"ours": kernel, "other": kernel + 1},
    )
    claims = list(mathematics.propositions(found))
    assert outcomes(claims) == expected
    assert [outcomes(claim.robustness) for claim in claims] == ["f", "f"]


@pytest.mark.parametrize(("printed", "expected"), [(0, "h"), (1e-6, "f"), (np.nan, "f")])
def test_the_printed_recursion(printed, expected):
    table = pd.DataFrame({"printed": [0, printed], "shifted": 0}, [1, 2])
    assert outcomes(mathematics.printed_recursion(table)) == expected
