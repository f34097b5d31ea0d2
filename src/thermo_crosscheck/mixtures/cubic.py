"""thermo's Peng-Robinson equation, for mixtures with a component that CoolProp lacks."""

from collections.abc import Sequence
from functools import lru_cache
from operator import mul

from ..core.properties import GAS_CONSTANT as R
from .components import Component


class PengRobinson:
    """With Peneloux's volume shift, and the interaction parameters of thermo's ChemSep table."""

    def __init__(self, components: Sequence[Component]) -> None:
        import thermo
        from thermo.interaction_parameters import IPDB

        CASs, MWs, Tcs, Pcs, _, omegas, _ = map(list, zip(*components, strict=True))
        # The Rackett compressibility in the shift is estimated from omega.
        self._shifts = [
            0.40768 * R * c.Tc / c.Pc * (0.25969 - (0.29056 - 0.08775 * c.omega)) for c in components
        ]
        kijs = IPDB.get_ip_symmetric_matrix("ChemSep PR", CASs, "kij")
        critical = {"Tcs": Tcs, "Pcs": Pcs, "omegas": omegas}
        self._settings = {**critical, "kijs": kijs}
        self._constants = thermo.ChemicalConstantsPackage(CASs=CASs, MWs=MWs, **critical)
        self._correlations = thermo.PropertyCorrelationsPackage(self._constants, skip_missing=True)
        self._highest_Tc = max(c.Tc for c in components)

    def molar_density(self, T: float, P: float, zs: list[float], liquid: bool | None = None) -> float:
        """On the liquid or the gas branch where there are both, or else that of lower Gibbs energy."""
        from thermo import PRMIX

        roots = PRMIX(T=T, P=P, zs=zs, **self._settings)
        if roots.phase == "l/g":
            liquid = roots.G_dep_l < roots.G_dep_g if liquid is None else liquid
        else:
            liquid = roots.phase == "l"
        return float(1 / ((roots.V_l if liquid else roots.V_g) - sum(map(mul, zs, self._shifts))))

    def splits(self, T: float, P: float, zs: list[float]) -> bool:
        from thermo import PRMIX, CEOSGas, CEOSLiquid, FlashVL

        if len(zs) == 1 or T > self._highest_Tc:
            return False
        # A flasher remembers its last answers, so threads must not share one.
        gas, liquid = (kind(PRMIX, self._settings, T=T, P=P, zs=zs) for kind in (CEOSGas, CEOSLiquid))
        flasher = FlashVL(self._constants, self._correlations, gas, liquid)
        phases = (liquid, gas) if liquid.G_dep() < gas.G_dep() else (gas, liquid)
        stable, _ = flasher.stability_test_Michelsen(T, P, zs, *phases)
        return not stable


peng_robinson = lru_cache(maxsize=256)(PengRobinson)
