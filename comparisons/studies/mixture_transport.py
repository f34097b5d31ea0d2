"""The mixture models against CoolProp's equations for named blends, and against measurements.

python -m comparisons.studies.mixture_transport [THERMOML ...]

The optional files or folders are ThermoML. Every gas mixture whose viscosity they hold is judged.
"""

import sys
import warnings

import numpy as np
import pandas as pd
import thermo
from CoolProp.CoolProp import PropsSI

import thermo_crosscheck as xc
from thermo_crosscheck.analysis.measured_data import read_data, systems_in
from thermo_crosscheck.core.properties import GAS_VISCOSITY
from thermo_crosscheck.mixtures.components import fractions_by_CAS

AIR = "N2=0.7812,O2=0.2096,Ar=0.0092"
REFRIGERANTS = ("R410A", "R407C", "R404A")
METHODS = ("CORRESPONDING_STATES", "COOLPROP_MIXING")
THERMO = "thermo's `Mixture`"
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


def air():
    T, P = (a.ravel() for a in np.meshgrid(np.linspace(220, 600, 20), np.linspace(1e5, 300e5, 16)))
    return against_blend("L", "ThermalConductivityGasMixture", AIR, "Air", T, P)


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


def measured_viscosities(paths):
    """By the names of each mixture's components."""
    found = {}
    for CASs in systems_in(paths):
        if len(CASs) < 2:
            continue
        try:
            (data,) = read_data(paths, [GAS_VISCOSITY], CASs)
        except ValueError:  # The files hold other properties of this mixture.
            continue
        zs = np.column_stack([data.fractions[CAS] for CAS in CASs]).tolist()
        states = list(zip(data.T.tolist(), data.P.tolist(), zs, strict=True))
        label = ", ".join(dataset.label for dataset in data.sets)
        found[label] = deviations("V", "ViscosityGasMixture", CASs, states, data.values)
    return found


def table(cases, title):
    """Mean / largest deviation, over the states at which each method has a value."""
    rows = [
        {
            title: name,
            "n": errors[METHODS[0]].count(),
            **{
                f"`{method}`" if method in METHODS else method: f"{size.mean():.2f} / {size.max():.1f}"
                for method, size in errors.abs().items()
            },
        }
        for name, errors in cases.items()
    ]
    return pd.DataFrame(rows)


def conductivity():
    cases = {"Air, 220-600 K, 1-300 bar": air()}
    cases |= {f"{blend} vapor, 260-380 K, 1-24 bar": vapor_conductivity(blend) for blend in REFRIGERANTS}
    cases |= {f"{blend} liquid, 230-320 K": liquid(blend, "L") for blend in REFRIGERANTS}
    return table(cases, "Blend")


def liquid_viscosity():
    return table({blend: liquid(blend) for blend in REFRIGERANTS}, "Liquid")


if __name__ == "__main__":
    print("Conductivity, mean / largest deviation [%]", conductivity().to_string(index=False), sep="\n")
    print("\nLiquid viscosity", liquid_viscosity().to_string(index=False), sep="\n")
    if sys.argv[1:]:
        measured = measured_viscosities(sys.argv[1:])
        if not measured:
            sys.exit("The files hold no viscosity of a gas mixture.")
        measured["All"] = pd.concat(measured.values())
        print("\nMeasured gas viscosity", table(measured, "Source").to_string(index=False), sep="\n")
