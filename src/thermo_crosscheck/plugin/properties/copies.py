"""Copies of property objects. thermo's ``copy`` and ``deepcopy`` give the object itself."""

from collections.abc import Callable
from types import MethodType
from typing import Any, TypeVar

import thermo
from thermo.property_package import PropertyPackage
from thermo.utils import MixtureProperty, TDependentProperty

from ..protocols import Phase
from .attachment import Attached, detach

Object = TypeVar("Object")

PRIVATE = "_private_to_crosscheck"
_SHARED = (TDependentProperty, MixtureProperty, PropertyPackage)
_FOLLOWED = (*_SHARED, list, MethodType)


def bare_copy(obj: Object) -> Object:
    twin = object.__new__(type(obj))
    vars(twin).update(vars(obj))
    return twin


def private_copy_of(container: Object) -> Object:
    """A copy for our own use, which no search for the user's objects finds and no switch reaches."""
    twin = bare_copy(container)
    vars(twin)[PRIVATE] = True
    return twin


class Twins:
    """Copies some property objects together, so that the copies refer to each other as the originals do."""

    def __init__(self, copy: Callable[[Any], object] = bare_copy) -> None:
        self._copy = copy
        self.pairs: dict[int, tuple[object, object]] = {}
        """By ``id``, an object and its twin. The first is kept, so that no id is reused."""

    def of(self, value: object) -> object:
        """``value``, with a twin for each property object in it."""
        if id(value) in self.pairs:
            return self.pairs[id(value)][1]
        if isinstance(value, _SHARED):
            twin = self._copy(value)
            self.pairs[id(value)] = value, twin
            self._replace_in(twin)
            detach(twin)
            if isinstance(twin, Attached):
                twin._crosscheck.owners = None
            return twin
        if isinstance(value, list) and any(isinstance(item, _SHARED) for item in value):
            return self.pairs.setdefault(id(value), (value, [self.of(item) for item in value]))[1]
        if isinstance(value, MethodType) and isinstance(value.__self__, _SHARED):
            return MethodType(value.__func__, self.of(value.__self__))
        return value

    def _replace_in(self, holder: object) -> None:
        own = vars(holder)
        own.update({name: self.of(value) for name, value in own.items() if isinstance(value, _FOLLOWED)})
        if kwargs := own.get("kwargs"):
            own["kwargs"] = {name: self.of(value) for name, value in kwargs.items()}

    def put_into(self, container: object) -> None:
        """Give a chemical, a mixture or a package twins in place of its property objects."""
        if isinstance(container, thermo.Mixture):
            copy = private_copy_of if PRIVATE in vars(container) else bare_copy
            container.Chemicals = list(map(copy, container.Chemicals))
            vars(container).pop("_properties", None)
        for holder in (container, *getattr(container, "Chemicals", ())):
            self._replace_in(holder)

    def put_into_phase(self, phase: Phase) -> None:
        for name in phase.pure_references:
            setattr(phase, name, self.of(getattr(phase, name, None)))
