"""``CORRESPONDING_STATES``: a mixture's viscosity and conductivity at any density, with nothing fitted.

η = η⁰ + Δη, and λ = λ⁰ + Δλ. The first term is kinetic theory on the pure gases' zero-density values. For the
second the mixture is one fluid, with van der Waals rules for its Tc and Vc and the mass rules of Ely and
Hanley (1981, 1983). Each component gives its own excess at the mixture's reduced temperature and density, and
these are scaled and averaged by mole fraction. For a pure fluid the result is the reference.
"""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache, partial

from ..core.properties import GAS_CONDUCTIVITY, GAS_VISCOSITY, VISCOSITY, Property
from .blend import name_of
from .components import Component
from .contributions import contribution, scale
from .dilute import DiluteGas
from .pairs import attraction

DiluteSource = Callable[[int, float], float | None]
"""thermo's low-pressure value of a component, by its index and T."""


class _Components:
    """All that does not depend on the composition, of which a flasher tries many."""

    def __init__(self, components: tuple[Component, ...], quantity: Property) -> None:
        self.parts = [contribution(component, quantity) for component in components]
        self.viscous_parts = [contribution(component, GAS_VISCOSITY) for component in components]
        self.dilute = DiluteGas(components)
        self.pairs = []
        for i, first in enumerate(part.constants for part in self.parts):
            for j, second in enumerate(part.constants for part in self.parts[: i + 1]):
                Vc = ((math.cbrt(first.Vc) + math.cbrt(second.Vc)) / 2) ** 3
                Tc = math.sqrt(first.Tc * second.Tc) * attraction(first.CAS, second.CAS)
                MW = 2 * first.MW * second.MW / (first.MW + second.MW)
                self.pairs.append((i, j, Vc, Vc * Tc, Vc * Vc * scale(quantity, MW, Tc, Vc)))
        self.fallback = ""
        pairs = zip(components, self.parts, strict=True)
        if lacking := ", ".join(name_of(component) for component, part in pairs if not part.fluid):
            self.fallback = (
                f"CoolProp has no {quantity.kind.name} for {lacking}, so thermo's low-pressure value stands "
                "in, with nitrogen's dependence on density"
            )


_components = lru_cache(maxsize=256)(_Components)


class DenseGas:
    def __init__(
        self,
        components: tuple[Component, ...],
        zs: Sequence[float],
        present: Sequence[int],
        quantity: Property,
    ) -> None:
        self._viscous = quantity.kind is VISCOSITY
        self._shared = _components(components, GAS_VISCOSITY if self._viscous else GAS_CONDUCTIVITY)
        self._zs, self._present, self.fallback = zs, present, self._shared.fallback
        Vc = energy = transfer = 0.0
        for i, j, pair_Vc, pair_energy, pair_transfer in self._shared.pairs:
            weight = zs[i] * zs[j] * (1 if i == j else 2)
            Vc += weight * pair_Vc
            energy += weight * pair_energy
            transfer += weight * pair_transfer
        self.Vc, self.Tc, self._scale = Vc, energy / Vc, transfer / Vc**2

    def _dilute(self, T: float, source: DiluteSource | None) -> float:
        shared = self._shared
        pure = [
            part.dilute(T, source and partial(source, index))
            for index, part in zip(self._present, shared.parts, strict=True)
        ]
        if len(pure) == 1:
            return pure[0]
        if self._viscous:
            return shared.dilute.viscosity(T, self._zs, pure)
        viscosities = [part.dilute(T) for part in shared.viscous_parts]
        heat_capacities = [part.heat_capacity(T) for part in shared.parts]
        return shared.dilute.conductivity(T, self._zs, pure, viscosities, heat_capacities)

    def value(self, T: float, density: float, source: DiluteSource | None = None) -> float:
        Tr, reduced_density, alone = T / self.Tc, density * self.Vc, len(self._zs) == 1
        pairs = zip(self._zs, self._shared.parts, strict=True)
        excess = sum([z * part.excess(Tr, reduced_density, alone) for z, part in pairs])
        return self._dilute(T, source) + self._scale * excess
