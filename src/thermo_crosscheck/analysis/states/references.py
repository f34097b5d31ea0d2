"""The reference for a property of a state: of a pure fluid, or of a mixture."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence

from ...core.errors import NoSuchStateError
from ...core.notices import FallbackWarning, RangeWarning
from ...core.properties import CORRESPONDING_STATES, GAS_DENSITY, REFERENCE, Phase
from ...core.state_properties import MOLAR_CP, SPEED_OF_SOUND, StateProperty
from ...mixtures.association import sound_doubt
from ...mixtures.components import by_CAS
from ...mixtures.methods import methods_for, model_for
from ...plugin.flashers import flasher
from ...reference.grades.grading import Grade, grade
from ...reference.grades.revised_transport import replacement_note
from ...reference.pure import Fluid
from ...reference.state_values import molar_density, stable_phase, state_value
from ...reference.system import Equilibrium, system
from .outcomes import PhaseName, Reading

_NEAR_INVERSION = 0.03
"""The Joule-Thomson coefficient is near zero where T dV/dT − V is under this share of the critical volume.

That is about a twentieth of its size in a gas at twice its critical temperature, and a tenth of that in a
cold liquid. The coefficient itself has no scale that suits both phases.
"""
_DISTINCT_DENSITIES = 1.5


class Reference(ABC):
    """``phase`` limits it to the states of that phase."""

    def __init__(
        self, fluids: Sequence[Fluid], zs: Sequence[float], quantity: StateProperty, phase: Phase | None
    ) -> None:
        self.fluids, self.zs, self.quantity, self.phase = list(fluids), list(zs), quantity, phase
        self.MW, self.Tc, self.Pc, self.Vc = (
            sum(z * getattr(fluid, constant) for z, fluid in zip(zs, fluids, strict=True))
            for constant in ("MW", "Tc", "Pc", "Vc")
        )
        self.single_phase = [each for each in quantity.single_phase if phase in (None, each.phase)]
        # All but the transport properties come from the equation of state, as the density does.
        models = self.single_phase if quantity.is_transport else [GAS_DENSITY]
        self.grades: list[Grade] = [
            graded for fluid in fluids for each in models if (graded := grade(fluid.CAS, each))
        ]
        self.notes = [
            replacement_note(graded) if graded.contradicted else graded.sentence
            for graded in self.grades
            if graded.general_method
        ]

    @abstractmethod
    def at(self, T: float, P: float) -> Reading:
        """Raises ``NoSuchStateError`` with the reason. Two phases have no value but a density."""

    @abstractmethod
    def _heat_capacity(self, T: float, P: float, reading: Reading) -> float: ...

    @abstractmethod
    def disagrees(self, T: float, P: float, own: Reading, other: Reading) -> bool:
        """Whether another model is in another phase, and does not merely have another name for it."""

    def near_zero(self, T: float, P: float, reading: Reading) -> bool:
        if not self.quantity.signed:
            return False
        return abs(reading.value) * self._heat_capacity(T, P, reading) < _NEAR_INVERSION * self.Vc


def _far_apart(own: Reading, other: Reading) -> bool:
    return not 1 / _DISTINCT_DENSITIES < other.molar_density / own.molar_density < _DISTINCT_DENSITIES


class PureReference(Reference):
    def at(self, T: float, P: float) -> Reading:
        fluid = self.fluids[0]
        phase = self.phase or stable_phase(fluid, T, P)
        density = molar_density(fluid, T, P, phase)
        return Reading(state_value(fluid, self.quantity, T, density), phase, density)

    def _heat_capacity(self, T: float, P: float, reading: Reading) -> float:
        return state_value(self.fluids[0], MOLAR_CP, T, reading.molar_density)

    def disagrees(self, T: float, P: float, own: Reading, other: Reading) -> bool:
        if own.phase == other.phase or other.phase not in ("gas", "liquid"):
            return own.phase != other.phase
        return T < self.Tc and (P < self.Pc or _far_apart(own, other))


def _phase_of(equilibrium: Equilibrium) -> PhaseName:
    if len(equilibrium.shares) > 1:
        return "two phases" if equilibrium.gas else "two liquids"
    return "gas" if equilibrium.gas else "liquid"


class MixtureReference(Reference):
    def __init__(
        self, fluids: Sequence[Fluid], zs: Sequence[float], quantity: StateProperty, phase: Phase | None
    ) -> None:
        super().__init__(fluids, zs, quantity, phase)
        CASs = tuple(fluid.CAS for fluid in fluids)
        self._system = system(CASs)
        self._transport = {
            each.phase: model_for(each, CORRESPONDING_STATES, tuple(map(by_CAS, CASs)), tuple(zs))
            for each in self.single_phase
            if CORRESPONDING_STATES in methods_for(each, CASs)
        }
        if quantity.is_transport:
            self.notes.append(
                f"No reference equation exists for a mixture's {quantity.name}. The reference is our model, "
                f"{CORRESPONDING_STATES}, which is itself a few percent from measurements."
            )
            self.notes += {f"{model.fallback}." for model in self._transport.values() if model.fallback}
        elif not quantity.of_two_phases:
            phases = flasher(list(CASs), model=REFERENCE)
            self._phases = {"gas": phases.gas, "liquid": phases.liquids[0]}

    def _read(self, quantity: StateProperty, T: float, P: float, phase: PhaseName) -> float:
        return float(getattr(self._phases[phase].to(T=T, P=P, zs=self.zs), quantity.thermo_reading)())

    def _transport_value(self, T: float, P: float, phase: Phase) -> float:
        if phase not in self._transport:
            raise NoSuchStateError(f"we have no reference for the {self.quantity.name} of a {phase} mixture")
        value, doubt = self._transport[phase].evaluate(T, P)
        if doubt and issubclass(doubt[1], RangeWarning):
            raise NoSuchStateError(f"{CORRESPONDING_STATES} is no reference here: {doubt[0]}")
        return value

    def at(self, T: float, P: float) -> Reading:
        equilibrium = self._system.equilibrium(T, P, self.zs)
        doubt = self._system.doubt(equilibrium)
        if doubt and not issubclass(doubt[1], FallbackWarning):
            solid = any(self._system.is_solid(share.state, share.liquid) for share in equilibrium.shares)
            raise NoSuchStateError(
                "a component freezes" if solid else "beyond the reference equation's range"
            )
        phase, density = _phase_of(equilibrium), 1 / equilibrium.volume
        if self.phase and phase != self.phase:
            return Reading(math.nan, phase, density)
        if self.quantity.of_two_phases:
            return Reading(density * self.MW / 1000, phase, density)
        if phase != "gas" and phase != "liquid":
            return Reading(math.nan, phase, density)
        if self.quantity.is_transport:
            return Reading(self._transport_value(T, P, phase), phase, density)
        if self.quantity is SPEED_OF_SOUND and sound_doubt(equilibrium.shares[0].state):
            raise NoSuchStateError("CoolProp is no reference for the speed of sound of an associating liquid")
        return Reading(self._read(self.quantity, T, P, phase), phase, density)

    def _heat_capacity(self, T: float, P: float, reading: Reading) -> float:
        return self._read(MOLAR_CP, T, P, reading.phase)

    def disagrees(self, T: float, P: float, own: Reading, other: Reading) -> bool:
        # Nothing but density tells a mixture's gas from its liquid, outside the envelope.
        if {own.phase, other.phase} == {"gas", "liquid"}:
            return _far_apart(own, other)
        # Near the critical point, the lighter of two phases is called now a gas and now a liquid.
        return own.phase != other.phase and {own.phase, other.phase} != {"two phases", "two liquids"}
