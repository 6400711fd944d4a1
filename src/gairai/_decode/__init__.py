"""Decode with a model."""
