"""A module for each kind of object that holds property objects."""
