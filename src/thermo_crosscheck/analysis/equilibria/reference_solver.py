"""Bubble and dew points on the reference equation, as tie lines. The solvers are those of ``System``."""

import math
from collections.abc import Sequence

from ...core.errors import NoSuchStateError
from ...reference.equilibrium.phase_envelope import Boundary
from ...reference.system import Equilibrium, System
from .tie_lines import HIGHEST_PRESSURE, TieLine

_SMOOTH = 0.15
"""The most by which the contrast of densities changes in one step along a line."""


def _tie_line(found: Equilibrium, near: Sequence[float]) -> TieLine:
    """Of two liquids, the one whose composition is nearer to ``near`` comes first."""
    if len(found.shares) < 2:
        raise NoSuchStateError("there is one phase")
    if not found.gas:
        raise NoSuchStateError("the two phases are liquids")
    gas = found.gas.state
    liquid, *others = sorted((share.state for share in found.liquids), key=lambda s: math.dist(s.zs, near))
    other = others[0].zs if others else None
    return TieLine(found.T, found.P, liquid.zs, gas.zs, math.log(liquid.delta / gas.delta), other, found)


def _start(near: TieLine | None) -> Equilibrium | None:
    return near.solution if near and isinstance(near.solution, Equilibrium) else None


class ReferenceSolver:
    has_critical_point = forms_two_liquids = True

    def __init__(self, system: System) -> None:
        self.system = system
        self.Tcs: Sequence[float] = [fluid.Tc for fluid in system.fluids]
        self.triple_points: Sequence[float] = [fluid.T_triple for fluid in system.fluids]

    def saturation(
        self,
        zs: Sequence[float],
        dew: bool,
        T: float | None = None,
        P: float | None = None,
        near: TieLine | None = None,
    ) -> TieLine:
        return _tie_line(self.system.saturation(zs, float(dew), T=T, P=P, near=_start(near)), zs)

    def upper_dew_point(self, zs: Sequence[float], T: float) -> TieLine:
        found = self.system.saturations(zs, 1.0, T=T)
        if len(found) < 2:
            raise NoSuchStateError("it has no upper dew point here")
        return _tie_line(found[-1], zs)

    def tie_line(self, guess: TieLine) -> TieLine:
        zs = [(x + y) / 2 for x, y in zip(guess.xs, guess.ys, strict=True)]
        found = self.system.equilibrium(guess.T, guess.P, zs, near=_start(guess))
        if not found.gas and len(found.shares) == 2:
            # At high pressure the vapor is as dense as a liquid, and is called one.
            vapor, liquid = sorted(found.shares, key=lambda share: math.dist(share.state.zs, guess.ys))
            if abs(math.log(liquid.state.delta / vapor.state.delta) - guess.contrast) < _SMOOTH:
                found = found._replace(shares=(vapor._replace(liquid=False), liquid))
        return _tie_line(found, guess.xs)

    def envelope(self, zs: Sequence[float]) -> Boundary:
        return self.system.envelope(zs, HIGHEST_PRESSURE)

    def doubt(self, found: TieLine) -> str:
        if found.other_liquid:
            return "its liquid splits in two"
        solution = _start(found)
        doubts = (self.system.range_doubt(s.state, s.liquid) for s in (solution.shares if solution else ()))
        return next((doubt[0] for doubt in doubts if doubt), "")
