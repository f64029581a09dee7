# %% [markdown]
# (chapter-misspecification)=
# # Misspecification and explosions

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
from scorejump.filters.simulation import EXPLOSION
from scorejump.models.garch.affine import VARIANCE_FLOOR
from scorejump.plotting.axes import annualised, panels
from scorejump.plotting.style import GREY, INK, colour
from scorejump.replication.ballestra.experiments import explosions
from scorejump.replication.ballestra.experiments.bates import DAY, Bates
from scorejump.replication.ballestra.experiments.misspecification import (
    relative_losses,
    run_experiment,
)
from scorejump.report.checks import (
    as_printed,
    grade,
    last_digit,
    published_table,
)
from scorejump.report.estimates import published_params
from scorejump.report.page import BALLESTRA, Page
from scorejump.report.text import (
    MISSING,
    date,
    fixed,
    listed,
    number,
    percent,
)
from scorejump.report.views import on_design

page = Page(BALLESTRA, prices, reading, start, end, profile, seed)
returns = page.returns
simulation = on_design(page, "Simulated by the paper’s design")

# %% [markdown]
# No model is true, so a filter is useful only if it tracks the variance of a process that it does not
# describe. And a model can price options only if its own simulated paths stay finite.
# {cite:t}`ballestra2023` test both by simulation, and we repeat their two experiments.
#
# :::{note}
# Every path in this chapter is **simulated**, so nothing here is evidence about a market. The first
# experiment uses no data at all. The second uses the returns named above, to estimate the parameters
# that it simulates from.
# :::

# %% [markdown]
# The paper finds that the score-driven models filter better than their GARCH counterparts, and that
# SDSDJ-1 and SDSDJ-2 improve on SDJ. Its gaps are a few percent at most and come without standard errors,
# so we ask whether gaps of that size can be told from zero. It also finds that SDSDJ-2 alone explodes.

# %% [markdown]
# ## A process that none of the models describes
#
# In the Bates model the variance $v$ has a shock of its own, which returns do not reveal. With time in
# years, the price $S$ and its variance follow
#
# $$
# \begin{aligned}
# \mathrm dS / S &= m \, \mathrm dt + \sqrt v \, \mathrm dW_1 + (\eta - 1) \, \mathrm dJ, \\
# \mathrm dv &= \kappa (\theta - v) \, \mathrm dt + \sigma \sqrt v \, \mathrm dW_2 ,
# \end{aligned}
# $$ (eq-bates)
#
# where $W_1$ and $W_2$ have correlation $\rho$, $J$ counts jumps at the rate $\lambda$, and $\log \eta$ is
# normal with mean $\mu_J$ and standard deviation $\sigma_J$. The paper writes $\mu$ and $\gamma$ for our $m$
# and $\kappa$, and our copy of its (32) and (33) omits the two $\mathrm dt$. By Itô's lemma, an Euler step
# of length $\Delta$ in the log price is
#
# $$
# \begin{aligned}
# R_t &= (m - v_t / 2) \Delta + \sqrt{v_t \Delta} \, Z_t + y_t, \\
# v_{t+1} &= v_t + \kappa (\theta - v_t) \Delta + \sigma \sqrt{v_t \Delta} \, Z'_t ,
# \end{aligned}
# $$ (eq-euler)
#
# where $y_t$ sums the day's $\log \eta$, and the normal shocks $Z_t$ and $Z'_t$ have correlation $\rho$. The
# paper leaves some details open. We take $\Delta = 1/252$, start from $v_1 = \theta$, step the log price
# rather than the price, and let a negative $v_t$ act as zero.

# %%
process = Bates()
models = [sj.SDJ(), sj.SDSDJ1(), sj.SDSDJ2(), sj.GARCHJ(), sj.DVSDJ()]
length, paths = 1000, page.size(quick=20, paper=1000)
experiment = run_experiment(models, process, length, paths, seed)

