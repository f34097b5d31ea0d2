"""W. Kim (2004): the brake theory of gas-mixture viscosity.

The paper's tables do not follow its printed equations. They match only with the sign of the
attraction term reversed, so that reading is inferred from the tables. Eqs. 14 and 18 are illegible
in the copy at hand. Arguments and results are SI, but for molar masses in g/mol as in thermo.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import TypeAlias

from ..core.composition import check_fractions
from ..core.equation import Relation, Source
from ..core.errors import NoSuchStateError
from ..core.properties import ATMOSPHERE, AVOGADRO, GAS_CONSTANT, GAS_VISCOSITY, NEAR_ATMOSPHERIC
from ..core.ranges import Range, checked

SOURCE = Source(
    "W. Kim 2004",
    "W. Kim, Viscosity of Binary Gas Mixture from the Calculation by Using the Brake Theory of Viscosity "
    "(2004, in Korean)",
)
VDW_PRESSURES = Range(0.0, NEAR_ATMOSPHERIC.high, "Pa")
RK_PRESSURES = Range(0.0, 25.3 * ATMOSPHERE, "Pa")

# The paper works in atm, cm³/mol and µP.
_R = GAS_CONSTANT * 1e6 / ATMOSPHERE
_MICROPOISE = 1e-7
_ZC = 0.292
# Eq. 5 as it stands, with λ = V/(√2 π σ² N) and σ³ = 0.65 b/N, in cgs units and then in µP.
_CROSS_SECTION = math.sqrt(2) * math.pi * 0.65 ** (2 / 3) * math.cbrt(AVOGADRO)
_PRINTED_CONSTANT = 1e7 * ATMOSPHERE / _CROSS_SECTION / math.sqrt(8e7 * GAS_CONSTANT / math.pi)

Floats: TypeAlias = Sequence[float]
Model: TypeAlias = Callable[[float, float], float]
"""Viscosity as a function of T and P for one composition. It does not check its range."""


def _check(zs: Floats, **constants: Floats) -> None:
    for name, values in constants.items():
        check_fractions(zs, len(values))
        for value in values:
            checked(value, name)


def _mean(zs: Floats, values: Iterable[float]) -> float:
    return sum(z * value for z, value in zip(zs, values, strict=True))


def vdw_model(zs: Floats, MWs: Floats, Tcs: Floats, Vcs: Floats, Tbs: Floats, as_printed: bool) -> Model:
    """:func:`brake_vdw` with the mixing rules worked out once."""
    _check(zs, MWs=MWs, Tcs=Tcs, Vcs=Vcs, Tbs=Tbs)
    a = _mean(zs, (math.sqrt(9e6 * _R * Tc * Vc / 8) for Tc, Vc in zip(Tcs, Vcs, strict=True))) ** 2
    radii = [math.cbrt(1e6 * Vc / 3) / 2 for Vc in Vcs]
    b = _mean(zs, (_mean(zs, ((first + second) ** 3 for second in radii)) for first in radii))
    sutherland = 1.8 * _mean(zs, Tbs)
    constant, attraction = (_PRINTED_CONSTANT, a) if as_printed else (0.3452, -a)
    factor = constant * math.sqrt(_mean(zs, MWs)) / math.cbrt(b * b) * _MICROPOISE

    def viscosity(T: float, P: float) -> float:
        p, RT = P / ATMOSPHERE, _R * T
        discriminant = RT * RT - 4 * p * a
        V = (RT + math.sqrt(discriminant)) / (2 * p) if discriminant >= 0 else 0.0
        if b >= V:
            raise NoSuchStateError("BRAKE_VDW has no gas volume at so high a pressure")
        return factor * (RT * V / (V - b) + attraction / V) * math.sqrt(T) / (T + sutherland)

    return viscosity


def brake_vdw(
    T: float,
    P: float,
    zs: Floats,
    MWs: Floats,
    Tcs: Floats,
    Vcs: Floats,
    Tbs: Floats,
    *,
    as_printed: bool = False,
    extrapolate: bool = False,
) -> float:
    """Viscosity [Pa s] of a gas mixture near 1 atm, on the van der Waals equation (eqs. 5-18).

    η = 0.3452 √(M/T) [RT/(V − b) − a/V²] V / [b^(2/3) (1 + 1.8 Tb/T)]

    ``Tbs`` are boiling points; for CO2, the sublimation point. Methane, 111.89 µP in Table 1:

    >>> round(brake_vdw(293.15, 101325, [1], [16.043], [190.56], [98.6e-6], [111.67]) * 1e7)
    112
    """
    model = vdw_model(zs, MWs, Tcs, Vcs, Tbs, as_printed)
    return model(checked(T, "T"), checked(P, "P", VDW_PRESSURES, "BRAKE_VDW", extrapolate))


def _redlich_kwong(Tc: float, Pc: float) -> tuple[float, float]:
    return 0.42748 * _R**2 * Tc**2 * math.sqrt(Tc) / Pc, 0.08664 * _R * Tc / Pc


def _largest_root(linear: float, constant: float) -> float:
    """Of Z³ − Z² + linear·Z − constant."""
    q, r = 1 / 9 - linear / 3, 1 / 27 - linear / 6 + constant / 2
    excess = r * r - q * q * q
    if excess < 0:
        return 1 / 3 + 2 * math.sqrt(q) * math.cos(math.acos(r / (q * math.sqrt(q))) / 3)
    root = math.sqrt(excess)
    return 1 / 3 + math.cbrt(r + root) + math.cbrt(r - root)


def _equation_31(T: float, p: float, V: float, attraction: float, b: float, Tc: float) -> float:
    """Without its factor 0.278 √M/b^(2/3). ``attraction`` is a/√T, with the sign of the reading."""
    twice_kinetic = 2 * _R * T / (V - b) + attraction / (V * (V + b))
    return (twice_kinetic - p) * V * V * math.sqrt(T) / ((V - b) * (T + 0.6 * Tc))


def rk_model(zs: Floats, MWs: Floats, Tcs: Floats, Pcs: Floats, as_printed: bool) -> Model:
    """:func:`brake_rk` with the mixing rules worked out once."""
    _check(zs, MWs=MWs, Tcs=Tcs, Pcs=Pcs)
    critical = [(Tc, Pc / ATMOSPHERE) for Tc, Pc in zip(Tcs, Pcs, strict=True)]
    Tc_over_Pc = _mean(zs, (Tc / Pc for Tc, Pc in critical))
    Tcm = (_mean(zs, (math.sqrt(Tc**2.5 / Pc) for Tc, Pc in critical)) ** 2 / Tc_over_Pc) ** (2 / 3)
    a, b = _redlich_kwong(Tcm, Tcm / Tc_over_Pc)
    factor = 0.278 * math.sqrt(_mean(zs, MWs)) / math.cbrt(b * b) * _MICROPOISE
    sign = 1 if as_printed else -1

    def viscosity(T: float, P: float) -> float:
        p, RT, attraction = P / ATMOSPHERE, _R * T, a / math.sqrt(T)
        A, B = attraction * p / (RT * RT), b * p / RT
        V = _largest_root(A - B - B * B, A * B) * RT / p
        return factor * _equation_31(T, p, V, sign * attraction, b, Tcm)

    return viscosity


def brake_rk(
    T: float,
    P: float,
    zs: Floats,
    MWs: Floats,
    Tcs: Floats,
    Pcs: Floats,
    *,
    as_printed: bool = False,
    extrapolate: bool = False,
) -> float:
    """Viscosity [Pa s] of a gas mixture up to 25.3 atm, on the Redlich-Kwong equation (eq. 31).

    η = 0.278 √(M/T) (2 Pk − P) V² / [(V − b) b^(2/3) (1 + 0.6 Tcm/T)],
    Pk = RT/(V − b) − 0.5 a/[√T V (V + b)]

    The range ends where the paper's data end. At 100-300 bar it is about 20 % off.
    """
    model = rk_model(zs, MWs, Tcs, Pcs, as_printed)
    return model(checked(T, "T"), checked(P, "P", RK_PRESSURES, "BRAKE_RK", extrapolate))


def critical_viscosity(MW: float, Tc: float, Vc: float) -> float:
    """Viscosity [Pa s] at the critical point: η_c = 68.3 √(M Tc)/Vc^(2/3) in µP (eq. 32)."""
    MW, Tc, Vc = checked(MW, "MW"), checked(Tc, "Tc"), checked(Vc, "Vc")
    return float(68.3 * math.sqrt(MW * Tc) / (Vc * 1e6) ** (2 / 3) * _MICROPOISE)


def reduced_viscosity(Tr: float, Pr: float, Vr: float) -> float:
    """η/η_c from the reduced temperature, pressure and volume (eq. 33).

    It is eq. 31 with Zc = 0.292, over its own value at the critical point. The paper has no data
    against which to check it, and offers it as a qualitative guide.

    >>> reduced_viscosity(1.0, 1.0, 1.0)
    1.0
    """
    Tr, Pr, Vr = checked(Tr, "Tr"), checked(Pr, "Pr"), checked(Vr, "Vr")
    Vc, (a, b) = _ZC * _R, _redlich_kwong(1, 1)  # for Tc = Pc = 1
    if Vr * Vc <= b:
        raise NoSuchStateError(f"Vr = {Vr:g} is less than the volume of the molecules themselves, 0.297.")
    return _equation_31(Tr, Pr, Vr * Vc, -a / math.sqrt(Tr), b, 1) / _equation_31(1, 1, Vc, -a, b, 1)


EQUATIONS = (
    Relation(
        source=SOURCE,
        number="5-18",
        method="BRAKE_VDW",
        fluid="gas mixture",
        quantity=GAS_VISCOSITY.name,
        unit="µP",
        state="1 atm",
        limits=str(VDW_PRESSURES),
        function=brake_vdw,
        text="0.3452 √(M/T) [RT/(V - b) - a/V²] V / [b^(2/3) (1 + 1.8 Tb/T)]",
        misprint="[RT/(V - b) + a/V²] λ/v, with λ = V/(√2 π σ² N)",
        status="corrected",
        evidence="Inferred from Tables 1-2, which the printed text misses by 22-34 %. They need the "
        "attraction term's sign reversed, eq. 6 without its √2, and 1 atm taken as 10⁶ dyn/cm². The factor "
        "1 + 1.8 Tb/T stands for the illegible eq. 18. Table 2's first block is printed as 200 K; 299 K "
        "fits. Table 1's methane-butane block repeats the mole fractions of the block above.",
    ),
    Relation(
        source=SOURCE,
        number="19-31",
        method="BRAKE_RK",
        fluid="gas mixture",
        quantity=GAS_VISCOSITY.name,
        unit="µP",
        state="gas",
        limits=str(RK_PRESSURES),
        function=brake_rk,
        text="0.278 √(M/T) (2 Pk - P) V² / [(V - b) b^(2/3) (1 + 0.6 Tcm/T)], "
        "Pk = RT/(V - b) - 0.5 a/[√T V (V + b)]",
        misprint="Pk = RT/(V - b) + 0.5 a/[√T V (V + b)]",
        status="corrected",
        evidence="Inferred from Table 3. The printed plus sign is the thermodynamically correct one, but it "
        "misses the table by up to 7 %. The paper's data end at 25.3 atm, and so does the range.",
    ),
    Relation(
        source=SOURCE,
        number="32",
        method="BRAKE_RK",
        fluid="gas mixture",
        quantity="critical-viscosity",
        unit="µP",
        state="critical point",
        function=critical_viscosity,
        text="68.3 √(M Tc)/Vc^(2/3)",
    ),
    Relation(
        source=SOURCE,
        number="33",
        method="BRAKE_RK",
        fluid="gas mixture",
        quantity="reduced-viscosity",
        unit="",
        state="fluid",
        limits="Vr > 0.297",
        function=reduced_viscosity,
        text="F(Tr, Pr, Vr)/F(1, 1, 1), F = [6.85 Tr/(Vr - 0.297) - 5.01/(√Tr Vr (Vr + 0.297)) - Pr] Vr² / "
        "[(Vr - 0.297) (1 + 0.6/Tr) √Tr]",
        misprint="illegible",
        status="corrected",
        evidence="Derived from eq. 31 with Zc = 0.292, whose 2/Zc = 6.85 and 0.0866/Zc = 0.3 are the printed "
        "constants. Read literally, the equation gives 5.7 at the critical point instead of 1.",
    ),
)
