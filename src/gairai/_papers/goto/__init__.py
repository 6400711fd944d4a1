"""Goto et al. (2003): models A to E, which add context to the choice and the chunking of units."""