# %% tags=["remove-input"]
symbols = [
    "m",
    r"\kappa",
    r"\theta",
    r"\sigma",
    r"\rho",
    r"\lambda",
    r"\sigma_J",
    r"\mu_J",
]
page.glue(
    table_8=listed(
        f"${name} = {value:g}$"
        for name, value in zip(symbols, process, strict=True)
    ),
    fall=percent(1 - np.exp(process.mu_j)),
    wait=fixed(1 / process.lam, 0),
    paths=fixed(paths, 0),
    length=fixed(length, 0),
    calm=percent(1 - experiment.jumped.mean()),
    calm_expected=percent(np.exp(-process.lam * length * DAY)),
)
if profile == "quick":
    page.caution(
        "This is the quick profile. Its few paths show the method but settle no small gap, and its "
        "verdicts can differ from those of `scorejump run misspecification --profile paper`."
    )

# %% [markdown]
# The parameters are those of the paper's Table 8: {{ table_8 }}. These jumps are crashes. The median one
# is a fall of {{ fall }}, and on average one comes every {{ wait }} years.
#
# The paper simulates 1,000 paths of 1,000 days. This run has {{ paths }} paths of {{ length }} days, and
# {{ calm }} of them have no jump at all, against an expected {{ calm_expected }}.
#
# ## Fitting the wrong models
#
# Each model is estimated on each path, and sees only the returns. A path has too few jumps to say much about a moving
# intensity, and the two-state likelihoods have several peaks. Our search differs from that of the
# chapter on [estimation](#chapter-estimation) in three ways.
#
# 1. **The jumps get more room.** The usual bounds would shut out a jump of this size, so we widen those on
#    $\mu$, $\tau^2$ and the intensity. Any outliers in the sample set the starting values of the jumps.
# 2. **The two-state models keep to their narrow bounds:** no negative weights in SDSDJ-1 and SDSDJ-2, and
#    in DVSDJ no negative intercept and no offsets $e_h$ and $e_\chi$. Without these they often have no maximum that we can confirm
#    on a short sample. The paper's Table 1 has such values in SDSDJ-2 and DVSDJ, so it is likely to have
#    given those two more freedom than we do.
# 3. **The search is short.** It climbs from two starts, and from up to two more if neither gives a
#    confirmed maximum. A confirmed peak need not be the highest one.

# %% tags=["hide-input"]
tally = experiment.tally()
page.table(
    "tab-bates-fits",
    tally.map(fixed, decimals=0)
    .rename(columns=str.capitalize)
    .rename_axis("Model"),
    "How the fits to the simulated paths ended. An unconfirmed fit is the highest point reached, and "
    "is kept. A fit fails if its filter breaks down at every start, and its path is then dropped for "
    "all five models.",
    tally,
)
page.glue(
    usable=fixed(experiment.usable.sum(), 0),
    confirmed=fixed(experiment.confirmed.sum(), 0),
)

groups = [["SDJ", "GARCHJ"], ["SDSDJ-1", "SDSDJ-2", "DVSDJ"]]
example = (experiment.jumped & experiment.usable).idxmax()
shown = annualised(experiment.variances(example))
figure, rows = panels(3, 1, 5.8, sharex=True, height_ratios=[0.6, 1, 1])
rows[0].plot(
    shown.index,
    100 * experiment.paths.returns[:, example],
    color=GREY,
    linewidth=0.6,
)
rows[0].set_ylabel("Log return, %")
for axes, group in zip(rows[1:], groups, strict=True):
    axes.plot(shown["True"], color=INK, linewidth=1.1, label="True")
    for label in group:
        axes.plot(
            shown[label], color=colour(label), linewidth=0.8, label=label
        )
    axes.set(
        ylabel="Volatility, % a year",
        ylim=(0, 1.5 * shown["True"].max()),
    )
    axes.legend(loc="lower right", bbox_to_anchor=(1, 0.95), ncols=4)
rows[2].set_xlabel("Day")
figure.align_ylabels()
page.figure(
    "fig-bates-path",
    figure,
    "The first simulated path with a jump: its returns, and the true and filtered volatility of the "
    "normal shock. A filter may leave the top of its panel.",
    alt="Three panels by day: the returns of one simulated path, the true volatility with those of SDJ and "
    "GARCHJ, and the true volatility with those of SDSDJ-1, SDSDJ-2 and DVSDJ.",
)

