"""Prices from simulated risk-neutral paths."""
