"""Models whose states move with squared shocks."""
