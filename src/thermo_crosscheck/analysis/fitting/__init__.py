"""``fit``: a correlation of the user's own, from measurements or from the reference."""
