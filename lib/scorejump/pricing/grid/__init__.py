"""Prices with no random numbers, by backward recursion on a grid of one or two states."""
