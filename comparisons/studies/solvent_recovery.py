"""What the choice of method does to a small BioSTEAM system: python -m comparisons.studies.solvent_recovery

Methanol and water are pumped to 3 bar and heated, and 40 % is flashed off at 1 atm and condensed. Half of
the liquid returns to the feed. It needs BioSTEAM, and so Python 3.12 or later.
"""

from functools import cache

import biosteam as bst

import thermo_crosscheck as xc
from comparisons.studies.impact_tables import summary


def build():
    """The chemicals, and the function that simulates the system."""
    bst.main_flowsheet.clear()
    bst.settings.set_thermo(["Water", "Methanol"], cache=False)
    feed, recycle = bst.Stream(Water=600, Methanol=400, units="kmol/hr", T=298.15), bst.Stream()
    mixer = bst.Mixer(ins=(feed, recycle))
    pump = bst.Pump(ins=mixer - 0, P=3e5)
    heater = bst.HXutility(ins=pump - 0, T=360.0)
    drum = bst.Flash(ins=heater - 0, V=0.4, P=101325)
    condenser = bst.HXutility(ins=drum - 0, V=0, rigorous=True)
    splitter = bst.Splitter(ins=drum - 1, outs=(recycle, ""), split=0.5)
    system = bst.System.from_units(units=[mixer, pump, heater, drum, condenser, splitter])
    # Tighter than the differences that are looked for.
    system.set_tolerance(mol=1e-6, rmol=1e-9, T=1e-6, rT=1e-9)

    def simulate():
        system.simulate()
        return {
            "Methanol recovered [kmol/h]": condenser.outs[0].imol["Methanol"],
            "Heater duty [kW]": heater.Hnet / 3600,
            "Condenser duty [kW]": -condenser.Hnet / 3600,
            "Pump power [kW]": pump.power_utility.rate,
            "Vapor flow [m³/s]": drum.outs[0].F_vol / 3600,
        }

    return bst.settings.chemicals, simulate


@cache
def study():
    chemicals, simulate = build()
    return xc.impact(simulate, chemicals, ["DIPPR_PERRY_8E", "REFERENCE"])


def table():
    return summary(study())


if __name__ == "__main__":
    print(study())
