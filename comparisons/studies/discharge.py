"""What the choice of method does to a discharge: python -m comparisons.studies.discharge

An agent leaves an 80 L cylinder at 1 kg/s, through 10 m of 15 mm steel pipe and then a valve. This is the
first instant: the pipe holds one phase at the storage state, and the valve throttles at constant enthalpy.
It shows the methods' differences, and is no design calculation.
"""

import math
from functools import cache

import fluids
import thermo
from CoolProp.CoolProp import PropsSI

import thermo_crosscheck as xc
from comparisons.studies.impact_tables import beside_coolprop, summary

VOLUME, LENGTH, DIAMETER, ROUGHNESS, FLOW = 0.080, 10.0, 0.015, 45e-6, 1.0
IG_541 = {"Nitrogen": 0.52, "Argon": 0.40, "CarbonDioxide": 0.08}
BLEND = {"T": 288.15, "P": 300e5, "P_out": 60e5}
CO2 = {"T": 293.15, "P": 65e5, "P_out": 20e5}
"""Over the vapor pressure, 57.3 bar, by more than the pipe loses."""
FILLING = 0.75
"""The share of the CO2 cylinder that holds liquid."""
COOLING = "Cooling across the valve [K]"


def discharge(flasher, volume, T, P, P_out):
    stored = flasher.flash(T=T, P=P, zs=flasher.zs)
    throttled = flasher.flash(H=stored.H(), P=P_out, zs=flasher.zs)
    density, viscosity = stored.rho_mass(), stored.mu()
    velocity = FLOW / density / (math.pi * DIAMETER**2 / 4)
    return {
        "Stored [kg]": density * volume,
        "Re [10⁶]": fluids.Reynolds(V=velocity, D=DIAMETER, rho=density, mu=viscosity) / 1e6,
        "Pipe ΔP [bar]": fluids.one_phase_dP(FLOW, density, viscosity, DIAMETER, ROUGHNESS, LENGTH) / 1e5,
        COOLING: T - throttled.T,
    }


@cache
def inert_blend(causes=True):
    # Without this setting, thermo takes the dense gas for a liquid.
    flasher = xc.flasher("IG-541", model="PR", settings=thermo.BulkSettings(VL_ID="Tpc"))
    return xc.impact(
        lambda: discharge(flasher, VOLUME, **BLEND), flasher, ["KIM_2004", "REFERENCE"], causes=causes
    )


@cache
def liquid_co2():
    flasher = xc.flasher("CO2", model="PR")
    return xc.impact(lambda: discharge(flasher, FILLING * VOLUME, **CO2), flasher, ["KIM_2003", "REFERENCE"])


def cooling_by_coolprop(T, P, P_out):
    blend = "&".join(f"{name}[{fraction}]" for name, fraction in IG_541.items())
    return T - PropsSI("T", "H", PropsSI("H", "T", T, "P", P, blend), "P", P_out, blend)


def blend_table():
    return summary(inert_blend())


def co2_table():
    return summary(liquid_co2())


def check():
    return beside_coolprop("IG-541's cooling", inert_blend(), COOLING, cooling_by_coolprop(**BLEND))


if __name__ == "__main__":
    print("IG-541", inert_blend(), check(), "Liquid CO2", liquid_co2(), sep="\n\n")
