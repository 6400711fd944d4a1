"""Annotate whole documents, and write them back with nothing else changed."""
