"""What one component brings to a mixture's viscosity or conductivity: its dilute gas, and its excess.

The excess over the dilute gas is nearly the same function of reduced temperature and density for all fluids.
So where a component's own equation is lacking or cannot be trusted, that of a similar fluid stands in.
"""

import math
from bisect import bisect
from collections.abc import Callable
from functools import cached_property, lru_cache

from ..core.errors import NoSuchStateError
from ..core.gases import NITROGEN
from ..core.properties import (
    GAS_CONDUCTIVITY,
    GAS_CONSTANT,
    GAS_VISCOSITY,
    HEAT_CAPACITY,
    LIQUID_VISCOSITY,
    VISCOSITY,
    Property,
)
from ..core.ranges import ramp
from ..reference.grades.grading import Grade
from ..reference.grades.revised_transport import anchored_kind
from ..reference.pure import Fluid, find_fluid
from ..reference.transport import TransportEquation, liquid_density, saturated_densities
from .blend import name_of
from .components import Component, by_CAS, complete

OfTemperature = Callable[[float], float | None]

_PROPANE = "74-98-6"
_DONORS = ((0.04, NITROGEN.CAS, "nitrogen"), (0.15, _PROPANE, "propane"), (0.33, "811-97-2", "R134a"))
"""Well-measured fluids by acentric factor. Propane is liquid over the widest range of all."""
_DOME_STEPS = 24
_DENSE_GAS = (1.1, 1.0)
"""A reduced temperature and density at which well-measured nonpolar fluids agree within a quarter."""


def scale(quantity: Property, MW: float, Tc: float, Vc: float) -> float:
    """The unit of viscosity or conductivity that a fluid's own mass, energy and size make."""
    return math.sqrt(Tc * MW if quantity.kind is VISCOSITY else Tc / MW) / math.cbrt(Vc * Vc)


def liquid_share(reduced_density: float) -> float:
    return ramp(reduced_density, 1.2, 2.2)


@lru_cache(maxsize=512)
def _from_thermo(c: Component, quantity: Property) -> OfTemperature:
    """thermo's default method at low pressure, but CoolProp's heat capacity where there is one."""
    import thermo

    if quantity is HEAT_CAPACITY and (fluid := find_fluid(c.CAS)):
        return fluid.ideal_heat_capacity
    constants: dict[str, object] = {"CASRN": c.CAS, "MW": c.MW}
    if quantity.is_transport:
        constants |= {"Tc": c.Tc, "Pc": c.Pc}
    if quantity in (LIQUID_VISCOSITY, GAS_CONDUCTIVITY):
        constants |= {"Vc": c.Vc, "omega": c.omega}
    if quantity is GAS_CONDUCTIVITY:
        viscosity = contribution(c, GAS_VISCOSITY).dilute
        constants |= {"Tb": c.Tb, "Cpgm": _from_thermo(c, HEAT_CAPACITY), "mug": lambda T, P=0: viscosity(T)}
    method: OfTemperature = getattr(thermo, quantity.thermo_class)(**constants).T_dependent_property
    return method


class _Dome:
    """A fluid's saturation curve, in reduced units."""

    def __init__(self, fluid: Fluid) -> None:
        # Density is nearly linear in the cube root of the distance from Tc.
        deepest = math.cbrt(1 - fluid.T_triple / fluid.Tc)
        curve = [(1.0, 0.0)]
        for step in range(1, _DOME_STEPS + 1):
            root = deepest * step / _DOME_STEPS
            try:
                curve += [
                    (rho * fluid.Vc, root) for rho in saturated_densities(fluid, fluid.Tc * (1 - root**3))
                ]
            except NoSuchStateError:
                continue
        self._densities, self._roots = zip(*sorted(curve), strict=True)
        self.densest: float = self._densities[-1]

    def depth(self, reduced_density: float) -> float:
        """1 - T/Tc of the saturated phase that has this density."""
        densities, roots = self._densities, self._roots
        i = bisect(densities, reduced_density)
        if not 0 < i < len(densities):
            return 1.0
        share = (reduced_density - densities[i - 1]) / (densities[i] - densities[i - 1])
        return float((roots[i - 1] + share * (roots[i] - roots[i - 1])) ** 3)


