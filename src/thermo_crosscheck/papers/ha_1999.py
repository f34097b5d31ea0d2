"""Ha (1999): flammability limits of the straight-chain primary alcohols, C1 to C6.

Limits are mole fractions in air, as in ``chemicals``; the paper's formulas are in vol %. Heats are net
heats of combustion in J/mol, positive. The functions take floats or arrays.

**Both temperature laws err on the unsafe side**: see :func:`safety_notice`.
"""

import re
from dataclasses import dataclass, field
from functools import partial
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ..core.equation import Relation, Source
from ..core.errors import RangeError, unknown
from ..core.names.substances import listed_CAS
from ..core.ranges import Range, Values, as_floats, checked, extremes

SOURCE = Source(
    "Ha 1999",
    "D.-M. Ha, A Study on Explosive Limits of Flammable Materials: Prediction of Explosive Properties and "
    "Temperature Dependence of Explosive Limits for n-Alcohols (1999, in Korean)",
)
METHOD = "HA_1999"
Law: TypeAlias = Literal["HA_1999", "ZABETAKIS"]
LAWS: tuple[Law, ...] = ("HA_1999", "ZABETAKIS")

T_STANDARD = 298.15
TEMPERATURES = Range(T_STANDARD, 573.15)
CARBONS = Range(1, 6, "")
LOWER_LIMITS = Range(0.011, 0.077, "")
"""The lower limits that the paper measures or predicts for its six alcohols."""

_KCAL = 4184.0


@dataclass(frozen=True)
class Alcohol:
    """An alcohol with the literature values of Tables 1-3 and 6-8, in the paper's units."""

    name: str
    alkyl: str
    CAS: str
    carbons: int
    heat_kcal: float
    lower_percent: float
    upper_percent: float
    lower_percent_at_celsius: dict[int, float] = field(default_factory=dict)

    @property
    def heat(self) -> float:
        return self.heat_kcal * _KCAL

    @property
    def lower(self) -> float:
        return self.lower_percent / 100

    @property
    def upper(self) -> float:
        return self.upper_percent / 100

    @property
    def measured(self) -> dict[float, float]:
        """The lower limit by temperature [K], above 25 °C."""
        return {t + 273.15: percent / 100 for t, percent in self.lower_percent_at_celsius.items()}


ALCOHOLS = (
    Alcohol(
        "methanol", "methyl", "67-56-1", 1, 152.53, 6.7, 36, {100: 5.80, 200: 4.81, 250: 4.62, 300: 4.44}
    ),
    Alcohol("ethanol", "ethyl", "64-17-5", 2, 295.17, 3.5, 19, {100: 3.01, 200: 2.64, 250: 2.47, 300: 2.29}),
    Alcohol("1-propanol", "propyl", "71-23-8", 3, 440.68, 2.1, 13.5),
    Alcohol("1-butanol", "butyl", "71-36-3", 4, 587.00, 1.7, 11.3, {100: 1.56, 200: 1.27, 225: 1.22}),
    Alcohol("1-pentanol", "pentyl", "71-41-0", 5, 731.48, 1.2, 10),
    Alcohol("1-hexanol", "hexyl", "111-27-3", 6, 878.73, 1.2, 10),
)


def find_alcohol(name: str) -> Alcohol:
    """The alcohol with this name or CAS number. Any other fuel is refused."""
    key = re.sub(r"^(1-|n-)|(?<=an)-1-(?=ol$)", "", str(listed_CAS(name) or name).strip().lower())
    for alcohol in ALCOHOLS:
        names = [alcohol.name.removeprefix("1-"), f"{alcohol.alkyl} alcohol", alcohol.CAS]
        if key in names:
            return alcohol
    # No "nearest" name is offered: a near name is another fuel, with other limits.
    raise ValueError(
        f"{METHOD} does not cover {name!r}. It holds for the straight-chain primary alcohols with 1 to 6 "
        f"carbons alone: {', '.join(alcohol.name for alcohol in ALCOHOLS)}. Branched alcohols, longer ones "
        "and other families are refused."
    )


