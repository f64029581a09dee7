"""Option quotes. `sources` is the way in."""