class Contribution:
    """For ``GAS_VISCOSITY`` or ``GAS_CONDUCTIVITY``, whose equations serve the liquid too."""

    def __init__(self, component: Component, quantity: Property) -> None:
        self._component, self._quantity = component, quantity
        self._fluid = fluid = find_fluid(component.CAS)
        # A reference equation is scaled by its own critical point, which makes the pure fluid exact.
        self.constants = own = fluid or component
        self._coldest = (fluid.T_triple, 0.6 * fluid.Tc) if fluid else ()
        self._scale = scale(quantity, own.MW, own.Tc, own.Vc)
        _, self._donor_CAS, self.donor_name = min(_DONORS, key=lambda donor: abs(donor[0] - own.omega))
        self.modelled = fluid if fluid and fluid.has(quantity) else None
        self.anchored = anchored_kind(component.CAS, quantity.kind) if self.modelled else None
        if self.modelled:
            self._equation = TransportEquation(self.modelled, quantity, self.anchored)
        # How far into its dome the equation is followed. Conductivity diverges on the way to the spinodal.
        self._reach = 2.0 if quantity.kind is VISCOSITY else 1.1

    def _known(self, value: float | None, what: str, T: float) -> float:
        if value is None or not 0 < value < math.inf:
            raise NoSuchStateError(f"the {what} of {name_of(self._component)} is unknown at {T:g} K")
        return value

    def dilute(self, T: float, stand_in: OfTemperature | None = None) -> float:
        """At zero density. ``stand_in`` takes the place of thermo's default, where CoolProp has no model."""
        if fluid := self.modelled:
            if T > fluid.T_max and self._quantity is GAS_CONDUCTIVITY:
                # Conductivity equations are polynomials, which go astray beyond their range.
                return self.dilute(fluid.T_max) * self._eucken(T) / self._eucken(fluid.T_max)
            # A trace of a heavy component may lie below its triple point, where its equation does not hold.
            # A few equations fail a little above it too.
            for coldest in self._coldest:
                held = T if T > coldest else coldest
                if (own := self._equation.dilute(held)) > 0:
                    return own * T / held
            value = None
        else:
            value = (stand_in or _from_thermo(self._component, self._quantity))(T)
        return self._known(value, self._quantity.kind.name, T)

    def _eucken(self, T: float) -> float:
        """In proportion to the dilute gas's conductivity, by the modified Eucken rule."""
        viscosity = contribution(self._component, GAS_VISCOSITY).dilute(T)
        return viscosity * (1.32 * self.heat_capacity(T) + 0.45 * GAS_CONSTANT)

    def heat_capacity(self, T: float) -> float:
        return self._known(_from_thermo(self._component, HEAT_CAPACITY)(T), "heat capacity", T)

    @cached_property
    def _dome(self) -> _Dome:
        assert self._fluid
        return _Dome(self._fluid)

    @cached_property
    def _donor(self) -> "Contribution":
        """The fluid whose excess stands in for this one's."""
        return contribution(complete(by_CAS(self._donor_CAS)), self._quantity)

    @cached_property
    def _propane(self) -> "Contribution":
        return contribution(complete(by_CAS(_PROPANE)), self._quantity)

    @property
    def name(self) -> str:
        return name_of(self._component)

    def _own_excess(self, fluid: Fluid, Tr: float, reduced_density: float, margin: float) -> float:
        if Tr < 1 + margin:
            # Deep in its dome an equation runs wild. The excess hardly depends on T, so T is raised.
            Tr = max(Tr, 1 + margin - self._reach * self._dome.depth(reduced_density))
        T = min(max(Tr * fluid.Tc, fluid.T_triple), fluid.T_max)
        return (self._equation(T, reduced_density / fluid.Vc) - self._equation.dilute(T)) / self._scale

    @cached_property
    def _doubted_in_gas(self) -> bool:
        """A contradicted estimate is corrected in the dilute gas and in the liquid, but not between them."""
        if not (self.modelled and self.anchored):
            return False
        usual = self._donor.excess(*_DENSE_GAS, 0.0)
        own = self._own_excess(self.modelled, *_DENSE_GAS, 0.0)
        return "gas" in self.anchored.grades or not abs(own / usual - 1) < 0.5

    def excess(self, Tr: float, reduced_density: float, z: float, margin: float = 0.0) -> float:
        """In units of :func:`scale`, at mole fraction ``z``, and ``margin`` or more above its dome."""
        fluid = self.modelled
        if not fluid:
            return self._donor.excess(Tr, reduced_density, 0.0, margin)
        doubted = 1 - liquid_share(reduced_density) if self._doubted_in_gas else 0.0
        solid = 0.0
        if reduced_density > 2 and fluid.CAS != _PROPANE:
            solid = ramp(reduced_density / self._dome.densest, 1.0, 1.15)
        if not (doubted or solid):
            own = self._own_excess(fluid, Tr, reduced_density, margin)
            if math.isfinite(own):
                return own
        # As the fluid becomes pure, the value must pass into its own.
        borrowed = max(doubted, solid) * (1 - ramp(z, 0.9, 1.0))
        own = self._own_excess(fluid, Tr, reduced_density, margin) if borrowed < 1 else 0.0
        if not math.isfinite(own):
            own, borrowed = 0.0, 1.0
        if not borrowed:
            return own
        donor = self._propane if solid else self._donor
        if donor is self:
            raise NoSuchStateError(f"CoolProp has no {self._quantity.kind.name} of {self.name} to go by")
        return (1 - borrowed) * own + borrowed * donor.excess(Tr, reduced_density, 0.0, margin)

    def liquid(self, Tr: float, reduced_P: float, stand_in: OfTemperature | None = None) -> float:
        """The liquid's whole viscosity in units of :func:`scale`, at a pressure in units of Tc/Vc."""
        fluid, own = self.modelled, self.constants
        T = Tr * own.Tc
        if not fluid:
            saturated = (stand_in or _from_thermo(self._component, LIQUID_VISCOSITY))(T)
            compression = self._donor.liquid(Tr, reduced_P) / self._donor.liquid(Tr, 0.0)
            return self._known(saturated, "liquid viscosity", T) / self._scale * compression
        held, supercooling = max(T, fluid.T_triple), 1.0
        if held > T and fluid.CAS != _PROPANE:
            supercooling = self._propane.liquid(Tr, reduced_P) / self._propane.liquid(
                held / own.Tc, reduced_P
            )
        value = self._equation(held, liquid_density(fluid, held, reduced_P * own.Tc / own.Vc))
        return self._known(value, "liquid viscosity", T) / self._scale * supercooling

    def replaced(self, T: float, Tr: float, reduced_density: float) -> list[tuple[Grade, float]]:
        """Where a better method stands in for CoolProp at this state, and how far they differ [%]."""
        own = self.constants
        grades = self.anchored.grades_at(reduced_density / own.Vc) if self.anchored else []
        return [(g, abs(g.deviation_at(T if g.quantity.phase == "gas" else Tr * own.Tc))) for g in grades]


@lru_cache(maxsize=1024)
def contribution(component: Component, quantity: Property) -> Contribution:
    return Contribution(component, quantity)
