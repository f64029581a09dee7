# %% [markdown]
# (chapter-likelihood)=
# # Likelihood and scores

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
from scorejump.plotting.axes import annualised, panels
from scorejump.plotting.style import GREY, INK, colour
from scorejump.replication.ballestra.experiments import derivations
from scorejump.report.checks import published_table
from scorejump.report.estimates import published_params
from scorejump.report.page import BALLESTRA, Page
from scorejump.report.text import fixed, number, percent

page = Page(BALLESTRA, prices, reading, start, end, profile, seed)
returns = page.returns

# %% [markdown]
# A large return can mean that volatility has risen, or that the price has jumped once and will be
# calm again tomorrow. How should a filter divide it between the two?
#
# {cite:t}`ballestra2023` answer with the *score*: move the log variance in the direction that would
# have made today's return more likely. They claim that the usual scaling of this score is unbounded
# when the variance is small, and that an adjustment of theirs bounds it. This chapter derives the
# density, the scores and their scaling, checks each step numerically, and then looks at one square
# that is missing from the printed formula.
#
# ## The day's return
#
# The return is a drift, a normal shock and a Poisson number of normal jumps:
#
# $$
# R_t = r + a h_t + b \chi_t + \sqrt{h_t}\, Z_t + y_t, \qquad y_t = \sum_{i=1}^{N_t} X_{t,i},
# $$ (eq-return)
#
# with $Z_t \sim \mathcal N(0, 1)$, $N_t \sim \text{Poisson}(\chi_t)$ and
# $X_{t,i} \sim \mathcal N(\mu, \tau^2)$, all independent. The variance $h_t$ and the intensity
# $\chi_t$ are known the evening before, and every expectation below is conditional on them. Since
# $\mathbb E\, e^{y_t} = e^{\xi \chi_t}$ with $\xi = e^{\mu + \tau^2/2} - 1$, the choice
# $a = \lambda_z - \frac12$ and $b = \lambda_y - \xi$ gives
#
# $$
# \mathbb E\, e^{R_t} = \exp(r + \lambda_z h_t + \lambda_y \chi_t),
# $$ (eq-growth)
#
# so the two $\lambda$ are the rewards for the two risks.
#
# Given $j$ jumps the return is normal. Dropping the subscript $t$, write its residual and variance
# as $u_j = R - r - a h - b \chi - j \mu$ and $v_j = h + j \tau^2$. The density is the mixture
#
# $$
# f(R) = \sum_{j \ge 0} f_j(R), \qquad
# f_j(R) = \frac{e^{-\chi} \chi^j}{j!} \, \frac{1}{\sqrt{2 \pi v_j}} \exp\left(-\frac{u_j^2}{2 v_j}\right),
# $$ (eq-mixture)
#
# and by Bayes' rule $P_j = f_j / f$ is the probability of $j$ jumps once $R$ has been seen. The paper
# sums to $j = 50$. We stop sooner, once a bound on the remaining terms is below $10^{-9}$ of the
# sum, so a crash day takes more terms than a quiet one.
#
# To have numbers to check, we fit the simplest model, SDJ, whose intensity is constant, and take a
# day on which its variance is at the median.

# %%
fit = sj.SDJ().fit(returns)
day = derivations.typical_day(fit)

# %% tags=["hide-input"]
page.vet(fit)
deviation = np.sqrt(day.h + day.chi * (day.mu**2 + day.tau2))
x = np.linspace(-7, 7, 600) * deviation
density = np.exp(derivations.log_density(day, x))
figure, (left, right) = panels(1, 2)
left.semilogy(
    100 * x,
    density / 100,
    color=colour("SDJ"),
    linewidth=2,
    label="Mixture",
)
for j, (name, dashes) in enumerate(
    [("No jump", "--"), ("One jump", "-."), ("Two jumps", ":")]
):
    term = np.exp(derivations.log_term(day, j, x))
    left.semilogy(
        100 * x, term / 100, dashes, color=INK, linewidth=0.9, label=name
    )
    right.plot(100 * x, term / density, dashes, color=INK, linewidth=1.1)