# %% [markdown]
# By {numref}`tab-bates-fits`, {{ usable }} paths enter the comparison, and on {{ confirmed }} of them all
# five maxima are confirmed. {numref}`fig-bates-path` shows what a filter is up against. The jump says
# nothing about $v$, so the right response is to ignore it. The score-driven models and DVSDJ can do that, by assigning
# the return to the jumps. GARCHJ squares the whole shock, so it must either overreact to a crash or respond
# too little on ordinary days.
#
# ## Which filter is closest
#
# A path's two losses are its mean absolute and mean squared errors,
#
# $$
# \mathrm{MAE} = \frac1T \sum_{t=1}^T |h_t - v_t \Delta|, \qquad
# \mathrm{MSE} = \frac1T \sum_{t=1}^T (h_t - v_t \Delta)^2 .
# $$ (eq-filter-losses)
#
# The paper does not say whether its filtered variance includes the jumps. Since $v_t$ does not, we use $h_t$
# alone, and show the other reading below.
#
# We read the paper's “average relative to SDJ” as a ratio of averages over the paths, not an average of
# ratios. A hard path is hard for every model, so the intervals come from resampling whole paths with
# all five losses together.

# %%
powers = {"MAE": 1, "MSE": 2}
losses = {name: experiment.losses(k) for name, k in powers.items()}
relative = {
    name: relative_losses(each, "SDJ", seed)
    for name, each in losses.items()
}

# %% tags=["hide-input"]
table_9 = published_table("ballestra-filtering").set_index("model")
rivals = list(table_9.index.drop("SDJ"))


def ratio(value: float) -> str:
    return fixed(value, 3) if 0.1 <= value < 10 else number(value)


def interval(row: pd.Series) -> str:
    return f"{ratio(row['low'])} to {ratio(row['high'])}"


values = pd.concat(
    {name: each.loc[rivals] for name, each in relative.items()},
    names=["loss", "model"],
)
cells = pd.DataFrame(
    {
        "Ratio of means": values["ratio"].map(ratio),
        "95% interval": values.apply(interval, axis=1),
        "Median path": values["median"].map(ratio),
    }
)
values["published"] = table_9.T.stack().astype(float)
cells["Published"] = values["published"].map(fixed, decimals=4)
page.table(
    "tab-bates-losses",
    cells.rename_axis(["Loss", "Model"]).reset_index("Model"),
    "Filtering losses on the simulated paths, relative to SDJ's. Below one, the model is closer to "
    "the true variance. “Median path” is the median of the paths' own ratios.",
    values,
)


def standing(each: pd.DataFrame) -> str:
    each = each.loc[rivals]
    better, worse = each["high"] < 1, each["low"] > 1
    return "; ".join(
        f"{listed(each.index[flags])} {'is' if flags.sum() == 1 else 'are'} {words}"
        for flags, words in [
            (better, "better than SDJ"),
            (worse, "worse than SDJ"),
            (~better & ~worse, "not distinguishable from SDJ"),
        ]
        if flags.any()
    )


worst = losses["MSE"].max() / losses["MSE"].sum()
page.glue(
    by_mae=standing(relative["MAE"]),
    by_mse=standing(relative["MSE"]),
    sdj_error=percent(
        losses["MAE"]["SDJ"].mean() / experiment.paths.variance.mean()
    ),
    worst_model=worst.idxmax(),
    worst_share=percent(worst.max()),
)
margins = (values["high"] - values["low"]) / 2 / values["ratio"]
gaps = (values["published"] - 1).abs()
page.glue(
    gaps=f"{percent(gaps.min(), 1)} to {percent(gaps.max(), 1)}",
    margins=f"{percent(margins.min(), 1)} to {percent(margins.max(), 1)}",
    resolved=f"{(gaps > margins).sum()} of the {len(gaps)}",
)

