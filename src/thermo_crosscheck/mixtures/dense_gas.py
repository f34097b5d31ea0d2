"""``CORRESPONDING_STATES``: a mixture's viscosity and conductivity at any density, with nothing fitted.

η = η⁰ + Δη, and λ = λ⁰ + Δλ. The first term is kinetic theory on the pure gases' zero-density values. For the
second the mixture is one fluid, with van der Waals rules for its Tc and Vc and the mass rules of Ely and
Hanley (1981, 1983). Each component gives its own excess at the mixture's reduced temperature and density, and
these are scaled and averaged by mole fraction. For a pure fluid the result is the reference.

In a cold liquid, 1 % in density is 10 % in viscosity, and neither the mixture's density nor the mapping is
that good. There the components are taken at the mixture's reduced pressure instead, and the logarithms of
their scaled viscosities are averaged (Teja and Rice 1981).
"""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache, partial

from ..core.properties import GAS_CONDUCTIVITY, GAS_VISCOSITY, VISCOSITY, Property
from ..core.ranges import Range, ramp
from ..reference.grades.grading import Grade
from .components import Component
from .contributions import OfTemperature, contribution, liquid_share, scale
from .dilute import DiluteGas
from .pairs import unlike_pair

DiluteSource = Callable[[int, float], float | None]
"""thermo's low-pressure value of a component, by its index and T."""

_COLD_LIQUID = Range(0.65, 0.85, "")
"""The reduced temperatures between which a liquid's viscosity passes from one mapping to the other."""
_CRITICAL_MARGIN = 0.02
"""Unlike a pure fluid's, a mixture's conductivity stays finite at its critical point. So the components are
kept above their own, by this share of Tc times the share of pairs that are unlike."""
_CRITICAL_DENSITIES, _CRITICAL_REACH = Range(0.45, 1.7, ""), 1.1
"""In units of the critical density and temperature."""
_NOTICEABLE = 1.0
"""In %. A smaller change lies within the model's own error."""


class _Components:
    """All that does not depend on the composition, of which a flasher tries many."""

    def __init__(self, components: tuple[Component, ...], quantity: Property) -> None:
        self.parts = [contribution(component, quantity) for component in components]
        self.viscous_parts = [contribution(component, GAS_VISCOSITY) for component in components]
        self.dilute = DiluteGas(components)
        self.pairs = []
        for i, first in enumerate(part.constants for part in self.parts):
            for j, second in enumerate(part.constants for part in self.parts[: i + 1]):
                unlike = unlike_pair(first.CAS, second.CAS)
                Vc = (unlike.diameter * (math.cbrt(first.Vc) + math.cbrt(second.Vc)) / 2) ** 3
                Tc = math.sqrt(first.Tc * second.Tc) * unlike.depth
                MW = 2 * first.MW * second.MW / (first.MW + second.MW)
                self.pairs.append((i, j, Vc, Vc * Tc, Vc * Vc * scale(quantity, MW, Tc, Vc)))
        self.fallback = ""
        if lacking := [part for part in self.parts if not part.modelled]:
            donors = " or ".join(dict.fromkeys(f"{part.donor_name}'s" for part in lacking))
            self.fallback = (
                f"CoolProp has no {quantity.kind.name} for {', '.join(part.name for part in lacking)}, so "
                f"thermo's low-pressure value stands in, with {donors} dependence on density"
            )
        self.any_anchored = any(part.anchored for part in self.parts)


_components = lru_cache(maxsize=256)(_Components)