def valid_limit(limit: ArrayLike, what: str) -> Values:
    """``limit`` as floats, once it is known to be a possible mole fraction."""
    floats = as_floats(limit, what)
    for end in extremes(floats):
        if not 0 < end < 1:
            raise RangeError(f"{what} is {end:g}, but a limit is a mole fraction between 0 and 1.")
    return floats


def _carbons(n: ArrayLike, extrapolate: bool) -> Values:
    carbons = checked(n, "n", CARBONS, METHOD, extrapolate)
    if np.any(carbons % 1):
        raise ValueError("n is the number of carbon atoms and must be whole.")
    return carbons


def _from_inverse_percent(inverse: Values, what: str) -> Values:
    with np.errstate(divide="ignore"):
        return valid_limit(np.divide(0.01, inverse), what)


def _percent(lower: ArrayLike, extrapolate: bool) -> Values:
    return 100 * checked(valid_limit(lower, "L"), "L", LOWER_LIMITS, METHOD, extrapolate)


def heat_of_combustion(n: ArrayLike, *, extrapolate: bool = False) -> Values:
    """ΔHc = 5.640 + 145.32 n, in kcal/mol (eq. 4)."""
    return (5.640 + 145.32 * _carbons(n, extrapolate)) * _KCAL


def lower_limit(n: ArrayLike, *, quadratic: bool = False, extrapolate: bool = False) -> Values:
    """The lower limit at 25 °C from the carbon number: eq. 5, the paper's choice, or eq. 6.

    >>> round(lower_limit(1), 4)
    0.0633
    """
    c = _carbons(n, extrapolate)
    inverse = -0.06708 + 0.20581 * c - 0.00828 * c * c if quadratic else 0.01019 + 0.14785 * c
    return _from_inverse_percent(inverse, "The lower limit")


def upper_limit(n: ArrayLike, *, quadratic: bool = True, extrapolate: bool = False) -> Values:
    """The upper limit at 25 °C from the carbon number: eq. 8, the paper's choice, or eq. 7."""
    c = _carbons(n, extrapolate)
    inverse = -0.00526 + 0.03529 * c - 0.00293 * c * c if quadratic else 0.02207 + 0.01479 * c
    return _from_inverse_percent(inverse, "The upper limit")


def heat_from_lower_limit(lower: ArrayLike, *, extrapolate: bool = False) -> Values:
    """ΔHc = 982.22/L − 4.3756, in kcal/mol (eq. 9)."""
    return (982.22 / _percent(lower, extrapolate) - 4.3756) * _KCAL


def upper_from_lower_limit(
    lower: ArrayLike, *, as_printed: bool = False, extrapolate: bool = False
) -> Values:
    """1/U = −0.0077 + 0.2414/L − 0.1340/L² (eq. 10)."""
    L = _percent(lower, extrapolate)
    constant = 0.0077 if as_printed else -0.0077
    return _from_inverse_percent(constant + 0.2414 / L - 0.1340 / L**2, "The upper limit")


def flame_temperature(n: ArrayLike, heat: ArrayLike | None = None, *, extrapolate: bool = False) -> Values:
    """The stoichiometric flame temperature [K] (eq. 11). ``heat`` defaults to eq. 4."""
    c = _carbons(n, extrapolate)
    released = heat_of_combustion(c, extrapolate=extrapolate) if heat is None else checked(heat, "heat")
    return 298 + released / (54.3 * c + 41.2 * (c + 1) + 32.7 * 5.64 * c)


def stoichiometric_fraction(n: ArrayLike, *, extrapolate: bool = False) -> Values:
    """The fuel's mole fraction in a stoichiometric mixture with air."""
    return 1 / (1 + 4.76 * 1.5 * _carbons(n, extrapolate))


def mass_fraction(n: ArrayLike, mole_fraction: ArrayLike, *, extrapolate: bool = False) -> Values:
    """The fuel's mass fraction in air."""
    x = valid_limit(mole_fraction, "The mole fraction")
    fuel = x * (14.027 * _carbons(n, extrapolate) + 18.015)
    return fuel / (fuel + (1 - x) * 28.965)


