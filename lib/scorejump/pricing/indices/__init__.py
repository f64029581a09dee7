"""Cboe's indices of implied volatility and skewness, as a model implies them."""
