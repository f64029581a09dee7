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
import numpy as np

import scorejump as sj
from scorejump.plotting.axes import annualised, panels, through_time
from scorejump.plotting.style import FAINT, GREY, INK, colour
from scorejump.replication.ballestra.experiments import stationarity
from scorejump.report.page import BALLESTRA, Page
from scorejump.report.text import fixed, number, percent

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
draws = page.size(quick=200_000, paper=5_000_000)
g = stationarity.expected_g(fit.params, draws, seed)
bound = stationarity.g_bound(fit.params)

# %% tags=["hide-input"]
page.vet(fit)
cells = g.map(number, digits=4).assign(
    std_err=g["std_err"].map(number, digits=2)
)
cells.index = ["$g_1$", "$g_2$", "$g_3$", "$g_4$", "$g$"]
page.table(
    "tab-g",
    cells.set_axis(["Mean", "Standard error"], axis=1).rename_axis(
        "Term"
    ),
    f"The terms of $g$ at SDJ's estimates, averaged over {fixed(draws, 0)} draws of the shocks.",
    g,
)
total = g.loc["total", "value"]
page.glue(
    total=number(total),
    bound=number(bound),
    holds="holds" if total < bound else "fails",
)
page.claim(
    "Condition (20)",
    "The condition for stationarity is mild enough to cover the estimated SDJ",
    "mild; not evaluated",
    f"{number(total)} against {number(bound)}",
    total < bound,
)

# %% [markdown]
# By {numref}`tab-g`, the left side of {eq}`eq-condition` is {{ total }}, and the right side is {{ bound }}, so the condition
# **{{ holds }}** at the estimates.
#
# ## Where it can hold
#
# The left side depends only on the jumps, and the right side only on the dynamics, so each can be
# mapped by itself.

# %% tags=["hide-input"]
chi, tau = fit.params["chi"], np.sqrt(fit.params["tau2"])
chis, taus = (
    np.geomspace(min(chi, 0.01) / 2, 100, 30),
    np.geomspace(min(tau, 0.002) / 2, 10, 30),
)
means = stationarity.g_map(
    chis,
    taus,
    fit.params["mu"],
    page.size(quick=4_000, paper=100_000),
    seed,
)
least = means.min().min()

figure, (left, right) = panels(1, 2, 3.3)
lines = left.contour(
    chis,
    taus,
    np.log10(means),
    [1.5, 2, 4, 8, 12, 16, 20],
    colors=INK,
    linewidths=0.8,
)
left.set(
    xscale="log",
    yscale="log",
    xlabel="Intensity $\\chi$, jumps a day",
    ylabel="Standard deviation of a jump, $\\tau$",
)
left.clabel(lines, fmt=lambda power: f"$10^{{{power:g}}}$", fontsize=9)
left.plot(chi, tau, "o", color=colour("SDJ"), label="Estimate")
left.set_title("$\\mathbb{E}\\,g$")
betas = np.linspace(0, 0.9999, 2000)
right.fill_between(
    betas,
    1e-6,
    (1 - betas) / least,
    color=FAINT,
    label="Allowed at the lowest $\\mathbb{E}\\,g$",
)
right.plot(
    fit.params["beta_h"],
    np.clip(fit.params["alpha_h"], 1e-5, 3),
    "o",
    color=colour("SDJ"),
    clip_on=False,
)
right.set(
    yscale="log",
    ylim=(1e-5, 3),
    xlabel="Persistence $\\beta_h$",
    ylabel="Weight $\\alpha_h$",
)
right.set_title("Dynamics")
figure.legend(loc="outside lower center", ncols=2)
page.figure(
    "fig-condition",
    figure,
    "Left: contours of $\\mathbb E\\, g$, with $\\mu$ at its estimate. At $\\tau = 1$, a jump of one standard "
    "deviation multiplies the price by $e$. Right: the dynamics that the condition allows when the jumps are the "
    "most favourable on that map.",
    alt="Left: contours of the mean of g, which falls as jumps grow more frequent and larger. Right: the shaded "
    "region of persistence and weight that the condition allows. A dot marks the estimate in each.",
)
page.glue(
    least=number(least),
    most_alpha=number((1 - fit.params["beta_h"]) / least, 2),
    alpha=number(fit.params["alpha_h"]),
)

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

