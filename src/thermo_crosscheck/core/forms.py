"""The algebraic forms of temperature correlations.

A form is built on a namespace ``m`` that has ``exp`` and ``log``: ``math`` for one float, NumPy for
arrays, Taylor series for derivatives. So one expression serves every route.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, Protocol, TypeAlias

import numpy as np

from .errors import unknown
from .ranges import Array, Values

Function: TypeAlias = Callable[[Values], Values]
_SERIES = "series:"
_LN_10 = math.log(10)


class Namespace(Protocol):
    @property
    def exp(self) -> Function: ...
    @property
    def log(self) -> Function: ...


@dataclass(frozen=True, eq=False)
class Form:
    name: str
    parameters: tuple[str, ...]
    text: str
    """The formula, with each parameter in braces."""
    build: Callable[..., Function]
    """``build(m, *coefficients)`` is the function of T."""
    kind: Literal["linear", "log-linear", "nonlinear"] = "nonlinear"
    """How the value depends on the coefficients."""
    start: Callable[[Array, Array], list[float]] | None = None
    """A first guess of a nonlinear form's coefficients, from T and the values."""
    antiderivative: Callable[..., float] | None = None
    """``antiderivative(T, over_T, *coefficients)``, of the value or of the value over T."""
    ideal_gas_only: bool = False
    """Whether it is made for an ideal gas's heat capacity, and so is tried on nothing else."""

    @property
    def needs_Tc(self) -> bool:
        """Whether the first parameter is the critical temperature, which is never fitted."""
        return self.parameters[0] == "Tc"

    def __reduce__(self) -> tuple[object, ...]:
        # Closures do not pickle, so a form travels to other processes by name.
        return find_form, (self.name,)


def _horner(m: Namespace, *coefficients: float) -> Function:
    highest, *lower = reversed(coefficients)

    def polynomial(T: Values) -> Values:
        total = highest
        for coefficient in lower:
            total = total * T + coefficient
        return total

    return polynomial


def power_series(*powers: int, name: str = "") -> Form:
    """a·T^p₀ + b·T^p₁ + ..."""

    def build(m: Namespace, *coefficients: float) -> Function:
        terms = list(zip(coefficients, powers, strict=True))
        return lambda T: sum([c * T**p for c, p in terms])

    def antiderivative(T: float, over_T: bool, *coefficients: float) -> float:
        raised = [p if over_T else p + 1 for p in powers]
        return sum(c * (T**p / p if p else math.log(T)) for c, p in zip(coefficients, raised, strict=True))

    names = tuple("abcdefg"[: len(powers)])
    factors = [{0: "", 1: " T"}.get(p, f" T^{p}") for p in powers]
    text = " + ".join(f"{{{n}}}{factor}" for n, factor in zip(names, factors, strict=True))
    is_polynomial = len(powers) > 1 and powers == tuple(range(len(powers)))
    name = name or _SERIES + ",".join(map(str, powers))
    return Form(name, names, text, _horner if is_polynomial else build, "linear", None, antiderivative)


def _power_law_start(T: Array, y: Array) -> list[float]:
    exponent, intercept = np.polyfit(np.log(T / 273), np.log(y), 1)
    return [math.exp(intercept), float(exponent)]


def _sutherland(m: Namespace, mu0: float, C: float) -> Function:
    factor = mu0 * (1 + C / 273) / math.sqrt(273)
    return lambda T: factor * T * T**0.5 / (T + C)


def _antoine(m: Namespace, A: float, B: float, C: float) -> Function:
    return lambda T: m.exp(_LN_10 * (A - B / (T + C)))


def _antoine_start(T: Array, y: Array) -> list[float]:
    """The best of some values of C, for each of which the logarithm is a straight line."""
    lines = []
    for C in float(T.min()) * np.array([-0.8, -0.6, -0.4, -0.2, -0.1, 0.0, 0.2, 1.0]):
        slope, A = np.polyfit(1 / (T + C), np.log10(y), 1)
        misfit = float(np.sum((A + slope / (T + C) - np.log10(y)) ** 2))
        lines.append((misfit, [float(A), float(-slope), float(C)]))
    return min(lines)[1]


def _critical_series(m: Namespace, Tc: float, a: float, b: float, c: float, d: float, e: float) -> Function:
    def series(T: Values) -> Values:
        tau = 1 - T / Tc
        return a + b * tau**0.35 + c * tau ** (2 / 3) + d * tau + e * tau ** (4 / 3)

    return series


def _einstein(m: Namespace, a: float, *modes: float) -> Function:
    pairs = list(zip(modes[::2], modes[1::2], strict=True))

    def heat_capacity(T: Values) -> Values:
        total = a
        for weight, theta in pairs:
            u = theta / T
            decay = m.exp(-u)
            total = total + weight * u * u * decay / ((1 - decay) * (1 - decay))
        return total

    return heat_capacity


