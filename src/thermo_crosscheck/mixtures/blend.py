"""A mixture of fixed composition: its density, and whether it is a gas."""

from collections.abc import Sequence
from functools import cached_property, lru_cache

import numpy as np

from ..core.composition import check_fractions
from ..core.errors import NoSuchStateError
from ..core.properties import GAS_DENSITY
from ..reference.identify import identify
from ..reference.mixture import Mixture
from ..reference.pure import Fluid, find_fluid
from .components import Component, Known, complete
from .cubic import PengRobinson, peng_robinson

TWO_PHASES = "not a single phase"
LIQUID = "a liquid"

_SCANNED_PRESSURES = np.geomspace(1e5, 1e8, 16).tolist()
_TESTS_BEFORE_SCAN = 50


class Blend:
    """Components with a zero mole fraction are left out, so that they change nothing."""

    def __init__(self, known: Sequence[Known], zs: Sequence[float]) -> None:
        check_fractions(zs, len(known))
        total = sum(zs)
        self.present = [index for index, z in enumerate(zs) if z > 0]
        self.zs = [float(zs[index] / total) for index in self.present]
        self.components = tuple(complete(known[index]) for index in self.present)
        pairs = list(zip(self.zs, self.components, strict=True))
        self.MW = sum(z * c.MW for z, c in pairs)
        self.pseudo_Tc = sum(z * c.Tc for z, c in pairs)
        self._pseudo_Pc = sum(z * c.Pc for z, c in pairs)
        self._pseudo_Vc = sum(z * c.Vc for z, c in pairs)
        self._always_gas_above = max(c.Tc for c in self.components)
        self._tests = 0

    @cached_property
    def fluids(self) -> list[Fluid | None]:
        return [find_fluid(component.CAS) for component in self.components]

    @cached_property
    def cubic(self) -> PengRobinson:
        return peng_robinson(self.components)

    @cached_property
    def reference(self) -> Mixture | str:
        """CoolProp's mixture, or the reason that there is none."""
        return _reference(self.components)

    def reference_mixture(self) -> Mixture:
        if isinstance(self.reference, str):
            raise NoSuchStateError(self.reference)
        return self.reference

    def reference_density(self, T: float, P: float) -> float:
        """CoolProp's molar density [mol/m³] of the mixture as one phase."""
        mixture = self.reference_mixture()
        if len(self.zs) == 1 and (fluid := self.fluids[0]) and not self.not_gas(T, P):
            # Next to saturation the cubic equation may pick the other phase.
            return fluid.value(GAS_DENSITY, T, P) * 1000 / fluid.MW
        return mixture.molar_density(T, P, self.zs, self.cubic.molar_density(T, P, self.zs))

    def not_gas(self, T: float, P: float) -> str:
        """Why the state is not a single gas or dense fluid phase; empty if it is one."""
        if len(self.zs) == 1 and (fluid := self.fluids[0]):
            if fluid.Tc > T >= fluid.T_triple:
                return LIQUID if P > fluid.vapor_pressure(T) * 1.0001 else ""
            return "" if fluid.T_triple <= T else f"below the triple point ({fluid.T_triple:g} K)"
        if T > self._always_gas_above and P <= _SCANNED_PRESSURES[-1]:
            return ""
        self._tests += 1
        if self._tests == _TESTS_BEFORE_SCAN:
            self._always_gas_above = min(self._always_gas_above, self._top_of_envelope())
        if len(self.zs) > 1 and self.cubic.splits(T, P, self.zs):
            return TWO_PHASES
        subcritical = T < self.pseudo_Tc and P < self._pseudo_Pc
        return LIQUID if subcritical and self.cubic.molar_density(T, P, self.zs) * self._pseudo_Vc > 1 else ""

    def _top_of_envelope(self) -> float:
        """A temperature safely over the two-phase region, so that a much-used blend skips the test."""
        low, high = self.pseudo_Tc, self._always_gas_above
        while high - low > 4:
            middle = (low + high) / 2
            if any(self.cubic.splits(middle, P, self.zs) for P in _SCANNED_PRESSURES):
                low = middle
            else:
                high = middle
        return high + 15


def name_of(component: Component) -> str:
    try:
        return identify(component.CAS)[1]
    except ValueError:
        return f"component {component.CAS!r}"


@lru_cache(maxsize=256)
def _reference(components: tuple[Component, ...]) -> Mixture | str:
    fluids = [fluid for c in components if (fluid := find_fluid(c.CAS))]
    if len(fluids) < len(components):
        return f"CoolProp lacks {', '.join(name_of(c) for c in components if not find_fluid(c.CAS))}"
    try:
        return Mixture(fluids)
    except NoSuchStateError as error:
        return str(error)


@lru_cache(maxsize=512)
def blend(known: tuple[Known, ...], zs: tuple[float, ...]) -> Blend:
    return Blend(known, zs)
