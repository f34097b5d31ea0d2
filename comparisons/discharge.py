"""What the choice of method does to an engineering answer: python comparisons/discharge.py

An agent leaves an 80 L cylinder through 10 m of 15 mm steel pipe at 1 kg/s. This is the first instant of
the discharge, as one phase at the storage state: the pressure drop is small beside the pressure. It shows
the methods' differences, and is no design calculation.
"""

import math
import warnings

import fluids
import pandas as pd
import thermo

import thermo_crosscheck as xc

VOLUME, LENGTH, DIAMETER, ROUGHNESS, FLOW = 0.080, 10.0, 0.015, 45e-6, 1.0
FILLING = 0.75
"""The share of the CO2 cylinder that holds liquid."""


def pipe(density, viscosity):
    """The Reynolds number and the pressure drop [Pa]."""
    velocity = FLOW / density / (math.pi * DIAMETER**2 / 4)
    reynolds = fluids.Reynolds(V=velocity, D=DIAMETER, rho=density, mu=viscosity)
    return reynolds, fluids.one_phase_dP(FLOW, density, viscosity, DIAMETER, ROUGHNESS, LENGTH)


def row(case, choice, density, viscosity, volume, doubtful):
    reynolds, drop = pipe(density, viscosity)
    return {
        "Agent": case,
        "Methods": choice + " (out of range)" * doubtful,
        "Stored [kg]": density * volume,
        "µ [µPa s]": viscosity * 1e6,
        "Re [10⁶]": reynolds / 1e6,
        "ΔP [bar]": drop / 1e5,
    }


def inert_blend():
    choices = {
        "thermo's default": [],
        "`KIM_2004` density, `BRAKE_RK` viscosity": [
            ("KIM_2004", "gas-density"),
            ("BRAKE_RK", "gas-viscosity"),
        ],
        "`REFERENCE_EOS`, `CORRESPONDING_STATES`": [("REFERENCE_EOS", ["gas-density", "gas-viscosity"])],
    }
    for choice, steps in choices.items():
        blend = xc.agent("IG-541", 288.15, 300e5, stock=True)
        switches = [xc.use(blend, method, properties=properties) for method, properties in steps]
        yield row(
            "IG-541, 15 °C, 300 bar",
            choice,
            blend.rhog,
            blend.mug,
            VOLUME,
            any(switch.out_of_range for switch in switches),
        )


def liquid_co2():
    for choice in ("thermo's default", "KIM_2003", "REFERENCE_EOS"):
        # Just over the vapor pressure, 57.3 bar, so that it is liquid.
        co2 = thermo.Chemical("CO2", T=293.15, P=58e5)
        ours = choice.isupper()
        doubtful = ours and bool(
            xc.use(co2, choice, properties=["liquid-density", "liquid-viscosity"]).out_of_range
        )
        yield row(
            "liquid CO2, 20 °C, 58 bar",
            f"`{choice}`" if ours else choice,
            co2.rhol,
            co2.mul,
            FILLING * VOLUME,
            doubtful,
        )


def table():
    with warnings.catch_warnings(action="ignore", category=xc.RangeWarning):  # The table says so itself.
        return pd.DataFrame([*inert_blend(), *liquid_co2()])


if __name__ == "__main__":
    print(table().round(2).to_string(index=False))
