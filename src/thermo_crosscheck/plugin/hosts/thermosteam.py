"""thermosteam's ``Chemical`` and ``Chemicals``, which BioSTEAM runs on. It is never imported here."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from typing import cast

from thermo.utils import TDependentProperty

from ...core.properties import ALL_PROPERTIES, REFERENCE, VAPOR_PRESSURE, Property
from ..biosteam.switching import switch_chemicals
from ..properties.attachment import Attached
from ..protocols import PropertyObject, SteamChemical, SteamSolverClass, SteamStream
from ..request import Equation
from ..switch_report import EQUATION_OF_STATE, Switch
from .base import Component, Host, Slot
from .heap import live_instances

_ENERGIES = {"_H": ("_H", "H_ideal"), "_S": ("_S", "S_ideal")}
"""A chemical's functions for H and S, and what thermosteam's mixtures call their lists of those."""


def steam_classes(*names: str) -> tuple[type, ...]:
    """Those of thermosteam's classes that exist: none until the user has imported it."""
    module = sys.modules.get("thermosteam")
    return tuple(kind for name in names if isinstance(kind := getattr(module, name, None), type))


def streams_of(chemicals: set[int]) -> list[SteamStream]:
    """The live streams that hold any of these chemicals, which are given by ``id``."""
    streams = cast(list[SteamStream], live_instances(steam_classes("Stream")) if chemicals else [])
    return [
        stream
        for stream in streams
        if hasattr(stream, "_property_cache") and not chemicals.isdisjoint(map(id, stream.chemicals))
    ]


def _held(chemical: SteamChemical, quantity: Property) -> PropertyObject | None:
    name, _, phase = quantity.thermosteam_path.partition(".")
    obj = getattr(chemical, name, None)
    # A chemical that is locked to a phase holds that phase's object directly.
    obj = getattr(obj, phase, obj) if phase else obj
    return obj if any(base.__name__ == quantity.thermo_class for base in type(obj).__mro__) else None


def _overwrite(old: object, new: object) -> None:
    """Give a function of T and P, or one for each phase, the constants of its successor."""
    old = getattr(old, "model", old)
    phases = [phase for phase in "slg" if hasattr(new, phase)]
    for before, after in [(getattr(old, p, None), getattr(new, p)) for p in phases] or [(old, new)]:
        if before is not after and type(before) is type(after) and hasattr(after, "__dict__"):
            vars(before).update(vars(after))


class ThermosteamHost(Host[object]):
    flashes = switches_each_component = True
    equation_gives_all = False

    @property
    def label(self) -> str:
        return f"thermosteam's {', '.join(chemical.ID for chemical in self.chemicals)}"

    def components(self) -> list[Component]:
        return [Component(chemical.CAS or "", chemical.ID) for chemical in self.chemicals]

    @property
    def chemicals(self) -> list[SteamChemical]:
        several = isinstance(self.target, (list, *steam_classes("Chemicals")))
        return list(cast(Iterable[SteamChemical], self.target if several else [self.target]))

    def _slots(self, quantity: Property) -> Iterator[Slot]:
        chemicals = self.chemicals
        for chemical in chemicals:
            if (obj := _held(chemical, quantity)) is not None:
                label = quantity.name if len(chemicals) == 1 else f"{quantity.name} of {chemical.ID}"
                yield Slot(label, quantity, obj)

    def may_share(self) -> bool:
        return False

    def link(self) -> None:
        # thermosteam's objects take no weak reference, so they are looked for when they are needed.
        for slot in self.slots(ALL_PROPERTIES):
            if isinstance(slot.obj, Attached):
                slot.obj._crosscheck.stand_in = True

    def unread(self, slots: list[Slot]) -> dict[str, str]:
        reason = "its hook gives the value. Set .hook = None"
        return {slot.label: reason for slot in slots if getattr(slot.obj, "hook", None)}

    def switch_equation(self, switch: Switch, equation: Equation) -> None:
        if equation.name != REFERENCE:
            raise equation.needs_flasher(self.target)
        switch_chemicals(self.chemicals, switch)
        switch.notes.append("A liquid mixture keeps its activity model, unless all its pairs are good.")
        # Streams keep the values that they have read.
        switch.changes.after_undoing.append(self._reset_streams)
        self._reset_streams()

    def _reset_streams(self) -> None:
        for stream in () if self.is_new else streams_of(set(map(id, self.chemicals))):
            stream.reset_cache()

    def outcomes(self, switch: Switch) -> dict[str, str]:
        alone = len(self.chemicals) == 1

        def reason(ID: str) -> str:
            own = any(alone or label.endswith(f" of {ID}") for label in switch.switched)
            left = switch.skipped.get(EQUATION_OF_STATE if alone else f"{EQUATION_OF_STATE} of {ID}")
            return left or ("" if own else f"it has no method {switch.method}")

        return {f"thermosteam's {chemical.ID}": reason(chemical.ID) for chemical in self.chemicals}

    def notes(self, quantities: set[Property]) -> list[str]:
        boiling = "At exactly 1 atm, thermosteam boils a pure stream at the chemical's Tb, whatever its Psat."
        return [boiling] * (VAPOR_PRESSURE in quantities) + [
            "Streams are refreshed, but keep their T, P and phases, and units their results. Call "
            "stream.vle(...) or system.simulate() again."
        ]

    def _recompute(self, quantities: set[Property]) -> None:
        chemicals = self.chemicals
        own = set(map(id, chemicals))
        streams = streams_of(own)
        if any(quantity.decides_state for quantity in quantities):
            mixtures = {id(stream.mixture): stream for stream in streams}.values()
            for chemical in chemicals:
                _renew_energies(chemical, list(mixtures))
            _forget_solvers(own)
        for stream in streams:
            stream.reset_cache()


def _renew_energies(chemical: SteamChemical, streams: Sequence[SteamStream]) -> None:
    """In place, since a property package keeps the functions that the chemical had when it was made."""
    before = {name: getattr(chemical, name, None) for name in _ENERGIES}
    raising = TDependentProperty.RAISE_PROPERTY_CALCULATION_ERROR
    try:
        chemical.reset_free_energies()
    finally:
        TDependentProperty.RAISE_PROPERTY_CALCULATION_ERROR = raising
    for name, lists in _ENERGIES.items():
        renewed = getattr(chemical, name, None)
        for stream in streams:
            models = next(filter(None, (getattr(stream.mixture, each, None) for each in lists)), None)
            for each, model in zip(stream.chemicals, getattr(models, "models", ()), strict=False):
                if each is chemical:
                    _overwrite(model, renewed)
        if type(before[name]) is type(renewed):
            _overwrite(before[name], renewed)
            setattr(chemical, name, before[name])


def _forget_solvers(chemicals: set[int]) -> None:
    """The solvers for bubble and dew points keep the limits of each vapor pressure."""
    equilibrium = sys.modules["thermosteam.equilibrium"]
    for name in ("BubblePoint", "DewPoint"):
        kept = cast(SteamSolverClass, getattr(equilibrium, name))._cached
        for key in [key for key in kept if not chemicals.isdisjoint(map(id, key[0]))]:
            del kept[key]
