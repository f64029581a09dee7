# The claims that the front page quotes, by paper. A * stands for any text.
ballestra:
  - A moving jump intensity improves the fit*
  - The score-driven models fit the returns better than their GARCH counterparts
  - The score-driven models forecast Value-at-Risk better than their GARCH counterparts
  - Both score-driven models price options better than both GARCH rivals
shi:
  - SDSDJ fits the ETF best by likelihood, with the printed score
  - SDSDJ prices best in sample
  - SDJ prices best out of sample, over the years that we share
alitab:
  - Allowing for observed jumps brings the return shocks*
  - LHARG-ARJ's return shocks, and their powers, show no serial dependence
pan:
  - Volatility reset fits the S&P 500 better than GARCH does
  - GARCH overshoots the volatility that followed the crash of 1987
blasques:
  - Estimated on short samples, t-GAS is closer to the true density*
beyond:
  - SDCJ's BIC*
  - SDCJ's one-day log score out of sample*
  - SDCJ's VaR and shortfall losses out of sample*
