"""Fitting the parameters of one pair to what is known of it."""
