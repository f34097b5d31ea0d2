"""Phases for thermo's flashers: the reference equation, and SOP 24's virial gas."""
