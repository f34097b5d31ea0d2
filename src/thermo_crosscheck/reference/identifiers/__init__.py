"""From what a user calls a fluid or a blend to CAS numbers and mole fractions."""
