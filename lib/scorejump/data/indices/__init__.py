"""Indices of implied volatility and skewness, such as the VIX, by date."""
