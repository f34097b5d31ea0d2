"""Units as people write them, in headers and in options."""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ..core.ranges import Values

MAX_POINTS = 100_000
NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"


class Unit(NamedTuple):
    scale: float = 1.0
    offset: float = 0.0
    mass_power: int = 0
    """The power of the molar mass [kg/mol] that turns a value per mole into one per mass, or back."""

    def to_si(self, value: Values, MW: float = 1000.0) -> Values:
        return (value * self.scale + self.offset) * (MW / 1000) ** self.mass_power


@dataclass(frozen=True, eq=False)
class Kind:
    """A physical dimension."""

    name: str
    examples: str
    si: dict[str, int]
    """The SI units that it may convert to, each with its ``mass_power``."""
    spellings: dict[str, str]
    """pint's expression for each common spelling, as :func:`_key` leaves it."""


def _spellings(table: str) -> dict[str, str]:
    groups = [group.split("=") for group in table.split(";")]
    return {key: unit.strip() for keys, unit in groups for key in keys.split()}


# Files come in any letter case, so the dimension decides whether MPA is MPa or mPa, and C is never coulomb.
TEMPERATURE = Kind(
    "temperature",
    "K, degC, degF",
    {"K": 0},
    _spellings(
        "k degk kelvin = K; c degc oc degreec degreesc celsius degreecelsius degreescelsius = degC;"
        "f degf fahrenheit = degF; r degr rankine = degR"
    ),
)
PRESSURE = Kind(
    "pressure",
    "Pa, hPa, kPa, MPa, bar, atm, psia",
    {"Pa": 0},
    _spellings(
        "pa = Pa; hpa = hPa; kpa kpaa = kPa; mpa mpaa = MPa; bar bara = bar; mbar mb = mbar; atm = atm;"
        "uatm = uatm; psi psia = psi; torr = torr; mmhg = mmHg; inhg = inHg"
    ),
)
VISCOSITY = Kind(
    "viscosity",
    "Pa*s, mPa*s, uPa*s, cP, uP",
    {"Pa*s": 0},
    _spellings(
        "pas nsm2 kgms = Pa*s; mpas = mPa*s; upas mupas micropas = uPa*s; cp = cP; mp = mP; up = uP; p = "
        "poise"
    ),
)
DENSITY = Kind(
    "density",
    "kg/m3, g/cm3, mol/l",
    {"kg/m**3": 0, "mol/m**3": 1},
    _spellings(
        "kgm3 gl = kg/m**3; gcm3 gml gcc kgl kgdm3 = g/cm**3; molm3 = mol/m**3; moll moldm3 kmolm3 = mol/l;"
        "lbft3 lbmft3 = lb/ft**3"
    ),
)
HEAT_CAPACITY = Kind(
    "heat capacity",
    "J/(mol K), J/(g K), kJ/(kg K)",
    {"J/mol/K": 0, "J/kg/K": 1},
    _spellings(
        "jmolk jkmol kjkmolk = J/mol/K; jkmolk = J/kmol/K; kjmolk = kJ/mol/K; jgk kjkgk = J/g/K;"
        "jkgk = J/kg/K; calmolk = cal/mol/K; calgk = cal/g/K"
    ),
)
SURFACE_TENSION = Kind(
    "surface tension", "N/m, mN/m", {"N/m": 0}, _spellings("nm = N/m; mnm dyncm dynecm = mN/m")
)
MOLAR_VOLUME = Kind(
    "molar volume",
    "cm3/mol",
    {"m**3/mol": 0},
    _spellings("m3mol = m**3/mol; cm3mol = cm**3/mol; lmol = l/mol"),
)
FRACTION = Kind(
    "mole fraction",
    "ppm, %, mol/mol",
    {"dimensionless": 0},
    _spellings(
        "ppm ppmv umolmol = ppm; % mol% vol% percent pct = percent;"
        "molmol fraction molefraction 1 = dimensionless"
    ),
)
SALINITY = Kind(
    "salinity",
    "psu, permil",
    {"dimensionless": 0},
    _spellings("psu pss pss78 ppt permil permille ‰ gkg 1 = dimensionless"),
)
CONDUCTIVITY = Kind("conductivity", "W/(m K)", {"W/m/K": 0}, _spellings("wmk = W/m/K"))
MOLAR_ENERGY = Kind("energy", "kJ/mol", {"J/mol": 0, "J/kg": 1}, {})
KIND_BY_SI_UNIT = {
    "W/(m K)": CONDUCTIVITY,
    "J/mol": MOLAR_ENERGY,
    "Pa": PRESSURE,
    "Pa s": VISCOSITY,
    "kg/m³": DENSITY,
    "J/(mol K)": HEAT_CAPACITY,
    "N/m": SURFACE_TENSION,
    "m³/mol": MOLAR_VOLUME,
}


