"""Realized measures that were computed elsewhere, with one row a day."""
