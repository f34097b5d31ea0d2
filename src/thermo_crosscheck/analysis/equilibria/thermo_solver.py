"""Bubble and dew points by thermo's phases, as tie lines. The solvers are those of the reference."""

import math
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice

import numpy as np

from ...core.errors import NoSuchStateError
from ...plugin.phases.thermo_model import ThermoModel
from ...reference.equilibrium.coexistence import LN_P, LN_T, Held, Phases, Solution, solve
from ...reference.equilibrium.phase_envelope import Boundary, Line, phase_envelope
from ...reference.equilibrium.saturation_line import SaturationLine, is_ordinary
from ...reference.equilibrium.stability import TangentPlane
from ...reference.roots import Root, normalized
from .tie_lines import HIGHEST_PRESSURE, TieLine

_DENSEST_GAS = 1.7
"""In reduced density. Below its critical temperature, a denser phase is a second liquid."""
_ALONG_SATURATION = 60


class ThermoSolver:
    """A :class:`Solver` with one liquid, as in thermo's flashers. A second is reported, and not formed."""

    forms_two_liquids = False

    def __init__(self, model: ThermoModel) -> None:
        self._model, self.has_critical_point = model, model.has_critical_point
        self.Tcs: Sequence[float] = [fluid.Tc for fluid in model.fluids]
        self.triple_points: Sequence[float] = [T or 0.0 for T in model.constants.Tts]

    def _tie(self, found: Solution | None, kind: str) -> TieLine:
        if not found:
            raise NoSuchStateError(f"it has no {kind} here")
        T, P, _, (gas, liquid) = found.phases
        contrast = math.log(liquid.delta / gas.delta) if self.has_critical_point else math.inf
        if contrast < 1e-3 or (gas.delta > _DENSEST_GAS and T < np.dot(gas.xs, self.Tcs)):
            raise NoSuchStateError("the two phases are not a liquid and a vapor")
        return TieLine(T, P, liquid.xs, gas.xs, contrast, solution=found.phases)

    def _phases(self, tie: TieLine, T: float | None = None, P: float | None = None) -> Phases:
        T, P = T or tie.T, P or tie.P
        roots = [
            self._model.root(T, P, normalized(xs), liquid) for xs, liquid in ((tie.ys, False), (tie.xs, True))
        ]
        return Phases(T, P, [0.5, 0.5], roots)

    def _other_liquid(self, found: TieLine) -> Root | None:
        T, P, _, roots = self._phases(found)
        third = TangentPlane(self._model, T, P, roots).new_phase()
        return third.root if third and third.distance < -1e-5 and third.root.delta > 1 else None

    def of_one_liquid(
        self,
        zs: Sequence[float],
        dew: bool,
        T: float | None,
        P: float | None = None,
        near: TieLine | None = None,
    ) -> TieLine:
        """Without the search for a second liquid."""
        line, found = SaturationLine(self._model, normalized(zs), float(dew)), None
        if near:
            with suppress(NoSuchStateError):
                found = line.converged(self._phases(near, T, P), T is not None)
        found = found or line.direct(T, P)
        if not (found and (is_ordinary(found, T is not None) or not dew)) and (anchor := line.anchor(T, P)):
            found = next(line.crossings(anchor, T, P), found)
        return self._tie(found, "dew point" if dew else "bubble point")

    def saturation(
        self,
        zs: Sequence[float],
        dew: bool,
        T: float | None = None,
        P: float | None = None,
        near: TieLine | None = None,
    ) -> TieLine:
        found = self.of_one_liquid(zs, dew, T, P, near)
        if not (other := self._other_liquid(found)):
            return found
        if dew:  # That liquid condenses first.
            return self.of_one_liquid(zs, dew, T, P, found._replace(xs=other.xs))
        return found._replace(other_liquid=other.xs)

    def upper_dew_point(self, zs: Sequence[float], T: float) -> TieLine:
        lower = self._phases(self.saturation(zs, True, T))._replace(betas=[1.0, 0.0])
        crossings = islice(SaturationLine(self._model, normalized(zs), 1.0).crossings(lower, T, None), 2)
        higher = (each for each in crossings if each.phases.P > 1.0001 * lower.P)
        return self._tie(next(higher, None) if self.has_critical_point else None, "upper dew point")

    def tie_line(self, guess: TieLine) -> TieLine:
        zs = normalized([x + y for x, y in zip(guess.xs, guess.ys, strict=True)])
        found = self._tie(solve(zs, self._phases(guess), [Held(LN_T), Held(LN_P)]), "two phases")
        other = self._other_liquid(found)
        return found._replace(other_liquid=other and other.xs)

    def _saturation_line(self, zs: Sequence[float]) -> Boundary:
        index, points, near = int(np.argmax(zs)), [], None
        critical = self.Tcs[index], self._model.fluids[index].Pc
        for T in np.linspace(self.triple_points[index] or critical[0] / 2, critical[0], _ALONG_SATURATION)[
            :-1
        ]:
            with suppress(NoSuchStateError):
                near = self.of_one_liquid(zs, False, float(T))
                points.append((near.T, near.P))
        T, P = np.array([*points, critical]).T
        return Boundary("saturation line", [Line(T, P)], critical if self.has_critical_point else None)

    def envelope(self, zs: Sequence[float]) -> Boundary:
        if math.isclose(max(zs), sum(zs), rel_tol=1e-15):
            return self._saturation_line(zs)
        # Without a critical point, the lines would rise for ever on extrapolated vapor pressures.
        mean_Pc = float(np.dot(zs, [fluid.Pc for fluid in self._model.fluids]))
        return phase_envelope(
            self._model, normalized(zs), HIGHEST_PRESSURE if self.has_critical_point else mean_Pc
        )

    def doubt(self, found: TieLine) -> str:
        if found.other_liquid:
            return "its liquid would split in two, but is taken as one, as thermo's flashers take it"
        components = zip(self._model.constants.names, self.Tcs, found.xs, strict=True)
        above = [name for name, Tc, x in components if Tc < found.T and x > 1e-9]
        if above and not self.has_critical_point:
            return f"it extrapolates the vapor pressure of {' and '.join(above)} above the critical point"
        return ""
