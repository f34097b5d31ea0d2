"""A liquid with an activity model, which stays where the reference is poor for one of its pairs."""

from typing import Any

import thermo

from ...reference.pair_uncertainty import Bearing, weakest
from ...reference.pairs.mixing import Mixing
from .thermo_flasher import Flasher


def poor_pairs(pairs: Mixing) -> list[Bearing]:
    """Those that may move an equilibrium too far for it to be a reference."""
    found = (weakest(Mixing((pair,)), pair.CASs, only_weak=True) for pair in pairs.pairs)
    return [each for each in found if each and each.poor]


def keeps_activity_model(flasher: Flasher, pairs: Mixing) -> bool:
    models = [getattr(liquid, "GibbsExcessModel", None) for liquid in flasher.liquids]
    has_one = all(models) and any(not isinstance(each, thermo.IdealSolution) for each in models)
    return has_one and bool(poor_pairs(pairs))


def under_real_gas(flasher: Flasher, liquid: Any) -> Any:
    """A liquid that was made for an ideal gas needs the fugacity coefficients of its saturated vapors.

    Without them, each pure fluid would boil some percent away from its vapor pressure.
    """
    constants: Any = flasher.constants
    critical = list(zip(constants.Tcs, constants.Pcs, constants.omegas, strict=True))
    if (
        liquid.use_phis_sat
        or not isinstance(flasher.gas, thermo.IdealGas)
        or any(None in each for each in critical)
    ):
        return liquid
    twin = liquid.to(T=298.15, P=1e5, zs=[1 / flasher.N] * flasher.N)
    twin.eos_pure_instances = [thermo.PR(Tc, Pc, omega, T=298.15, P=1e5) for Tc, Pc, omega in critical]
    twin.use_phis_sat = True
    twin.equilibrium_basis = "Poynting&PhiSat" if twin.use_Poynting else "PhiSat"
    return twin
