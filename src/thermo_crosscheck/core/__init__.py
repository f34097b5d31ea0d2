"""Records, forms and checks that every other layer shares. Needs NumPy alone."""
