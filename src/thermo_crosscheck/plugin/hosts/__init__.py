"""A module for each kind of object that holds property objects. ``choice.host_of`` picks the one."""
