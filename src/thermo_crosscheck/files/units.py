"""Units as people write them, in headers and in options."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..core.properties import ATMOSPHERE
from ..core.ranges import Range, Values
from .spelling import NUMBER, POWER_OF_TEN, exponent_of, expressions, key, normal, spellings

if TYPE_CHECKING:
    import pint

MAX_POINTS = 100_000


class Unit(NamedTuple):
    scale: float = 1.0
    offset: float = 0.0
    mass_power: int = 0
    """The power of the molar mass [kg/mol] that turns a value per mole into one per mass, or back."""
    datum: str = ""
    """For a pressure that says so: ``gauge`` or ``absolute``."""

    def to_si(self, value: Values, MW: Values = 1000.0) -> Values:
        plain = value * self.scale + self.offset
        return plain * (MW / 1000) ** self.mass_power if self.mass_power else plain

    def as_gauge(self) -> "Unit":
        return self._replace(offset=ATMOSPHERE, datum="gauge")


@dataclass(frozen=True, eq=False)
class Kind:
    """A physical dimension."""

    name: str
    examples: str
    si: Mapping[str, int]
    """The SI units that it may convert to, each with its ``mass_power``."""
    spellings: Mapping[str, str]
    """pint's expression for each common spelling, as :func:`key` leaves it."""
    possible: Range
    """The sizes that a fluid can have, in SI units."""
    words: Mapping[str, str] | None = field(default_factory=dict)
    """What some words mean in a compound unit of this kind; None if it has no compound units."""


