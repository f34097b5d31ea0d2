"""The transport properties and density of mixtures at any pressure, as plain functions."""
