"""Decode with the papers' own models, which are offered for comparison with the default."""
