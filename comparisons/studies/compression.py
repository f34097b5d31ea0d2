"""What the choice of method does to a CO2 compression train: python -m comparisons.studies.compression

10 kg/s of CO2 go from 20 bar and 35 °C to 150 bar in two stages of equal pressure ratio. Between them it is
cooled to 35 °C in the tubes of a counterflow exchanger, by water that warms from 20 to 30 °C.
"""

import math
from functools import cache

import fluids
import ht
from CoolProp.CoolProp import PropsSI

import thermo_crosscheck as xc
from comparisons.studies.impact_tables import beside_coolprop, summary

FLOW, T_SUCTION, P_SUCTION, P_DELIVERY, EFFICIENCY = 10.0, 308.15, 20e5, 150e5, 0.80
P_BETWEEN = math.sqrt(P_SUCTION * P_DELIVERY)
TUBES, BORE, ROUGHNESS = 100, 0.015, 45e-6
WATER_IN, WATER_OUT = 293.15, 303.15
OTHER_RESISTANCE = 1 / 2500
"""Of the wall, the fouling and the water's film together [m² K/W]."""
SEGMENTS = 8
"""The heat capacity rises steeply toward the cold end, so one mean temperature difference will not do."""
SECOND_STAGE = "Second stage [kW]"


def stage(flasher, inlet, P):
    ideal = flasher.flash(S=inlet.S(), P=P)
    return flasher.flash(H=inlet.H() + (ideal.H() - inlet.H()) / EFFICIENCY, P=P)


def intercooler(flasher, hot, cold):
    """The tubes' inner area [m²] and their pressure drop [Pa], which is small beside the pressure."""
    step = (hot.T - cold.T) / SEGMENTS
    states = [flasher.flash(T=hot.T - step * half / 2, P=hot.P) for half in range(2 * SEGMENTS + 1)]

    def water(state):
        return WATER_IN + (WATER_OUT - WATER_IN) * (state.H() - cold.H()) / (hot.H() - cold.H())

    area = drop = 0.0
    for start, middle, end in zip(states[:-1:2], states[1::2], states[2::2], strict=True):
        density, viscosity = middle.rho_mass(), middle.mu()
        reynolds = 4 * FLOW / TUBES / (math.pi * BORE * viscosity)
        prandtl = fluids.Prandtl(Cp=middle.Cp_mass(), mu=viscosity, k=middle.k())
        friction = fluids.friction_factor(reynolds, ROUGHNESS / BORE)
        film = ht.turbulent_Gnielinski(reynolds, prandtl, friction) * middle.k() / BORE
        duty = FLOW * (start.H_mass() - end.H_mass())
        piece = duty * (1 / film + OTHER_RESISTANCE) / ht.LMTD(start.T, end.T, water(end), water(start))
        length = piece / (TUBES * math.pi * BORE)
        area += piece
        drop += fluids.one_phase_dP(FLOW / TUBES, density, viscosity, BORE, ROUGHNESS, length)
    return area, drop


def train(flasher):
    suction = flasher.flash(T=T_SUCTION, P=P_SUCTION)
    hot = stage(flasher, suction, P_BETWEEN)
    cooled = flasher.flash(T=T_SUCTION, P=P_BETWEEN)
    delivered = stage(flasher, cooled, P_DELIVERY)
    area, drop = intercooler(flasher, hot, cooled)
    return {
        "First stage [kW]": FLOW * (hot.H_mass() - suction.H_mass()) / 1e3,
        SECOND_STAGE: FLOW * (delivered.H_mass() - cooled.H_mass()) / 1e3,
        "Cooler duty [kW]": FLOW * (hot.H_mass() - cooled.H_mass()) / 1e3,
        "Cooler area [m²]": area,
        "Cooler ΔP [kPa]": drop / 1e3,
    }


@cache
def study(causes=True):
    flasher = xc.flasher("CO2", model="PR")
    return xc.impact(lambda: train(flasher), flasher, ["KIM_2004", "REFERENCE"], causes=causes)


def second_stage_by_coolprop():
    enthalpy, entropy = (PropsSI(name, "T", T_SUCTION, "P", P_BETWEEN, "CO2") for name in "HS")
    return FLOW * (PropsSI("H", "S", entropy, "P", P_DELIVERY, "CO2") - enthalpy) / EFFICIENCY / 1e3


def table():
    return summary(study())


def check():
    return beside_coolprop("The second stage's power", study(), SECOND_STAGE, second_stage_by_coolprop())


def draw(folder):
    study().plot(folder / "compression.png")


if __name__ == "__main__":
    print(study(), check(), sep="\n\n")
