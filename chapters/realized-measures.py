# %% [markdown]
# (chapter-realized-measures)=
# # Realized measures

# %% tags=["parameters"]
intraday = "spy-1min"  # or the path of your own bars or daily measures
intraday_reading = {}  # arguments of read_realized, such as {"timezone": "UTC"}
returns = None  # daily prices, for a file of daily measures that has none
start = None  # with neither date: everything
end = None
profile = "quick"
seed = 0

# %% tags=["remove-input"]
import numpy as np
import pandas as pd

from scorejump.realized.adjust import clean_extremes, overnight_factor
from scorejump.realized.jumps import LEVEL
from scorejump.replication.alitab.claims import (
    realized_measures as claims,
)
from scorejump.replication.alitab.exhibits import (
    realized_measures as show,
)
from scorejump.replication.alitab.experiments import (
    realized_measures as study,
)
from scorejump.report.page import ALITAB_BARS, IntradayPage
from scorejump.report.views import on_design

reading = {"returns": returns} | intraday_reading
page = IntradayPage(
    ALITAB_BARS, intraday, reading, start, end, profile, seed
)
measures = page.measures
study.periods(measures, page.replicates)  # refuses a short sample at once
page.glue(level=f"{100 * intraday_reading.get('level', LEVEL):g}%")

# %% [markdown]
# A model of daily returns has to infer variance and jumps from one number a day. With prices from
# within the day, can we simply measure them?
#
# {cite:t}`alitab2019` hold that we can. They split each day's variance into a continuous part and a
# part due to jumps, count the jumps and size them, and then treat all of these as data. This chapter builds
# their measures, tries them on simulated days where the truth is known, and applies them to the prices named above.

# %% [markdown] tags=["published"]
# Their prices are ticks of S&P 500 futures from 1990 to 2011, which are licensed. Ours are minute bars of SPY, the
# fund that tracks the index, from 2001. They study two periods, split in mid-2007. Our first period is the last
# part of their first, our second has the dates of their second, and our third is new. Levels are not comparable,
# but their statements about dependence can be tested.

