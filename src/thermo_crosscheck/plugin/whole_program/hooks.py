"""Seeing what a program builds, by wrapping the methods through which thermo's objects come to be."""

import sys
from collections.abc import Callable, Iterator
from functools import partial
from types import FrameType
from typing import Any, Protocol

import thermo
from thermo.activity import GibbsExcess
from thermo.eos import GCEOS
from thermo.flash import Flash
from thermo.phases import Phase
from thermo.utils import MixtureProperty, TDependentProperty

from ..changes import Changes
from ..layering import set_state
from ..phases.phase import ReferencePhase
from ..phases.thermo_flasher import STOCK_FLASHERS
from ..properties.attaching import HOST_CLASSES

Function = Callable[..., Any]

_PACKAGE = __name__.partition(".")[0]
_LIBRARIES = ("thermo.", "chemicals.", "fluids.", "thermosteam.", "biosteam.", f"{_PACKAGE}.")
_ON_BEHALF = tuple(
    f"{_PACKAGE}.{name}"
    for name in (
        "plugin.agents",
        "plugin.flashers",
        "plugin.layering",
        "plugin.registration",
        "plugin.whole_program.hooks",
        "plugin.whole_state.mixture",
        "mixtures.thermo_objects",
    )
)
"""Our modules that build objects for their caller. What any other builds is for our own use."""
_UNITS = ("thermo.units", "fluids.units")
_BUILD_PARTS = {
    thermo.Chemical: ("thermo.mixture", "thermo.chemical_package"),
    Flash: ("thermo.flash",),
}
"""The modules in which an object of these classes is only a part of another, or a means to build it."""
_MOVES = ("to", "to_TP", "to_TP_zs", "to_TV", "to_PV", "to_T_xs")


class Observer(Protocol):
    def built(self, obj: object) -> None:
        """A container is new. A ``Mixture`` has not been flashed yet."""

    def loaded(self, obj: object) -> None:
        """A container has come from a pickle or JSON, or is a copy."""

    def built_bare(self, obj: object) -> None:
        """The program has built an object that is switched only as a part of a container."""

    def used_bare(self, obj: object) -> None:
        """The program computes with such an object."""


def _callers(frame: FrameType | None) -> Iterator[str]:
    """The names of the modules, from the innermost. Our wrappers and those of thermo.units do not count."""
    while frame:
        name = str(frame.f_globals.get("__name__"))
        if not name.startswith((*_ON_BEHALF, *_UNITS)):
            yield name
        frame = frame.f_back


def _is_the_programs(obj: object, frame: FrameType) -> bool:
    callers = _callers(frame)
    name = next(callers, "")
    if any(isinstance(obj, kind) and name.startswith(modules) for kind, modules in _BUILD_PARTS.items()):
        return False
    while name.startswith("thermo."):
        name = next(callers, "")
    return not name.startswith(f"{_PACKAGE}.")


def _then(tell: Callable[[object], None], stock: Function | None) -> Function:
    def building(obj: object, /, *arguments: Any, **options: Any) -> object:
        result = (stock or set_state)(obj, *arguments, **options)
        if _is_the_programs(obj, sys._getframe(1)):
            tell(obj)
        return result

    return building


def _if_called_directly(tell: Callable[[object], None], stock: Function) -> Function:
    def hooked(obj: object, /, *arguments: Any, **options: Any) -> object:
        # thermo's solvers pass through here, so the usual case is decided by one look.
        name = sys._getframe(1).f_globals.get("__name__") or ""
        if not name.startswith(_LIBRARIES) or name in _UNITS:
            tell(obj)
        return stock(obj, *arguments, **options)

    return hooked


def _defining(name: str, kind: type) -> set[type]:
    """thermo's classes, from ``kind`` down, that have a method of this name of their own."""
    subclasses: list[type] = kind.__subclasses__()
    below = {each for sub in subclasses for each in _defining(name, sub)}
    own = kind.__module__.startswith("thermo.") and callable(vars(kind).get(name))
    return below | {kind} if own else below


def watch_thermo(changes: Changes, observer: Observer) -> None:
    """Until ``changes`` are undone, tell ``observer`` of what the program builds."""
    built, loaded = partial(_then, observer.built), partial(_then, observer.loaded)
    for kind in (thermo.Chemical, thermo.PropertyCorrelationsPackage, *STOCK_FLASHERS):
        changes.wrap(kind, "__init__", built)
    # The last step before a Mixture's first flash, which so meets its specification on the new method.
    changes.wrap(thermo.Mixture, "set_property_package", built)
    for kind in (thermo.Chemical, thermo.Mixture, thermo.PropertyCorrelationsPackage, Flash):
        changes.wrap(kind, "__setstate__", loaded)
    for kind in (thermo.PropertyCorrelationsPackage, Flash):
        changes.wrap(kind, "_custom_from_json", loaded)
    for base in (GCEOS, Phase, GibbsExcess, *HOST_CLASSES):
        for name in ("__init__", *_MOVES):
            tell = observer.built_bare if name == "__init__" else observer.used_bare
            for kind in _defining(name, base):
                changes.wrap(kind, name, partial(_if_called_directly, tell))


def why_unreached(obj: object) -> str:
    if isinstance(obj, TDependentProperty | MixtureProperty):
        return (
            "a property object outside a Chemical, a Mixture or a package is not switched. Pass it to use()"
        )
    if isinstance(obj, ReferencePhase):
        return ""
    kind = "an equation of state" if isinstance(obj, GCEOS) else "a phase or an activity model"
    return f"{kind} that is used without a flasher keeps its own model"
