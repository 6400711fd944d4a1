"""The model folder: its manifest, its parts and the conventions that they share."""
