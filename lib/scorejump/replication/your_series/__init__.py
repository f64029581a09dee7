"""A report on any one series: its jumps, its best models, and its next days' risk."""
