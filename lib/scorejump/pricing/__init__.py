"""Option prices and implied volatilities. Prices are undiscounted, on the forward."""
