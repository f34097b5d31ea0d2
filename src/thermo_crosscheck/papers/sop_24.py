"""SOP 24: the fugacity of CO2, pure or in air, from the virial coefficients of Weiss (1974).

All values are SI. The functions take floats or arrays.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from ..core.composition import check_fractions
from ..core.curves import Curve
from ..core.equation import Correlation, Relation, Source
from ..core.forms import CUBIC, LINEAR
from ..core.gases import CO2
from ..core.properties import ATMOSPHERE, AVOGADRO, FUGACITY, GAS_CONSTANT, SECOND_VIRIAL
from ..core.ranges import Array, Range, Values, as_floats, blockwise, checked, extremes, fraction

SOURCE = Source(
    "SOP 24",
    "SOP 24, Calculation of the fugacity of carbon dioxide in the pure gas or in air (Korean translation), "
    "after R. F. Weiss, Mar. Chem. 2, 203-215 (1974)",
)
METHOD = "WEISS_1974"
TEMPERATURES = Range(273, 313)
PRESSURES = Range(0.0, 10 * ATMOSPHERE, "Pa")
"""The source says "a few atmospheres". Up to 10 atm, the fugacity is within 0.25 % of the reference."""
SALINITIES = Range(0, 50, "")

_R = 8.31447  # as in the worked examples
_BOLTZMANN = GAS_CONSTANT / AVOGADRO

_coefficient = partial(
    Correlation,
    source=SOURCE,
    method=METHOD,
    fluid=CO2.name,
    CAS=CO2.CAS,
    unit="cm³/mol",
    state="1 atm",
    T_range=TEMPERATURES,
)
second_virial = _coefficient(
    number="19",
    quantity=SECOND_VIRIAL.name,
    curve=Curve(CUBIC, (-1636.75, 12.0408, -3.27957e-2, 3.16528e-5), 1e-6),
)
"""B(T) of pure CO2 [m³/mol]."""
air_delta = _coefficient(number="20", quantity="air-delta", curve=Curve(LINEAR, (57.7, -0.118), 1e-6))
"""δ(T) = B₁₂ − (B₁₁ + B₂₂)/2 for CO2 and air [m³/mol]."""

_B = second_virial.curve.function(np)
_DELTA = air_delta.curve.function(np)


def _state(T: ArrayLike, P: ArrayLike, extrapolate: bool) -> tuple[Values, Values]:
    return checked(T, "T", TEMPERATURES, METHOD, extrapolate), checked(P, "P", PRESSURES, METHOD, extrapolate)


def _coefficient_in_air(T: Values, P: Values, x: Values) -> Values:
    air = 1 - x
    return np.exp((_B(T) + 2 * air * air * _DELTA(T)) * P / (_R * T))


def fugacity_co2(T: ArrayLike, P: ArrayLike, x: ArrayLike = 1.0, *, extrapolate: bool = False) -> Values:
    """Fugacity [Pa] of CO2 at mole fraction ``x`` in air (eq. 15; eq. 14 for the pure gas).

    f = x P exp[(B + 2 (1 − x)² δ) P/(RT)], for 273-313 K and up to 10 atm. The worked examples:

    >>> round(fugacity_co2(298.15, 101325))
    100816
    >>> round(fugacity_co2(298.15, 101325, 350e-6), 2)
    35.35
    """
    T, P = _state(T, P, extrapolate)
    return blockwise(lambda T, P, x: x * P * _coefficient_in_air(T, P, x), T, P, fraction(x, "x"))


def mole_fraction_co2(T: ArrayLike, P: ArrayLike, f: ArrayLike, *, extrapolate: bool = False) -> Values:
    """The mole fraction in air at which CO2 has the fugacity ``f`` [Pa]: the inverse of eq. 15."""
    T, P = _state(T, P, extrapolate)
    ratio = as_floats(f, "f") / P
    if not np.all((ratio >= 0) & (ratio <= _coefficient_in_air(T, P, 1.0) * (1 + 1e-12))):
        raise ValueError("f must lie between 0 and the fugacity of pure CO2 at this T and P.")

    def solve(T: Values, P: Values, ratio: Values) -> Values:
        x = ratio
        # Each pass gains at least a factor δP/RT, which is 0.012 at the edge of the range.
        for _ in range(12):
            x = ratio / _coefficient_in_air(T, P, x)
        return np.minimum(x, 1.0)

    return blockwise(solve, T, P, ratio)


def fugacity_ideal(P: ArrayLike, x: ArrayLike = 1.0) -> Values:
    """Fugacity [Pa] in an ideal gas: f = x P (eq. 7)."""
    return fraction(x, "x") * checked(P, "P")


def fugacity_lewis_randall(
    T: ArrayLike, P: ArrayLike, x: ArrayLike = 1.0, *, extrapolate: bool = False
) -> Values:
    """Fugacity [Pa] of CO2 by the Lewis-Randall rule: x times that of the pure gas (eq. 17)."""
    return fraction(x, "x") * fugacity_co2(T, P, extrapolate=extrapolate)


def _matrix(xs: Sequence[float], Bs: ArrayLike) -> tuple[Array, Array]:
    B = np.asarray(as_floats(Bs, "Bs"))
    if B.ndim < 2 or B.shape[-1] != B.shape[-2] or not np.allclose(B, B.swapaxes(-1, -2), 1e-9, 0):
        raise ValueError("Bs must be a square, symmetric matrix of numbers.")
    check_fractions(xs, B.shape[-1])
    return np.asarray(xs, dtype=float), B


def mixture_second_virial(xs: Sequence[float], Bs: ArrayLike) -> Values:
    """B [m³/mol] of a mixture: ΣΣ xₗ xₘ Bₗₘ (eq. 9)."""
    x, B = _matrix(xs, Bs)
    return B @ x @ x


def partial_molar_volumes(T: ArrayLike, P: ArrayLike, xs: Sequence[float], Bs: ArrayLike) -> Array:
    """Each component's partial molar volume [m³/mol] (eqs. 11-12), along the last axis."""
    x, B = _matrix(xs, Bs)
    ideal = np.expand_dims(_R * checked(T, "T") / checked(P, "P"), -1)
    return np.asarray(ideal + 2 * B @ x - np.expand_dims(B @ x @ x, -1))


