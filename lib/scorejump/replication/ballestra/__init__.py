"""Ballestra, D'Innocenzo and Guizzardi (2023): score-driven jump models of the S&P 500."""
