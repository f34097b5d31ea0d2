"""The solvers that find the stable phases of a feed. ``reference.system`` is the way in to them."""
