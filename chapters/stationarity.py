# %% [markdown]
# (chapter-stationarity)=
# # Stationarity

# %% tags=["parameters"]
prices = "sp500"  # a named series, or the path of your own file
reading = {}  # how to read that file, such as {"column": "Close"}
start = None  # with neither date: the paper's period on its series, else everything
end = None
profile = "quick"
seed = 0

# %% tags=["remove-input"]
import scorejump as sj
from scorejump.replication.ballestra.claims import stationarity as claims
from scorejump.replication.ballestra.exhibits import (
    stationarity as exhibits,
)
from scorejump.replication.ballestra.experiments import stationarity
from scorejump.report.page import BALLESTRA, Page

page = Page(BALLESTRA, prices, reading, start, end, profile, seed)
returns = page.returns

# %% [markdown]
# A filter has to start somewhere, and nobody knows the variance on the first day. Does the choice
# wear off? If not, the estimates depend on an arbitrary number, and simulated paths have no long-run
# distribution to settle into.
#
# Theorem 1 of {cite:t}`ballestra2023` gives a sufficient condition for SDJ to have a unique stationary
# and ergodic solution. The paper calls the condition mild, and leaves it to be evaluated by simulation. We
# evaluate it, find where it can hold, and then measure the property that it is meant to secure.
#
# ## The condition
#
# Write SDJ's update, from the chapter on [likelihood and scores](#chapter-likelihood), as a random map
# of the log variance:
#
# $$
# \psi_{t+1} = \phi_t(\psi_t) = \omega_h + \alpha_h s^h_t(\psi_t) + \beta_h (\psi_t - \omega_h).
# $$ (eq-map)
#
# Two paths that meet the same shocks draw together if the map contracts on average. For that it is
# enough that
#
# $$
# \mathbb E \sup_\psi |\phi_t'(\psi)| \le |\beta_h| + |\alpha_h| \, \mathbb E \sup_\psi \left| \frac{\partial s^h_t}{\partial \psi} \right| < 1 .
# $$ (eq-contraction)
#
# The theorem appears to replace the supremum by an explicit function $g$ of the day's shocks $Z$ and $y$, which
# turns {eq}`eq-contraction` into the paper's condition (20):
#
# $$
# \mathbb E\, g(Z, y) < \frac{1 - |\beta_h|}{|\alpha_h|} .
# $$ (eq-condition)
#
# With $k = \chi^2 \tau^2$, $m = \chi \tau^2$, $Q = Z^2 + (2 y^2 + 2) / k$ and
# $L = (|Z| + |y| / m + 1 / (2m)) / \sqrt 2$, the $g$ of our copy is the sum of four terms:
#
# $$
# \begin{aligned}
# g_1 &= \frac{5}{k} (Q + 1 + L), \\
# g_2 &= 2 \left[ Z^2 + \frac{y^2}{k} + \frac{\mu^2}{2 \tau^4}
#   + \frac{|Z|}{2 \sqrt m} \left( \sqrt{Z^2 + \frac{y^2}{k} + \frac{|\mu|}{\tau^2}} + \frac12 \right) \right] \\
#   &\quad \times \left[ Q + \frac{1}{2 \sqrt 2} \sqrt{Z^2 + \frac{2 y^2}{k} + \frac{1}{2m} + 1} \right], \\
# g_3 &= \frac{1}{k} \left( \frac{Q + 1}{4} + \frac{3 \sqrt 3}{16 \sqrt 2} L \right), \\
# g_4 &= |Z| \sqrt{Q + \frac{1}{2m}} + Z^2 + \frac{2 y^2 + 1}{k} + 1 + \frac{|Z|}{2 \sqrt 2 \, k} .
# \end{aligned}
# $$ (eq-g)
#
# We have not seen the proof, which is in the paper's supplement. We read the theorem as applying to
# the score with its square, and our copy may have misplaced a radical. But the details matter little.
# No term is negative and $g_1 \ge 10 / k^2$, so the size of
# $\chi^2 \tau^2$ alone can settle the question.
#
# ## At the estimates

# %%
fit = sj.SDJ().fit(returns)
draws = 1_000_000
g = stationarity.expected_g(fit.params, draws, seed)
bound = stationarity.g_bound(fit.params)

# %% tags=["remove-input"]
page.vet(fit)
exhibits.condition(page, g, bound, draws)

# %% [markdown]
# By {numref}`tab-g`, the left side of {eq}`eq-condition` is {{ total }}, and the right side is {{ bound }}, so the condition
# **{{ holds }}** at the estimates.
#
# ## Where it can hold
#
# The left side depends only on the jumps, and the right side only on the dynamics, so each can be
# mapped by itself.

# %%
each_point = page.size(quick=4_000, paper=100_000)
means = stationarity.g_map_around(fit.params, each_point, seed)

# %% tags=["remove-input"]
exhibits.condition_map(page, means, fit.params)

