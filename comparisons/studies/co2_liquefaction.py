"""CO2 is compressed and liquefied in BioSTEAM: python -m comparisons.studies.co2_liquefaction

A feed with 1 % nitrogen joins the recycle at 20 bar. Two cooled stages condense it at 70 bar, and a valve
lets it down into a drum. The liquid is the product. A tenth of the vapor is purged, and the rest is the
recycle. The same flowsheet is then solved with CoolProp alone. It needs BioSTEAM, and so Python 3.12 or
later.
"""

from functools import cache

import biosteam as bst
import numpy as np
import pandas as pd
from CoolProp import CoolProp
from scipy.optimize import brentq, fixed_point

import thermo_crosscheck as xc

FEED = {"CO2": 99.0, "N2": 1.0}
"""In kmol/h."""
T_COOLED, P_DRUM, P_STAGES, EFFICIENCY, RECYCLED = 293.15, 20e5, (38e5, 70e5), 0.8, 0.9
OUTPUTS = (
    "Liquid product [kmol/h]",
    "N2 in the product [mol %]",
    "Recycle [kmol/h]",
    "Compressor power [kW]",
    "Cooling duty [kW]",
    "Drum temperature [K]",
    "Second stage's suction [m³/h]",
)


def build(package=None, T_drum=None):
    """The chemicals, and a function that simulates the system from an empty recycle.

    The drum is adiabatic, unless it is held at ``T_drum``.
    """
    bst.main_flowsheet.clear()
    bst.settings.set_thermo(list(FEED), pkg=package, cache=False)
    fresh, recycle = bst.Stream(**FEED, T=T_COOLED, P=P_DRUM, phase="g"), bst.Stream(P=P_DRUM, phase="g")
    units = [bst.Mixer(ins=(fresh, recycle))]
    for P in P_STAGES:
        units.append(bst.IsentropicCompressor(ins=units[-1] - 0, P=P, eta=EFFICIENCY))
        units.append(bst.HXutility(ins=units[-1] - 0, T=T_COOLED, rigorous=True))
    compressors, coolers = units[1::2], units[2::2]
    valve = bst.IsenthalpicValve(ins=units[-1] - 0, P=P_DRUM, vle=True)
    drum = bst.Flash(ins=valve - 0, P=P_DRUM, **({"T": T_drum} if T_drum else {"Q": 0}))
    purge = bst.Splitter(ins=drum - 0, outs=(recycle, ""), split=RECYCLED)
    system = bst.System(path=[*units, valve, drum, purge], recycle=recycle)
    system.set_tolerance(mol=1e-6, rmol=1e-8, T=1e-6, rT=1e-8, maxiter=500)

    def simulate():
        recycle.empty()
        system.simulate()
        product = drum.outs[1]
        values = (
            product.F_mol,
            100 * (1 - product.imol["CO2"] / product.F_mol) if product.F_mol else np.nan,
            recycle.F_mol,
            sum(unit.Hnet for unit in compressors) / 3600,
            -sum(unit.Hnet for unit in coolers) / 3600,
            product.T,
            coolers[0].outs[0].F_vol,
        )
        return dict(zip(OUTPUTS, values, strict=True))

    return bst.settings.chemicals, simulate


def by_coolprop():
    """The same outputs, with nothing of this package, thermo or BioSTEAM."""
    state = CoolProp.AbstractState("HEOS", "CO2&Nitrogen")
    feed, found = np.array(list(FEED.values())), {}

    def at(flows, T, P):
        state.set_mole_fractions(list(flows / flows.sum()))
        state.update(CoolProp.PT_INPUTS, P, T)
        return state

    def where(flows, P, name, value, Ts=(255, 450)):
        return at(flows, brentq(lambda T: getattr(at(flows, T, P), name)() - value, *Ts, xtol=1e-8), P)

    def once_around(recycle):
        """Takes and gives the recycle's two flows and its molar enthalpy."""
        flows, power, duty = feed + recycle[:2], 0.0, 0.0
        H = feed.sum() * at(feed, T_COOLED, P_DRUM).hmolar() + recycle[:2].sum() * recycle[2]
        inlet = where(flows, P_DRUM, "hmolar", H / flows.sum())
        for P in P_STAGES:
            H, suction = inlet.hmolar(), 1000 * flows.sum() / inlet.rhomolar()
            work = (where(flows, P, "smolar", inlet.smolar(), (300, 450)).hmolar() - H) / EFFICIENCY
            inlet = at(flows, T_COOLED, P)
            power, duty = power + work, duty + H + work - inlet.hmolar()
        drum = where(flows, P_DRUM, "hmolar", inlet.hmolar(), (240, 260))
        vapor = flows.sum() * drum.Q() * np.array(drum.mole_fractions_vapor())
        product, kW = flows - vapor, flows.sum() / 3600
        values = (
            product.sum(),
            100 * product[1] / product.sum(),
            RECYCLED * vapor.sum(),
            power * kW,
            duty * kW,
        )
        found.update(zip(OUTPUTS, (*values, drum.T(), suction), strict=True))
        return np.array([*(RECYCLED * vapor), drum.saturated_vapor_keyed_output(CoolProp.iHmolar)])

    fixed_point(once_around, [50.0, 3.0, at(feed, 260, P_DRUM).hmolar()], xtol=1e-6, method="iteration")
    return found


@cache
def study():
    columns = {name: build(package)[1]() for name, package in (("Default", None), ("Peng-Robinson", "PR"))}
    chemicals, simulate = build()
    with xc.use(chemicals, "REFERENCE"):
        columns["REFERENCE"] = simulate()
    return pd.DataFrame({**columns, "CoolProp alone": by_coolprop()})


def table():
    return study().map("{:.5g}".format).replace("nan", "").rename_axis("Result").reset_index()


if __name__ == "__main__":
    print(table().to_string(index=False))