# Files come in any letter case, so the dimension decides whether MPA is MPa or mPa, and C is never coulomb.
TEMPERATURE = Kind(
    "temperature",
    "K, degC, degF",
    {"K": 0},
    {
        f"{degree}{name}": unit
        for name, unit in spellings(
            "k kelvin kelvins = K; c celsius centigrade = degC; f fahrenheit = degF; "
            "r rankine = degR; mk = mK"
        ).items()
        for degree in ("", "deg", "degs", "degree", "degrees", "o", "grad")
        if degree != "o" or name == "c"
    }
    | {"millikelvin": "mK"},
    Range(1, 1e4),
    None,
)
PRESSURE = Kind(
    "pressure",
    "Pa, hPa, kPa, MPa, bar, barg, atm, psia, psig",
    {"Pa": 0},
    spellings(
        "pa = Pa; hpa = hPa; kpa = kPa; mpa = MPa; bar bars = bar; mbar mb = mbar; atm = atm; uatm = uatm;"
        "psi = psi; torr = torr; mtorr = mtorr; mmhg = mmHg; cmhg = cmHg; inhg = inHg; mmh2o = mmH2O;"
        "cmh2o = cmH2O; inh2o inwc = inH2O; psf = lbf/ft**2"
    ),
    Range(1e-4, 1e10),
    spellings("kg = kgf; lb lbs = lbf; mn = MN; kn = kN"),
)
VISCOSITY = Kind(
    "viscosity",
    "Pa*s, mPa*s, uPa*s, cP, uP",
    {"Pa*s": 0},
    spellings(
        "pas nsm2 kgms = Pa*s; mpas millipas = mPa*s; upas mupas micropas = uPa*s; p poise = poise; mp = mP;"
        "cp cps cpoise centipoise = cP; up mup microp micropoise = uP"
    ),
    Range(5e-7, 100),
    spellings("mpa = mPa"),
)
DENSITY = Kind(
    "density",
    "kg/m3, g/cm3, mol/l",
    {"kg/m**3": 0, "mol/m**3": 1},
    spellings(
        "kgm3 gl = kg/m**3; gcm3 gml gcc kgl kgdm3 = g/cm**3; molm3 = mol/m**3; moll moldm3 kmolm3 = mol/l;"
        "lbft3 lbmft3 lbcuft pcf = lb/ft**3"
    ),
    Range(1e-3, 2.5e4),
)
HEAT_CAPACITY = Kind(
    "heat capacity",
    "J/(mol K), J/(g K), kJ/(kg K)",
    {"J/mol/K": 0, "J/kg/K": 1},
    spellings(
        "jmolk jkmol kjkmolk = J/mol/K; jkmolk = J/kmol/K; kjmolk = kJ/mol/K; jgk kjkgk = J/g/K;"
        "jkgk = J/kg/K; calmolk = cal/mol/K; calgk = cal/g/K"
    ),
    Range(5, 1e4),
)
CONDUCTIVITY = Kind(
    "thermal conductivity",
    "W/(m K), mW/(m K)",
    {"W/m/K": 0},
    spellings("wmk = W/m/K; mwmk = mW/m/K"),
    Range(1e-3, 10),
)
SPECIFIC_VOLUME = Kind(
    "specific volume", "m3/kg, cm3/mol", {"m**3/kg": 0, "m**3/mol": -1}, {}, Range(4e-5, 1e3)
)
KINEMATIC_VISCOSITY = Kind(
    "kinematic viscosity",
    "mm2/s, cSt",
    {"m**2/s": 0},
    spellings("cst centistoke centistokes = mm**2/s; st stokes = cm**2/s"),
    Range(1e-8, 0.1),
)
SPECIFIC_HEAT = replace(
    HEAT_CAPACITY, examples="kJ/(kg K), J/(mol K)", si={"J/kg/K": 0, "J/mol/K": -1}, possible=Range(100, 1e5)
)
SPEED = Kind("speed", "m/s, ft/s", {"m/s": 0}, {}, Range(30, 5000))
JOULE_THOMSON = Kind(
    "Joule-Thomson coefficient",
    "K/bar, K/MPa, degF/psi",
    {"K/Pa": 0},
    {},
    Range(1e-8, 1e-3),
    spellings("mpa = MPa; bar = bar; atm = atm; psi psia = psi; mk = mK"),
)
NUMBER_ALONE = Kind("a pure number", "1", {"dimensionless": 0}, {"1": "dimensionless"}, Range(1e-3, 30), None)
MOLAR_ENERGY = Kind("enthalpy", "kJ/mol, kJ/kg, Btu/lb", {"J/mol": 0, "J/kg": 1}, {}, Range(20, 5e5))
SURFACE_TENSION = Kind(
    "surface tension",
    "N/m, mN/m",
    {"N/m": 0},
    spellings("nm = N/m; mnm dyncm dynecm = mN/m"),
    Range(1e-6, 2),
    spellings("lb = lbf"),
)
MOLAR_VOLUME = Kind(
    "molar volume",
    "cm3/mol",
    {"m**3/mol": 0},
    spellings("m3mol = m**3/mol; cm3mol = cm**3/mol; lmol = l/mol"),
    Range(1e-7, 0.1),
)
FRACTION = Kind(
    "mole fraction",
    "ppm, %, mol/mol",
    {"dimensionless": 0},
    spellings(
        "ppm ppmv umolmol umm micromolmol umolemole = ppm; ppb ppbv nmolmol = 0.001*ppm; mmolmol = 1000*ppm;"
        "% mol% mole% %mol vol% %vol %vv percent pct molpercent molepercent molpct = percent;"
        "molmol fraction molefraction molfraction molfrac molefrac 1 = dimensionless"
    ),
    Range(1e-7, 1),
    None,
)
MASS_FRACTION = Kind(
    "mass fraction",
    "wt%, kg/kg",
    {"dimensionless": 0},
    spellings(
        "ppm ppmw mgkg = ppm; % wt% %wt mass% %mass weight% %ww %mm percent pct wtpct = percent;"
        "gkg = 1000*ppm; kgkg gg ww fraction massfraction weightfraction massfrac 1 = dimensionless"
    ),
    Range(1e-7, 1),
    None,
)
SALINITY = Kind(
    "salinity",
    "psu, permil",
    {"dimensionless": 0},
    spellings("psu pss pss78 ppt permil permille ‰ gkg 1 1e3 = dimensionless"),
    Range(0.1, 50),
    None,
)
KIND_BY_SI_UNIT = {
    "Pa": PRESSURE,
    "Pa s": VISCOSITY,
    "kg/m³": DENSITY,
    "J/(mol K)": HEAT_CAPACITY,
    "W/(m K)": CONDUCTIVITY,
    "J/mol": MOLAR_ENERGY,
    "N/m": SURFACE_TENSION,
    "m³/mol": MOLAR_VOLUME,
    "J/(kg K)": SPECIFIC_HEAT,
    "m/s": SPEED,
    "K/Pa": JOULE_THOMSON,
    "": NUMBER_ALONE,
}
_KINDS = (
    TEMPERATURE,
    *KIND_BY_SI_UNIT.values(),
    SPECIFIC_VOLUME,
    KINEMATIC_VISCOSITY,
    FRACTION,
    MASS_FRACTION,
    SALINITY,
)
_DATUM = re.compile(r"(?i)(.+?)[\s_,-]*[(\[]?(?:(g|gauge|gage|rel|ü)|a|abs|absolute)\.?[)\]]?")
_FACTOR = re.compile(rf"({POWER_OF_TEN}|10+(?![\d.]))[\s*·×]*(\D.*)")


@cache
def _registry() -> "pint.UnitRegistry[float]":
    import pint

    return pint.UnitRegistry()


@lru_cache(maxsize=4096)
def _is_defined(word: str) -> bool:
    try:
        _registry().Quantity(1.0, word) if word.isalpha() else _registry()(word)
    except Exception:  # pint's parser raises many kinds
        return False
    return True


@lru_cache(maxsize=4096)
def _evaluated(expression: str, kind: Kind) -> Unit | None:
    registry = _registry()
    for si, mass_power in kind.si.items():
        try:
            if kind is TEMPERATURE:
                zero, far = (registry.Quantity(value, expression).m_as(si) for value in (0.0, 1000.0))
            else:
                zero, far = 0.0, 1000 * registry.Quantity(registry(expression)).m_as(si)
        except Exception:  # pint's parser raises many kinds
            continue
        return Unit(float(f"{(far - zero) / 1000:.14g}"), float(zero), mass_power)
    return None


