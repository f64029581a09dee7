"""Score-driven jump models."""
