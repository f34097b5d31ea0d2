"""The mixture models against CoolProp's equations for named blends.

python -m comparisons.studies.mixture_transport
"""

import warnings

import numpy as np
import pandas as pd
import thermo
from CoolProp.CoolProp import PropsSI

import thermo_crosscheck as xc
from thermo_crosscheck.mixtures.components import fractions_by_CAS

AIR = "N2=0.7812,O2=0.2096,Ar=0.0092"
REFRIGERANTS = ("R410A", "R407C", "R404A")
METHODS = ("CORRESPONDING_STATES", "COOLPROP_MIXING")
THERMO = "thermo"
FUNCTIONS = {"V": xc.mixture_viscosity, "L": xc.mixture_conductivity}


def deviations(output, rule, CASs, states, expected):
    """In %, a column for each method. ``states`` are (T, P, zs), and ``rule`` names thermo's object."""
    stock = getattr(thermo.Mixture(list(CASs), zs=list(states[0][2])), rule)

    def ours(method, T, P, zs):
        try:
            return FUNCTIONS[output](dict(zip(CASs, zs, strict=True)), T, P, method)
        except ValueError:
            return np.nan

    with warnings.catch_warnings(action="ignore", category=xc.CrosscheckWarning):
        values = {method: [ours(method, *state) for state in states] for method in METHODS}
    values[THERMO] = [stock(T, P, list(zs)) for T, P, zs in states]
    return 100 * (pd.DataFrame(values, dtype=float).div(expected, axis=0) - 1)


def against_blend(output, rule, mixture, blend, T, P):
    """From CoolProp's own equation for ``blend``, which was fitted to measurements on it."""
    fractions = fractions_by_CAS(mixture)
    states = [(*state, list(fractions.values())) for state in zip(T.tolist(), P.tolist(), strict=True)]
    return deviations(output, rule, fractions, states, PropsSI(output, "T", T, "P", P, blend))


def air(output="L"):
    T, P = (a.ravel() for a in np.meshgrid(np.linspace(220, 600, 20), np.linspace(1e5, 300e5, 16)))
    rule = "ViscosityGasMixture" if output == "V" else "ThermalConductivityGasMixture"
    return against_blend(output, rule, AIR, "Air", T, P)


def liquid(blend, output="V"):
    """At 230-320 K, from just above the bubble point to 50 bar more."""
    T, extra = (a.ravel() for a in np.meshgrid(np.linspace(230, 320, 10), [1e5, 50e5]))
    rule = "ViscosityLiquidMixture" if output == "V" else "ThermalConductivityLiquidMixture"
    return against_blend(output, rule, blend, blend, T, PropsSI("P", "T", T, "Q", 0, blend) + extra)


def vapor_conductivity(blend):
    """At 260-380 K, from 1 bar to 80 % of the dew pressure, or of 30 bar."""
    T, share = (a.ravel() for a in np.meshgrid(np.linspace(260, 380, 7), [0, 0.5, 1]))
    top = 0.8 * np.minimum(PropsSI("P", "T", np.minimum(T, 340), "Q", 1, blend), 30e5)
    return against_blend("L", "ThermalConductivityGasMixture", blend, blend, T, 1e5 + share * (top - 1e5))


def named_blends():
    """Mean / largest deviation [%], over the states at which each method has a value."""
    cases = [
        ("Viscosity", "Air, 220-600 K, 1-300 bar", air("V")),
        *[("Viscosity", f"{blend} liquid, 230-320 K", liquid(blend)) for blend in REFRIGERANTS],
        ("Conductivity", "Air, 220-600 K, 1-300 bar", air()),
        *[
            ("Conductivity", f"{blend} vapor, 260-380 K, 1-24 bar", vapor_conductivity(blend))
            for blend in REFRIGERANTS
        ],
        *[("Conductivity", f"{blend} liquid, 230-320 K", liquid(blend, "L")) for blend in REFRIGERANTS],
    ]
    rows = [
        (
            quantity,
            blend,
            errors[METHODS[0]].count(),
            *(f"{size.mean():.1f} / {size.max():.1f}" for _, size in errors.abs().items()),
        )
        for quantity, blend, errors in cases
    ]
    return pd.DataFrame(rows, columns=["Property", "Blend", "Points", "This model", "CoolProp", THERMO])


if __name__ == "__main__":
    print(named_blends().to_string(index=False))