# %% [markdown]
# In {numref}`fig-condition`, $\mathbb E\, g$ falls as jumps grow larger and more frequent, down to
# {{ least }} in a corner of the map that no market visits. It can never fall much further: since
# $g_2 \ge 2 Z^4$ and $g_4 \ge 2 Z^2 + 1$, we have $\mathbb E\, g \ge 9$ whatever the jumps. Even in that
# corner, the estimated persistence would allow $\alpha_h$ up to {{ most_alpha }}, against an estimate
# of {{ alpha }}.
#
# The condition is sufficient only. Where it fails it proves nothing, and since it must cover the worst
# $\psi$ on every day, it may be far from necessary.
#
# ## What does hold
#
# We can measure contraction where the filter actually goes. Hold the returns fixed and differentiate
# along the filtered path. An error in $\psi_1$ reaches day $T + 1$ multiplied by $e^{T \rho}$, where
#
# $$
# \rho = \frac1T \sum_{t=1}^T \log \left| \frac{\partial \psi_{t+1}}{\partial \psi_t} \right| .
# $$ (eq-rate)
#
# Single days may stretch an error. What counts is whether the mean $\rho$ is negative.

# %%
daily = stationarity.daily_contraction(fit)
rate = stationarity.contraction_rate(daily)

# %% tags=["remove-input"]
exhibits.contraction(page, daily, rate, fit.params["beta_h"])

# %% [markdown]
# In {numref}`fig-contraction`, errors are stretched on {{ stretching }} of days. The mean is $\rho$ = {{ rate }}, with a standard
# error of {{ rate_error }} from batch means, so {{ meaning }}. Persistence alone would give
# $\log \beta_h$ = {{ log_beta }}. Any difference is the work of the score, which lowers a variance that is
# too high and raises one that is too low.
#
# That measure is local, and it concerns the filter. The theorem concerns the *process*, in which the
# shocks are held fixed and a higher variance makes larger returns. So we also start the filter and the
# process far from the estimated $h_1$, and see whether their paths merge.

# %%
factors = [0.01, 0.1, 1, 10, 100]
filtered = stationarity.filtered_from(fit, factors, days=2_000)
simulated = stationarity.simulated_from(
    fit, factors, days=10_000, seed=seed
)
closed = stationarity.distance_closed(fit, days=252, paths=400, seed=seed)

# %% tags=["remove-input"]
exhibits.merging(page, filtered, simulated, closed)

# %% [markdown]
# The five filtered variances in {numref}`fig-merging` agree within 1% {{ filter_merges }}, and the five
# simulated ones {{ process_merges }}. The process has no data to correct it: each path sees returns of
# its own size, so little but $\beta_h$ draws the paths together. That figure is one draw of the shocks. Over 400
# draws, the outermost two paths close {{ closed }} of their distance in log variance within a year; the
# brackets hold the 95% interval.

# %% [markdown]
# ## Verdicts
#
# We cannot check the theorem without its proof. The paper does not report the condition's value, so the row on
# the condition tests our reading of “mild”, and does not question the theorem. That row and the one on paths allow for the
# error of the simulation, by the rule of [how we judge](how-we-judge.md).

# %% tags=["remove-input"]
mean_g = stationarity.Estimate(*g.loc["total"])
page.judge(claims.theorem(mean_g, bound, closed))
page.verdicts("tab-stationarity-verdicts", claims.PLACES)

# %% [markdown] tags=["published"]
# ### Set after seeing results
#
# The row on paths first rested on the one draw of {numref}`fig-merging`. We changed it to a mean over many draws after
# seeing that one.

# %% [markdown]
# ## What follows
#
# The contraction rate costs one pass over the data and applies to the two-state and GARCH models too, so it is
# the check to make after a fit. It is evidence about one sample, not a proof. It matters most on short
# samples, where a rich model can raise its likelihood with a filter that amplifies its own errors; the
# chapter on [estimation](#chapter-estimation) says how the optimiser treats those.
#
# ## Exercises
#
# **1.** With no simulation, use $g \ge 10 / (\chi^2 \tau^2)^2$ to find the largest $\alpha_h$ that the
# condition could allow at the other estimates.

# %% tags=["solution"]
chi, tau2, beta = fit.params[["chi", "tau2", "beta_h"]]
largest = (1 - beta) * (chi**2 * tau2) ** 2 / 10
print(f"alpha_h would have to be below {largest:.1e}")

# %% [markdown]
# **2.** The theorem does not cover SDSDJ-1, which has two states. Does its filter contract?

# %% tags=["solution"]
two_states = stationarity.contraction_rate(
    stationarity.daily_contraction(sj.SDSDJ1().fit(returns))
)
print(
    f"Rate {two_states.value:.3f}, standard error {two_states.std_err:.3f}"
)

# %% [markdown]
# **3.** Multiply $\alpha_h$ by 0, 0.5, 2 and 4, with the other parameters unchanged. How does the rate
# respond, and what does it equal at zero?

# %% tags=["solution"]
for factor in (0, 0.5, 1, 2, 4):
    changed = sj.SDJ().fix(
        returns, {**fit.params, "alpha_h": factor * fit.params["alpha_h"]}
    )
    rho = stationarity.daily_contraction(changed).mean()
    print(f"alpha_h times {factor}: rate {rho:.4f}")
# With no score the map is linear, and the rate is log(beta_h).
