# %% [markdown]
# (chapter-risk-neutral)=
# # Risk neutralisation

# %% tags=["parameters"]
prices = "sp500"  # a named series, or the path of your own file
reading = {}  # how to read that file, such as {"column": "Close"}
start = None  # with neither date: the paper's period on its series, else everything
end = None
profile = "quick"
seed = 0

# %% tags=["remove-input"]
import numpy as np
import pandas as pd

import scorejump as sj
from scorejump.pricing.measure import risk_neutral
from scorejump.pricing.monte_carlo.paths import Draws
from scorejump.replication.ballestra.claims import risk_neutral as claims
from scorejump.replication.ballestra.exhibits import (
    risk_neutral as exhibits,
)
from scorejump.replication.ballestra.experiments import (
    risk_neutral as neutral,
)
from scorejump.report.page import BALLESTRA, Page

page = Page(BALLESTRA, prices, reading, start, end, profile, seed)
returns = page.returns

# %% [markdown]
# A model of returns does not yet price an option. For that we need the probabilities under which every
# asset earns the risk-free rate. What do the jump models look like under those probabilities?
#
# {cite:t}`ballestra2023` show that a simple reweighting of the two shocks does the job, and that the
# model keeps its form. We derive that, check it, and look at the smiles it gives. Everything here is
# estimated on returns alone, and every price is simulated from those estimates.
#
# ## The change of measure
#
# Reweight each day's outcome exponentially in its normal shock $V = \sqrt h Z$ and its jumps $y$:
#
# $$
# \frac{d\mathbb Q}{d\mathbb P} = \frac{\exp(\Lambda_V V + \Lambda_y y)}{\mathbb E \exp(\Lambda_V V + \Lambda_y y)} .
# $$ (eq-tilt)
#
# The weight is a product, so the shocks stay independent. Completing the square shows that $V$ stays
# normal, with its mean moved to $\Lambda_V h$. For the jumps, let
# $M(s) = \exp(s \mu + s^2 \tau^2 / 2)$ be the moment generating function of one of them. Then
#
# $$
# \mathbb E^{\mathbb Q} e^{s y} = \exp\big( \chi \, [M(\Lambda_y + s) - M(\Lambda_y)] \big),
# $$ (eq-tilted-jumps)
#
# which is a compound Poisson sum again, with the same $\tau^2$ and
#
# $$
# \chi^* = \chi M(\Lambda_y), \qquad \mu^* = \mu + \Lambda_y \tau^2 .
# $$ (eq-neutral-jumps)
#
# Now put both into the return equation:
#
# $$
# \log \mathbb E^{\mathbb Q} e^{R - r} = (\lambda_z + \Lambda_V) h
#   + \big[ \lambda_y - \xi + M(\Lambda_y + 1) - M(\Lambda_y) \big] \chi .
# $$ (eq-neutral-growth)
#
# This must vanish whatever $h$ and $\chi$ are, which gives the paper's (37) and (38):
#
# $$
# \Lambda_V = -\lambda_z, \qquad M(\Lambda_y + 1) - M(\Lambda_y) = \xi - \lambda_y .
# $$ (eq-no-arbitrage)
#
# $M$ is convex, so the second has at most one root, and for $\tau^2 > 0$ exactly one.
#
# Nothing else changes. The states are functions of past returns, and a change of measure alters how likely
# those returns are, not the functions. So we draw from the tilted mixture and pass the draw to the *same*
# update that the filter uses. SDSDJ-2 as printed is left out, as in the paper: its scores are not damped,
# and the authors find that its paths can explode.

# %%
models = [
    sj.SDJ(),
    sj.SDSDJ1(),
    sj.GARCHJ(),
    sj.DVSDJ(),
    sj.HestonNandi(),
]
fits = {model.label: model.fit(returns) for model in models}
measures = {
    label: risk_neutral(fit.params) for label, fit in fits.items()
}

# %% tags=["remove-input"]
page.vet(*fits.values())
exhibits.tilts(page, neutral.tilts(fits, measures))

# %% [markdown]
# A positive $\lambda_y$ gives a negative $\Lambda_y$: jumps are more negative under $\mathbb Q$, as they
# should be if investors fear them. A negative premium does the opposite. Returns identify the total
# premium $\lambda_z h + \lambda_y \chi$ far better than its two parts, so either sign can appear in {numref}`tab-tilts`.
#
# ## The martingale
#
# We check $\mathbb E^{\mathbb Q} e^{R - r} = 1$ twice: for one typical day by quadrature, and over three
# months by plain simulation, with no correction of any kind.

# %% tags=["remove-input"]
paths = page.size(quick=20_000, paper=400_000)
gains = pd.DataFrame(
    {
        label: neutral.martingale_check(fit, 63, paths, seed)
        for label, fit in fits.items()
    }
).T
exhibits.martingale(page, gains, paths)

# %% [markdown]
# In {numref}`tab-martingale` the largest one-day premium under $\mathbb Q$ is about {{ worst }} in size, and the simulated means lie within
# {{ furthest }} standard errors of zero.
#
# ## Densities and smiles
#
# {numref}`fig-densities` shows what the change of measure does to a month's return, and {numref}`fig-surfaces` the
# implied volatilities that result. Every simulation starts from the model's state on the day of its median variance.

