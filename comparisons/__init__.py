"""Scripts that are too slow for the tests, or that need data. Run each from the top of the checkout."""
