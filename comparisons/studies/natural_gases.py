"""The mole fractions of some natural gases, for the studies and the benchmark."""

PIPELINE = {"methane": 0.85, "ethane": 0.07, "propane": 0.03, "nitrogen": 0.03, "carbon dioxide": 0.02}
AMARILLO = {
    "methane": 0.906724,
    "nitrogen": 0.031284,
    "carbon dioxide": 0.004676,
    "ethane": 0.045279,
    "propane": 0.00828,
    "isobutane": 0.001037,
    "butane": 0.001563,
    "isopentane": 0.000321,
    "pentane": 0.000443,
    "hexane": 0.000393,
}
"""One of the example gases of AGA Report 8."""
GERG_2008 = {
    "methane": 0.77824,
    "nitrogen": 0.02,
    "carbon dioxide": 0.06,
    "ethane": 0.08,
    "propane": 0.03,
    "isobutane": 0.0015,
    "butane": 0.003,
    "isopentane": 0.0005,
    "pentane": 0.00165,
    "hexane": 0.00215,
    "heptane": 0.00088,
    "octane": 0.00024,
    "nonane": 0.00015,
    "decane": 0.00009,
    "hydrogen": 0.004,
    "oxygen": 0.005,
    "carbon monoxide": 0.002,
    "water": 0.0001,
    "hydrogen sulfide": 0.0025,
    "helium": 0.007,
    "argon": 0.001,
}
"""The gas with which NIST's code for AGA Report 8 tests all the components of GERG-2008."""
Y8 = {
    "methane": 0.8097,
    "ethane": 0.0566,
    "propane": 0.0306,
    "pentane": 0.0457,
    "heptane": 0.033,
    "decane": 0.0244,
}
"""Yarborough's synthetic gas condensate."""

GASES = {2: {"methane": 0.93, "ethane": 0.07}, 5: PIPELINE, 10: AMARILLO, 21: GERG_2008}
"""By the number of components."""
