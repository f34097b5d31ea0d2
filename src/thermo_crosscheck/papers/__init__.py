"""One module a paper, on NumPy alone. A module's ``EQUATIONS`` join the catalogue by being here."""

import importlib
import pkgutil
from functools import cache
from typing import TYPE_CHECKING

from ..core.equation import AS_PRINTED, Correlation, Equation
from ..core.errors import unknown
from ..core.gases import find_gas
from ..core.notices import UnusableWarning, warn
from ..core.properties import PROPERTIES, SECOND_VIRIAL, find_property

if TYPE_CHECKING:
    import pandas as pd


@cache
def equations() -> tuple[Equation, ...]:
    """The record of every equation."""
    modules = [
        importlib.import_module(f"{__name__}.{found.name}") for found in pkgutil.iter_modules(__path__)
    ]
    return tuple(equation for module in modules for equation in module.EQUATIONS)


@cache
def correlations(CAS: str, quantity: str) -> dict[str, Correlation]:
    """A fluid's correlations for one property by method name, printed forms included."""
    found = [e for e in equations() if isinstance(e, Correlation) and (e.CAS, e.quantity) == (CAS, quantity)]
    return {e.method: e for e in [*found, *(e.as_printed() for e in found)] if e is not None}


def correlation(fluid: str, property: str, method: str = "KIM_2004") -> Correlation:
    """One equation as a function of temperature [K], for floats or arrays, in SI units.

    >>> round(correlation("CO2", "gas-viscosity", "KIM_2004_POWER")(273.0) * 1e6, 6)
    14.3
    """
    fluids = {name: e.CAS for e in equations() if isinstance(e, Correlation) for name in (e.fluid, e.CAS)}
    gas = find_gas(fluid)
    CAS = gas.CAS if gas else fluids.get(str(fluid).strip().lower())
    if CAS is None:
        raise unknown("fluid", fluid, set(fluids) - set(fluids.values()))
    quantity = find_property(property, (*PROPERTIES, SECOND_VIRIAL)).name
    available = correlations(CAS, quantity)
    if not available:
        raise ValueError(f"No paper has an equation for the {quantity} of {fluid}.")
    for equation in available.values():
        if str(method).strip().upper() in (equation.method, equation.family or equation.method):
            if equation.status == "unusable" and not equation.method.endswith(AS_PRINTED):
                warn(f"{equation.title} is unusable. {equation.evidence}", UnusableWarning)
            return equation
    raise unknown(f"{quantity} method for {fluid}", method, available)


def catalogue() -> "pd.DataFrame":
    """Every equation, one a row, with its source, range, state and status.

    ``default`` marks the form that a paper's short name, such as ``KIM_2004``, selects.
    """
    import pandas as pd

    return pd.DataFrame(
        {
            "fluid": e.fluid,
            "property": e.quantity,
            "method": e.method,
            "default": isinstance(e, Correlation) and bool(e.family),
            "source": e.source.label,
            "equation": e.number,
            "range": e.validity,
            "state": e.state,
            "status": e.status,
            "r2": e.r2,
            "formula": e.formula,
            "unit": e.unit,
            "printed": e.printed_formula,
            "evidence": e.evidence,
            "citation": e.source.citation,
        }
        for e in equations()
    )


def errata() -> "pd.DataFrame":
    """The rows of the catalogue that are corrected or unusable, or that carry a remark."""
    table = catalogue()
    return table[(table.status != "fitted") & (table.evidence != "")].reset_index(drop=True)
