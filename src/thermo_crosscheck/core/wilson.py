"""Wilson's estimate of a vapor pressure: ln(P/Pc) = 5.373 (1 + ω)(1 − Tc/T). It only starts solvers."""

import math


def wilson_slope(omega: float) -> float:
    return 5.373 * (1 + omega)


def ln_wilson_pressure(T: float, Tc: float, Pc: float, omega: float) -> float:
    return math.log(Pc) + wilson_slope(omega) * (1 - Tc / T)
