"""The experiments behind the chapters."""
