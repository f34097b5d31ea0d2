"""Running a user's script, module or notebook as Python would, here or in a fresh process."""