# %% tags=["remove-input"]
paths = page.size(quick=60_000, paper=800_000)
densities = {
    label: neutral.horizon_densities(fits[label], 21, paths, seed)
    for label in ("SDJ", "SDSDJ-1", "GARCHJ", "DVSDJ")
}
exhibits.densities(page, densities)

draws = Draws.sobol(252, page.size(quick=8_192, paper=131_072), seed)
reach = returns.std() * np.sqrt(63)
strikes = np.exp(reach * np.linspace(-1.8, 0.9, 28))
smiles, levels = neutral.smiles_and_levels(fits, 63, strikes, draws)
exhibits.surfaces(page, smiles, levels)

# %% [markdown]
# At these estimates, from the money down to a strike of {{ low }} times the forward, implied volatility rises most in {{ steepest }}, by
# {{ most }} points, and least in {{ flattest }}, by {{ least }}. Jumps bend the smile at short maturities,
# but their effect averages out over time. For a skew to last, a fall must raise the variance more than a rise does.
#
# ## What each premium does
#
# The jump premium acts directly, through {eq}`eq-neutral-jumps`. The normal premium drops out of the
# risk-neutral return, but not out of the update, which still measures surprises from the physical drift.
# {numref}`fig-premia` moves each in turn, with the other at its estimate.

# %% tags=["remove-input"]
effects = neutral.premium_effects(
    fits["SDJ"], returns.std(), 63, strikes, draws
)
exhibits.premia(page, effects)

# %% [markdown]
# ## How noisy is a simulated price?
#
# The paper prices each option on 1,000 paths. Our pricer differs in three ways.
#
# - **Balanced draws.** The shocks are scrambled Sobol points, arranged so that their best coordinates set
#   each path's slow movements.
# - **A martingale in sample.** Each maturity's simulated prices are rescaled to average exactly the forward,
#   so put-call parity holds and all strikes share the paths.
# - **Smooth draws.** Drawing a jump count makes a price leap as $\chi$ moves. We instead map one normal
#   draw to the same quantile of the whole mixture, so that an optimiser can follow the slope.

# %% tags=["remove-input"]
repeats = page.size(quick=30, paper=400)
noise = neutral.volatility_noise(
    fits["SDSDJ-1"], 63, strikes, 1024, repeats, seed
)
exhibits.simulation_noise(page, noise, repeats)

# %% [markdown]
# Across the strikes of {numref}`fig-noise`, about a thousand plain paths leave {{ plain }} points of noise
# in a volatility, and ours leave {{ ours }}. The squares of the noise and of a model's own error add, so it blurs a ranking
# most when the models are good.

# %% [markdown]
# ## Verdicts
#
# The premium that remains in one day must be below $10^{-9}$. Simulated paths count as a martingale if
# every model's interval for its growth in three months lies within 0.1% of zero; see
# [how we judge](how-we-judge.md).

# %% [markdown] tags=["published"]
# We also solve {eq}`eq-no-arbitrage` at the rounded parameters of the paper's Table 12. They have one or two
# digits, and the paper appears to truncate, so we move each by up to a whole last digit. Its $\Lambda_y$ is
# reproduced if it lies in the range of the solutions, which is a weak test.

# %% tags=["remove-input"]
page.judge(claims.no_premium(gains, neutral.gains_on_other_days(fits)))
page.judge(claims.martingale(gains), needs_full_size=True)
if page.replicates:
    page.judge(claims.jump_tilts(claims.published_fits()))
page.verdicts("tab-neutral-verdicts", claims.PLACES)

# %% [markdown] tags=["published"]
# ### Set after seeing results
#
# - The range of solutions for $\Lambda_y$ replaced a fixed tolerance.
# - The margin of 0.1% replaced a limit of 3.5 standard errors, which a noisier simulation would have met more easily.

# %% [markdown]
# ## What follows
#
# Smiles depend on the premia, and returns alone leave those loose. The chapter on
# [option calibration](#chapter-option-calibration) lets option prices have their say.
#
# ## Exercises
#
# **1.** Price a three-month call and put at the money on the last day of the sample, and check put-call
# parity.

# %% tags=["solution"]
today = returns.index[-1]
contracts = pd.DataFrame(
    {"kind": ["call", "put"], "strike": 100.0, "spot": 100.0}
)
contracts = contracts.assign(
    date=today, expiry=today + pd.Timedelta(days=91), rate=0.04
)
found = fits["SDJ"].price(contracts, seed=seed)
print(found.round(4))
print(f"Call less put {found['price'][0] - found['price'][1]:.4f}")
discounted = 100 * np.exp(-0.04 * 91 / 365)
print(f"Spot less discounted strike {100 - discounted:.4f}")

# %% [markdown]
# **2.** Does a larger jump premium always make jumps more frequent under $\mathbb Q$? Take $\mu = -0.01$
# and $\tau = 0.01$.

# %% tags=["solution"]
for premium in (-0.02, -0.01, 0.0, 0.01):
    tilt = risk_neutral(
        {"lambda_z": 0, "lambda_y": premium, "mu": -0.01, "tau2": 1e-4}
    ).tilt
    print(
        f"lambda_y {premium:5.2f}: intensity times {tilt.intensity:.2f}, "
        f"mean jump {tilt.mu:+.4f}"
    )
# No. The factor is lowest where the tilted mean jump is zero.
