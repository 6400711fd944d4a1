"""Mined lexicons: merge them, judge them, and write them for other tools."""