left.set(
    xlabel="Return, %",
    ylabel="Density, per percentage point",
    ylim=(density.min() / 300, None),
)
left.set_ylim(top=density.max() / 50)
right.set(xlabel="Return, %", ylabel="Probability $P_j$", ylim=(0, 1))
figure.legend(loc="outside upper center", ncols=4)
page.figure(
    "fig-mixture",
    figure,
    "The density of a typical day's return and its first three terms (left), and the probability "
    "of each jump count once the return is known (right).",
    alt="Two panels against the return. Left: the mixture's density on a log scale, above its terms for "
    "no jump, one jump and two. Right: the probability of each of those three counts.",
)
page.glue(
    volatility=fixed(annualised(day.h), 1),
    chi=number(day.chi),
    tau=percent(day.tau2**0.5, 2),
)

# %% [markdown]
# On that day $\sqrt h$ is {{ volatility }}% a year. Jumps come at a rate of {{ chi }} a day, with a
# standard deviation of {{ tau }}. {numref}`fig-mixture` shows how the terms share out the density.
#
# ## Moments
#
# Cumulants of independent parts add, and the $n$-th cumulant of a compound Poisson sum is $\chi$
# times the $n$-th raw moment of one jump. Hence
#
# $$
# \begin{aligned}
# \mathbb E R &= r + a h + (b + \mu) \chi, &
# \operatorname{Var} R &= V = h + \chi (\mu^2 + \tau^2), \\
# \operatorname{Skew} R &= \frac{\chi (\mu^3 + 3 \mu \tau^2)}{V^{3/2}}, &
# \operatorname{Kurt} R &= 3 + \frac{\chi (\mu^4 + 6 \mu^2 \tau^2 + 3 \tau^4)}{V^2}.
# \end{aligned}
# $$ (eq-moments)
#
# With a constant intensity the numerators are fixed, so the model's returns are least normal when
# volatility is *low*. {numref}`tab-moments` checks the formulas.

# %% tags=["hide-input"]
moments = derivations.check_moments(day)
names = [
    "Total probability",
    "Mean",
    "Variance",
    "Skewness",
    "Kurtosis",
    "$\\mathbb E\\, e^R$",
]
cells = moments.map(number, digits=8).assign(
    error=moments["error"].map(number, digits=1)
)
page.table(
    "tab-moments",
    cells.set_axis(names).set_axis(
        ["Closed form", "Quadrature", "Relative error"], axis=1
    ),
    "The closed forms against numerical integration of the density, on the typical day.",
    moments,
)
worst = moments["error"].max()
page.claim(
    "Equation (4)",
    "The moments are those of the mixture",
    "closed form",
    f"relative error {number(worst, 1)}",
    worst < 1e-5,
)

# %% [markdown]
# ## Scores
#
# The states are kept positive by working with $\psi = \log h$ and $\delta = \log \chi$. The
# derivative of $\log \sum_j f_j$ is $\sum_j P_j \, \partial \log f_j$, so each score is the posterior
# mean of a score that knows the jump count. Both states enter the drift as well as the shape, which
# brings in $a$ and $b$:
#
# $$
# \nabla^h_j = \frac{\partial \log f_j}{\partial \psi}
#   = \frac{h}{2 v_j} \left( \frac{u_j^2}{v_j} + 2 a u_j - 1 \right), \qquad
# \nabla^\chi_j = \frac{\partial \log f_j}{\partial \delta}
#   = \frac{\chi b u_j}{v_j} + j - \chi .
# $$ (eq-scores)
#
# {numref}`tab-scores` sets their posterior means beside numerical derivatives.

