"""A thermo object seen as plain fluids and functions, to be judged without disturbing it."""
