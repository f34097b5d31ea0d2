"""thermosteam's streams on the reference equations, and with them BioSTEAM's flowsheets.

thermosteam builds new property packages and solvers as it goes. So the switch marks the chemicals, and wraps
the methods of thermosteam's classes, which look for that mark. thermosteam is optional, and never imported.
"""
