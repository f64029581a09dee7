"""The paper's claims about autocorrelations, residuals and forecasts: Section 3.3."""

from collections.abc import Iterator

from scorejump.replication.alitab.claims.wording import exceed
from scorejump.replication.alitab.experiments.premia_fit import ARJ
from scorejump.replication.alitab.experiments.results import Diagnostics, Memory
from scorejump.report.checks import published_table
from scorejump.report.claims import Claim, comparison, comparisons, statement, undecided
from scorejump.report.gaps import SIZE
from scorejump.report.text import fixed, listed

PLACES = {
    "Figure 3": "fig-lharg-persistence",
    "Section 1": "tab-lharg-diagnostics",
    "Section 3.3": "tab-lharg-diagnostics",
    "Figure 4": "fig-lharg-shocks",
    "Figure 5": "fig-lharg-forecasts",
}


def memory(found: Memory) -> Iterator[Claim]:
    """Figure 3."""
    claim = "BPJVM's variance is more autocorrelated than uncapped CRV, on average over 60 lags"
    yield comparisons(
        "model-filtered-memory", "Figure 3", claim, "holds", found.leads
    ).on_our_version()
    claim = "Jump variation is autocorrelated in each period, on average over 60 lags"
    values = {f"{name}:": gap for name, gap in found.jumps.items()}
    yield exceed("model-jump-memory", "Figure 3", claim, "holds", values)


def fits(found: Diagnostics) -> Iterator[Claim]:
    """These describe one fit to one sample, so ours is on other data."""
    for claim in (*_shocks(found), *_forecasts(found)):
        yield claim.on_other_data()
    text = (
        "the two likelihoods are of different observations, since LHARG-ARJ's is given the day's "
        "jumps; on the return alone, LHARG-ARJ is "
        f"{found.log_score}"
    )
    yield undecided(
        "model-likelihood", "Section 1", "Jumps improve LHARG's likelihood", "holds", text
    )


def _shocks(found: Diagnostics) -> Iterator[Claim]:
    normality = found.table["jarque_bera_p"]
    claim = "Jarque and Bera's test rejects normal shocks at 1% in LHARG and LHARG-ARJ"
    text = f"p-values of {listed(fixed(normality, 3))}"
    yield statement("model-normality", "Section 3.3", claim, "holds", text, all(normality < 0.01))
    claim = "Allowing for jumps brings the shocks' skewness and excess kurtosis nearer to zero"
    yield comparisons("model-shock-shape", "Section 3.3", claim, "holds", found.shape)
    claim = "LHARG-ARJ's shocks and their powers show no serial dependence"
    text = (
        f"Ljung–Box p-values of {listed(fixed(found.pvalues, 3))} for the four "
        f"powers; no autocorrelation exceeds {fixed(found.powers.abs().max(axis=None))} in size"
    )
    holds = all(found.pvalues > SIZE / len(found.pvalues))
    yield statement("model-shock-dependence", "Figure 4", claim, "holds, by eye", text, holds)


def _forecasts(found: Diagnostics) -> Iterator[Claim]:
    theirs = published_table("alitab-diagnostics").set_index("model")
    published = f"R² of {theirs['r2'][ARJ]} against {theirs['r2']['LHARG']}"
    ours = fixed(found.lines["r2"], 4)
    claim = "LHARG-ARJ explains slightly more of the next day's variance than LHARG"
    judged = comparison("model-variance-forecasts", "Figure 5", claim, published, found.explained)
    yield judged.noting(f"R² of {ours[ARJ]} against {ours['LHARG']}")
    claim = "The regression of realized on predicted variance has a slope above one"
    slopes = {f"{label}:": gap for label, gap in found.slopes.items()}
    judged = exceed("model-slope", "Figure 5", claim, listed(theirs["slope"]), slopes, 1.0, fixed)
    yield judged.noting("our cap pushes it up")
