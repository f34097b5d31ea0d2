"""One adapter for each kind of thermo object that holds property objects."""

import weakref
from collections.abc import Iterable
from functools import partial
from operator import attrgetter
from typing import Any, NamedTuple

import thermo
from thermo.flash import Flash
from thermo.utils import MixtureProperty, TDependentProperty

from ...core.notices import quiet
from ...core.properties import (
    GAS_VISCOSITY,
    HEAT_CAPACITY,
    LIQUID_DENSITY,
    PROPERTIES,
    VAPOR_PRESSURE,
    Property,
)
from ..properties.attaching import attach_object, is_mixture_object, kind_of
from ..properties.attachment import Guest, adopt, clear_cache
from ..properties.mixture import LiquidViscosity

_property_objects = attrgetter(*(quantity.thermo_class for quantity in PROPERTIES))


class Slot(NamedTuple):
    """A property object, and what to call it."""

    label: str
    quantity: Property
    obj: Any


def plural(quantity: Property) -> str:
    """The name of thermo's list of one property object for each component."""
    name = quantity.thermo_class
    return name + ("es" if name.endswith("Gas") else "s")


class Host:
    """A lone property object. The subclasses are for thermo's containers."""

    flashes = False
    """Whether solvers step through its property objects, at states that need not exist."""

    def __init__(self, target: Any) -> None:
        self.target = target

    def slots(self) -> list[Slot]:
        found = kind_of(type(self.target))
        assert found
        return [Slot(found[0].name, found[0], self.target)]

    def state(self) -> tuple[float, float] | None:
        """The present T and P."""
        return None

    def gas_fractions(self) -> list[float] | None:
        return None

    def mixing_object(self, quantity: Property) -> Any:
        """The object that mixes the components' values of a property."""
        return None

    def unread(self, slot: Slot) -> str:
        """Why results do not depend on this object; empty if they do."""
        return ""

    def notes(self, quantities: set[Property]) -> list[str]:
        return []

    def attach(self, as_printed: bool) -> None:
        for slot in self.slots():
            attach_object(slot.obj, {"as_printed": as_printed})
        self.link()

    def link(self) -> None:
        """Tell the attached property objects what they need to know of their container."""

    def refresh(self, quantities: set[Property]) -> None:
        """Bring all that was computed from these properties up to date."""
        self._forget()
        with quiet():
            self._recompute(quantities)
        # Values computed in silence must not be served from a cache without their warning.
        self._forget()

    def _recompute(self, quantities: set[Property]) -> None:
        pass

    def _holders(self) -> Iterable[Any]:
        return ()

    def _forget(self) -> None:
        held = [value for holder in self._holders() for value in vars(holder).values()]
        nested = [item for value in held if isinstance(value, list) for item in value]
        for obj in [*held, *nested, *(slot.obj for slot in self.slots())]:
            if isinstance(obj, TDependentProperty | MixtureProperty):
                clear_cache(obj)


def _refresh_on_assignment(target: Any, objects: Iterable[Any], flashes: bool) -> None:
    refresh = partial(_refresh_owner, weakref.ref(target))
    for obj in objects:
        if isinstance(obj, Guest):
            obj._crosscheck.on_switch = refresh
            obj._crosscheck.stand_in |= flashes


def _refresh_owner(owner: "weakref.ref[Any]", obj: Any) -> None:
    if (target := owner()) is not None and (found := kind_of(type(obj))):
        host_of(target).refresh({found[0]})


class ChemicalHost(Host):
    def slots(self) -> list[Slot]:
        return [Slot(p.name, p, getattr(self.target, p.thermo_class)) for p in PROPERTIES]

    def state(self) -> tuple[float, float]:
        return self.target.T, self.target.P

    def link(self) -> None:
        _refresh_on_assignment(self.target, _property_objects(self.target), self.flashes)
        _tell_boiling_points(self.target.ViscosityGas, [self.target.Tb])

    def _holders(self) -> Iterable[Any]:
        return [self.target]

    def _recompute(self, quantities: set[Property]) -> None:
        chemical = self.target
        if chemical.autocalc and quantities & {VAPOR_PRESSURE, HEAT_CAPACITY}:
            chemical.set_ref(
                chemical.T_ref, chemical.P_ref, chemical.phase_ref, chemical.H_ref, chemical.S_ref
            )
            chemical.calculate()


