"""What engineers call fluids and blends, as far as it can be told without loading a database."""
