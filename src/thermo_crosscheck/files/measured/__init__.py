"""Measured properties from a user's table, for ``compare`` and ``fit``."""
