"""Gas mixtures at any pressure, as plain functions."""
