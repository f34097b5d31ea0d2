"""An alcohol's flammability limits, from the 25 °C limit that the user chooses.

**These are safety numbers, and both temperature laws err on the unsafe side.**
"""

from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .core.errors import RangeError, unknown
from .core.ranges import Values, as_floats, checked
from .papers import ha_1999
from .papers.ha_1999 import METHOD, T_STANDARD, find_alcohol, valid_limit

Basis: TypeAlias = Literal["measured", "correlation", "chemicals"] | float
BASES = ("measured", "correlation", "chemicals")


def tabulated_limits(CAS: str, limit: str) -> dict[str, float]:
    """The ``"LFL"`` or ``"UFL"`` in each of the tables of ``chemicals``, best first, less impossible ones."""
    from chemicals import safety

    sources = [source for source in getattr(safety, f"{limit}_methods")(CASRN=CAS) if source != METHOD]
    values = {source: getattr(safety, limit)(CASRN=CAS, method=source) for source in sources}
    return {source: float(value) for source, value in values.items() if value is not None and 0 < value < 1}


def limit_at_25(fuel: str, limit: str, basis: Basis) -> float:
    alcohol, lower = find_alcohol(fuel), limit == "LFL"
    if not isinstance(basis, str):
        return float(valid_limit(basis, "The limit at 25 °C (3.3 % is 0.033)"))
    if basis == "measured":
        return alcohol.lower if lower else alcohol.upper
    if basis == "correlation":
        return float(ha_1999.lower_limit(alcohol.carbons) if lower else ha_1999.upper_limit(alcohol.carbons))
    if basis != "chemicals":
        raise unknown("basis", basis, BASES, "Or give the limit at 25 °C as a mole fraction.")
    for value in tabulated_limits(alcohol.CAS, limit).values():
        return value
    raise ValueError(f"The tables of chemicals have no possible {limit} for {alcohol.name}.")


def lower_flammability_limit(
    fuel: str,
    T: ArrayLike = T_STANDARD,
    *,
    basis: Basis = "measured",
    law: str = METHOD,
    extrapolate: bool = False,
) -> Values:
    """The lower limit in air at 1 atm, as a mole fraction, of methanol to 1-hexanol at 25-300 °C.

    ``basis`` is the limit at 25 °C: the paper's ``"measured"`` value, its ``"correlation"`` (eq. 5), the
    tables of ``"chemicals"``, or a number. ``law`` is ``"HA_1999"`` or ``"ZABETAKIS"``. Above 25 °C **both
    give more than the measured limit, which is the unsafe side**.

    >>> round(lower_flammability_limit("ethanol", T=373.15), 4)
    0.0325
    """
    return ha_1999.apply_law(law, find_alcohol(fuel), T, limit_at_25(fuel, "LFL", basis), extrapolate)


def upper_flammability_limit(fuel: str, T: ArrayLike = T_STANDARD, *, basis: Basis = "measured") -> Values:
    """The upper limit in air at 1 atm and 25 °C, as a mole fraction. ``"correlation"`` is eq. 8."""
    value, temperatures = limit_at_25(fuel, "UFL", basis), checked(T, "T")
    if np.any(abs(temperatures - T_STANDARD) > 0.2):
        raise RangeError(
            f"{METHOD} gives the upper limit at {T_STANDARD} K alone. It rises with temperature, so that "
            "value would be unsafe for a warmer mixture."
        )
    return as_floats(np.full(np.shape(temperatures), value), "U")