# %% [markdown]
# SDJ's mean absolute error is {{ sdj_error }} of the mean variance, and {numref}`tab-bates-losses` measures
# the others against it. By MAE, {{ by_mae }}. By MSE, {{ by_mse }}.
#
# Squared errors can hang on a few paths: a single one makes up {{ worst_share }} of {{ worst_model }}'s total.
# Where that share is large the interval is only a rough guide, and the median path says more about a
# typical sample.
#
# The published column is the paper's Table 9, whose gaps from SDJ run from {{ gaps }}. Our intervals' half-widths are
# {{ margins }} of their ratios. At that precision, {{ resolved }} published gaps could be told
# from zero. The paper's own precision may be better or worse, since it depends on how its fits behaved.

# %% [markdown]
# ## What the ranking depends on
#
# {numref}`tab-bates-readings` repeats the comparison on parts of the experiment, and under the other
# reading, in which the filtered variance is the total, $h_t + \chi_t (\mu^2 + \tau^2)$.

# %% tags=["hide-input"]
variants = {
    "All paths": ("variance", experiment.usable),
    "All maxima confirmed": ("variance", experiment.confirmed),
    "No jump": ("variance", ~experiment.jumped),
    "Some jump": ("variance", experiment.jumped),
    "Total variance": ("total_variance", experiment.usable),
    "Total variance, no jump": ("total_variance", ~experiment.jumped),
}
parts = {
    (name, title): experiment.losses(k, *variant)
    for name, k in powers.items()
    for title, variant in variants.items()
}
means = pd.DataFrame({key: each.mean() for key, each in parts.items()}).T
values = means[rivals].div(means["SDJ"], axis=0)
cells = values.map(ratio)
cells.insert(0, "Paths", [fixed(len(each), 0) for each in parts.values()])
page.table(
    "tab-bates-readings",
    cells.rename_axis(["Loss", "Comparison"]).reset_index("Comparison"),
    "Mean losses relative to SDJ's in the same row, on the simulated paths.",
    values.rename_axis(["loss", "comparison"]),
)
best = means.loc["MAE"].dropna().idxmin(axis=1)
page.glue(
    best_calm=best.get("No jump", "undefined"),
    best_jumped=best.get("Some jump", "undefined"),
    best_total=best["Total variance"],
    inflation=fixed(
        means.loc[("MAE", "Total variance"), "SDJ"]
        / means.loc[("MAE", "All paths"), "SDJ"],
        1,
    ),
)

figure, grid = panels(2, 2, 5.2, sharex=True, sharey="row")
lines = {}
for row, state, words in zip(
    grid,
    ("variance", "total_variance"),
    ("Normal shock", "Jumps included"),
    strict=True,
):
    averaged = annualised(experiment.mean_volatility(state) ** 2)
    for axes, group in zip(row, groups, strict=True):
        for label in ["True", *group]:
            (lines[label],) = axes.plot(
                averaged[label],
                color=INK if label == "True" else colour(label),
                linewidth=1.4 if label == "True" else 0.7,
                zorder=3 if label == "True" else 2,
            )
    row[0].set_ylabel(f"{words}, % a year")
for axes, title in zip(grid[0], ("Constant", "Moving"), strict=True):
    axes.set_title(f"{title} intensity")
for axes in grid[1]:
    axes.set_xlabel("Day")
figure.legend(lines.values(), lines, loc="outside lower center", ncols=6)
page.figure(
    "fig-bates-means",
    figure,
    "Volatility averaged over the simulated paths. Top: $\\sqrt{h_t}$. Bottom: the filters with the "
    "jumps' variance included. The true volatility, $\\sqrt{v_t}$, is the same in all four panels.",
    alt="Four panels of mean true and filtered volatility by day. The columns are the models with constant and "
    "with moving intensity, and the rows leave out and include the jumps' variance.",
)
levels = annualised(experiment.mean_volatility().mean() ** 2)
page.glue(
    true_level=fixed(levels["True"], 1),
    levels=listed(
        f"{fixed(level, 1)}% in {label}"
        for label, level in levels.drop("True").items()
    ),
)

