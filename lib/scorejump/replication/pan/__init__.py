"""Pan (1997): a variance that each jump resets."""
