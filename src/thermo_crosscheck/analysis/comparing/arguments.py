"""Checks on what the user asks of ``compare``, ``audit`` and ``fit``."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ...core.properties import ALL_PROPERTIES, COMPARABLE, Property, find_property
from ...core.ranges import Array, checked
from ...core.state_properties import STATE_PROPERTIES
from ...files.tables.table import ReadOptions, check_keywords
from ..measured_data import Data

Pressure = Array | Literal["saturation"] | None


def as_states(T: ArrayLike | None, P: ArrayLike | None) -> tuple[Array | None, Pressure]:
    """Checked arrays of what is given. ``P`` may be ``"saturation"``."""
    temperatures = None if T is None else np.atleast_1d(checked(T, "T"))
    if isinstance(P, str) and P.lower() in ("sat", "saturation"):
        return temperatures, "saturation"
    pressures = None if P is None else np.atleast_1d(checked(P, "P"))
    shapes = [array.shape for array in (temperatures, pressures) if array is not None]
    if any(0 in shape for shape in shapes):
        raise ValueError("T and P must hold at least one value.")
    try:
        np.broadcast_shapes(*shapes)
    except ValueError:
        raise ValueError(f"T and P must pair up, but their shapes are {shapes[0]} and {shapes[1]}.") from None
    return temperatures, pressures


def check_data_arguments(data: "Data | None", T: ArrayLike | None, options: ReadOptions) -> None:
    check_keywords(options)
    if data is None and (idle := [name for name, value in options.items() if value is not None]):
        raise ValueError(f"Without data, there is no use for {', '.join(idle)}.")
    if data is not None and T is not None:
        raise ValueError("With data, the temperatures are the data's. Leave T out.")


def wanted_properties(property: str | None) -> tuple[Property, ...]:
    if property is None:
        return ()
    if str(property).strip().lower() == "all":
        return ALL_PROPERTIES
    try:
        return (find_property(property, COMPARABLE),)
    except ValueError as error:
        of_state = ", ".join(quantity.name for quantity in STATE_PROPERTIES)
        raise ValueError(f"{error} At a given T and P there are also {of_state}.") from None
