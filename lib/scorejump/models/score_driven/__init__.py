"""Models whose states move with the score of the day's density."""