def normal(text: str) -> str:
    """Text with its typographic variants (℃, ㎪, m³, µ, −) made plain."""
    plain = unicodedata.normalize("NFKC", text).translate({0x3BC: "u", 0x39C: "u", 0x2212: "-"})
    return plain.strip()


def _key(text: str) -> str:
    lower = re.sub(r"\^?-1\b", "", normal(text).lower().replace("°", "deg"))
    return re.sub(r"[\s_*·⋅./()^-]", "", lower)


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _for_pint(text: str) -> str:
    # pint evaluates its input, so it gets only names, small powers and the operators between them.
    plain = re.sub(r"(?<=[a-z])\^?(-?\d)", r"**\1", normal(text))
    return (
        plain
        if len(plain) < 60 and re.fullmatch(r"(?:[A-Za-z_ /()]|\*(?!\*)|(?<=[a-z])\*\*-?\d)+", plain)
        else ""
    )


@cache
def find_unit(text: str, kind: Kind) -> Unit | None:
    """The unit that ``text`` spells, if it is one of this kind."""
    if kind is PRESSURE and normal(text) == "mPa":
        return None  # A millipascal is more likely a slip for MPa than meant.
    expression = kind.spellings.get(_key(text)) or (kind not in (FRACTION, SALINITY) and _for_pint(text))
    if not expression:
        return None
    quantity = _registry().Quantity
    for si, mass_power in kind.si.items():
        try:
            zero, thousand = (quantity(value, expression).m_as(si) for value in (0.0, 1000.0))
        except Exception:  # pint's parser raises many kinds
            continue
        return Unit(float(f"{(thousand - zero) / 1000:.14g}"), float(zero), mass_power)
    return None


def unit_error(text: str, kind: Kind) -> str:
    gauge = kind is PRESSURE and re.fullmatch(r"(bar|psi|[km]?pa)(g|gauge)", _key(text))
    hint = "Pressures must be absolute" if gauge else f"Known units include {kind.examples}"
    return f"{text!r} is no unit of {kind.name}. {hint}."


def _number_and_unit(text: str, kind: Kind) -> tuple[float, str]:
    found = re.fullmatch(rf"({NUMBER})\s*(\D.*)?", normal(text))
    if not found or not math.isfinite(float(found[1])) or (found[2] or "").startswith(","):
        example = f"25{kind.examples.split(', ')[1]}"
        raise ValueError(f"{text!r} is not a {kind.name}. Give a number with a unit, such as {example}.")
    return float(found[1]), found[2] or ""


def _converted(number: float, spelling: str, kind: Kind) -> float:
    unit = find_unit(spelling, kind) if spelling else Unit()
    if unit is None:
        raise ValueError(unit_error(spelling, kind))
    return float(unit.to_si(number))


def parse_value(text: str, kind: Kind) -> float:
    """The SI value of text such as ``25degC``. A bare number is SI already."""
    return _converted(*_number_and_unit(text, kind), kind)


def parse_values(text: str, kind: Kind, count: int = 51) -> Values:
    """One value, or ``low:high[:count]`` as even steps. A unit on one end serves both.

    >>> parse_values("0:100degC:3", TEMPERATURE).tolist()
    [273.15, 323.15, 373.15]
    """
    parts = re.split(r":|\.\.|(?<![eE:])(?<=\w)-(?=\d)", text.strip())
    if len(parts) == 1:
        return parse_value(text, kind)
    steps = parts[2].strip() if len(parts) == 3 else str(count)
    if len(parts) > 3 or not steps.isdecimal() or not 2 <= int(steps) <= MAX_POINTS:
        raise ValueError(
            f"{text!r} is not a range. Write low:high, or low:high:n for 2 to {MAX_POINTS} points."
        )
    (low, low_unit), (high, high_unit) = (_number_and_unit(part, kind) for part in parts[:2])
    ends = _converted(low, low_unit or high_unit, kind), _converted(high, high_unit or low_unit, kind)
    return np.linspace(min(ends), max(ends), int(steps))
