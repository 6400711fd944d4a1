"""Finite-state transliteration: recover the original spelling of borrowed words."""
