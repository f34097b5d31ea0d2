"""SOP 24's fugacity beside PyCO2SYS and CoolProp: python -m comparisons.studies.fugacity"""

import numpy as np
import pandas as pd
from CoolProp import CoolProp
from PyCO2SYS import constants, gas

import thermo_crosscheck as xc
from thermo_crosscheck.plugin.phases.virial import AIR

CELSIUS = np.linspace(0, 39.85, 9)
ATMOSPHERE = 101325.0


def coolprop(T, x):
    state = CoolProp.AbstractState("HEOS", "&".join(["CO2", *AIR]) if x < 1 else "CO2")
    if x < 1:
        state.set_mole_fractions([x, *((1 - x) * z for z in AIR.values())])
    state.specify_phase(CoolProp.iphase_gas)
    state.update(CoolProp.PT_INPUTS, ATMOSPHERE, T)
    return state.fugacity(0)


def table():
    """The largest deviation [%] from CoolProp, at 1 atm and 0-40 °C."""
    T, rows = CELSIUS + 273.15, []
    factor = gas.fugacity_factor(CELSIUS, 10, constants.RGasConstant_CODATA2018, 0.0, 1.0)
    for label, x in {"400 ppm": 400e-6, "1 %": 0.01, "50 %": 0.5, "pure": 1.0}.items():
        reference = np.array([coolprop(value, x) for value in T])
        values = {
            "`WEISS_1974`": xc.fugacity_co2(T, ATMOSPHERE, x),
            "PyCO2SYS": x * ATMOSPHERE * factor,
            "Ideal gas": x * ATMOSPHERE,
        }
        rows.append(
            {
                "CO2 in air": label,
                **{name: 100 * np.abs(f / reference - 1).max() for name, f in values.items()},
            }
        )
    return pd.DataFrame(rows)


if __name__ == "__main__":
    print(table.__doc__, table().round(4).to_string(index=False), sep="\n")
