"""The pairs of water with a gas or an oil: fitted to Henry's constant, and to the oil's water content.

Henry's constant is that of IAPWS G7-04 where that has the gas. Otherwise it is Sander's at 25 °C (Atmos.
Chem. Phys. 15, 4399, 2015, as thermo has it), or else one estimated from the size of the molecule. Those two
are carried to other temperatures with a typical heat capacity of hydration.
"""

import math
from functools import cache

import numpy as np
from chemicals.iapws import iapws95_Psat
from thermo import unifac
from thermo.interaction_parameters import IPDB

from thermo_crosscheck.core.properties import GAS_CONSTANT
from thermo_crosscheck.reference.library import names_by_CAS
from thermo_crosscheck.reference.pair_fitting.observations import Density, Fugacities, Trial
from thermo_crosscheck.reference.pair_fitting.regression import errors, fit, with_terms
from thermo_crosscheck.reference.pairs.parameters import Pair, is_combining_rule
from thermo_crosscheck.reference.species import species

from .witnesses import activity_model, vapor_pressure

WATER, HEAVY_WATER = "7732-18-5", "7789-20-0"
MISCIBLE = {
    "Water", "HeavyWater", "Methanol", "Ethanol", "Acetone", "Ammonia", "PropyleneGlycol", "EthyleneOxide",
    "Tetrahydrofuran", "HydrogenChloride",
}  # fmt: skip
G7_04 = {
    "Helium": (-3.52839, 7.12983, 4.47770),
    "Neon": (-3.18301, 5.31448, 5.43774),
    "Argon": (-8.40954, 4.29587, 10.52779),
    "Krypton": (-8.97358, 3.61508, 11.29963),
    "Xenon": (-14.21635, 4.00041, 15.60999),
    "Hydrogen": (-4.73284, 6.08954, 6.06066),
    "Nitrogen": (-9.67578, 4.72162, 11.70585),
    "Oxygen": (-9.44833, 4.43822, 11.42005),
    "CarbonMonoxide": (-10.52862, 5.13259, 12.01421),
    "CarbonDioxide": (-8.55445, 4.01195, 9.52345),
    "HydrogenSulfide": (-4.51499, 5.23538, 4.42126),
    "Methane": (-10.44708, 4.66491, 12.12986),
    "Ethane": (-19.67563, 4.51222, 20.62567),
    "SulfurHexafluoride": (-16.56118, 2.15289, 20.35440),
}
"""A, B and C of Fernández-Prini, Alvarez and Harvey, J. Phys. Chem. Ref. Data 32, 903 (2003)."""
DOIS = {"G7-04": "10.1063/1.1564818", "Sander": "10.5194/acp-15-4399-2015"}
T0 = 298.15
FITTED_AT = (275.0, 288.0, 305.0, 320.0, 345.0, 385.0, 420.0, 470.0, 530.0)
CHECKED_AT = (280.0, 298.15, 330.0, 370.0)
GOOD_ENOUGH = 0.11
"""CoolProp's pair stays if it is this near to every Henry's constant that is checked."""
USUAL_GAMMA_T, QUANTUM_GAS = 0.7, 40.0
"""Water attracts an oil much less than the Lorentz-Berthelot rule says. H2 and helium keep that rule."""
TYPICAL_ERRORS = {"G7-04": 0.025, "Sander": 0.15, "size": 3.0}


def _name(CAS):
    name = names_by_CAS()[CAS]
    return "Hydrogen" if name.endswith(("Hydrogen", "Deuterium")) else name


@cache
def _sander(CAS):
    """ln H at 25 °C and its slope by 1/T. The slope is None if the table has none."""
    if not IPDB.has_ip_specific("Sander Const", [CAS, WATER], "A"):
        return None
    if IPDB.has_ip_specific("Sander T dep", [CAS, WATER], "B"):
        A, B = (IPDB.get_ip_specific("Sander T dep", [CAS, WATER], name) for name in "AB")
        if -12000 < B < 0:
            return A + B / T0, B
    return IPDB.get_ip_specific("Sander Const", [CAS, WATER], "A"), None


def source(CAS):
    return "G7-04" if _name(CAS) in G7_04 else "Sander" if _sander(CAS) else "size"


@cache
def _by_size():
    """ln γ∞ against the critical volume, for the liquids that Sander has."""
    known = [CAS for CAS in names_by_CAS() if source(CAS) == "Sander" and _name(CAS) not in MISCIBLE]
    known = [CAS for CAS in known if species(CAS).Tc > T0]
    ln_gammas = [_sander(CAS)[0] - species(CAS).ln_liquid_fugacity(T0, 1e5) for CAS in known]
    return np.polyfit([species(CAS).Vc for CAS in known], ln_gammas, 1)


