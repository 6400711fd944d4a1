"""Estimate a model from pairs and word lists."""
