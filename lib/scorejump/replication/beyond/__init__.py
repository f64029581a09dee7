"""The book's own model, SDCJ, held to the rules that the papers are held to."""
