# A file is a page in book/, a chapter in chapters/, or one that the build writes: scorecard,
# reference and colophon.
format: jb-book
root: index
parts:
  - caption: Before you start
    chapters:
      - file: how-we-judge
      - file: scorecard
      - file: errata
      - file: notation
  - caption: Score-driven jump models
    numbered: 2
    chapters:
      - file: likelihood
      - file: stationarity
      - file: estimation
      - file: value-at-risk
      - file: misspecification
  - caption: Options
    numbered: 2
    chapters:
      - file: risk-neutral
      - file: option-calibration
      - file: implied-indices
  - caption: The Shanghai market
    numbered: 2
    chapters:
      - file: sse50-returns
      - file: sse50-options
  - caption: Observed variance and jumps
    numbered: 2
    chapters:
      - file: realized-measures
      - file: lharg
      - file: realized-indices
      - file: observed-or-filtered
  - caption: Two other filters
    numbered: 2
    chapters:
      - file: optimality
      - file: volatility-reset
  - caption: A new model
    numbered: 2
    chapters:
      - file: beyond-the-papers
  - caption: Your own data
    chapters:
      - file: your-series
  - caption: Reference
    chapters:
      - file: reference
      - file: bibliography
      - file: colophon
