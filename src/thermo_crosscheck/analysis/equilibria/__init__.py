"""Bubble and dew points of mixtures: comparisons, phase diagrams, and the fit of a pair."""
