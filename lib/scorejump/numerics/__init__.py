"""Compiled building blocks. Nothing here knows of any model."""