def fugacities(T: ArrayLike, P: ArrayLike, xs: Sequence[float], Bs: ArrayLike) -> Array:
    """Each component's fugacity [Pa] in any mixture (eq. 13), along the last axis.

    ``Bs`` is the matrix of second virial coefficients [m³/mol] at ``T``, or a stack of such matrices.
    """
    volumes = partial_molar_volumes(T, P, xs, Bs)
    T_column, P_column = (np.expand_dims(as_floats(value, "T and P"), -1) for value in (T, P))
    return np.asarray(np.asarray(xs) * P_column * np.exp(volumes * P_column / (_R * T_column) - 1))


def delta_from_cross(B12: ArrayLike, B11: ArrayLike, B22: ArrayLike) -> Values:
    """δ = B₁₂ − (B₁₁ + B₂₂)/2 (eq. 16)."""
    return as_floats(B12, "B12") - (as_floats(B11, "B11") + as_floats(B22, "B22")) / 2


def second_virial_from_potential(
    T: ArrayLike, potential: Callable[[float], float], breaks: Sequence[float] = ()
) -> Values:
    """B [m³/mol] = 2πL ∫ [1 − exp(−u/kT)] r² dr (eq. 18).

    ``potential`` gives the pair energy u [J] at a distance r [m], and may be ``inf`` in a hard core.
    ``breaks`` may name distances at which it jumps; a well narrower than 0.01 nm needs them.
    """
    from scipy.integrate import quad

    nanometre = 1e-9
    # Short intervals keep the quadrature from stepping over a well.
    edges = sorted({*np.linspace(0, 3, 61), *(r / nanometre for r in breaks), math.inf})

    def at(T: float) -> float:
        def integrand(r: float) -> float:
            return -math.expm1(-potential(r * nanometre) / (_BOLTZMANN * T)) * r * r

        parts = [quad(integrand, a, b, epsabs=1e-13, limit=200)[0] for a, b in pairwise(edges)]
        return 2 * math.pi * AVOGADRO * nanometre**3 * sum(parts)

    return as_floats(np.vectorize(at, otypes=[float])(checked(T, "T")), "B")


