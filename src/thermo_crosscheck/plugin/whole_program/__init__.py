"""``everywhere``: one switch for all the objects of a program."""
