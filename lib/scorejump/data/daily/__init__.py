"""Daily prices or returns. `sources` is the way in."""
