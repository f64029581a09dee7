"""Intraday prices, read into daily realized measures. `sources` is the way in."""
