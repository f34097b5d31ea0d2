"""thermo's ``Chemical`` and ``Mixture`` by CAS number, for fluids that only CoolProp knows too."""

from collections.abc import Mapping

import thermo

from ..core.properties import ATMOSPHERE, GAS_CONSTANT
from ..reference.identifiers.stand_ins import (
    chemicals_name,
    reference_constants,
    thermo_ID,
    triple_temperature,
)

_ROOM_TEMPERATURE = 298.15


def _fill_in(chemical: thermo.Chemical) -> None:
    """Give a new ``Chemical`` CoolProp's constants, if ``chemicals`` has none for this very fluid."""
    if chemical.Tc and chemical.Pc and chemicals_name(chemical.CAS):
        return
    if constants := reference_constants(chemical.CAS):
        _, chemical.Tc, chemical.Pc, chemical.Vc, chemical.omega, chemical.Tb = constants
        chemical.Zc = chemical.Pc * chemical.Vc / (GAS_CONSTANT * chemical.Tc)
        chemical.Tm = chemical.Tt = triple_temperature(chemical.CAS)
        chemical.set_eos(T=chemical.T, P=chemical.P)
        chemical.eos_in_a_box[:] = [chemical.eos]
        chemical.set_TP_sources()


def thermo_chemical(CAS: str) -> thermo.Chemical:
    """A ``Chemical`` with its property objects, and no state computed."""
    chemical = thermo.Chemical(thermo_ID(CAS), autocalc=False)
    _fill_in(chemical)
    return chemical


class _FilledMixture(thermo.Mixture):  # type: ignore[misc]
    def set_chemical_constants(self) -> None:
        for chemical in self.Chemicals:
            _fill_in(chemical)
            # thermo averages the melting points, and fails where one is missing.
            chemical.Tm = chemical.Tm or triple_temperature(chemical.CAS)
            if not chemical.Tm:
                raise ValueError(
                    f"thermo cannot mix {chemical.name}, because it has no melting point for it."
                )
        super().set_chemical_constants()


def thermo_mixture(
    fractions: Mapping[str, float], T: float = _ROOM_TEMPERATURE, P: float = ATMOSPHERE
) -> thermo.Mixture:
    """A ``Mixture`` of these mole fractions by CAS number."""
    mixture = _FilledMixture([thermo_ID(CAS) for CAS in fractions], zs=list(fractions.values()), T=T, P=P)
    plain = object.__new__(thermo.Mixture)
    vars(plain).update(vars(mixture))
    return plain
