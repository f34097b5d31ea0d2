"""How far the choice of method moves the answer of a user's own calculation."""
