"""Running a user's function on their objects: seeing where it goes, and undoing what it did."""
