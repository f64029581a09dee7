# The claims that the front page quotes, by paper. A * stands for any text.
shi:
  - SDSDJ fits the ETF best by likelihood, with the printed score
