"""Value-at-Risk: forecasts, coverage tests and losses."""
