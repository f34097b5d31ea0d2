"""thermo's ``PropertyCorrelationsPackage``, and what the containers of several components share with it."""

from collections.abc import Iterable, Iterator
from typing import cast

from ...core.properties import ALL_PROPERTIES, GAS_VISCOSITY, Property
from ..properties.attaching import Registration, kind_of
from ..properties.attachment import Attached
from ..properties.outer_layer import GAS_OBJECT
from ..protocols import Constants, MixtureProperty, Package
from .base import Component, Host, Slot, Target, tell_boiling_points

_GAS_AND_LIQUID = [
    (gas, gas.in_phase("liquid")) for gas in ALL_PROPERTIES if gas.is_transport and gas.phase == "gas"
]


class PackageHost(Host[Target]):
    flashes = True

    @property
    def package(self) -> object:
        """What holds the lists of property objects, and the objects that mix them."""
        return self.target

    @property
    def constants(self) -> Constants:
        return cast(Package, self.package).constants

    def components(self) -> list[Component]:
        CASs = [CAS or "" for CAS in self.constants.CASs or [""] * self.constants.N]
        names = [
            name or CAS or "an unnamed fluid"
            for name, CAS in zip(self.constants.names or CASs, CASs, strict=True)
        ]
        return list(map(Component, CASs, names, map(bool, self.gas_fractions() or [1] * len(CASs))))

    def parts(self) -> list[object]:
        """The objects that a user may have built for it."""
        return [slot.obj for slot in self.slots(ALL_PROPERTIES)]

    def _label(self, quantity: Property, index: int) -> str:
        names = self.constants.names or self.constants.CASs or []
        if self.constants.N == 1:
            return quantity.name
        return f"{quantity.name} of {names[index] if names and names[index] else f'component {index}'}"

    def _slots(self, quantity: Property) -> Iterator[Slot]:
        for index, obj in enumerate(getattr(self.package, quantity.thermo_list, None) or []):
            if kind_of(type(obj)):
                yield Slot(self._label(quantity, index), quantity, obj)
        mixing = self.mixing_object(quantity)
        if mixing is not None and kind_of(type(mixing)):
            yield Slot(f"{quantity.name} of the mixture", quantity, mixing)

    def mixing_object(self, quantity: Property) -> MixtureProperty | None:
        return getattr(self.package, f"{quantity.thermo_class}Mixture", None)

    def link(self) -> None:
        super().link()
        viscosity = self.mixing_object(GAS_VISCOSITY)
        if viscosity is not None and (boiling_points := self.constants.Tbs):
            tell_boiling_points(viscosity, list(boiling_points))
            for pure, Tb in zip(viscosity.pure_objs() or [], boiling_points, strict=False):
                tell_boiling_points(pure, [Tb])
        for quantities in _GAS_AND_LIQUID:
            gas, liquid = map(self.mixing_object, quantities)
            if isinstance(gas, Attached) and isinstance(liquid, Attached):
                setattr(liquid, GAS_OBJECT, gas)

    def knows_its_owners(self) -> bool:
        if not Registration.changes:
            return False
        attached = (slot.obj for slot in self.slots(ALL_PROPERTIES) if isinstance(slot.obj, Attached))
        return {obj._crosscheck.built_under for obj in attached} == {Registration.changes}

    def holders(self) -> Iterable[object]:
        return [self.package]
