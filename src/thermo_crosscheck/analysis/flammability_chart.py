"""An alcohol's flammability limits by each method, beside the tabulated values."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..core.ranges import checked
from ..flammability import Basis, limit_at_25, lower_flammability_limit, tabulated_limits
from ..papers.ha_1999 import LAWS, METHOD, T_STANDARD, TEMPERATURES, find_alcohol

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def limits_table(
    fuel: str, T: ArrayLike = T_STANDARD, basis: Basis = "measured", extrapolate: bool = False
) -> pd.DataFrame:
    """One row a method and temperature. Limits are mole fractions."""
    alcohol = find_alcohol(fuel)
    rows: list[tuple[str, float, float | None, float | None, str]] = []
    origin = f"the {basis} limit" if isinstance(basis, str) else "your limit"
    for value in np.ravel(checked(T, "T")).tolist():
        measured = next((limit for at, limit in alcohol.measured.items() if abs(at - value) < 0.5), None)
        for law in LAWS:
            limit = lower_flammability_limit(fuel, value, basis=basis, law=law, extrapolate=extrapolate)
            excess = f"; {100 * (limit / measured - 1):+.1f} % from the measured value" if measured else ""
            outside = "" if TEMPERATURES.holds(value) else "; extrapolated"
            rows.append((law, value, limit, None, f"from {origin} at 25 °C{excess}{outside}"))
        if measured:
            rows.append(("measured", value, measured, None, "Ha, Tables 6-8"))
    rows.append(("measured", T_STANDARD, alcohol.lower, alcohol.upper, "Ha, Tables 2-3"))
    lower, upper = (limit_at_25(fuel, limit, "correlation") for limit in ("LFL", "UFL"))
    rows.append((f"{METHOD} correlation", T_STANDARD, lower, upper, "eqs. 5 and 8"))
    lowers, uppers = tabulated_limits(alcohol.CAS, "LFL"), tabulated_limits(alcohol.CAS, "UFL")
    for source in {**lowers, **uppers}:
        rows.append((source, T_STANDARD, lowers.get(source), uppers.get(source), "table in chemicals"))
    return pd.DataFrame(rows, columns=["method", "T", "lower", "upper", "note"]).astype(
        {"lower": float, "upper": float}
    )


def limits_figure(fuel: str, basis: Basis = "measured") -> "Figure":
    from ..plotting.flammability import draw_limits

    alcohol, T = find_alcohol(fuel), np.array(TEMPERATURES[:2])
    curves = pd.DataFrame({law: lower_flammability_limit(fuel, T, basis=basis, law=law) for law in LAWS}, T)
    return draw_limits(alcohol.name, curves, {T_STANDARD: alcohol.lower, **alcohol.measured})