# %% [markdown]
# ## Total variance
#
# Within day $t$, let the log price be a diffusion of volatility $\sigma_s$ plus $N_t$ jumps of sizes $X_{t,i}$. The
# sum of its squared returns over ever shorter intervals tends to
#
# $$
# \int_{\text{day } t} \sigma_s^2 \, ds + \sum_{i=1}^{N_t} X_{t,i}^2 .
# $$ (eq-quadratic-variation)
#
# Recorded log prices $p_1, \dots, p_m$ also bounce between bid and ask. If that noise is independent with variance
# $\eta^2$, it adds $2\eta^2$ to every squared return, however short, and so swamps the limit. Take the
# returns over $K$ steps from every starting point:
#
# $$
# S_K = \frac1K \sum_{i > K} (p_i - p_{i-K})^2 .
# $$ (eq-subsampled)
#
# $S_K$ holds about the whole of {eq}`eq-quadratic-variation`, as $S_1$ does, but only about
# $c = (m - K + 1) / (Km)$ times its noise. One combination of the two cancels the noise and keeps the variance.
# It is the two-scale estimator of Zhang, Mykland and Aït-Sahalia,
#
# $$
# \mathrm{RV}_t = \frac{S_K - c S_1}{1 - c} .
# $$ (eq-two-scale)
#
# The paper does not give its $K$. We make $K$ steps last five minutes on average, so $K = 5$ for minute bars.
#
# ## Separating the jumps
#
# Now take the day's $n$ five-minute returns $r_j$. A standard normal has $\mathbb E|Z| = \sqrt{2/\pi}$, so
# the *bipower variation*
#
# $$
# \mathrm{RBV}_t = \frac\pi2 \sum_{j=2}^n |r_j| \, |r_{j-1}|
# $$ (eq-bipower)
#
# estimates the integral in {eq}`eq-quadratic-variation`. A jump enters it only when multiplied by a neighbour,
# which vanishes in the limit. At five minutes the neighbour is not yet small, and Corsi, Pirino and Renò therefore
# leave out any return beyond a threshold of $3 \hat\sigma_j$. Here the local variance
#
# $$
# \hat\sigma_j^2 = \frac{\sum_i k_i \, \mathbf 1_{j+i} \, r_{j+i}^2}{\sum_i k_i \, \mathbf 1_{j+i}}
# $$ (eq-local-variance)
#
# has the weights $k_i = e^{-(i/25)^2/2}$ for $2 \le |i| \le 25$, and uses only the returns within their own
# thresholds: $\mathbf 1_j$ is one if $|r_j| \le 3 \hat\sigma_j$ and zero otherwise. We start with every
# $\mathbf 1_j$ at one, and repeat until none changes. The *threshold bipower variation* $\mathrm{TBPV}_t$ is
# {eq}`eq-bipower` with $\mathbf 1_j r_j$ in place of $r_j$.
#
# Ordinary returns cross the threshold too, and leaving them out would make a test see jumps that are not there. So
# for the test, the power $|r_j|^q$ of a return past its threshold is replaced by its mean for a normal return that
# large, $\hat\sigma_j^q \, \mathbb E[\, |Z|^q \mid |Z| > 3 \,]$. Let $B$ be {eq}`eq-bipower` so corrected. Let $Q$
# be $n \, (\mathbb E|Z|^{4/3})^{-3}$ times the sum of the products of three successive $|r_j|^{4/3}$, corrected
# likewise, which estimates $\int \sigma_s^4 \, ds$. Without jumps,
#
# $$
# \text{C-Tz} = \frac{\sqrt n \, \bigl(1 - B / \sum_j r_j^2\bigr)}
# {\sqrt{(\pi^2/4 + \pi - 5) \max(1, \, Q / B^2)}}
# $$ (eq-ctz)
#
# tends to a standard normal, and jumps make it large. We have these formulas from secondary accounts, not from
# their authors' article. On a day when the test rejects, the continuous variance $\mathrm{CRV}_t$ is $\mathrm{TBPV}_t$,
# and on any other it is $\mathrm{RV}_t$. The rest is the jump variance, $\mathrm{JRV}_t = \mathrm{RV}_t - \mathrm{CRV}_t$.
#
# To count the jumps, call the largest return a jump, put the mean of the others in its place, and test again,
# until the test accepts. The sizes $X_{t,i}$ are those returns, scaled so that $\mathrm{JRV}_t$ is the sum of their squares.
#
# (realized-choices)=
# ### What the paper leaves open
#
# | Question | Our choice |
# |:--|:--|
# | Which test? The paper names the plain statistic Tz, and points to its corrected form. | The corrected one, C-Tz |
# | What is the test's level? | {{ level }} in this run |
# | What if the test rejects, but $\mathrm{RV}_t \le \mathrm{TBPV}_t$? | No jump, since its variance would be negative |
# | Which mean replaces a jump? The paper says the day's. | That of the returns not yet called jumps |
# | What if it goes on rejecting? It can, as each replaced return lowers $B$. | The count ends once the other returns' squares sum to no more than $\mathrm{TBPV}_t$ |
# | What if a return $x$ spans $k$ intervals, for lack of prices? | It counts as $k$ returns of $x / \sqrt k$ |
# | Which extreme days of $\mathrm{CRV}_t$ are cleaned, and how? The paper cites a method that we have not seen. | Each day is capped at the mean of the 200 days before it plus four of their standard deviations |
# | Which measures are rescaled for the night? | Both parts, by one factor |
#
# ## On simulated days
#
# First take days of minute prices with no jumps. One design adds noise with half the standard deviation of a
# minute's return. Another makes the variance at the open and close five times that at midday.

# %%
days = page.size(quick=10_000, paper=200_000)
calm = study.without_jumps(days, seed)

# %% tags=["remove-input"]
show.estimators(page, calm, days)