# %% tags=["hide-input"]
gradients = derivations.check_gradients(
    day, deviation * np.array([-8, -3, -1, 0, 1, 3])
)
titles = ["$\\sum_j P_j \\nabla^h_j$", "Difference in $\\psi$"]
titles += ["$\\sum_j P_j \\nabla^\\chi_j$", "Difference in $\\delta$"]
cells = gradients.map(fixed, decimals=6).set_axis(titles, axis=1)
page.table(
    "tab-scores",
    cells.rename(index=lambda each: percent(each, 2)).rename_axis(
        "Return"
    ),
    "The two scores against central differences of the log density.",
    gradients.rename_axis("return"),
)
worst = np.abs(
    gradients.iloc[:, ::2].to_numpy() - gradients.iloc[:, 1::2].to_numpy()
).max()
page.claim(
    "Equations (13), (25)",
    "The scores are the derivatives of the log density",
    "closed form",
    f"error {number(worst, 1)}",
    worst < 1e-5,
)

# %% [markdown]
# ## Fisher information
#
# A score becomes a Newton step when it is divided by its information. The mixture's information has
# no closed form, so the paper scales each term by the information that it would have if the jump
# count were known. Differentiate {eq}`eq-scores` again, and use $\mathbb E\, u_j = 0$ and
# $\mathbb E\, u_j^2 = v_j$ given $j$ jumps:
#
# $$
# I^{hh}_j = \frac{h^2 (1 + 2 a^2 v_j)}{2 v_j^2}, \qquad
# I^{\chi\chi}_j = \chi \left(1 + \frac{\chi b^2}{v_j}\right), \qquad
# I^{h\chi}_j = \frac{a b h \chi}{v_j}.
# $$ (eq-information)
#
# {numref}`tab-information` checks all three.

# %% tags=["hide-input"]
information = pd.concat(
    {j: derivations.check_information(day, j) for j in (0, 2)}
)
names = [
    f"$I^{{{pair}}}_{j}$"
    for j in (0, 2)
    for pair in ("hh", "\\chi\\chi", "h\\chi")
]
cells = information.map(number, digits=6).assign(
    error=information["error"].map(number, digits=1)
)
page.table(
    "tab-information",
    cells.set_axis(names).set_axis(
        ["Closed form", "Numerical", "Relative error"], axis=1
    ),
    "The information given no jump and two jumps, against second differences of $\\log f_j$ "
    "averaged by Gauss-Hermite quadrature.",
    information,
)
worst = information["error"].max()
page.claim(
    "Propositions 1, 2",
    "The information given the jump count is as stated",
    "closed form",
    f"relative error {number(worst, 1)}",
    worst < 1e-4,
)

# %% [markdown]
# ## The driving force
#
# SDJ moves the log variance by a scaled score $s^h_t$:
#
# $$
# \psi_{t+1} = \omega_h + \alpha_h s^h_t + \beta_h (\psi_t - \omega_h).
# $$ (eq-sdj)
#
# The natural choice, the paper's (16), is $\sum_j P_j \nabla^h_j / I^{hh}_j$. Its $j$-th term carries
# the factor $v_j / h$, which for $j \ge 1$ has no bound as $h \to 0$. The paper therefore multiplies
# each term by a damping factor, its (18):
#
# $$
# D_j = \frac{h^3}{(1 + h + \chi \tau^2)(h + \chi \tau^2)^2 \, v_j \, (1 + \mu^2 j^2)} .
# $$ (eq-damping)
#
# The $v_j$ and one power of $h$ cancel, and leave the *adjusted* score
#
# $$
# s^h = \frac{h^2}{(1 + h + \chi \tau^2)(h + \chi \tau^2)^{2}}
#   \sum_{j \ge 0} P_j \, \frac{u_j^2 / v_j + 2 a u_j - 1}{(1 + 2 a^2 v_j)(1 + \mu^2 j^2)} .
# $$ (eq-adjusted)

