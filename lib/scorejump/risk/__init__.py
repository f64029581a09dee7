"""Value-at-Risk: forecasts, rolling refits, coverage tests and losses."""