class DenseGas:
    """One composition. ``present`` holds each component's index for a ``source``."""

    def __init__(
        self,
        components: tuple[Component, ...],
        zs: Sequence[float],
        present: Sequence[int],
        quantity: Property,
    ) -> None:
        self._viscous, self._for_liquid = quantity.kind is VISCOSITY, quantity.phase == "liquid"
        self._shared = _components(components, GAS_VISCOSITY if self._viscous else GAS_CONDUCTIVITY)
        self._zs, self._present, self.fallback = zs, present, self._shared.fallback
        Vc = energy = transfer = 0.0
        for i, j, pair_Vc, pair_energy, pair_transfer in self._shared.pairs:
            weight = zs[i] * zs[j] * (1 if i == j else 2)
            Vc += weight * pair_Vc
            energy += weight * pair_energy
            transfer += weight * pair_transfer
        self._Vc, self._Tc, self._scale = Vc, energy / Vc, transfer / Vc**2
        self._margin = 0.0 if self._viscous else _CRITICAL_MARGIN * (1 - sum([z * z for z in zs]))

    def _stand_in(self, source: DiluteSource | None, position: int) -> OfTemperature | None:
        return partial(source, self._present[position]) if source else None

    def _dilute(self, T: float, source: DiluteSource | None) -> float:
        shared = self._shared
        if source and self.fallback:
            pure = [part.dilute(T, self._stand_in(source, i)) for i, part in enumerate(shared.parts)]
        else:
            pure = [part.dilute(T) for part in shared.parts]
        if len(pure) == 1:
            return pure[0]
        if self._viscous:
            return shared.dilute.viscosity(T, self._zs, pure)
        viscosities = [part.dilute(T) for part in shared.viscous_parts]
        heat_capacities = [part.heat_capacity(T) for part in shared.parts]
        return shared.dilute.conductivity(T, self._zs, pure, viscosities, heat_capacities)

    def _by_density(self, T: float, density: float, source: DiluteSource | None) -> float:
        Tr, reduced_density, excess = T / self._Tc, density * self._Vc, 0.0
        for z, part in zip(self._zs, self._shared.parts, strict=True):
            excess += z * part.excess(Tr, reduced_density, z, self._margin)
        return self._dilute(T, source) + self._scale * excess

    def _by_pressure(self, T: float, P: float, source: DiluteSource | None) -> float:
        Tr, reduced_P = T / self._Tc, P * self._Vc / self._Tc
        return self._scale * math.prod(
            math.pow(part.liquid(Tr, reduced_P, self._stand_in(source, i)), self._zs[i])
            for i, part in enumerate(self._shared.parts)
        )

    def pressure_share(self, T: float, density: float) -> float:
        """How far the value is that of a cold liquid, which does not rest on the density."""
        if not self._viscous or T > _COLD_LIQUID.high * self._Tc:
            return 0.0
        return (1 - ramp(T / self._Tc, *_COLD_LIQUID[:2])) * liquid_share(density * self._Vc)

    def value(self, T: float, P: float, density: float, source: DiluteSource | None = None) -> float:
        """At a molar density. ``source`` gives values of the phase that the property describes."""
        gas_source, liquid_source = (None, source) if self._for_liquid else (source, None)
        if not (share := self.pressure_share(T, density)):
            return self._by_density(T, density, gas_source)
        warm = self._by_density(T, density, gas_source) if share < 1 else 0.0
        return (1 - share) * warm + share * self._by_pressure(T, P, liquid_source)

    def replaced(self, T: float, density: float) -> list[Grade]:
        """The contradicted models of CoolProp whose replacement shows in the value at this state."""
        if not self._shared.any_anchored:
            return []
        return [
            graded
            for z, part in zip(self._zs, self._shared.parts, strict=True)
            for graded, difference in part.replaced(T, T / self._Tc, density * self._Vc)
            if z * difference > _NOTICEABLE
        ]

    def near_critical(self, T: float, density: float) -> bool:
        """Whether the critical enhancement is a large part of the conductivity, about a tenth or more."""
        if not _CRITICAL_DENSITIES.holds(density * self._Vc):
            return False
        # Li's rule (1971) for the true critical temperature, which lies above that of the one fluid.
        volumes = [
            (z * part.constants.Vc, part) for z, part in zip(self._zs, self._shared.parts, strict=True)
        ]
        true_Tc = sum(V * part.constants.Tc for V, part in volumes) / sum(V for V, _ in volumes)
        return T < _CRITICAL_REACH * max(true_Tc, self._Tc)
