"""thermo's own method in place of ours, where that has no value and the caller cannot do without one."""

import sys
from types import FrameType
from typing import TypeVar

from ...core.notices import Doubt, report_gap
from .attachment import clear_cache
from .listing import PureListing, default_method
from .outer_layer import Listing

Object = TypeVar("Object", bound=Listing)

_SOLVERS = (
    "thermo.flash",
    "thermo.phases",
    "thermo.property_package",
    "thermo.utils.mixture_property",
    "chemicals.flash_basic",
    "thermosteam.",
    "biosteam.",
)
_LIBRARIES = ("thermo.", "thermo_crosscheck.plugin.properties", "fluids.")


def solver_asks() -> bool:
    """Whether the call comes from a flash or a mixing rule, and not from the user's own line.

    An object cannot know every phase and mixing rule that holds it, but it can see who is calling.
    """
    frame: FrameType | None = sys._getframe()
    while frame:
        module = frame.f_globals.get("__name__", "")
        if module.startswith(_SOLVERS):
            return True
        if not module.startswith(_LIBRARIES):
            return False
        frame = frame.f_back
    return False


def with_defaults(obj: PureListing) -> PureListing | None:
    """A stock twin of ``obj`` on the methods that thermo would pick; None if it has none."""
    twin = obj._as_stock()
    twin.__dict__.update(
        {f"_{selector}": default_method(twin, selector) for selector in obj._selectors},
        extrapolation_coeffs={},
        RAISE_PROPERTY_CALCULATION_ERROR=False,
    )
    return twin if twin._method or twin.__dict__.get("_method_P") else None


def before_the_switch(obj: Object) -> Object:
    """A stock twin on the methods that ``obj`` had. Where one of them is ours, thermo's default serves."""
    twin, attachment = obj._as_stock(), obj._crosscheck
    for selector, name in (attachment.gap_filler.selection if attachment.gap_filler else {}).items():
        vars(twin)[f"_{selector}"] = name
    for selector in obj._selectors:
        if vars(twin).get(f"_{selector}") in attachment.methods:
            vars(twin)[f"_{selector}"] = default_method(twin, selector)
    clear_cache(twin)
    return twin


def fill_gap(obj: Listing, doubt: Doubt, route: str, *arguments: object) -> float | None:
    """What one of thermo's routes gave before the switch. It is recorded, and there is no warning."""
    value: float | None = getattr(before_the_switch(obj), route)(*arguments)
    if value is not None and doubt:
        report_gap(f"{obj._quantity.name} of {obj._fluid_name()}", doubt[0])
    return value
