# %% [markdown]
# (chapter-your-series)=
# # A report on {{ label }}

# %% tags=["parameters"]
prices = "sp500"  # a named series, or the path of your own file
reading = {}  # how to read that file, such as {"column": "Close"}
start = None  # with neither date: 1990 to 2019 on the S&P 500, else everything
end = None
profile = "quick"  # this page is the same at both profiles
seed = 0

# %% tags=["remove-input"]
from scorejump.replication.your_series import exhibits, experiments
from scorejump.report.page import BALLESTRA, Page

page = Page(BALLESTRA, prices, reading, start, end, profile, seed)
returns = page.returns
fits = experiments.fit_all(returns)
jump_fit = experiments.lowest_bic(fits, experiments.WITH_JUMPS)

# %% [markdown]
# **Are there jumps, and when?** {{ jumps_answer }} {{ when }}
#
# **Which model fits best?** {{ fits_best }}
#
# **Which forecasts best?** {{ forecasts_best }}
#
# **What is the risk after {{ last }}?** {{ risk }}
#
# ## Jumps

# %% tags=["remove-input"]
exhibits.evidence_of_jumps(page, fits)
exhibits.jump_days(page, jump_fit)
page.vet(jump_fit)

# %% [markdown]
# Daily prices do not show a jump directly, so we ask which account of the large moves fits best.
# The best model with jumps is {{ jump_model }}. Against GARCH, whose shocks are normal, it is
# {{ over_normal }}. Against {{ fat_model }}, the best model with fat-tailed shocks and no jumps, it is
# {{ over_fat_tails }}.
#
# {{ jump_model }} expects {{ intensity }} jumps in a hundred days, counting any too small to stand
# out. {numref}`tab-your-jumps` measures each move against the volatility forecast for its day, so a
# modest move in a calm spell can rank above a large one in a storm. The probabilities are this
# model's: another would mark somewhat different days.
#
# ## The fit
#
# BIC rewards a model for the probability that it gives to the returns, and charges it for each
# parameter. The [notation](notation.md) explains the models' names.

# %% tags=["remove-input"]
exhibits.fit_ranking(page, fits, experiments.by_bic(fits))

# %% [markdown]
# ## Forecasts
#
# A good fit need not forecast well. Here each model sees only the last {{ window }} returns, is
# estimated five times as that window moves, and forecasts each of {{ forecast_days }} days from the
# evening before. The log score is the log of the density that it gave to what then happened. A sound
# 1% Value-at-Risk (VaR) is broken on about 1% of days, and a small p-value says that it was not.

# %% tags=["remove-input"]
backtest = experiments.out_of_sample(returns, seed)
ranking = experiments.by_log_score(backtest)
exhibits.forecast_ranking(page, backtest, ranking)

# %% [markdown]
# ## The next days' risk
#
# These forecasts start from {{ last }}, with each model estimated on the whole series. The VaR is the
# return that is undershot with a probability of 1%, and the shortfall is the mean return when it
# is. The spread between the rows shows how much the choice of a model matters. It leaves out the
# error of the estimates, and any kind of event that the series has not yet seen.

# %% tags=["remove-input"]
leaders = [ranking.best, *ranking.level_with_best]
usable = {
    label: fits[label] for label in leaders if fits[label].converged
}
exhibits.risk(page, *experiments.next_days(usable, seed))
page.glue(
    claims="`scorejump build --prices my.csv` reruns the chapters on your series. "
    "It opens with this page, and lists here what each paper's claims come to."
)

# %% [markdown]
# ## Which of the papers' claims hold here?
#
# A claim that fails on one series may well hold on the paper's, so these are no verdicts on the
# papers. A ranking holds or fails only if its gap [exceeds its uncertainty](how-we-judge.md).
#
# {{ claims }}
