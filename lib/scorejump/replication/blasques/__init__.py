"""Blasques, Lucas and van Vlodrop (2021): when a score-driven filter beats GARCH."""
