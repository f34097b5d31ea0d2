"""A flasher, or a single-phase method of thermo's, as a function of T and P."""

import math
from collections.abc import Mapping, Sequence
from typing import Protocol

from ...core.errors import NoSuchStateError, RangeError
from ...core.state_properties import StateProperty
from ...plugin.inspection.method_functions import Candidate, Point
from .outcomes import Method, PhaseName, Reading


class OnePhase(Protocol):
    constants: object

    def V(self) -> float: ...


class Flashed(OnePhase, Protocol):
    """thermo's ``EquilibriumState``."""

    phase_count: int
    gas: object
    solids: list[object]


class Flasher(Protocol):
    def flash(self, *, T: float, P: float, zs: list[float]) -> Flashed: ...


class PureFlasher(Protocol):
    constants: object

    def flash_TPV(
        self, T: float, P: float, V: None, zs: list[float], /
    ) -> tuple[OnePhase | None, list[OnePhase], object, object, object]: ...


def _phase_of(flashed: Flashed) -> PhaseName:
    if flashed.phase_count > 1:
        return "two liquids" if flashed.gas is None and not flashed.solids else "two phases"
    return "gas" if flashed.gas is not None else "solid" if flashed.solids else "liquid"


def by_flasher(flasher: Flasher, zs: Sequence[float], quantity: StateProperty) -> Method:
    fractions = list(zs)

    def read(T: float, P: float, reference: Reading) -> Reading:
        flashed = flasher.flash(T=T, P=P, zs=fractions)
        defined = flashed.phase_count == 1 or quantity.of_two_phases
        value = getattr(flashed, quantity.thermo_reading)() if defined else math.nan
        return Reading(math.nan if value is None else value, _phase_of(flashed), 1 / flashed.V())

    return read


def by_pure_cubic(flasher: PureFlasher, quantity: StateProperty) -> Method:
    """The same without thermo's result object, which doubles the time and matters only to transport."""

    def read(T: float, P: float, reference: Reading) -> Reading:
        gas, liquids, *_ = flasher.flash_TPV(T, P, None, [1.0])
        phase = gas or liquids[0]
        phase.constants = flasher.constants  # for the molar mass
        return Reading(getattr(phase, quantity.thermo_reading)(), "gas" if gas else "liquid", 1 / phase.V())

    return read


def by_candidates(
    candidates: Mapping[PhaseName, Candidate], zs: Sequence[float], extrapolate: bool
) -> Method:
    """It has no say in the phase, which is the reference's."""
    fractions = tuple(zs)

    def read(T: float, P: float, reference: Reading) -> Reading:
        candidate, point = candidates.get(reference.phase), Point(T, P, fractions)
        if not candidate:
            raise RangeError(f"the method is for the {' or '.join(candidates)} alone")
        outside = "" if candidate.limits.holds(T) else f"outside the method's range, {candidate.limits}"
        if outside and not extrapolate:
            raise RangeError(outside)
        try:
            value = candidate.value(point)
        except RangeError as error:  # The method's own limits are not those that ``extrapolate`` lifts.
            raise NoSuchStateError(str(error)) from None
        flag = outside or candidate.doubt(point)
        return Reading(math.nan if value is None else value, reference.phase, reference.molar_density, flag)

    return read
