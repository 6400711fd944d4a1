"""The papers' own scorers, which are offered for comparison with the default."""