# %% [markdown]
# The lowest MAE is {{ best_calm }}'s on paths with no jump, and {{ best_jumped }}'s on paths with one. With the
# total variance it is {{ best_total }}'s, and SDJ's own error is {{ inflation }} times what it was. That
# reading charges a model for jumps that it has rightly found, since the target leaves them out. On a path with no
# jump the unfairness runs the other way: $h_t$ alone omits whatever a model has assigned to small jumps.
#
# {numref}`fig-bates-means` averages over paths, which cancels the errors of timing and leaves the bias.
# The true volatility averages {{ true_level }}% a year, against {{ levels }}. A filter can sit low
# because its jumps have taken over some of the ordinary variance.
#
# The top row corresponds to the paper's Figures 5 and 6, of which our copy has only the captions.
#
# ## Verdicts on the filters
#
# A ratio of the paper's Table 9 is reproduced within 0.01 and close within 0.03. It is not comparable if our interval
# covers the published ratio without confirming it: if the gap or the half-width is over 0.03. A ranking is reproduced
# if its 95% interval lies below one, differs if it lies above, and is otherwise not comparable. The paper's
# summary is reproduced if all six rankings against a GARCH counterpart are, and differs if any of them does.
# **We worded that summary's row and its rule, and added the limit on the half-width, after seeing results.**
#
# The paper does not give its bounds, its starting values or its treatment of bad fits. A ratio that differs
# may reflect our choices of these, or our reading of the filtered variance, and need not be an error.

# %% tags=["remove-input"]
simulation.record(
    "Table 8",
    "The parameters of the Bates process",
    f"{len(process)} values",
    "inputs, not results; used as printed",
    "not comparable",
)
for (name, label), row in (
    pd.concat(relative).drop("SDJ", level=1).iterrows()
):
    target = float(table_9.loc[label, name])
    verdict = grade(row["ratio"] - target, 0.01, 0.03)
    covered = row["low"] <= target <= row["high"]
    vague = (row["high"] - row["low"]) / 2 > 0.03
    simulation.record(
        "Table 9",
        f"{name} of {label} over SDJ's",
        target,
        f"{ratio(row['ratio'])} ({interval(row)})",
        "not comparable"
        if covered and (vague or verdict == "differs")
        else verdict,
    )
against_garch = []
for one, other in [
    ("SDJ", "GARCHJ"),
    ("SDSDJ-1", "DVSDJ"),
    ("SDSDJ-2", "DVSDJ"),
    ("SDSDJ-1", "SDJ"),
    ("SDSDJ-2", "SDJ"),
]:
    for name, each in losses.items():
        row = relative_losses(each, other, seed).loc[one]
        target = table_9[name].astype(float)
        verdict = "not comparable"
        if row["high"] < 1 or row["low"] > 1:
            verdict = "reproduced" if row["high"] < 1 else "differs"
        simulation.record(
            "Section 5.1",
            f"{one} has a lower {name} than {other}",
            f"ratio {ratio(target[one] / target[other])}",
            f"{ratio(row['ratio'])} ({interval(row)})",
            verdict,
        )
        if other != "SDJ":
            against_garch.append(verdict)
order = ["differs", "not comparable", "reproduced"]
lost, undecided, won = map(against_garch.count, order)
simulation.record(
    "Section 5.1",
    "The score-driven models track a misspecified variance better than their GARCH counterparts",
    "holds",
    f"better in {won}, worse in {lost} and undecided in {undecided}",
    min(against_garch, key=order.index),
)
for item, group in zip(("Figure 5", "Figure 6"), groups, strict=True):
    simulation.record(
        item,
        f"The mean filtered volatility of {listed(group)} beside the true one",
        "plotted",
        "redrawn; our copy has only the caption",
        "not comparable",
    )
simulation.verdicts(
    "tab-bates-verdicts",
    {
        "Table 9": "tab-bates-losses",
        "Section 5.1": "tab-bates-losses",
        "Figure 5": "fig-bates-means",
        "Figure 6": "fig-bates-means",
    },
)