def _products(text: str, words: Mapping[str, str]) -> list[str]:
    # pint evaluates its input, so it gets only names that it knows, and small powers.
    return [
        "*".join(f"{word}**{power}" for word, power in product)
        for product in expressions(text, words)
        if all(_is_defined(word) for word, _ in product)
    ]


def _plain_unit(text: str, kind: Kind) -> Unit | None:
    if kind is PRESSURE and text == "mPa":
        return None  # A millipascal is more likely a slip for MPa than meant.
    if spelled := kind.spellings.get(key(text)):
        return _evaluated(spelled, kind)
    products = [] if kind.words is None else _products(text, kind.words)
    return next(filter(None, (_evaluated(product, kind) for product in products)), None)


@lru_cache(maxsize=4096)
def find_unit(text: str, kind: Kind) -> Unit | None:
    """The unit that ``text`` spells, if it is one of this kind.

    >>> find_unit("10⁻³ g/cm*s", VISCOSITY).scale, find_unit("barg", PRESSURE).to_si(1.0)
    (0.0001, 201325.0)
    """
    text = normal(text)
    if unit := _plain_unit(text, kind):
        return unit
    if (scaled := _FACTOR.fullmatch(text)) and (unit := find_unit(scaled[2], kind)):
        return unit._replace(scale=unit.scale * 10.0 ** exponent_of(scaled[1]))
    if kind is PRESSURE and (marked := _DATUM.fullmatch(text)) and (unit := _plain_unit(marked[1], kind)):
        return unit.as_gauge() if marked[2] else unit._replace(datum="absolute")
    return None


def is_our_unit(text: str) -> bool:
    """Whether ``text`` is a unit of any kind that the readers know."""
    return any(find_unit(text, kind) for kind in _KINDS)


def is_unit(text: str) -> bool:
    return is_our_unit(text) or bool(_products(normal(text), {}))


def unit_error(text: str, kind: Kind) -> str:
    if kind is VISCOSITY and find_unit(text, KINEMATIC_VISCOSITY):
        return f"{text!r} is no unit of viscosity: it is kinematic. Add a column with the density."
    return f"{text!r} is no unit of {kind.name}. Known units include {kind.examples}."


def _number_and_unit(text: str, kind: Kind) -> tuple[float, str]:
    plain = re.sub(rf"\s*[x×*·]\s*({POWER_OF_TEN})", lambda power: f"e{exponent_of(power[1])}", normal(text))
    found = re.fullmatch(rf"({NUMBER})\s*(\D.*)?", re.sub(r"^10\^(?=[-+]?\d)", "1e", plain))
    problem = f"{text!r} is not a {kind.name}"
    if found and re.match(r",\s*\d", found[2] or ""):
        raise ValueError(f"{problem}: it has a comma. Write a decimal point, and no thousands mark.")
    if found and re.search(r":|\.\.", text):
        raise ValueError(f"{problem}: it is a range, and one value is wanted here.")
    if not found or not math.isfinite(float(found[1])):
        example = f"25{kind.examples.split(', ')[1]}"
        raise ValueError(f"{problem}. Give a number with a unit, such as {example}.")
    return float(found[1]), found[2] or ""


def _converted(number: float, spelling: str, kind: Kind) -> float:
    unit = find_unit(spelling, kind) if spelling else Unit()
    if unit is None:
        raise ValueError(unit_error(spelling, kind))
    return float(unit.to_si(number))


def parse_value(text: str, kind: Kind) -> float:
    """The SI value of text such as ``25degC``. A bare number is SI already."""
    return _converted(*_number_and_unit(text, kind), kind)


def _range_parts(text: str) -> list[str]:
    return re.split(r":|\.\.|(?<![eE:])(?<![x×*]10)(?<=\w)-(?=\d)", text.strip())


def parse_values(text: str, kind: Kind, count: int = 51) -> Values:
    """One value, or ``low:high[:count]`` as even steps. A unit on one end serves both.

    >>> parse_values("0:100degC:3", TEMPERATURE).tolist()
    [273.15, 323.15, 373.15]
    """
    parts = _range_parts(text)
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


def _typed_units(text: str) -> list[str]:
    ends = [re.fullmatch(rf"{NUMBER}\s*(\D.*)?", normal(part)) for part in _range_parts(text)[:2]]
    return [end[1] for end in ends if end and end[1]]


def unit_of(text: str) -> str:
    """The unit of an option's value or range as it was typed; empty if there is none."""
    return next(iter(_typed_units(text)), "")


def gauge_note(text: str) -> str:
    """What to tell a user whose option is a gauge pressure; empty for any other."""
    gauge = any(
        (unit := find_unit(typed, PRESSURE)) and unit.datum == "gauge" for typed in _typed_units(text)
    )
    return f"{text} is a gauge pressure, so 1 atm was added." if gauge else ""
