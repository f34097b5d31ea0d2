"""A deviation map against the loop that a user would write: python -m comparisons.benchmark.maps"""

from pathlib import Path

import numpy as np
import thermo
from CoolProp.CoolProp import PropsSI

import thermo_crosscheck as xc
from comparisons.benchmark.timing import ratio

T, P, STEPS = (230.0, 400.0), (1e5, 300e5), 100


def plain_loop(flasher):
    return [
        flasher.flash(T=t, P=p).rho_mass() / PropsSI("D", "T", t, "P", p, "CO2") - 1
        for t in np.linspace(*T, STEPS).tolist()
        for p in np.linspace(*P, STEPS).tolist()
    ]


def peng_robinson():
    constants, correlations = thermo.ChemicalConstantsPackage.from_IDs(["CO2"])
    critical = {"Tcs": constants.Tcs, "Pcs": constants.Pcs, "omegas": constants.omegas}
    gas, liquid = (
        phase(thermo.PRMIX, critical, HeatCapacityGases=correlations.HeatCapacityGases)
        for phase in (thermo.CEOSGas, thermo.CEOSLiquid)
    )
    return thermo.FlashPureVLS(constants, correlations, gas, [liquid], [])


def rows():
    flasher = peng_robinson()

    def ours():
        area = xc.deviation_map("CO2", "density", T=T, P=P, methods="PR", steps=STEPS, progress=False)
        return area.summary, area.points

    speed_up = 1 / ratio(ours, lambda: plain_loop(flasher), repeats=5)
    yield "A 100 × 100 map of CO2's density", "A loop over thermo's flasher and `PropsSI`", "≥ 2", speed_up


def draw(folder):
    xc.deviation_map("CO2", "density").plot(Path(folder) / "co2-map.png")


if __name__ == "__main__":
    for row in rows():
        print(*row, sep=" | ")