# %% [markdown]
# ## Explosions
#
# The chapter on [likelihood and scores](#chapter-likelihood) shows why a score might need damping. With $j$
# jumps, and leaving the drift's small terms aside, the unadjusted variance score is
#
# $$
# \frac{h_t + j \tau^2}{h_t} \left( \frac{u_j^2}{h_t + j \tau^2} - 1 \right) .
# $$ (eq-runaway)
#
# On a jump day the first factor grows without limit as $h_t$ falls. The bracket can have either sign, so
# one jump can throw the log variance far up, or far down, where the next jump throws it further. SDSDJ-2 has
# a second such term: its intensity score is about $j / \chi_t$, which has no limit as $\chi_t$ falls.
#
# Like the paper, we simulate {{ trials }} paths of {{ horizon }} days from each model, and say that a path
# explodes once $h_t$ passes {{ limit }}. We also count a path that breaks down first, as one does when
# its variance collapses to nothing and the score ceases to be a number. Paths start from the estimated
# first states.
#
# SDSDJ-2 differs from SDSDJ-1 in more than its lack of damping. To isolate the effect of that adjustment we add SDJ without
# it, once with SDJ's parameters and once estimated afresh.

# %%
unadjusted = sj.SDJ(score="unadjusted")
fits = {model.label: model.fit(returns) for model in models}
cases = {label: (fit.model, fit.params) for label, fit in fits.items()}
kept, refitted = "SDJ unadjusted", "SDJ unadjusted, refitted"
fits[refitted] = unadjusted.fit(returns)
cases[kept] = unadjusted, fits["SDJ"].params
cases[refitted] = unadjusted, fits[refitted].params
fates = {
    label: explosions.simulated_fates(*case, seed)
    for label, case in cases.items()
}
ours = explosions.summary(fates)


# %% tags=["hide-input"]
limit = fixed(EXPLOSION, 0)


def explosion_cells(summary: pd.DataFrame) -> pd.DataFrame:
    def size(variance: float) -> str:
        return (
            f"{limit}+" if variance > EXPLOSION else number(variance, 2)
        )

    return pd.DataFrame(
        {
            "Exploded": summary["exploded"].map(percent, decimals=1),
            "Past the limit": summary["passed"].map(percent, decimals=1),
            "Mean day": summary["day"].map(fixed, decimals=0),
            "Median peak": summary["median"].map(size),
            "Highest peak": summary["highest"].map(size),
        }
    ).rename_axis("Model")


doubtful = [label for label, fit in fits.items() if not fit.converged]
page.table(
    "tab-explosions",
    explosion_cells(ours),
    "Simulated paths at our estimates. “Exploded” counts those that passed the limit or broke down, "
    "and “mean day” says when. A path's peak is its largest daily variance."
    + f" The fit did not converge for {listed(doubtful)}."
    * bool(doubtful),
    ours,
)
exploding = ours["exploded"].drop([kept, refitted]).loc[lambda x: x > 0]
page.glue(
    trials=fixed(explosions.PATHS, 0),
    horizon=fixed(explosions.DAYS, 0),
    limit=limit,
    exploding=listed(exploding.index, "none of the five models"),
    kept=percent(ours.loc[kept, "exploded"], 1),
    kept_passed=percent(ours.loc[kept, "passed"], 1),
    refitted=percent(ours.loc[refitted, "exploded"], 1),
    alpha=number(fits["SDJ"].params["alpha_h"], 2),
    new_alpha=number(fits[refitted].params["alpha_h"], 2),
    unseen=percent(1 - 0.05 ** (1 / explosions.PATHS), 1),
)

columns = {"At our estimates": fates}
if page.replicates:
    estimates = published_table("ballestra-estimates").groupby("model")
    table_1 = {label: published_params(each) for label, each in estimates}
    columns["At the published estimates"] = {
        label: explosions.simulated_fates(
            model, table_1[model.family], seed
        )
        for label, (model, _) in cases.items()
        if label != refitted
    }