# %% tags=["hide-input"]
curves = derivations.scores_on_a_quiet_day(
    day, np.log(day.h) + np.linspace(-14, 10, 500)
)
responses = derivations.variance_scores(day, x)
figure, (left, right) = panels(1, 2)
left.plot(curves["unadjusted"], "--", color=INK, label="Unadjusted")
left.plot(
    curves["adjusted"], color=colour("SDJ"), linewidth=2, label="Adjusted"
)
left.plot(curves["no_jumps"], ":", color=GREY, label="No jumps")
left.set(xlabel="Log variance $\\psi$", ylabel="Score", ylim=(-4, 0.3))
right.plot(100 * x, responses["unadjusted"], "--", color=INK)
right.plot(
    100 * x, responses["adjusted"], color=colour("SDJ"), linewidth=2
)
right.plot(
    100 * x,
    derivations.variance_scores(day._replace(chi=0.0), x)["unadjusted"],
    ":",
    color=GREY,
)
right.set(xlabel="Return, %", ylabel="Score", ylim=(-3, 40))
figure.legend(loc="outside upper center", ncols=3)
page.figure(
    "fig-scores",
    figure,
    "Left: the scores against the log variance when both shocks are zero, as in the paper's Figure 1 "
    "but at our estimates. Right: the scores against the return on the typical day.",
    alt="The unadjusted, adjusted and no-jump scores in two panels. Left: as the log variance falls, the "
    "unadjusted score plunges and the adjusted one returns to zero. Right: each against the return.",
)
lowest = curves.abs().iloc[0]
page.glue(
    low_psi=fixed(curves.index[0], 1),
    low_unadjusted=number(lowest["unadjusted"]),
    most_adjusted=fixed(curves["adjusted"].abs().max()),
    far=percent(-x[0], 1),
    far_adjusted=fixed(responses["adjusted"].iloc[0], 1),
    far_unadjusted=fixed(responses["unadjusted"].iloc[0], 1),
    far_plain=fixed(x[0] ** 2 / day.h - 1, 1),
)
page.claim(
    "Figure 1",
    "As the variance falls the unadjusted score diverges and the adjusted one does not",
    "unbounded; bounded",
    f"sizes {number(lowest['unadjusted'])}; {number(lowest['adjusted'], 1)}",
    lowest["unadjusted"] > 10 * curves["unadjusted"].abs().iloc[250]
    and curves["adjusted"].abs().max() <= 1,
)

# %% [markdown]
# At $\psi$ = {{ low_psi }}, the left edge of {numref}`fig-scores`, the unadjusted score has size
# {{ low_unadjusted }}. The adjusted one never exceeds {{ most_adjusted }} along the curve. The right
# panel shows a second effect. A fall of {{ far }} would give a score of about {{ far_plain }} in a model
# without jumps. With jumps, the unadjusted score is {{ far_unadjusted }} and the adjusted one {{ far_adjusted }}: the
# factor $1 / v_j$ in $D_j$ is what discounts a return that is put down to a jump.
#
# ## The missing square
#
# In our copy, the paper's (19) states {eq}`eq-adjusted` with $(h + \chi \tau^2)$ to the first power.
# That does not follow from its (17) and (18), and the difference is large: it multiplies the score
# by a daily variance, here {{ shrinkage }}. The library has all three forms, so we can ask the data.

# %%
printed = sj.SDJ(score="printed").fit(returns)
unadjusted = sj.SDJ(score="unadjusted").fit(returns)

# %% tags=["hide-input"]
forms = {
    "Adjusted, with the square": fit,
    "As printed, without it": printed,
    "Unadjusted": unadjusted,
}
values = pd.DataFrame(
    {
        name: [
            each.loglikelihood,
            *each.params[["alpha_h", "beta_h"]],
            each.converged,
        ]
        for name, each in forms.items()
    },
    ["loglikelihood", "alpha_h", "beta_h", "converged"],
).T
cells = pd.DataFrame(
    {
        "Log-likelihood": values["loglikelihood"].map(fixed),
        "$\\alpha_h$": values["alpha_h"].map(number),
        "$\\beta_h$": values["beta_h"].map(lambda each: fixed(each, 4)),
        "Converged": values["converged"].map({True: "yes", False: "no"}),
    }
)
page.table(
    "tab-forms",
    cells.rename_axis("Score"),
    "SDJ estimated with each form of the score.",
    values,
)
gap = fit.loglikelihood - printed.loglikelihood
page.glue(
    shrinkage=number(day.h + day.chi * day.tau2, 2),
    gap=f"{fixed(abs(gap), 1)} {'below' if gap > 0 else 'above'}"
    if abs(gap) > 0.05
    else "the same as",
)