def _einstein_antiderivative(T: float, over_T: bool, a: float, *modes: float) -> float:
    total = a * (math.log(T) if over_T else T)
    for weight, theta in zip(modes[::2], modes[1::2], strict=True):
        u = abs(theta) / T
        excited = u * math.exp(-u) / -math.expm1(-u)
        total += weight * (excited - math.log1p(-math.exp(-u)) if over_T else T * excited)
    return total


def _einstein_start(T: Array, y: Array) -> list[float]:
    rise = float(np.ptp(y)) / 3
    return [float(y.min()), rise, 1000.0, rise, 2000.0, rise, 3500.0]


LINEAR = power_series(0, 1, name="linear")
QUADRATIC = power_series(0, 1, 2, name="quadratic")
CUBIC = power_series(0, 1, 2, 3, name="cubic")
INVERSE = Form("inverse", ("a", "b"), "{a}/T + {b}", lambda m, a, b: lambda T: a / T + b, "linear")
POWER = Form(
    "power",
    ("mu0", "n"),
    "{mu0} (T/273)^{n}",
    lambda m, mu0, n: lambda T: mu0 * (T / 273) ** n,
    start=_power_law_start,
)
OFFSET_POWER = Form(
    "offset-power",
    ("mu0", "n", "offset"),
    "{mu0} [(T/273)^{n} + {offset}]",
    lambda m, mu0, n, offset: lambda T: mu0 * ((T / 273) ** n + offset),
    start=lambda T, y: [*_power_law_start(T, y), 0.0],
)
SUTHERLAND = Form(
    "sutherland",
    ("mu0", "C"),
    "{mu0} √(T/273) (1 + {C}/273)/(1 + {C}/T)",
    _sutherland,
    start=lambda T, y: [_power_law_start(T, y)[0], 120.0],
)
LOG = Form(
    "log",
    ("a", "b", "c", "d"),
    "exp({a} ln T + {b}/T + {c} + {d} T^2)",
    lambda m, a, b, c, d: lambda T: m.exp(a * m.log(T) + b / T + c + d * T * T),
    "log-linear",
)
PAPER_FORMS = (LINEAR, QUADRATIC, CUBIC, INVERSE, POWER, OFFSET_POWER, SUTHERLAND, LOG)

# The handbooks' forms for a vapor pressure and for a liquid's viscosity.
ANTOINE = Form("antoine", ("A", "B", "C"), "10^({A} - {B}/(T + {C}))", _antoine, start=_antoine_start)
ANDRADE = Form(
    "andrade", ("A", "B"), "exp({A} + {B}/T)", lambda m, A, B: lambda T: m.exp(A + B / T), "log-linear"
)

# The papers' forms cannot hold 0.5 % over a whole range. These can.
SEXTIC = power_series(*range(7), name="sextic")
EXTENDED_LOG = Form(
    "extended-log",
    ("a", "b", "c", "d", "e"),
    "exp({a} ln T + {b}/T + {c} + {d} T^2 + {e}/T^2)",
    lambda m, a, b, c, d, e: lambda T: m.exp(a * m.log(T) + (b + e / T) / T + c + d * T * T),
    "log-linear",
)
INVERSE_SERIES = Form(
    "inverse-series",
    ("a", "b", "c"),
    "{a}/T + {b}/T^2 + {c}/T^4",
    lambda m, a, b, c: lambda T: (a + (b + c / (T * T)) / T) / T,
    "linear",
)
CRITICAL_POWER = Form(
    "critical-power",
    ("Tc", "a", "n"),
    "exp({a}) (1 - T/{Tc})^{n}",
    lambda m, Tc, a, n: lambda T: m.exp(a + n * m.log(1 - T / Tc)),
    "log-linear",
)
CRITICAL_SERIES = Form(
    "critical-series",
    ("Tc", "a", "b", "c", "d", "e"),
    "{a} + {b} τ^0.35 + {c} τ^(2/3) + {d} τ + {e} τ^(4/3), τ = 1 - T/{Tc}",
    _critical_series,
    "linear",
)
EINSTEIN = Form(
    "einstein",
    ("a", "b", "theta_b", "c", "theta_c", "d", "theta_d"),
    "{a} + {b} E({theta_b}/T) + {c} E({theta_c}/T) + {d} E({theta_d}/T), E(u) = u² e^u/(e^u - 1)²",
    _einstein,
    start=_einstein_start,
    antiderivative=_einstein_antiderivative,
    ideal_gas_only=True,
)
FORMS = (
    *PAPER_FORMS,
    ANTOINE,
    ANDRADE,
    SEXTIC,
    EXTENDED_LOG,
    INVERSE_SERIES,
    CRITICAL_POWER,
    CRITICAL_SERIES,
    EINSTEIN,
)


def find_form(name: str) -> Form:
    if str(name).startswith(_SERIES):
        return power_series(*map(int, name.removeprefix(_SERIES).split(",")))
    for form in FORMS:
        if form.name == str(name).strip().lower().replace("_", "-"):
            return form
    raise unknown("form", name, [form.name for form in FORMS])