def _tell_boiling_points(obj: Any, boiling_points: list[float | None]) -> None:
    if isinstance(obj, Guest):
        obj._crosscheck.boiling_points = list(boiling_points)


class PackageHost(Host):
    """A ``PropertyCorrelationsPackage``."""

    @property
    def package(self) -> Any:
        return self.target

    @property
    def constants(self) -> Any:
        return self.package.constants

    def _label(self, quantity: Property, index: int) -> str:
        names = self.constants.names or self.constants.CASs or []
        if self.constants.N == 1:
            return quantity.name
        return f"{quantity.name} of {names[index] if names and names[index] else f'component {index}'}"

    def slots(self) -> list[Slot]:
        slots = []
        for quantity in PROPERTIES:
            pure = getattr(self.package, plural(quantity), None) or []
            slots += [Slot(self._label(quantity, i), quantity, obj) for i, obj in enumerate(pure)]
            mixing = self.mixing_object(quantity)
            if mixing is not None and kind_of(type(mixing)):
                slots.append(Slot(f"{quantity.name} of the mixture", quantity, mixing))
        return slots

    def mixing_object(self, quantity: Property) -> Any:
        return getattr(self.package, f"{quantity.thermo_class}Mixture", None)

    def link(self) -> None:
        gas, liquid = self.mixing_object(GAS_VISCOSITY), getattr(self.package, "ViscosityLiquidMixture", None)
        if not isinstance(gas, Guest):
            return
        if boiling_points := self.constants.Tbs:
            _tell_boiling_points(gas, boiling_points)
            for pure, Tb in zip(gas.ViscosityGases or [], boiling_points, strict=False):
                _tell_boiling_points(pure, [Tb])
        if liquid is not None and gas.ViscosityGases:
            adopt(liquid, LiquidViscosity, {})
            liquid._crosscheck.gas = gas

    def _holders(self) -> Iterable[Any]:
        return [self.package]


class MixtureHost(PackageHost):
    """A ``Mixture`` or ``Stream``."""

    flashes = True

    @property
    def constants(self) -> Any:
        return self.target

    def state(self) -> tuple[float, float] | None:
        T, P = getattr(self.target, "T", None), getattr(self.target, "P", None)
        return (T, P) if T and P else None

    def gas_fractions(self) -> list[float]:
        return list(self.target.zs)

    def link(self) -> None:
        super().link()
        _refresh_on_assignment(self.target, (slot.obj for slot in self.slots()), self.flashes)

    def _holders(self) -> Iterable[Any]:
        return [self.target, *self.target.Chemicals]

    def _recompute(self, quantities: set[Property]) -> None:
        mixture, state = self.target, self.state()
        if state is None:
            return
        if quantities & {VAPOR_PRESSURE, HEAT_CAPACITY, LIQUID_DENSITY}:
            # T and P do not fix the state of a boiling pure fluid.
            boiling = mixture.phase == "l/g" and sum(z > 0 for z in mixture.zs) == 1
            mixture.flash_caloric(P=state[1], **({"VF": mixture.VF} if boiling else {"T": state[0]}))
            if mixture.status is not True:
                mixture.T, mixture.P = state
                raise ValueError(f"thermo cannot flash the mixture with this method: {mixture.status}")
        if isinstance(mixture, thermo.Stream):
            mixture.set_extensive_flow()
            mixture.set_extensive_properties()

    def notes(self, quantities: set[Property]) -> list[str]:
        if getattr(self.target, "phase", "g") == "g" or not any(p.phase == "gas" for p in quantities):
            return []
        return [
            f"thermo's flash of this mixture gives the phase {self.target.phase!r}, so mug and rhog are "
            "those of its gas part alone. That flash uses Raoult's law, which is unreliable at high pressure."
        ]


