"""The reference at a state: the values that it can vouch for, and what they rest on."""

import re
from collections.abc import Sequence

from ...core.errors import NoSuchStateError
from ...core.notices import Notice, RangeWarning, quiet
from ...core.properties import CORRESPONDING_STATES, GAS_DENSITY, REFERENCE
from ...core.state_properties import StateProperty
from ...mixtures.methods import methods_for
from ...mixtures.models import associating
from ...plugin.flashers import flasher
from ...reference.grades.grading import grade
from ...reference.grades.revised_transport import replacement_note
from ...reference.pure import find_fluid
from .composition import Target
from .phase_methods import property_of_phase
from .whole_states import FoundState, Specification, by_flasher


def _sentence(notice: Notice) -> str:
    # A warning begins with its method and thermo's object, of which a table's reader knows nothing.
    text = re.sub(r"^[A-Z_\d]+( on \w+)?: ", "", notice.message).rstrip(".")
    return f"{text[0].upper()}{text[1:]}."


def _out_of_range(notices: Sequence[Notice]) -> str:
    return next((_sentence(notice) for notice in notices if issubclass(notice.category, RangeWarning)), "")


class ReferenceStates:
    """For a target whose components CoolProp has. ``notes`` grows with the states that are found."""

    def __init__(self, target: Target, extrapolate: bool) -> None:
        self._target, self._extrapolate = target, extrapolate
        self._CASs = tuple(target.fractions)
        self._fluid = find_fluid(self._CASs[0]) if len(self._CASs) == 1 else None
        with quiet():
            self._flasher = flasher(self._CASs, model=REFERENCE)
        self.notes: list[str] = []

    @property
    def source(self) -> str:
        graded = self._fluid and grade(self._fluid.CAS, GAS_DENSITY)
        return (
            f"CoolProp's equation of state ({graded.source})" if graded else "the reference mixture equation"
        )

    def phase_name(self, state: FoundState) -> str:
        beyond = self._fluid and state.T > self._fluid.Tc and state.P > self._fluid.Pc
        return "supercritical" if beyond else state.phase

    def _lack(self, quantity: StateProperty, state: FoundState) -> str:
        """Why a viscosity or conductivity is no reference value. The flasher gives thermo's in its place."""
        own = state.one_phase and property_of_phase(quantity, state.one_phase)
        if not (own and quantity.is_transport):
            return ""
        if not self._fluid:
            if CORRESPONDING_STATES not in methods_for(own, self._CASs):
                return f"There is no reference for the {quantity.name} of this {state.phase} mixture."
            zs = list(self._target.fractions.values())
            if own.phase == "liquid" and (names := associating(self._CASs, zs)):
                return f"There is no reference for the {quantity.name} of a liquid mixture with {names[0]}."
            self.notes.append(
                f"A mixture has no reference equation for its transport properties. {REFERENCE} takes the "
                f"model {CORRESPONDING_STATES}, which is a few percent from measurements."
            )
        elif not (graded := grade(self._fluid.CAS, own)):
            return f"CoolProp has no {quantity.name} for {self._target.title}."
        elif graded.general_method:
            self.notes.append(replacement_note(graded) if graded.contradicted else graded.sentence)
        return ""

    def find(
        self, specification: Specification, quantities: Sequence[StateProperty]
    ) -> tuple[FoundState, dict[str, str]]:
        """The state, and by property, why it lacks a value or is too doubtful to judge by."""
        state = by_flasher(self._flasher, list(self._target.fractions.values()), specification, quantities)
        beyond = _out_of_range(state.doubts[""])
        if beyond and not self._extrapolate:
            raise NoSuchStateError(f"{beyond} Pass extrapolate=True to compute it anyway.")
        if self.phase_name(state) == "supercritical":
            state.phase, state.VF = "gas", 1.0  # thermo's methods for a liquid end at the critical point.
        remarks = {}
        for quantity in quantities:
            if lack := self._lack(quantity, state):
                state.values.pop(quantity.name, None)
            remarks[quantity.name] = lack or beyond or _out_of_range(state.doubts.get(quantity.name, []))
        # A pure fluid's grades have been noted above.
        self.notes += [
            _sentence(notice)
            for name, notices in state.doubts.items()
            for notice in notices
            if not (self._fluid or issubclass(notice.category, RangeWarning) or remarks.get(name))
        ]
        return state, remarks
