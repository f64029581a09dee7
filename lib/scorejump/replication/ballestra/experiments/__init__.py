"""The computations behind this paper's chapters."""
