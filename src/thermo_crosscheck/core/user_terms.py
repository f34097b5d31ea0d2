"""The units and names that a user typed, in which tables, plots and notes for people answer."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from .properties import PRESSURE, Kind
from .ranges import Values

_NUMBER = r"\d+(?:\.\d+)?(?:e[-+]?\d+)?"
_QUANTITY = re.compile(rf"(?<![\w.±])(?<!± )({_NUMBER})(?:[-–]({_NUMBER}))? (K|Pa|bar)(?![\w/]| s\b)")


def number_text(value: float, digits: int = 6) -> str:
    """To so many significant digits, without an exponent unless it is very large or small.

    >>> number_text(1.01325e6, 4), number_text(0.25), number_text(3e-9)
    ('1013000', '0.25', '3e-09')
    """
    rounded = float(f"{value:.{digits}g}") + 0.0
    if rounded and not 1e-4 <= abs(rounded) < 1e10:
        return f"{rounded:.{digits}g}"
    return np.format_float_positional(rounded, trim="-")


def composition_title(names: Iterable[str], zs: Iterable[float]) -> str:
    """
    >>> composition_title(["nitrogen", "oxygen"], [0.79, 0.21])
    '79 % nitrogen + 21 % oxygen'
    """
    return " + ".join(f"{100 * z:.4g} % {name}" for name, z in zip(names, zs, strict=True))


class ShownUnit(NamedTuple):
    """A value in SI units is ``scale`` times the value shown, plus ``offset``."""

    symbol: str
    scale: float = 1.0
    offset: float = 0.0

    def from_si(self, value: Values) -> Values:
        shown = (value - self.offset) / self.scale
        # Without the rounding, 32 °F could come back as 31.999999999999943.
        return np.round(shown, 9) if self.offset else shown

    def number(self, value: float, digits: int = 6) -> str:
        return number_text(self.from_si(value), digits)

    def aligned(self, value: float) -> str:
        """For a column of a table: five significant digits, with their trailing zeros.

        >>> BAR.aligned(2e5), CELSIUS.aligned(273.1500001), PASCAL.aligned(101325)
        ('2.0000', '0.00', '101325')
        """
        shown = float(self.from_si(value))
        if self.offset and self.scale <= 1:  # A temperature is known to decimals, and not to digits.
            return f"{round(shown, 2) + 0.0:.2f}"
        return f"{shown:.0f}" if 1e4 <= abs(shown) < 1e9 else f"{shown:#.5g}"

    def text(self, value: float, digits: int = 6) -> str:
        """
        >>> CELSIUS.text(298.15)
        '25 °C'
        """
        return f"{self.number(value, digits)} {self.symbol}".rstrip()

    def ends(self, low: float, high: float, digits: int = 4) -> str:
        """A range without its unit. Ends that are close get the digits that tell them apart."""
        if low == high:
            return self.number(low)
        first, last = self.number(low, digits), self.number(high, digits)
        if first == last:
            first, last = self.number(low, 9), self.number(high, 9)
        return f"{first} to {last}" if "-" in first + last else f"{first}-{last}"

    def span(self, low: float, high: float, digits: int = 4) -> str:
        """
        >>> CELSIUS.span(293.15, 333.15), CELSIUS.span(263.15, 333.15)
        ('20-60 °C', '-10 to 60 °C')
        """
        return f"{self.ends(low, high, digits)} {self.symbol}".rstrip()

    def label(self, name: str) -> str:
        """For a column or an axis, as ``T [°C]``."""
        return f"{name} [{self.symbol}]" if self.symbol else name


KELVIN = ShownUnit("K")
CELSIUS = ShownUnit("°C", 1.0, 273.15)
BAR = ShownUnit("bar", 1e5)
PASCAL = ShownUnit("Pa")


@dataclass(frozen=True)
class UserTerms:
    T: ShownUnit = KELVIN
    P: ShownUnit = BAR
    names: Mapping[str, str] = field(default_factory=dict)
    """What the user typed, by our own name for the fluid or the mixture."""

    def unit_of(self, kind: Kind) -> ShownUnit:
        """The unit for values of this kind. A vapor pressure follows ``P``, but is never a gauge pressure."""
        if kind == PRESSURE and not self.P.offset:
            return self.P
        return ShownUnit(kind.shown_unit, 1 / kind.shown_per_SI)

    def state(self, T: float, P: float) -> str:
        return f"{self.T.text(T)} and {self.P.text(P)}"

    def name(self, own: str) -> str:
        """Our name for a fluid or a mixture, with the user's names in it."""
        if not self.names:
            return own
        longest_first = "|".join(map(re.escape, sorted(self.names, key=len, reverse=True)))
        # A part of a longer word, of a file's name or of a quotation is left alone.
        whole_name = rf"(?<![\w'\"/\\-])(?:{longest_first})(?![\w/\\-]|\.\w)"
        return re.sub(whole_name, lambda found: self.names[found[0]], own)

    def reword(self, text: str) -> str:
        """A note or a message in these terms. Each temperature in it must be a state's, not a difference.

        >>> UserTerms(CELSIUS, names={"norflurane": "R134a"}).reword("norflurane freezes at 169.85 K.")
        'R134a freezes at -103.3 °C.'
        """
        return _QUANTITY.sub(self._converted, self.name(text))

    def _converted(self, found: re.Match[str]) -> str:
        written = {"K": KELVIN, "Pa": PASCAL, "bar": BAR}[found[3]]
        unit = self.T if written is KELVIN else self.P
        if unit in (KELVIN, BAR, written):
            return found[0]
        low, high = (float(number) * written.scale for number in (found[1], found[2] or found[1]))
        return unit.span(low, high, 5) if found[2] else unit.text(low, 5)
