"""One state of a ``state_table`` as its rows: one for each property and method."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...core.properties import REFERENCE
from ...core.state_properties import ENTHALPY, ENTROPY, StateProperty
from .whole_states import FoundState, Specification

COLUMNS = ["T", "P", "property", "method", "value", "deviation", "difference", "unit", "phase", "VF", "note"]
TEMPERATURE_ROW, PRESSURE_ROW, VAPOR_ROW = "saturation-temperature", "saturation-pressure", "vapor-fraction"
_OWN_ROWS = {TEMPERATURE_ROW: ("T", "K"), PRESSURE_ROW: ("P", "Pa"), VAPOR_ROW: ("VF", "")}
"""What a model finds of the state itself: the attribute, and its unit."""
_NO_PERCENTAGE = (ENTHALPY.name, ENTROPY.name, TEMPERATURE_ROW, VAPOR_ROW)


class Entry(NamedTuple):
    method: str
    value: float
    note: str = ""
    phase: str = ""


def _value(state: FoundState, name: str) -> float:
    return (
        float(getattr(state, _OWN_ROWS[name][0])) if name in _OWN_ROWS else state.values.get(name, math.nan)
    )


@dataclass
class StateRows:
    specification: Specification
    leading: FoundState
    """The reference's state, or without one, the first model's."""
    models: Mapping[str, FoundState | str]
    """Each other model's state, or why it has none."""
    others: dict[str, list[Entry]] = field(default_factory=dict)
    """By property, the methods that take their state from the leading one."""
    reference_phase: str | None = None
    remarks: Mapping[str, str] = field(default_factory=dict)
    """By property, why the reference has no value, or one by which no other is judged."""
    refusal: str = ""

    @classmethod
    def refused(cls, specification: Specification, reason: str) -> "StateRows":
        T, P, VF = (math.nan if value is None else value for value in specification)
        return cls(specification, FoundState(T, P, VF, ""), {}, reference_phase="", refusal=reason)

    @property
    def is_split(self) -> bool:
        states = [self.leading, *self.models.values()]
        return any(isinstance(state, FoundState) and 0 < state.VF < 1 for state in states)

    def _entries(self, name: str) -> Iterator[Entry]:
        if self.reference_phase is not None:
            note = self.refusal or self.remarks.get(name, "")
            yield Entry(REFERENCE, _value(self.leading, name), note, self.reference_phase)
        for method, state in self.models.items():
            if isinstance(state, str):
                yield Entry(method, math.nan, state)
            elif not math.isnan(value := _value(state, name)):
                yield Entry(method, value, "", state.phase)
        for entry in self.others.get(name, ()):
            yield entry._replace(phase=self.leading.phase)

    def rows(
        self, quantities: Sequence[StateProperty], with_vapor_fraction: bool
    ) -> Iterator[tuple[object, ...]]:
        T, P, VF = self.specification
        own = (
            [TEMPERATURE_ROW]
            if T is None
            else [PRESSURE_ROW]
            if P is None
            else [VAPOR_ROW] * with_vapor_fraction
        )
        units = {name: _OWN_ROWS[name][1] for name in own} | {each.name: each.unit for each in quantities}
        state = self.leading
        vapor_fraction = state.VF if VF is None else VF
        for name, unit in units.items():
            judges = self.reference_phase is not None and not self.remarks.get(name)
            reference = _value(state, name) if judges else math.nan
            size = math.nan if name in _NO_PERCENTAGE or not reference else abs(reference)
            for method, value, note, phase in self._entries(name):
                numbers = value, 100 * (value - reference) / size, value - reference
                yield T or state.T, P or state.P, name, method, *numbers, unit, phase, vapor_fraction, note
