# A file is a page in book/, a chapter in chapters/, or the scorecard that the build writes.
format: jb-book
root: index
parts:
  - caption: Before you start
    chapters:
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
  - caption: The Shanghai market
    numbered: 2
    chapters:
      - file: sse50-returns
      - file: sse50-options
  - caption: Observed variance and jumps
    numbered: 2
    chapters:
      - file: realized-measures
  - caption: Score-driven filters without jumps
    numbered: 2
    chapters:
      - file: optimality
  - caption: Other models of jumps
    numbered: 2
    chapters:
      - file: volatility-reset
  - caption: Beyond the papers
    numbered: 2
    chapters:
      - file: beyond-the-papers
  - caption: Results and sources
    chapters:
      - file: scorecard
      - file: bibliography
