"""Attaching our methods to one of thermo's property objects."""

import copy
from collections.abc import Callable
from functools import cache
from typing import Any

import thermo

from ...core.properties import GAS_DENSITY, GAS_VISCOSITY, PROPERTIES, Property
from . import mixture
from .attachment import Guest, Mixins, adopt
from .listing import property_of
from .methods import offered
from .pressure import ByTemperatureAndPressure
from .temperature import ByTemperature

MIXTURE_CLASSES: dict[Any, tuple[Property, type[Mixins]]] = {
    thermo.ViscosityGasMixture: (GAS_VISCOSITY, mixture.GasViscosity),
    thermo.VolumeGasMixture: (GAS_DENSITY, mixture.GasVolume),
}
HOST_CLASSES: tuple[Any, ...] = (*(getattr(thermo, p.thermo_class) for p in PROPERTIES), *MIXTURE_CLASSES)


def _kind_of(kind: Any) -> tuple[Property, type[Mixins]] | None:
    """The property that a class computes and the mixins for it; None if we have no methods for it."""
    if quantity := property_of(kind):
        return quantity, ByTemperatureAndPressure if quantity.phase else ByTemperature
    return next((found for stock, found in MIXTURE_CLASSES.items() if issubclass(kind, stock)), None)


kind_of: Callable[[Any], tuple[Property, type[Mixins]] | None] = cache(_kind_of)


def is_mixture_object(obj: Any) -> bool:
    return isinstance(obj, thermo.utils.MixtureProperty)


def attach_object(obj: Any, settings: dict[str, Any], always: bool = False) -> None:
    """Offer our methods on ``obj``. One for which we have none stays stock, unless ``always``."""
    found = kind_of(type(obj))
    assert found
    quantity, mixins = found
    wanted = always or "fits" in settings or is_mixture_object(obj)
    if wanted or offered(obj.CASRN, quantity, settings.get("as_printed", False)):
        adopt(obj, mixins, settings)


def private_copy(obj: Any, as_printed: bool = False) -> Any:
    """An attached copy that can be switched and evaluated without touching ``obj``.

    thermo's ``copy`` and ``deepcopy`` return the object itself.
    """
    ours = isinstance(obj, Guest)
    source = obj._as_stock() if ours else obj
    twin = object.__new__(type(source))
    twin.__dict__.update(
        {k: copy.copy(v) if type(v) in (dict, set, list) else v for k, v in vars(source).items()}
    )
    settings = obj._crosscheck.settings() if ours else {}
    attach_object(
        twin, {**settings, "as_printed": as_printed or settings.get("as_printed", False)}, always=True
    )
    return twin
