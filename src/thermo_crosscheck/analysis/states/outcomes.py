"""What the reference and a method give at a set of states, and why a state is in no statistic."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Literal, NamedTuple, TypeAlias

from ...core.ranges import Array

PhaseName: TypeAlias = Literal["gas", "liquid", "two phases", "two liquids", "solid", ""]


class Status(StrEnum):
    JUDGED = "judged"
    OTHER_PHASE = "other phase"
    NEAR_ZERO = "reference near zero"
    OUT_OF_RANGE = "out of range"
    FAILED = "failed"
    NO_REFERENCE = "no reference"


class Reading(NamedTuple):
    """One state, by the reference or by a method."""

    value: float
    phase: PhaseName
    molar_density: float
    flag: str = ""
    """Why the value is doubtful, though it is judged."""


Method: TypeAlias = Callable[[float, float, Reading], Reading]
"""From T, P and the reference's reading, which has the phase for a single-phase method. It may raise."""


@dataclass
class Outcome:
    """One method, state by state."""

    values: Array
    deviations: Array
    """In %; NaN wherever there is a reason."""
    statuses: list[Status] = field(default_factory=list)
    reasons: list[str] = field(default_factory=list)
    flags: list[str] = field(default_factory=list)

    def add(self, reading: Reading, status: Status, reason: str) -> None:
        self.values[len(self.statuses)] = reading.value
        self.statuses.append(status)
        self.reasons.append(reason)
        self.flags.append("" if reason else reading.flag)


@dataclass
class Evaluation:
    reference: Array
    """NaN wherever there is a reason."""
    phases: list[PhaseName]
    reasons: list[str]
    methods: dict[str, Outcome]