def ln_henry(CAS, T):
    fluid = species(CAS)
    if source(CAS) == "G7-04":
        (A, B, C), Tr = G7_04[_name(CAS)], T / 647.096
        return (
            math.log(iapws95_Psat(T)) + A / Tr + B * (1 - Tr) ** 0.355 / Tr + C * Tr**-0.41 * math.exp(1 - Tr)
        )
    liquid = fluid.ln_liquid_fugacity
    at_25, slope = _sander(CAS) or (min(np.polyval(_by_size(), fluid.Vc), 28.0) + liquid(T0, 1e5), None)
    if slope is None:  # A liquid dissolves in water at 25 °C with hardly any heat.
        slope = (liquid(T0 + 1, 1e5) - liquid(T0, 1e5)) / (1 / (T0 + 1) - 1 / T0)
    hydration = (150 + 0.85e6 * min(fluid.Vc, 7e-4)) / GAS_CONSTANT
    return at_25 + slope * (1 / T - 1 / T0) - hydration * (T0 / T - 1 + math.log(T / T0))


def _ln_gamma_of_water(CAS, T):
    """In the other fluid's liquid. Water's solubility hardly differs between alkanes (Tsonopoulos, 1999)."""
    alkane = 4200 / T - 6.6
    model, hexane = activity_model((WATER, CAS)), activity_model((WATER, "110-54-3"))
    if not model:  # Mostly refrigerants, which take up some four times as much.
        return alkane - 1.4
    own, usual = (math.log(each.to_T_xs(T0, [1e-9, 1.0]).gammas()[0]) for each in (model, hexane))
    groups = set(unifac.UNIFAC_group_assignment_DDBST(CAS, "MODIFIED_UNIFAC"))
    return alkane if groups <= {1, 2, 3, 4, 78, 79} else alkane * min(own / usual, 1.0)


def _dissolved(CAS, temperatures):
    """At infinite dilution, just above the vapor pressure of water."""
    for T in temperatures:
        P, tolerance = 1.02 * vapor_pressure(WATER, T) + 1e5, 0.01 if T < 400 else 0.05
        yield Fugacities(T, P, 1.0, [0.0, ln_henry(CAS, T) - math.log(P)], [math.inf, tolerance])


def _wet_oil(pair):
    """Water at infinite dilution in the other's liquid."""
    fluid, trial = species(pair.CASs[1]), Trial(pair)
    for T in (280.0, 310.0, 350.0, 420.0):
        if T < 0.95 * fluid.Tc:
            P = 1.2 * max(vapor_pressure(CAS, T) for CAS in pair.CASs) + 1e5
            ln_phi = trial.phase(T, P, 1.0, True).ln_phis[0] + _ln_gamma_of_water(fluid.CAS, T)
            yield Fugacities(T, P, 0.0, [ln_phi, 0.0], [0.1, math.inf])


def _humid_gas(pair, hot):
    """Water's fugacity in the gas, as the pair has it. With ``hot``, in gas that is rich in steam too."""
    fluid, trial = species(pair.CASs[1]), Trial(pair)
    states = [(350.0, min(0.5 * vapor_pressure(fluid.CAS, 350.0), 3e6), 0.0)]
    states += [(max(300.0, 1.25 * fluid.Tc), P, 0.0) for P in (70e5, 250e5)] + [(600.0, 80e5, 0.6)] * hot
    for T, P, x in states:
        ln_phis = trial.phase(T, P, x, False).ln_phis
        yield Fugacities(T, P, x, ln_phis, [0.004 * (1 + x) * abs(ln_phis[0]) + 2e-5, math.inf], liquid=False)


def _volume_in_water(pair):
    """A dissolved molecule takes about 0.37 of its critical volume."""
    water = Trial(pair).phase(T0, 1e6, 1.0, True).density
    return Density(T0, 1e6, 0.999, 1 / (0.999 / water + 0.001 * 0.37 * species(pair.CASs[1]).Vc), 1e-4)


def henry_deviations(pair):
    points = list(_dissolved(pair.CASs[1], CHECKED_AT))
    return abs(np.expm1(0.01 * errors(pair, points)[0]))


def _reducing_functions(pair, fitted):
    """The end of much water is moved, until a dissolved molecule has its volume. The humid gas stays."""
    CAS = pair.CASs[1]
    if not (fitted or species(CAS).Tc < QUANTUM_GAS):
        pair = Pair(pair.CASs, "revised", gammaT=USUAL_GAMMA_T)
    loose = list(_dissolved(CAS, (T0, 385.0)))
    for each in loose:
        each.tolerances = [math.inf, 2.0]
    spreads = {"betaT": 0.2, "gammaT": 0.2, "betaV": 0.2, "gammaV": 0.2}
    return fit(pair, [*loose, *_humid_gas(pair, fitted), _volume_in_water(pair)], spreads, 0.005)


def revised(stored):
    """``stored`` has water first. It is None if that pair is good enough."""
    CAS, fitted = stored.CASs[1], stored.origin == "CoolProp" and not is_combining_rule(stored)
    if fitted and henry_deviations(stored).max() < GOOD_ENOUGH + TYPICAL_ERRORS[source(CAS)]:
        return None
    pair = stored._replace(origin="revised")
    if not pair.Fij:  # One with a departure function was fitted to many densities.
        pair = _reducing_functions(pair, fitted)
    oil = list(_wet_oil(pair)) if species(CAS).Tc > T0 and not (fitted and source(CAS) == "G7-04") else []
    pair = with_terms(pair, [(2, 0, t) for t in range(4)] + [(0, 2, t) for t in (0, 1)] * bool(oil))
    return fit(pair, [*_dissolved(CAS, FITTED_AT), *oil], {term.name: 300.0 for term in pair.excess})
