"""How far CoolProp's ideal-gas heat capacity can be trusted beyond the range of its equation of state.

The ideal gas exists at any temperature. Some of CoolProp's forms for it are exact statistical mechanics, and
others are polynomials that run wild. So the range goes on as far as a spectroscopic table agrees.
"""

from functools import cache

from ...core.errors import NoSuchStateError
from ...core.properties import HEAT_CAPACITY
from ...core.ranges import Range
from ..pure import Fluid

_TABLES = ("TRCIG", "JANAF")
"""thermo's names for those of the Thermodynamics Research Center and of NIST."""
_AGREEMENT = 0.02
_STEP = 1.05


@cache
def confirmed_range(fluid: Fluid) -> Range:
    from thermo import HeatCapacityGas

    witness = HeatCapacityGas(CASRN=fluid.CAS, MW=fluid.MW)
    tables = {name: witness.T_limits[name] for name in _TABLES if name in witness.all_methods}

    def confirmed(T: float) -> bool:
        try:
            own = fluid.ideal_heat_capacity(T)
        except NoSuchStateError:
            return False
        covering = (name for name, (low, high) in tables.items() if max(low, 50.0) <= T <= high)
        return any(abs(own / witness.calculate(T, name) - 1) <= _AGREEMENT for name in covering)

    low, high, _ = fluid.limits(HEAT_CAPACITY)
    while confirmed(low / _STEP):
        low /= _STEP
    while confirmed(high * _STEP):
        high *= _STEP
    return Range(low, high)
