"""The figures, tables and quoted numbers of this paper's chapters."""
