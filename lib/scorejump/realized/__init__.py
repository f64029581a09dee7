"""Intraday prices to realized measures and jump counts."""