def unburnt_parameter(T_flame: ArrayLike, stoichiometric_mass_fraction: ArrayLike) -> Values:
    """T∞ = 298 Cst/(Tf − 298) (eq. 12)."""
    rise = checked(checked(T_flame, "T_flame") - 298, "T_flame − 298 K")
    return 298 * valid_limit(stoichiometric_mass_fraction, "Cst") / rise


def limit_flame_temperature(
    T_flame: ArrayLike, stoichiometric_mass_fraction: ArrayLike, limit_mass_fraction: ArrayLike
) -> Values:
    """The flame temperature [K] at the lower limit: Tf (T∞ + Y)/(T∞ + Cst) (eq. 13)."""
    unburnt = unburnt_parameter(T_flame, stoichiometric_mass_fraction)
    Y, Cst = valid_limit(limit_mass_fraction, "Y"), as_floats(stoichiometric_mass_fraction, "Cst")
    return as_floats(T_flame, "T_flame") * (unburnt + Y) / (unburnt + Cst)


def limit_heat_capacity(T: ArrayLike, lower: ArrayLike, heat: ArrayLike, T_limit: ArrayLike) -> Values:
    """The mean heat capacity [J/(mol K)] in the balance L ΔHc = Cp (Tlim − T) (eqs. 14-15)."""
    rise = checked(checked(T_limit, "T_limit") - checked(T, "T"), "T_limit − T")
    return valid_limit(lower, "L") * checked(heat, "heat") / rise


def _cooled(T: ArrayLike, lower: Values, slope: Values, law: str, extrapolate: bool) -> Values:
    rise = checked(T, "T", TEMPERATURES, law, extrapolate) - T_STANDARD
    return valid_limit(lower - slope * rise, f"The lower limit by {law}")


def ha_law(
    T: ArrayLike, lower: ArrayLike, T_limit: ArrayLike | None = None, *, extrapolate: bool = False
) -> Values:
    """The lower limit at ``T`` from that at 25 °C: L [1 − 9.50e-4 (t − 25)] (eq. 17).

    With ``T_limit``, the flame temperature at the limit [K], it is eq. 16.
    """
    L = valid_limit(lower, "The limit at 25 °C")
    rate = 9.50e-4
    if T_limit is not None:
        rate = 1 / checked(checked(T_limit, "T_limit") - T_STANDARD, "T_limit − 298.15 K")
    return _cooled(T, L, L * rate, METHOD, extrapolate)


def zabetakis_law(
    T: ArrayLike, lower: ArrayLike, heat: ArrayLike, *, as_printed: bool = False, extrapolate: bool = False
) -> Values:
    """The lower limit at ``T`` from that at 25 °C: L − 3.182 (t − 25)/ΔHc, in vol % and kJ/mol (eq. 18)."""
    slope = (0.182 if as_printed else 3.182) / (checked(heat, "heat") / 1000) / 100
    return _cooled(T, valid_limit(lower, "The limit at 25 °C"), slope, "ZABETAKIS", extrapolate)


def apply_law(law: str, alcohol: Alcohol, T: ArrayLike, lower: float, extrapolate: bool = False) -> Values:
    """The lower limit at ``T`` by the law with this name."""
    if str(law).upper() == "HA_1999":
        return ha_law(T, lower, extrapolate=extrapolate)
    if str(law).upper() == "ZABETAKIS":
        return zabetakis_law(T, lower, alcohol.heat, extrapolate=extrapolate)
    raise unknown("temperature law", law, LAWS)


def overestimates(law: Law) -> list[float]:
    """How far [%] a law lies above each measurement over 25 °C in Tables 6-8."""
    return [
        100 * (apply_law(law, alcohol, T, alcohol.lower) / measured - 1)
        for alcohol in ALCOHOLS
        for T, measured in alcohol.measured.items()
    ]


def safety_notice() -> str:
    """What must be said wherever a limit from a temperature law is shown."""
    sizes = [f"{law} by {min(overestimates(law)):.0f}-{max(overestimates(law)):.0f} %" for law in LAWS]
    return (
        "Both temperature laws err on the UNSAFE side. They lie above every measured lower limit over 25 °C "
        f"in the paper's own tables ({', '.join(sizes)} of the value), so a mixture that they call too lean "
        "can burn. Do not use them as design limits without a margin."
    )


