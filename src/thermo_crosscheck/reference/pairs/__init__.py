"""How each two fluids mix on the reference equation: the parameters, where they are from, and their grade."""
