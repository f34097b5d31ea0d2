"""The line along which a pure fluid boils, or a mixture's phase envelope, with its notable points.

CoolProp's own tracer stalls on many mixtures.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from ...core.ranges import Array
from ..pure import Fluid
from ..roots import Model
from .coexistence import LN_P, LN_T, Phases
from .saturation_line import Arc, SaturationLine, Step

Kind: TypeAlias = Literal["saturation", "dew", "bubble"]
Point: TypeAlias = tuple[float, float]
"""T and P."""

_STARTING_PRESSURES = (0.5e5, 2e5, 6e5, 15e5, 40e5)


class Line(NamedTuple):
    T: Array
    P: Array
    kind: Kind = "saturation"


@dataclass(frozen=True)
class Boundary:
    """A point is None if there is no such point, or if the lines could not be followed to it."""

    name: str
    lines: list[Line] = field(default_factory=list)
    critical: Point | None = None
    cricondentherm: Point | None = None
    cricondenbar: Point | None = None

    def joined(self) -> "Boundary":
        """With one line in place of those that meet at a critical point."""
        lines = self.lines[:1]
        for line in self.lines[1:]:
            if (last := lines[-1]).T[-1] == line.T[0]:
                lines[-1] = Line(np.r_[last.T, line.T[1:]], np.r_[last.P, line.P[1:]])
            else:
                lines.append(line)
        return replace(self, lines=lines)


def saturation_line(fluid: Fluid) -> Boundary:
    T = np.linspace(fluid.T_triple, fluid.Tc, 201)[:-1]
    P = [fluid.vapor_pressure(each) for each in T.tolist()]
    return Boundary("saturation line", [Line(np.r_[T, fluid.Tc], np.r_[P, fluid.Pc])], (fluid.Tc, fluid.Pc))


def _start(line: SaturationLine) -> Phases | None:
    """At a low pressure, but above freezing if that can be."""
    coldest = sum(z * fluid.T_triple for z, fluid in zip(line.zs, line.model.fluids, strict=True))
    start = None
    for found in filter(None, (line.direct(None, P) for P in _STARTING_PRESSURES)):
        start = found.phases
        if start.T > 0.95 * coldest:
            break
    return start


def _steps(line: SaturationLine, highest: float) -> tuple[list[Step], bool]:
    """And whether the line has come round to its first pressure again."""
    start, steps = _start(line), list[Step]()
    for step in line.follow(start) if start else ():
        steps.append(step)
        if steps[1:] and not steps[0].phases.P < step.phases.P < highest:
            return steps, step.phases.P < highest
    return steps, False


def _lines(arcs: Sequence[Arc], kind: Kind) -> Iterator[Line]:
    points = [arc.state(0) for arc in arcs[:1]]
    for arc in arcs:
        if arc.second.past_critical:
            points.append(arc.state(arc.critical_at))
            T, P = np.array(points).T
            yield Line(T, P, kind)
            points, kind = points[-1:], "bubble" if kind == "dew" else "dew"
        points.append(arc.state(1))
    if points[1:]:
        T, P = np.array(points).T
        yield Line(T, P, kind)


def _highest(arcs: Sequence[Arc], place: int) -> Point | None:
    """The greatest of the turning points in T or P at which the line turns down."""
    tops = (arc for arc in arcs if arc.first.direction[place] > 0 >= arc.second.direction[place])
    points = [arc.state(share) for arc in tops for share in arc.turns(place)]
    return max(points, key=lambda point: point[place], default=None)


def phase_envelope(model: Model, zs: Sequence[float], highest: float) -> Boundary:
    """As much of it as can be followed, up to the pressure ``highest``. No fraction may be zero."""
    lines: list[Line] = []
    arcs: list[Arc] = []
    kinds: dict[Kind, float] = {"dew": 1.0, "bubble": 0.0}
    for kind, beta in kinds.items():
        steps, closed = _steps(SaturationLine(model, list(zs), beta), highest)
        own = [Arc(*pair) for pair in pairwise(steps)]
        lines += _lines(own, kind)
        arcs += own
        if closed or any(step.past_critical for step in steps):
            break
    critical = next((arc.state(arc.critical_at) for arc in arcs if arc.second.past_critical), None)
    return Boundary("phase envelope", lines, critical, _highest(arcs, LN_T), _highest(arcs, LN_P))
