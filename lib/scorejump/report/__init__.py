"""Figures, tables, and published results beside replicated ones."""
