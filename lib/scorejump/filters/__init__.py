"""One protocol for filtering and simulating, and its three engines."""
