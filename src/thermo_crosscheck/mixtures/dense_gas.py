"""``CORRESPONDING_STATES``: the viscosity of a gas mixture at any density, with no fitted parameter.

η = η⁰ + Δη. η⁰ is kinetic theory on the pure gases' zero-density viscosities. For Δη the mixture is one
fluid, with van der Waals rules for its Tc and Vc and the mass rule of Ely and Hanley (1981). Each
component gives its own excess viscosity at the mixture's reduced temperature and density, and these are
scaled by √(M Tc)/Vc^(2/3) and averaged by mole fraction. For a pure gas the result is the reference.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from ..core.errors import NoSuchStateError
from ..core.gases import NITROGEN
from ..reference.pure import ZERO_DENSITY, Fluid, find_fluid
from .blend import Blend, name_of
from .components import Component
from .dilute import chapman_enskog

DiluteSource = Callable[[int, float], float | None]
"""thermo's low-pressure viscosity of a component, by its index and T."""


def _scale(MW: float, Tc: float, Vc: float) -> float:
    return math.sqrt(MW * Tc) / math.cbrt(Vc * Vc)


def _reduced_excess(fluid: Fluid, Tr: float, reduced_density: float) -> float:
    # The excess hardly depends on T, but some equations run wild beyond their range, so T is held at its end.
    T = min(max(Tr * fluid.Tc, fluid.T_triple), fluid.T_max)
    excess = fluid.viscosity_at_density(T, reduced_density / fluid.Vc) - fluid.viscosity_at_density(
        T, ZERO_DENSITY
    )
    return excess / _scale(fluid.MW, fluid.Tc, fluid.Vc)


@lru_cache(maxsize=256)
def _thermo_viscosity(component: Component) -> Any:
    from thermo import ViscosityGas

    return ViscosityGas(CASRN=component.CAS, MW=component.MW, Tc=component.Tc, Pc=component.Pc)


class DenseGas:
    def __init__(self, blend: Blend) -> None:
        self._blend = blend
        nitrogen = find_fluid(NITROGEN.CAS)
        assert nitrogen
        self._nitrogen = nitrogen
        self._fluids = [fluid if fluid and fluid.has_viscosity else None for fluid in blend.fluids]
        # A reference equation is scaled by its own critical point, which makes the pure gas exact.
        constants = [
            fluid or component for fluid, component in zip(self._fluids, blend.components, strict=True)
        ]
        Vc = energy = momentum = 0.0
        for zi, first in zip(blend.zs, constants, strict=True):
            for zj, second in zip(blend.zs, constants, strict=True):
                diameter = (math.cbrt(first.Vc) + math.cbrt(second.Vc)) / 2
                Tc, mass = math.sqrt(first.Tc * second.Tc), 2 * first.MW * second.MW / (first.MW + second.MW)
                Vc += zi * zj * diameter**3
                energy += zi * zj * diameter**3 * Tc
                momentum += zi * zj * diameter**4 * math.sqrt(mass * Tc)
        self._Vc, self._Tc, self._scale = Vc, energy / Vc, momentum / Vc**2
        self.fallback = self._describe_fallback()

    def _describe_fallback(self) -> str:
        pairs = zip(self._blend.components, self._fluids, strict=True)
        parts = []
        if lacking := ", ".join(name_of(component) for component, fluid in pairs if not fluid):
            parts.append(
                f"CoolProp has no viscosity for {lacking}, so thermo's low-pressure value stands in, with "
                "nitrogen's dependence on density"
            )
        if isinstance(self._blend.reference, str):
            parts.append(f"{self._blend.reference}, so the density is from the Peng-Robinson cubic equation")
        return ". ".join(parts)

    def _dilute(self, index: int, T: float, source: DiluteSource | None) -> float:
        fluid, component = self._fluids[index], self._blend.components[index]
        if fluid:
            # A trace of a heavy component may lie below its triple point, where its equation does not hold.
            held = max(T, fluid.T_triple)
            try:
                value = fluid.viscosity_at_density(held, ZERO_DENSITY) * T / held
            except ValueError:
                value = None
        elif source:
            value = source(self._blend.present[index], T)
        else:
            value = _thermo_viscosity(component).T_dependent_property(T)
        if value is None or not 0 < value < math.inf:
            raise NoSuchStateError(f"the viscosity of {name_of(component)} is unknown at {T:g} K")
        return value

    def _excess(self, fluid: Fluid | None, Tr: float, reduced_density: float) -> float:
        try:
            own = _reduced_excess(fluid, Tr, reduced_density) if fluid else math.nan
        except ValueError:
            own = math.nan
        if math.isfinite(own) and (Tr >= 1 or len(self._fluids) == 1):
            return own
        # Below Tc the mapped state may lie inside the component's dome, where some equations run wild.
        typical = _reduced_excess(self._nitrogen, Tr, reduced_density)
        return own if abs(own - typical) < 2 * abs(typical) + 1e-10 else typical

    def viscosity(self, T: float, P: float, source: DiluteSource | None = None) -> float:
        blend = self._blend
        if isinstance(blend.reference, str):
            density = blend.cubic.molar_density(T, P, blend.zs)
        else:
            density = blend.reference_density(T, P)
        pure = [self._dilute(index, T, source) for index in range(len(blend.zs))]
        Tr, reduced_density = T / self._Tc, density * self._Vc
        pairs = zip(blend.zs, self._fluids, strict=True)
        excess = sum([z * self._excess(fluid, Tr, reduced_density) for z, fluid in pairs])
        return chapman_enskog(T, blend.zs, blend.components, pure) + self._scale * excess