figure, grid = panels(1, len(columns), 3.7, sharey=True, squeeze=False)
dashes = {kept: "--", refitted: ":"}
for axes, (title, column) in zip(grid[0], columns.items(), strict=True):
    for label, each in column.items():
        axes.ecdf(
            each["largest"].clip(upper=EXPLOSION),
            complementary=True,
            color=colour(cases[label][0].label),
            linestyle=dashes.get(label, "-"),
            label=label,
        )
    axes.set(
        title=title,
        xscale="log",
        yscale="log",
        xlim=(returns.var() / 5, EXPLOSION / 1.1),
        ylim=(1 / explosions.PATHS, 1.2),
        xlabel="Daily variance",
    )
grid[0, 0].set_ylabel("Share of paths with a higher peak")
figure.legend(
    *grid[0, 0].get_legend_handles_labels(),
    loc="outside lower center",
    ncols=4,
)
page.figure(
    "fig-peaks",
    figure,
    "The distribution of a simulated path's largest variance. The axis ends at the limit for an "
    "explosion. A path that breaks down counts with its peak until then.",
    alt="A falling curve for each model, on log scales: the share of simulated paths whose largest variance exceeds each level.",
)

# %% [markdown]
# At our estimates, in {numref}`tab-explosions`, paths explode in {{ exploding }}. With SDJ's parameters and
# no adjustment, {{ kept }} do, or {{ kept_passed }} by the paper's test alone. Estimating that model afresh
# moves $\alpha_h$ from {{ alpha }} to {{ new_alpha }}, and then {{ refitted }} do.
#
# A count of zero says only that the chance is below {{ unseen }}, with 95% confidence. And the limit is a
# generous one: a daily variance of 1 already means moves by a factor of $e$. So {numref}`fig-peaks` shows
# how near each model comes.

# %% tags=["hide-input", "published"]
if page.replicates:
    theirs = explosions.summary(columns["At the published estimates"])
    table_10 = published_table("ballestra-explosions").set_index("model")
    shares = table_10["exploded"].astype(float)
    cells = explosion_cells(theirs)
    cells.insert(0, "Published", shares.map(percent))
    page.table(
        "tab-explosions-published",
        cells.fillna(MISSING),
        "Simulated paths at the rounded estimates of the paper's Table 1, beside the share that "
        "explode in its Table 10.",
        theirs.assign(published=shares),
    )

    # The printed figures may have been rounded or cut short.
    centre = table_1["SDSDJ-2"]
    printed = estimates.get_group("SDSDJ-2").set_index("parameter")
    digit = printed["estimate"].map(last_digit) * np.sign(centre)
    draws, each_draw = page.size(quick=(25, 200), paper=(500, 1000))
    nearby = explosions.shares_within(
        sj.SDSDJ2(),
        centre - digit / 2,
        centre + digit,
        draws,
        each_draw,
        seed,
    )
    on_returns = sj.SDSDJ2().fix(returns, centre).states["variance"]
    floored = {
        label: fits[label]
        .model.simulate(
            table_1[label], explosions.DAYS, explosions.PATHS, seed=seed
        )
        .variance.le(VARIANCE_FLOOR)
        .mean(axis=None)
        for label in ("GARCHJ", "DVSDJ")
    }
    page.glue(
        their_share=percent(shares["SDSDJ-2"]),
        their_day=as_printed(table_10.loc["SDSDJ-2", "day"]),
        our_share=percent(theirs.loc["SDSDJ-2", "exploded"], 1),
        draws=fixed(draws, 0),
        each_draw=fixed(each_draw, 0),
        nearby=percent(nearby.max(), 1),
        real_peak=number(on_returns.max(), 2),
        real_day=date(on_returns.idxmax()),
        garchj_floored=percent(floored["GARCHJ"]),
        dvsdj_floored=percent(floored["DVSDJ"]),
    )