# %% tags=["hide-input"]
window = min(252, len(daily) // 4)
figure, axes = panels(height=2.8)
through_time(
    axes,
    daily,
    GREY,
    linestyle="none",
    marker=".",
    markersize=1.5,
    alpha=0.5,
    label="Each day",
)
through_time(
    axes,
    daily.rolling(window, center=True).mean(),
    colour("SDJ"),
    linewidth=1.8,
    label=f"Mean of {window} days",
)
axes.axhline(0, color=INK, linewidth=0.7)
axes.set(
    ylabel="$\\log\\,|\\partial\\psi_{t+1} / \\partial\\psi_t|$",
    ylim=daily.quantile([0.01, 1]) + np.array([-0.01, 0.05]),
)
figure.legend(loc="outside upper center", ncols=2, markerscale=5)
page.figure(
    "fig-contraction",
    figure,
    "The log of the factor by which each day multiplies an error in the log variance. Below zero, the "
    "error shrinks. Up to 1% of days fall below the bottom of the panel.",
    alt="A dot for each day's log contraction factor through time, with a line for their moving mean and another at zero.",
)
forgets = rate.value + 2 * rate.std_err < 0
page.glue(
    rate=number(rate.value, 2),
    rate_error=fixed(rate.std_err, 3),
    stretching=percent((daily > 0).mean()),
    meaning=f"an error halves every {fixed(np.log(0.5) / rate.value, 1)} days"
    if forgets
    else "the data do not show that errors die out",
    log_beta=number(np.log(fit.params["beta_h"]), 2),
)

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

# %% tags=["hide-input"]
merged = [
    stationarity.days_to_merge(paths) for paths in (filtered, simulated)
]
figure, both = panels(1, 2, sharey=True)
for axes, paths, days, title in zip(
    both,
    (filtered, simulated),
    merged,
    ("Filter, on the returns", "Process, on simulated shocks"),
    strict=True,
):
    shown = annualised(paths.iloc[: int(1.1 * (days or len(paths))) + 5])
    axes.semilogy(shown.drop(columns=1), color=GREY, linewidth=0.8)
    axes.semilogy(shown[1], color=colour("SDJ"))
    axes.set(title=title, xlabel="Day")
both[0].set_ylabel("$\\sqrt{h_t}$, % a year")
both[0].yaxis.set_major_formatter("{x:g}")
page.figure(
    "fig-merging",
    figure,
    "Volatility from the estimated $h_1$ (blue) and from 0.01, 0.1, 10 and 100 times it (grey). The "
    "right panel is simulated from the fitted model. The panels cover different lengths of time.",
    alt="Five volatility paths by day on a log scale, from starts far apart. Left: filtered from the returns. "
    "Right: simulated on common shocks.",
)
words = [
    f"from day {fixed(days, 0)}" if days else "on no day examined"
    for days in merged
]
page.glue(filter_merges=words[0], process_merges=words[1])
page.claim(
    "Theorem 1",
    "Simulated paths of SDJ from different starts merge",
    "merge",
    f"within 1% {words[1]}",
    merged[1] is not None,
)

# %% [markdown]
# The five filtered variances in {numref}`fig-merging` agree within 1% {{ filter_merges }}, and the five
# simulated ones {{ process_merges }}. The process has no data to correct it: each path sees returns of
# its own size, so little but $\beta_h$ draws the paths together.

# %% [markdown] tags=["published"]
# ## Verdicts
#
# The paper does not report the condition's value, so the first row tests our reading of "mild". It
# does not question the theorem. Paths count as merged
# if they come within 1% and stay there for the rest of 10,000 days.

# %% tags=["remove-input", "published"]
if page.replicates:
    page.record(
        "Supplement",
        "The proofs of Theorem 1 and Propositions 1 to 4 hold",
        "proved",
        "our copy has no supplement; we check the statements numerically",
        "not comparable",
    )
page.verdicts(
    "tab-stationarity-verdicts",
    {
        "Condition (20)": "tab-g",
        "Theorem 1": "fig-merging",
    },
)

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
