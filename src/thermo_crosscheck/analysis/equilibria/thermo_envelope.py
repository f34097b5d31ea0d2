"""thermo's phases in the form that the follower of phase envelopes takes."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...core.errors import NoSuchStateError
from ...core.ranges import Array
from ...reference.equilibrium.phase_envelope import Boundary, Line, phase_envelope
from .phase_pair import PhasePair, normalized
from .tie_lines import HIGHEST_PRESSURE, TieLine

_SHIFT = 1e-7
_ALONG_SATURATION = 60

Saturation = Callable[[Sequence[float], bool, float | None, float | None], TieLine]


class _State:
    """The derivatives are numerical, because thermo's activity models and users' phases lack some."""

    def __init__(self, phases: PhasePair, T: float, P: float, zs: Array, liquid: bool) -> None:
        self._phases, self._T, self._P, self.zs, self._liquid = phases, T, P, zs, liquid
        self.ln_phis = phases.ln_phis(T, P, zs, liquid)

    def _change(self, T: float, P: float, zs: Array) -> Array:
        return (self._phases.ln_phis(T, P, zs, self._liquid) - self.ln_phis) / _SHIFT

    @cached_property
    def density(self) -> float:
        return self._phases.density(self._T, self._P, self.zs, self._liquid)

    @property
    def dlnphis_dT(self) -> Array:
        return self._change(self._T * (1 + _SHIFT), self._P, self.zs) / self._T

    @property
    def dlnphis_dP(self) -> Array:
        return self._change(self._T, self._P * (1 + _SHIFT), self.zs) / self._P

    @property
    def dlnphis_dns(self) -> Array:
        raised = (normalized(self.zs + _SHIFT * axis) for axis in np.eye(len(self.zs)))
        return np.transpose([self._change(self._T, self._P, zs) for zs in raised])


class _Share(NamedTuple):
    fraction: float
    state: _State
    liquid: bool


class _Saturated(NamedTuple):
    T: float
    P: float
    shares: list[_Share]


class _Model(NamedTuple):
    phases: PhasePair
    solve: Saturation

    def state(self, T: float, P: float, zs: Sequence[float], liquid: bool) -> _State:
        return _State(self.phases, T, P, normalized(zs), liquid)

    def saturation(
        self, zs: Sequence[float], vapor_fraction: float, T: float | None = None, P: float | None = None
    ) -> _Saturated:
        tie = self.solve(zs, bool(vapor_fraction), T, P)
        gas, liquid = self.state(tie.T, tie.P, tie.ys, False), self.state(tie.T, tie.P, tie.xs, True)
        return _Saturated(
            tie.T, tie.P, [_Share(vapor_fraction, gas, False), _Share(1 - vapor_fraction, liquid, True)]
        )


def _saturation_line(phases: PhasePair, zs: Array, solve: Saturation) -> Boundary:
    index = int(zs.argmax())
    critical, points = (float(phases.Tcs[index]), float(phases.Pcs[index])), []
    for T in np.linspace(phases.triple_points[index] or critical[0] / 2, critical[0], _ALONG_SATURATION)[:-1]:
        with suppress(NoSuchStateError):
            points.append((T, solve(zs.tolist(), False, float(T), None).P))
    line = Line(*np.array([*points, critical]).T, "saturation")
    return Boundary("saturation line", [line], critical if phases.has_critical_point else None)


def envelope(phases: PhasePair, zs: Array, solve: Saturation) -> Boundary:
    if math.isclose(zs.max(), 1.0, rel_tol=1e-15):
        return _saturation_line(phases, zs, solve)
    # Without a critical point, the lines would rise for ever on extrapolated vapor pressures.
    highest = HIGHEST_PRESSURE if phases.has_critical_point else float(zs @ phases.Pcs)
    return phase_envelope(_Model(phases, solve), zs.tolist(), highest)
