"""Rolling refits, and the evaluation of their forecasts."""
