"""Seeing the property packages that a program builds, also if it has yet to import thermosteam."""

import sys
from collections.abc import Callable, Iterable, Sequence
from importlib.abc import MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from traceback import walk_stack
from types import ModuleType
from typing import Any

from ..changes import Changes
from .chemicals import Chemical

_NAME = "thermosteam"
_UTILITIES = "biosteam._heat_utility"


class _AfterImport(MetaPathFinder):
    def __init__(self, then: Callable[[], None]) -> None:
        self._then = then

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name != _NAME or not (spec := PathFinder.find_spec(name, path)):
            return None
        loader: Any = spec.loader

        def exec_module(module: ModuleType) -> None:
            del loader.exec_module
            loader.exec_module(module)
            if self in sys.meta_path:
                self._then()

        loader.exec_module = exec_module
        return spec


def follow_packages(changes: Changes, found: Callable[[list[Chemical]], None]) -> None:
    """Until ``changes`` are undone, pass on the chemicals of each new package."""

    def wrapper(stock: Callable[..., None]) -> Callable[..., None]:
        def building(package: Any, *arguments: object, **options: object) -> None:
            stock(package, *arguments, **options)
            callers = (frame.f_globals.get("__name__") for frame, _ in walk_stack(sys._getframe()))
            if _UTILITIES not in callers:
                found(list(package if isinstance(package, Iterable) else package.chemicals))

        return building

    def wrap() -> None:
        for name in ("Thermo", "IdealThermo"):
            changes.wrap(getattr(sys.modules[f"{_NAME}._thermo"], name), "__init__", wrapper)
        # A package that is unpickled, or is a subset of another, only compiles its chemicals.
        changes.wrap(sys.modules[_NAME].CompiledChemicals, "_compile", wrapper)

    if _NAME in sys.modules:
        wrap()
    else:
        sys.meta_path.insert(0, finder := _AfterImport(wrap))
        changes.after_undoing.append(lambda: sys.meta_path.remove(finder))


def without_utilities(chemicals: Sequence[Chemical]) -> list[Chemical]:
    """BioSTEAM's steam, cooling water and refrigerants have their own chemicals, which stay as they are."""
    utility: Any = getattr(sys.modules.get(_UTILITIES), "HeatUtility", None)
    agents = [*getattr(utility, "heating_agents", ()), *getattr(utility, "cooling_agents", ())]
    theirs = {id(chemical) for agent in agents for chemical in agent.chemicals}
    package = getattr(getattr(sys.modules.get(_NAME), "settings", None), "_thermo", None)
    theirs -= set(map(id, getattr(package, "chemicals", ())))
    return [chemical for chemical in chemicals if id(chemical) not in theirs]