# %% [markdown] tags=["published"]
# The paper has {{ their_share }} of SDSDJ-2's paths exploding, on average on day {{ their_day }}. At its
# printed estimates we find {{ our_share }} ({numref}`tab-explosions-published`). To see what rounding could
# do, we draw {{ draws }} parameter sets that would print the same, with {{ each_draw }} paths each. The highest
# share among them is {{ nearby }}.
#
# The danger that the authors describe is real: run over the actual returns, the same filter reaches a
# variance of {{ real_peak }} on {{ real_day }}. But the chapter on [estimation](#chapter-estimation) could not recover their
# SDSDJ-2 fit from the equations in our copy either, so we may not be simulating the model that they ran.
#
# The printed estimates of the two GARCH models are too coarse to stand for the authors' fits, since their intercepts have
# one digit and must nearly cancel other terms. They put the simulated variance on its floor on
# {{ garchj_floored }} of days in GARCHJ and {{ dvsdj_floored }} in DVSDJ, so our own estimates are the better test.
#
# ## Verdicts on explosions
#
# The share of explosions is reproduced within 0.03 and close within 0.1, and their mean day within 20 and 50.
# The last two rows are our own test of the paper's reason for the adjustment, which it argues from SDSDJ-2 alone.

# %% tags=["remove-input", "published"]
if page.replicates:
    for label in shares.index[shares == 0]:
        found = [each.loc[label, "exploded"] for each in (theirs, ours)]
        page.claim(
            "Table 10",
            f"{label} does not explode, at its published estimates or at ours",
            "0%",
            "; ".join(percent(share, 1) for share in found),
            not any(found),
        )
    printed, found = table_10.loc["SDSDJ-2"], theirs.loc["SDSDJ-2"]
    page.compare(
        "Table 10",
        "Share of SDSDJ-2's paths that explode, at its published estimates",
        printed["exploded"],
        found["exploded"],
        (0.03, 0.1),
    )
    claim = "Mean day of SDSDJ-2's explosions"
    if found["exploded"] > 0:
        page.compare(
            "Table 10", claim, printed["day"], found["day"], (20, 50)
        )
    else:
        page.record(
            "Table 10",
            claim,
            float(printed["day"]),
            "no path exploded",
            "not comparable",
        )
    for label, how in [
        (kept, "with its parameters kept"),
        (refitted, "even if estimated afresh"),
    ]:
        page.claim(
            "Section 5.2",
            f"Without the adjustment SDJ explodes within {explosions.DAYS} days, {how}",
            "needed; not run for SDJ",
            f"{percent(ours.loc[label, 'exploded'], 1)} of paths; "
            f"{percent(ours.loc[label, 'passed'], 1)} pass the limit",
            ours.loc[label, "exploded"] > 0,
        )
page.verdicts(
    "tab-misspecification-verdicts",
    {
        "Table 10": "tab-explosions-published",
        "Section 5.2": "tab-explosions",
    },
)

# %% [markdown]
# ## What follows
#
# A ranking of filters is a ranking on one process, by one loss, after one way of searching. With at most
# a few jumps in a path, this experiment mostly tests whether a filter can ignore a crash. Its true
# intensity is constant, so it cannot show what a moving one is worth.
#
# Before pricing with a model, simulate it over the longest maturity and look at the tail of the largest
# variance, not only at the count of explosions.
#
# ## Exercises
#
# **1.** Is filtering worth the trouble? Find the MAE of someone who knows $\theta$ and uses it every day,
# relative to SDJ's.

# %% tags=["solution"]
true = experiment.paths.variance[:, experiment.usable]
constant = np.abs(true - process.theta * DAY).mean(axis=0)
against = relative_losses(
    losses["MAE"].assign(constant=constant), "SDJ", seed
)
print(against.loc["constant"].round(3).to_string())

# %% [markdown]
# **2.** Shrink the jumps to falls of about 3% and make them monthly.
# How do SDJ and GARCHJ compare on 20 such paths?

# %% tags=["solution"]
milder = process._replace(lam=12.0, mu_j=-0.03, sigma_j=0.02)
rerun = run_experiment([sj.SDJ(), sj.GARCHJ()], milder, length, 20, seed)
print(relative_losses(rerun.losses(1), "SDJ", seed).round(3))

# %% [markdown]
# **3.** Does a year without explosions promise a decade? Simulate each case at our estimates for 2,520 days.

# %% tags=["solution"]
decade = {
    label: explosions.simulated_fates(*case, seed, days=2520, paths=400)
    for label, case in cases.items()
}
print(explosions.summary(decade)[["exploded", "day"]].round(3))
