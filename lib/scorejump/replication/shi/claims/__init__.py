"""This paper's claims, and the rules that give each its verdict."""