class FlasherHost(PackageHost):
    flashes = True

    @property
    def package(self) -> Any:
        return self.target.correlations

    @property
    def phases(self) -> list[Any]:
        return [phase for phase in self.target.phases if phase is not None]

    def gas_fractions(self) -> list[float] | None:
        return [1.0] if self.constants.N == 1 else None

    def slots(self) -> list[Slot]:
        # A phase may have been built on objects that are not in the package.
        slots = super().slots()
        for phase in self.phases:
            for quantity in PROPERTIES:
                for index, obj in enumerate(self._held_by(phase, quantity)):
                    if not any(obj is slot.obj for slot in slots):
                        label = f"{self._label(quantity, index)} in {type(phase).__name__}"
                        slots.append(Slot(label, quantity, obj))
        return slots

    @staticmethod
    def _held_by(phase: Any, quantity: Property) -> list[Any]:
        held = plural(quantity) in phase.pure_references and getattr(phase, plural(quantity), None)
        return [obj for obj in held or [] if kind_of(type(obj))]

    def unread(self, slot: Slot) -> str:
        quantity, phases = slot.quantity, self.phases
        if quantity.name.endswith("viscosity"):
            # Phases on a reference equation bring their own viscosity.
            own = ("coolprop_phase", "iapws_phase", "air_phase")
            phases = [phase for phase in phases if getattr(phase, f"is_{quantity.phase}")]
            read = any(not phase.mu.__module__.endswith(own) for phase in phases)
        elif quantity.thermo_class == "SurfaceTension":
            read = any(phase.is_liquid for phase in phases)
        else:
            read = not is_mixture_object(slot.obj) and any(
                obj is slot.obj for phase in phases for obj in self._held_by(phase, quantity)
            )
        names = ", ".join(dict.fromkeys(type(phase).__name__ for phase in self.phases))
        return "" if read else f"the flasher's phases ({names}) do not read it"

    def notes(self, quantities: set[Property]) -> list[str]:
        if GAS_VISCOSITY not in quantities or self.target.settings.VL_ID == "Tpc":
            return []
        return [
            "This flasher may label a dense gas a liquid. Its viscosity is then taken from the gas "
            'method, with a warning; settings=BulkSettings(VL_ID="Tpc") avoids that. '
            "States flashed earlier keep their values."
        ]

    def _recompute(self, quantities: set[Property]) -> None:
        # A flash at a phase's own temperature starts from the values that the phase has kept.
        for phase in self.phases:
            for name in dir(type(phase)) + list(getattr(phase, "__dict__", ())):
                kept = name.startswith("_") and any(part in name for part in ("Psats", "Vms_sat", "Cpig"))
                if kept and isinstance(getattr(phase, name, None), list):
                    delattr(phase, name)


def host_of(target: Any) -> Host:
    # The wrappers of thermo.units do not pass an assignment on.
    if type(target).__module__ in ("fluids.units", "thermo.units"):
        target = target.wrapped
    for stock, adapter in (
        (thermo.Chemical, ChemicalHost),
        (thermo.Mixture, MixtureHost),
        (thermo.PropertyCorrelationsPackage, PackageHost),
        (Flash, FlasherHost),
    ):
        if isinstance(target, stock):
            return adapter(target)
    if kind_of(type(target)):
        return Host(target)
    hint = " A flashed state keeps its values: switch its flasher and flash again." * hasattr(
        target, "flasher"
    )
    raise TypeError(
        f"Expected a Chemical, Mixture, Stream, PropertyCorrelationsPackage or flasher, or one of "
        f"{', '.join(p.thermo_class for p in PROPERTIES)}, ViscosityGasMixture or VolumeGasMixture; "
        f"not {type(target).__name__}.{hint}"
    )
