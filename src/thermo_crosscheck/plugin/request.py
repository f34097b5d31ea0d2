"""What the arguments of ``use`` and ``everywhere`` ask for."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Protocol, TypeAlias, runtime_checkable

from ..core.equation import Correlation
from ..core.pair_parameters import FittedPair
from ..core.properties import (
    ALL_PROPERTIES,
    COMPARABLE,
    HEAT_CAPACITY,
    REFERENCE,
    Property,
    find_properties,
    find_property,
)
from ..reference.system import common_name
from .changes import EQUATION_OF_STATE

IDEAL = "IDEAL"
"""An equation of state for a flasher, and one of thermo's methods for the density of a gas."""
EQUATIONS = (REFERENCE, "PR", "SRK", IDEAL)


@runtime_checkable
class HasCorrelation(Protocol):
    @property
    def correlation(self) -> Correlation: ...


@runtime_checkable
class HasPair(Protocol):
    @property
    def pair(self) -> FittedPair: ...


MethodChoice: TypeAlias = str | Correlation | HasCorrelation | FittedPair | HasPair
PlainMethod: TypeAlias = str | Correlation | FittedPair


def plain_method(method: object) -> PlainMethod:
    """A name, or the record that a fit holds."""
    record = getattr(method, "correlation", None) or getattr(method, "pair", method)
    if not isinstance(record, str | Correlation | FittedPair):
        raise TypeError(f"method must be a name or a fit, not {type(method).__name__}.")
    return record


class Equation(NamedTuple):
    """The equation of state to switch to."""

    name: str
    pairs: tuple[FittedPair, ...] = ()
    with_heat_capacity: bool = False
    """Whether the ideal gas's heat capacity is switched with it."""

    def check_pairs(self, CASs: Sequence[str]) -> None:
        for pair in self.pairs:
            if not pair.positions(CASs):
                first, second = map(common_name, pair.CASs)
                raise ValueError(f"The fit is for {first} with {second}, and this object does not hold both.")

    def needs_flasher(self, target: object) -> ValueError:
        return ValueError(
            f"{self.name} is a method of a flasher, and this is a {type(target).__name__}. "
            "xc.flasher builds a flasher in one call."
        )


class Request(NamedTuple):
    name: str
    correlation: Correlation | None
    """If the method was given as a record or a fit."""
    quantities: tuple[Property, ...] | None
    """The properties to switch; None for the papers' seven."""
    equation: Equation | None

    def for_host(self, is_flasher: bool) -> "Request":
        """Unless properties are named, ``IDEAL`` means a flasher's phases, and any other gas's density."""
        if not (self.equation and self.equation.name == IDEAL):
            return self
        if is_flasher:
            return self._replace(quantities=self.quantities or ())
        return self if self.quantities == () else self._replace(equation=None)


def read_request(method: MethodChoice, properties: str | Iterable[str] | None) -> Request:
    record = plain_method(method)
    correlation = record if isinstance(record, Correlation) else None
    pairs = (record,) if isinstance(record, FittedPair) else ()
    name = record if isinstance(record, str) else pairs[0].model if pairs else record.method
    of_state = name.upper() if name.upper() in EQUATIONS and not correlation else None
    quantities: tuple[Property, ...] | None
    if properties is not None:
        quantities, of_state = _named(properties, of_state)
    elif correlation:
        quantities = (find_property(correlation.quantity, COMPARABLE),)
    else:
        quantities = ALL_PROPERTIES if of_state == REFERENCE else None
    if of_state not in (None, REFERENCE, IDEAL):
        quantities = ()
    equation = Equation(of_state, pairs, HEAT_CAPACITY in (quantities or ())) if of_state else None
    return Request(name, correlation, quantities, equation)


def _named(properties: str | Iterable[str], of_state: str | None) -> tuple[tuple[Property, ...], str | None]:
    """The properties, and the equation of state if it is among them."""
    names = [properties] if isinstance(properties, str) else list(properties)
    spelled = [str(name).strip().lower().replace("_", "-").replace(" ", "-") for name in names]
    if EQUATION_OF_STATE in spelled and not of_state:
        raise ValueError(f"Only {REFERENCE}, PR, SRK and {IDEAL} switch the {EQUATION_OF_STATE}.")
    others = [name for name, key in zip(names, spelled, strict=True) if key != EQUATION_OF_STATE]
    return find_properties(others), None if {EQUATION_OF_STATE, "all"}.isdisjoint(spelled) else of_state
