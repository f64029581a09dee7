"""Experiments and exhibits that serve more than one paper."""
