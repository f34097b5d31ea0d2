"""The methods for one property of one phase, thermo's and the papers', at a state that is already known."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from ...core.equation import AS_PRINTED, Correlation
from ...core.properties import (
    DILUTE_GAS,
    GAS_CONSTANT,
    HEAT_CAPACITY,
    LIQUID_HEAT_CAPACITY,
    REFERENCE,
    VAPOR_PRESSURE,
    Phase,
    Property,
)
from ...core.state_properties import COMPRESSIBILITY, CP, DENSITY_OF_STATE, StateProperty
from ...papers import equations
from ...plugin.inspection.fluids import subjects
from ...plugin.inspection.method_functions import (
    ANY_TEMPERATURE,
    Candidate,
    Point,
    hastened,
    mixture_candidates,
    pure_candidates,
)
from ...reference.pure import find_fluid
from .composition import Target
from .method_names import THERMOS_COOLPROP
from .whole_states import FoundState


@cache
def _single_forms() -> set[str]:
    """The methods of the papers that do not offer a choice of forms."""
    printed = [equation for equation in equations() if equation.status != "fitted"]
    with_choice = {each.source for each in printed if isinstance(each, Correlation) and each.family}
    return {each.method for each in printed if each.source not in with_choice}


class PhaseValue(NamedTuple):
    candidate: Candidate
    value: float
    doubt: str
    """Why the method does not apply at this state."""

    @property
    def names(self) -> set[str]:
        """A paper's best form also goes by the paper's name."""
        record = self.candidate.record
        return {self.candidate.name.upper(), record.family if record else ""} - {""}

    @property
    def paper(self) -> str:
        """The name under which it stands for its paper. It is empty for other methods, and spare forms."""
        name, record = self.candidate.name, self.candidate.record
        return (record.family if record else "") or name * (name in _single_forms())

    @property
    def is_thermos(self) -> bool:
        candidate = self.candidate
        ours = candidate.record or self.paper or candidate.name.startswith((REFERENCE, "CORRESPONDING"))
        return not (ours or candidate.along_saturation)


def property_of_phase(quantity: StateProperty, phase: Phase) -> Property | None:
    """thermo's property from which ``quantity`` follows."""
    if quantity is CP:
        return HEAT_CAPACITY if phase == "gas" else LIQUID_HEAT_CAPACITY
    own = (DENSITY_OF_STATE if quantity is COMPRESSIBILITY else quantity).single_phase
    return next((each for each in own if each.phase == phase), None)


class PhaseMethods:
    def __init__(self, target: Target, fits: Sequence[Correlation], as_printed: bool) -> None:
        self._fits, self._as_printed = fits, as_printed
        pure, mixture = subjects(target.source)
        own = {subject.CAS: subject for subject in pure}
        self._MW = sum(z * own[CAS].MW for CAS, z in target.fractions.items() if CAS in own)
        self._pure = own.get(next(iter(target.fractions))) if len(target.fractions) == 1 else None
        self._mixture, self._zs = mixture, () if self._pure else tuple(target.all_fractions)
        self._candidates: dict[tuple[Property, bool], list[Candidate]] = {}

    def _find(self, quantity: Property, at_pressure: bool) -> list[Candidate]:
        subject, mixture = self._pure, self._mixture
        if not subject:
            mixes = mixture and quantity.mixture_method and quantity in mixture.objects
            return (
                mixture_candidates(mixture.objects[quantity], quantity, self._as_printed)
                if mixture and mixes
                else []
            )
        if quantity not in subject.objects:
            return []
        fits = [fit for fit in self._fits if (fit.CAS, fit.quantity) == (subject.CAS, quantity.name)]
        found = pure_candidates(
            subject.objects[quantity], quantity, subject.MW, at_pressure, self._as_printed, fits
        )
        # thermo heeds its limits for COOLPROP only when it is given no pressure.
        return [
            replace(hastened(each, find_fluid(subject.CAS), quantity, True), limits=ANY_TEMPERATURE)
            if at_pressure and each.name == THERMOS_COOLPROP
            else each
            for each in found
            if self._as_printed or not each.name.endswith(AS_PRINTED)
        ]

    def _values(self, quantity: Property, state: FoundState, at_pressure: bool) -> Iterator[PhaseValue]:
        if (quantity, at_pressure) not in self._candidates:
            self._candidates[quantity, at_pressure] = self._find(quantity, at_pressure)
        point = Point(state.T, state.P, self._zs)
        for candidate in self._candidates[quantity, at_pressure]:
            try:
                value, doubt = float(candidate.value(point)), candidate.doubt(point)
            except Exception as error:  # A method may be the user's own, and raise anything.
                value, doubt = math.nan, f"the method fails: {str(error)[:120] or type(error).__name__}"
            if not candidate.limits.holds(state.T):
                doubt = f"outside the method's range, {candidate.limits}"
            elif quantity is HEAT_CAPACITY and not DILUTE_GAS.holds(state.P):
                doubt = "it is for the ideal gas"
            yield PhaseValue(candidate, value, doubt)

    def vapor_pressures(self, state: FoundState) -> list[PhaseValue]:
        return list(self._values(VAPOR_PRESSURE, state, at_pressure=False))

    def values(self, quantity: StateProperty, state: FoundState, saturated: bool) -> list[PhaseValue]:
        """In the units of ``quantity``. Two phases have no such methods."""
        own = state.one_phase and property_of_phase(quantity, state.one_phase)
        if not own:
            return []
        at_pressure = bool(own.phase) and not (saturated and own.phase == "liquid")
        found = list(self._values(own, state, at_pressure))
        if quantity is COMPRESSIBILITY:
            ideal = state.P * self._MW / 1000 / (GAS_CONSTANT * state.T)
            return [each._replace(value=ideal / each.value) for each in found if each.value]
        scale = 1000 / self._MW if quantity is CP else 1
        return [each._replace(value=scale * each.value) for each in found]
