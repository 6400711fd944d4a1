"""Score pairs, and mine them from text. The miners differ only in how they propose candidates."""
