"""Fits to option prices: jointly with the returns, or of the premia alone."""
