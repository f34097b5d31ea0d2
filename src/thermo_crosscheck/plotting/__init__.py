"""Figures, drawn from plain tables. Matplotlib is imported with these modules."""