_relation = partial(Relation, source=SOURCE, method=METHOD, fluid="n-alcohols", state="1 atm")
_by_carbons = partial(_relation, unit="vol %", limits=f"n = {CARBONS}")
_lower = partial(_by_carbons, quantity="lower-flammability-limit")
_upper = partial(_by_carbons, quantity="upper-flammability-limit")
_heat = partial(_by_carbons, quantity="heat-of-combustion", unit="kcal/mol")
_flame = partial(_by_carbons, quantity="flame-temperature", unit="K")
_law = partial(_lower, limits=str(TEMPERATURES))
_UNSAFE = "It lies above every measured limit over 25 °C in Tables 6-8, which is the unsafe side."

EQUATIONS = (
    _heat(
        number="4",
        function=heat_of_combustion,
        text="5.640 + 145.32 n",
        r2=0.99998,
        evidence="The unit, not stated, is kcal/mol. Eq. 2 for the AAPE lacks its division by the measured "
        "value; with it, Table 1 gives 0.311, printed 0.318. The r² is the square of Fig. 1's R.",
    ),
    _lower(
        number="5",
        function=lower_limit,
        text="1/L = 0.01019 + 0.14785 n",
        evidence="It gives 3.27 for ethanol, where Table 2 has 3.33.",
    ),
    _lower(
        number="6",
        function=partial(lower_limit, quadratic=True),
        text="1/L = -0.06708 + 0.20581 n - 0.00828 n²",
    ),
    _upper(
        number="7",
        function=partial(upper_limit, quadratic=False),
        text="1/U = 0.02207 + 0.01479 n",
        evidence="It gives 27.13 for methanol, where Table 3 has 27.06.",
    ),
    _upper(
        number="8",
        function=upper_limit,
        text="1/U = -0.00526 + 0.03529 n - 0.00293 n²",
        evidence="It turns upward past n = 6 and has a pole near n = 12.",
    ),
    _heat(number="9", function=heat_from_lower_limit, text="982.22/L - 4.3756", limits="L = 1.1-7.7 %"),
    _upper(
        number="10",
        function=upper_from_lower_limit,
        text="1/U = -0.0077 + 0.2414/L - 0.1340/L²",
        misprint="1/U = 0.0077 + 0.2414/L - 0.1340/L²",
        limits="L = 1.1-7.7 %",
        status="corrected",
        evidence="The minus sign gives Table 4: 39.46 for methanol, where the printed form gives 24.5. It "
        "gives 19.87 for ethanol, where the table has 19.70.",
    ),
    _flame(
        number="11",
        function=flame_temperature,
        text="298 + ΔHc/(54.3 n + 41.2 (n + 1) + 32.7 × 5.64 n)",
        evidence="It gives Table 5 within 1 K, but for hexanol: 2435 K, printed 2504 K.",
    ),
    _flame(
        number="12",
        function=unburnt_parameter,
        text="T∞ = 298 Cst/(Tf - 298)",
        unit="",
        evidence="It gives 0.0199 for methanol, where Table 5 has 0.0190.",
    ),
    _flame(number="13", function=limit_flame_temperature, text="Tlim = Tf (T∞ + Y)/(T∞ + Cst)"),
    _by_carbons(
        number="14-15",
        quantity="limit-heat-capacity",
        unit="J/(mol K)",
        function=limit_heat_capacity,
        text="Cp = L ΔHc/[100 (tlim - t)]",
    ),
    _law(number="16", function=ha_law, text="L25 [1 - (t - 25)/(tlim - 25)]"),
    _law(number="17", function=ha_law, text="L25 [1 - 9.50e-4 (t - 25)]", evidence=_UNSAFE),
    _law(
        number="18",
        method="ZABETAKIS",
        function=zabetakis_law,
        text="L25 - 3.182 (t - 25)/ΔHc, ΔHc in kJ/mol",
        misprint="L25 - 0.182 (t - 25)/ΔHc",
        status="corrected",
        evidence=f"3.182 gives Tables 6-8, and the printed 0.182 does not. {_UNSAFE}",
    ),
)
