"""Properties of a state, by any model and by the reference, at given temperatures and pressures."""