# %% [markdown]
# A larger $\alpha_h$ can undo the shrinkage on an average day, but not on all days: the printed form
# reacts in proportion to the variance, so it is sluggish in calm times and violent in a crisis. In
# {numref}`tab-forms` its maximised log-likelihood is {{ gap }} that of the squared form.

# %% tags=["hide-input", "published"]
if page.replicates:
    theirs = published_params(
        published_table("ballestra-estimates").query("model == 'SDJ'")
    )
    reported = float(
        published_table("ballestra-criteria")
        .set_index("model")
        .loc["SDJ", "loglikelihood"]
    )
    squared, unsquared = (
        sj.SDJ(score=form).fix(returns, theirs).loglikelihood
        for form in ("adjusted", "printed")
    )
    page.glue(
        reported=fixed(reported),
        squared=fixed(squared),
        unsquared=fixed(unsquared),
    )
    claim = "Table 1's SDJ estimates give its log-likelihood"
    page.compare(
        "Equations (17), (18)",
        f"{claim} when the score has its square",
        reported,
        squared,
        (2, 10),
    )
    page.compare(
        "Equation (19)",
        f"{claim} when the score is as printed",
        reported,
        unsquared,
        (2, 10),
    )

# %% [markdown] tags=["published"]
# The paper's own estimates show which form its authors ran. It reports a log-likelihood of
# {{ reported }}. At its rounded estimates we get {{ squared }} with the square and {{ unsquared }}
# without. The slip is in the printed equation, then, and does not touch the paper's estimates.
#
# ## Verdicts
#
# A closed form is reproduced if its error is below $10^{-5}$, or $10^{-4}$ for second differences. A
# log-likelihood at rounded parameters is reproduced within 2, and close within 10. The paper's Figure 1 is
# reproduced if the unadjusted score grows tenfold from the middle of the plot to its left edge while
# the adjusted one stays within 1.

# %% tags=["remove-input", "published"]
page.verdicts(
    "tab-likelihood-verdicts",
    {
        "Equation (4)": "tab-moments",
        "Equations (13), (25)": "tab-scores",
        "Propositions 1, 2": "tab-information",
        "Figure 1": "fig-scores",
        "Equations (17), (18)": "tab-forms",
        "Equation (19)": "tab-forms",
    },
)

# %% [markdown]
# ## What follows
#
# Unless it says otherwise, the rest of the book uses {eq}`eq-adjusted`, with its square. The paper gives two reasons for
# the adjustment: it keeps simulated paths from exploding, and it allows a proof of stationarity. The
# chapter on [stationarity](#chapter-stationarity) evaluates that proof's condition.
#
# ## Exercises
#
# **1.** A true score has mean zero. Does the adjusted one? What does the answer mean for reading
# $\omega_h$ as the mean of $\psi_t$?

# %% tags=["solution"]
nodes, weights = derivations.quadrature(day)
scores = derivations.variance_scores(day, nodes)["adjusted"]
print(f"Mean of the adjusted score: {weights @ scores:.1e}")
# Each term of the sum has mean zero given its jump count, so any weights
# that do not depend on the return keep the mean at zero. Under the model,
# omega_h is therefore the mean of psi.

# %% [markdown]
# **2.** How many jumps does the model put on the five worst days of the sample, and how much of each
# return does it leave to the normal shock?

# %% tags=["solution"]
states = fit.states.assign(log_return=returns).nsmallest(5, "log_return")
parts = ["log_return", "expected_jumps", "normal_shock", "jump_shock"]
print(states[parts].round(4))

# %% [markdown]
# **3.** By {eq}`eq-moments`, what happens to the excess kurtosis when $h$ doubles?

# %% tags=["solution"]
for factor in (1, 2):
    kurtosis = derivations.check_moments(
        day._replace(h=factor * day.h)
    ).loc["kurtosis", "numerical"]
    print(f"h times {factor}: excess kurtosis {kurtosis - 3:.3f}")
# It falls with the square of the total variance, so by a factor of at
# most four.
