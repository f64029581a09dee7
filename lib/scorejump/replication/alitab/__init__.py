"""Alitab, Bormetti, Corsi and Majewski (2019): LHARG-ARJ, on realized measures."""
