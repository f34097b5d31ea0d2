"""What one of thermo's property objects gains: listing, computing and saving our methods."""
