"""Compare, audit and fit, on reference values or on users' data."""
