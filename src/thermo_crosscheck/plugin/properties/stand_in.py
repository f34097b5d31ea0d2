"""thermo's default in place of the reference, where that has no value and a solver cannot do without one."""

import sys
from types import FrameType

from .listing import PureListing, default_method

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
