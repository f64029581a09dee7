"""Models that observe each day's realized variance and jumps."""