def water_vapor_pressure(T: ArrayLike, salinity: ArrayLike = 35.0, *, extrapolate: bool = False) -> Values:
    """Vapor pressure [Pa] of sea water of a practical salinity (Weiss and Price 1980)."""
    hundreds = checked(T, "T", TEMPERATURES, METHOD, extrapolate) / 100
    S = as_floats(salinity, "salinity")
    for end in extremes(S):
        if not (0 <= end < math.inf and (extrapolate or SALINITIES.holds(end))):
            raise ValueError(f"Salinity must lie between 0 and {SALINITIES.high:g}, not {end:g}.")
    return ATMOSPHERE * blockwise(
        lambda t, S: np.exp(24.4543 - 67.4509 / t - 4.8489 * np.log(t) - 0.000544 * S), hundreds, S
    )


def wet_mole_fraction(
    T: ArrayLike, P: ArrayLike, x_dry: ArrayLike, salinity: ArrayLike = 35.0, *, extrapolate: bool = False
) -> Values:
    """The mole fraction in air saturated over sea water, from that in dried air."""
    dry_share = 1 - water_vapor_pressure(T, salinity, extrapolate=extrapolate) / checked(P, "P")
    if np.any(dry_share <= 0):
        raise ValueError("P is below the vapor pressure of water. Check its unit.")
    return fraction(x_dry, "x") * dry_share


def to_sea_temperature(f: ArrayLike, T: ArrayLike, T_sea: ArrayLike, *, extrapolate: bool = False) -> Values:
    """Carry the fugacity in sea water from ``T`` to ``T_sea`` (Takahashi et al. 1993)."""
    warming = checked(T_sea, "T_sea", TEMPERATURES, METHOD, extrapolate) - checked(T, "T")
    return blockwise(lambda f, warming: f * np.exp(0.0423 * warming), as_floats(f, "f"), warming)


def sea_surface_fugacity(
    T: ArrayLike,
    P: ArrayLike,
    x_dry: ArrayLike,
    salinity: ArrayLike = 35.0,
    T_sea: ArrayLike | None = None,
    *,
    extrapolate: bool = False,
) -> Values:
    """Fugacity [Pa] of CO2 in sea water, from an analyser's mole fraction in dried air.

    ``T`` and ``P`` are the equilibrator's. Without ``T_sea`` the result holds at ``T``.
    """
    x = wet_mole_fraction(T, P, x_dry, salinity, extrapolate=extrapolate)
    f = fugacity_co2(T, P, x, extrapolate=extrapolate)
    return f if T_sea is None else to_sea_temperature(f, T, T_sea, extrapolate=extrapolate)


_relation = partial(Relation, source=SOURCE, method=METHOD, quantity=FUGACITY.name, unit="Pa", state="gas")
_any_gas = partial(_relation, fluid="gas mixture")
_co2 = partial(_relation, fluid=CO2.name, limits=f"{TEMPERATURES}, {PRESSURES}")
_virial = partial(_any_gas, quantity=SECOND_VIRIAL.name, unit="m³/mol")

EQUATIONS = (
    _any_gas(number="7", function=fugacity_ideal, text="x P", state="ideal gas"),
    _virial(number="9", function=mixture_second_virial, text="ΣΣ xl xm Blm"),
    _virial(
        number="12",
        quantity="partial-molar-volume",
        function=partial_molar_volumes,
        text="RT/P + ΣΣ xl xm (2 BBm - Blm)",
        misprint="RT/P + ΣΣ xl xm (2 BBm - Blm) P",
        status="corrected",
        evidence="The last factor P is stray: the units do not agree, and eqs. 11 and 13 do without it.",
    ),
    _any_gas(number="13", function=fugacities, text="xB P exp[ΣΣ xl xm (2 BBm - Blm) P/RT]"),
    _co2(number="14", function=fugacity_co2, text="P exp(B P/RT)"),
    _co2(number="15", function=fugacity_co2, text="x P exp[(B + 2 (1 - x)² δ) P/RT]"),
    _virial(number="16", quantity="delta", function=delta_from_cross, text="B12 - (B11 + B22)/2"),
    _co2(number="17", function=fugacity_lewis_randall, text="x f(pure)"),
    _virial(number="18", function=second_virial_from_potential, text="2πL ∫ [1 - exp(-u/kT)] r² dr"),
    second_virial,
    air_delta,
)