# %% [markdown]
# {numref}`tab-estimators` shows what the second scale buys under noise. Even without noise {eq}`eq-two-scale`
# falls a little short, because the first and last minutes enter fewer than $K$ of the slow returns.
# $\mathrm{TBPV}_t$ loses more, since nothing replaces the ordinary returns that it leaves out. On a day with a jump, that
# loss passes into $\mathrm{JRV}_t$.
#
# The normal law of {eq}`eq-ctz` is a limit, and {numref}`tab-size` shows how far one day's returns are from it. A
# test that promises one false alarm in a thousand days gives {{ false_plain }} under constant variance, and
# {{ false_busy }} with a busy open and close.
#
# Next we plant jumps of random sign at random times, in days of constant variance.

# %%
power = study.with_jumps(
    counts=[1, 2, 3], sizes=[3, 5, 7, 10, 15], days=days // 5, seed=seed
)

# %% tags=["remove-input"]
show.planted_jumps(page, power, days // 5)

# %% [markdown]
# A lone jump of five standard deviations is found on {{ seen_small }} of days, and one of ten on {{ seen_large }}
# ({numref}`fig-power`). A jump that is missed stays in the continuous part. With three jumps of ten, the bipower
# variation averages {{ left_rbv }} times the true continuous variance, and $\mathrm{CRV}_t$ averages {{ left_crv }}
# times it. The paper cites the bias of bipower variation as its reason to prefer thresholds.
#
# ## The prices
#
# A bad print looks like two jumps, and a bar after an early close like a quiet afternoon. The library's loader
# therefore keeps only the exchange's hours on each date, drops prices that leap from their neighbours and straight
# back, and drops days with too few prices. {{ reading }}

# %% tags=["remove-input"]
show.loader_report(page)

# %% [markdown]
# Two adjustments remain, and both depend on the sample. Extreme days of $\mathrm{CRV}_t$ are capped, as
# jumps in volatility that the paper's model does not describe. And since the measures cover only trading hours, they are
# multiplied by the one factor that lifts their mean to that of the squared close-to-close returns.

# %%
capped = clean_extremes(measures["crv"])
factor = overnight_factor(measures["return"], capped + measures["jrv"])
adjusted = measures.assign(
    rv=factor * measures["rv"],
    crv=factor * capped,
    jrv=factor * measures["jrv"],
)

# %% tags=["remove-input"]
spans = study.periods(measures.assign(crv=capped), page.replicates)
show.adjustments(page, adjusted, capped, factor)
show.by_period(page, spans)
if page.has("jump_minute", purpose="the times of the jumps"):
    show.jump_times(page, measures)

# %% [markdown]
# The cap touches {{ capped }} days and removes {{ cut }} of all continuous variance. The factor is {{ factor }}.
# A single factor assumes that the night's variance is a fixed multiple of the day's, which {numref}`tab-periods`
# lets you judge. A jump at night is not counted: it only raises the factor, and so every day's variance.

# %% [markdown] tags=["needs-jump_minute"]
# We find a jump on {{ jump_days }} of days. On {{ early }} of those {{ jumped }} days, the largest comes in the first
# 35 minutes ({numref}`fig-jump-times`). Scheduled news bunches jumps at fixed times, but so does any regular burst
# of variance that is too brief for {eq}`eq-local-variance` to follow. The test cannot tell the two apart.

# %% [markdown]
# ## Dependence
#
# A model of these measures has to match their memory. We look at the autocorrelations of the returns and of each
# variance, period by period.

# %% tags=["remove-input"]
significant = study.significant_lags(spans)
show.dependence(page, spans, significant)

# %% [markdown]
# The usual band for $T$ days, $\pm 1.96 / \sqrt T$, is too narrow for returns whose variance clusters. With $x_t$ a
# centred return, the thin lines of {numref}`fig-autocorrelations` use the standard error
# $\sqrt{\sum x_t^2 x_{t-k}^2} \big/ \sum x_t^2$ at lag $k$, which asks only that returns be unpredictable.
# {numref}`tab-significant` counts both ways.
#
# ## Verdicts
#
# The claims about the method are judged on the simulated days, by the rule in [how we judge](how-we-judge.md), with the
# simulation's error as their uncertainty. A mean counts as unbiased within 2%, and a test's size as kept within a
# factor of 1.5 of each level. Counting works if it is exact on 90% of days with jumps of ten standard deviations.
#
# The normal law is proved for ever shorter intervals, and is not in doubt. Its row asks only whether a day of
# five-minute returns is near enough to that limit.

# %% tags=["remove-input"]
design = on_design(page, "Simulated minute prices")
design.judge(claims.without_jumps(calm, days), needs_full_size=True)
design.judge(claims.with_jumps(power, days // 5), needs_full_size=True)
design.verdicts("tab-method-verdicts", claims.METHOD_PLACES)

# %% [markdown] tags=["published"]
# The paper offers its Figure 2 as the usual facts of a stock market, so we judge it on SPY in the years that we
# share. Returns count as uncorrelated if at most 6 of 60 lags pass the thin lines, which chance exceeds in
# under 5% of samples. The variance is significant at every lag if all 60 pass the grey band, and close to it if three
# quarters do. Our copy of the paper has the captions of its figures but not their images, so we test what its text says of
# them, and cannot tell which band it used. The rise in mean variance that it reports starts from years that we
# mostly lack, so ours is a figure from other data.

# %% tags=["remove-input", "published"]
if page.replicates:
    variances = [part["rv"].mean() for part in spans.values()]
    page.judge(claims.on_prices(variances, significant))
    page.verdicts("tab-measure-verdicts", claims.PRICE_PLACES)

# %% [markdown]
# ### Set after seeing results
#
# - The test's size was first judged level by level, with a verdict of "close" up to a factor of 3. One rate fell on
#   that limit, where the seed decided it. The three levels now make one row, at the same factor of 1.5.
#
# ## What follows
#
# A day's variance can be measured with little bias. Its count of jumps is a decision, which depends on a level
# and misses the small ones. A model fitted to these counts describes the large jumps of trading hours, and its
# intensity need not match one that was inferred from daily returns.
#
# ## Exercises

# %% [markdown] tags=["needs-open_to_close", "needs-jump_sum"]
# **1.** If variance is really measured, a return divided by its own day's volatility should be nearly normal. Is it?

# %% tags=["solution", "needs-open_to_close", "needs-jump_sum"]
if page.has("open_to_close", "jump_sum"):
    within = measures["open_to_close"]
    smooth = within - measures["jump_sum"]
    for name, series in {
        "Return": within / within.std(),
        "Over the root of RV": within / np.sqrt(measures["rv"]),
        "Less jumps, over that of CRV": smooth / np.sqrt(measures["crv"]),
    }.items():
        variance, kurtosis = series.var(), series.kurt() + 3
        print(f"{name}: variance {variance:.2f}, kurtosis {kurtosis:.2f}")

# %% [markdown] tags=["needs-rjv", "needs-jumps"]
# **2.** The simpler jump variation, RJV, is any excess of the five-minute sum of squares over the bipower
# variation, with no test. How much of it falls on days when the test finds no jump?

# %% tags=["solution", "needs-rjv", "needs-jumps"]
if page.has("rjv", "jumps"):
    quiet = measures["rjv"][measures["jumps"] == 0]
    share = quiet.sum() / measures["rjv"].sum()
    print(f"Positive on {(quiet > 0).mean():.0%} of such days,")
    print(f"which hold {share:.0%} of its total")

# %% [markdown]
# **3.** Does jump variance help to forecast tomorrow's variance? Regress tomorrow's RV on today's two parts and on the
# continuous part's mean over a week, in volatilities so that a few days do not decide.

# %% tags=["solution"]
parts = measures[["crv", "jrv"]].assign(
    week=measures["crv"].rolling(5).mean()
)
rows = np.sqrt(parts.assign(next=measures["rv"].shift(-1))).dropna()
tomorrow = rows.pop("next")
slopes = np.linalg.lstsq(rows.assign(constant=1), tomorrow)[0]
print(pd.Series(slopes[:3], rows.columns).round(2).to_string())
