"""Numbers, lists and ranges with units, as they are typed after ``--T`` and ``--P``."""

import re

import numpy as np

from ..core.ranges import Values
from ..core.user_terms import BAR, KELVIN, PASCAL, ShownUnit, UserTerms
from ..files import units
from ..files.spelling import NUMBER

SATURATION = ("sat", "saturation")
_LOWEST_MEANT = 5000.0
"""In Pa. Bare pressures that are all below this were probably meant in another unit."""
_TEMPERATURE_SYMBOLS = {(1.0, 0): "K", (1.0, 273): "°C", (0.556, 255): "°F", (0.556, 0): "°R"}
"""By the unit's scale and offset."""
_PRESSURE_SYMBOLS = {name.lower(): name for name in ("Pa", "hPa", "kPa", "MPa", "GPa", "mmHg", "inHg")}


def _check_comma(text: str) -> None:
    """In 1,5bar and 298,15 the comma may be a decimal mark, and in 1,000psi a thousands mark."""
    found = re.fullmatch(r"([-+]?)(\d+),(\d+)([^\d,;:.]*)", text.strip())
    if not found:
        return
    sign, whole, rest, unit = found.groups()
    if len(rest) == 1 or rest.startswith("0") or (len(rest) < len(whole) and not sign):
        raise ValueError(
            f"The comma in {text!r} may mean one number or two. For one, write a decimal point and no "
            f"thousands mark. For a list, write {sign}{whole}{unit or '.0'},{rest}{unit}."
        )


def _items(text: str) -> list[str]:
    return [item.strip() for item in re.split("[,;]", text)]


def typed_unit(text: str | None) -> str:
    """The first unit in a value, a range or a list; empty if the numbers are bare."""
    return next(filter(None, map(units.unit_of, _items(text or ""))), "")


def with_unit(text: str, unit: str) -> str:
    """Bare numbers as they would be typed with a unit.

    >>> with_unit("1:100:5", "bar"), with_unit("20,40", "C")
    ('1:100bar:5', '20C,40C')
    """
    ends = (item.split(":") for item in _items(text))
    return ",".join(":".join([":".join(parts[:2]) + unit, *parts[2:]]) for parts in ends)


def parse(text: str, kind: units.Kind, count: int) -> Values:
    """The SI value of one number, or an array for a list or a range. A range has ``count`` steps by default.

    A number without a unit takes the unit that the others have.

    >>> parse("20,40C", units.TEMPERATURE, 5).tolist(), parse("1bar,2:3bar:2", units.PRESSURE, 5).tolist()
    ([293.15, 313.15], [100000.0, 200000.0, 300000.0])
    """
    items = _items(text)
    if len(items) == 1:
        return units.parse_values(text, kind, count)
    _check_comma(text)
    if not all(re.match(NUMBER, item.replace("−", "-")) for item in items):
        raise ValueError(f"{text!r} is not a list of values. Write it as in 20,40,60.")
    typed = [units.unit_of(item) for item in items]
    spelled = {units.find_unit(unit, kind): unit for unit in typed if unit}
    if len(spelled) > 1 and not all(typed):
        raise ValueError(f"{text!r} has several units, so give each of its values one.")
    shared = next(iter(spelled.values()), "")
    whole = [item if unit else with_unit(item, shared) for item, unit in zip(items, typed, strict=True)]
    return np.hstack([units.parse_values(item, kind, count) for item in whole])


def vapor_fractions(text: str, count: int) -> Values:
    """A value, a range or a list. Here 0,1 is both ends, but 0,5 is a decimal comma."""
    if re.fullmatch(r"0,(?!1$)\d+", text.strip()):
        raise ValueError(f"Write the vapor fraction {text} with a decimal point.")
    return np.hstack([units.parse_values(item, units.FRACTION, count) for item in _items(text)])


def pressure_notes(text: str) -> list[str]:
    """What was assumed about the pressures that were typed."""
    if any(map(units.gauge_note, _items(text))):
        return [f"{text} is a gauge pressure, so 1 atm was added."]
    if _pressure_unit(text) is PASCAL:
        return [f"--P {text} has no unit, so it is in pascals. For bar, write --P {with_unit(text, 'bar')}."]
    if re.fullmatch(r"\d,\d+[^\d,;:.]*", text.strip()):
        return [f"--P {text} is read as two pressures. For one, write it without the comma."]
    return []


def _temperature_unit(text: str | None) -> ShownUnit:
    typed = typed_unit(text)
    if not (unit := typed and units.find_unit(typed, units.TEMPERATURE)):
        return KELVIN
    symbol = _TEMPERATURE_SYMBOLS.get((round(unit.scale, 3), round(unit.offset)), typed)
    return ShownUnit(symbol, unit.scale, unit.offset)


def _pressure_unit(text: str | None) -> ShownUnit:
    if text is None or text.lower() in SATURATION:
        return BAR
    typed = typed_unit(text)
    if not (unit := typed and units.find_unit(typed, units.PRESSURE)):
        return PASCAL if np.max(parse(text, units.PRESSURE, 2)) < _LOWEST_MEANT else BAR
    return ShownUnit(_PRESSURE_SYMBOLS.get(typed.lower(), typed), unit.scale, unit.offset)


def typed_terms(T: str | None, P: str | None) -> UserTerms:
    """The units of the two options. Without a unit, people read kelvins and bar."""
    return UserTerms(_temperature_unit(T), _pressure_unit(P))
