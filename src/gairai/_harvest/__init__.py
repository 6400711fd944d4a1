"""Harvesting: mine pairs, re-estimate the weights from them, and repeat."""
