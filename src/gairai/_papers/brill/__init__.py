"""Brill, Kacmarcik and Brockett (2001): string-to-string edits, to decode with and to mine with."""
