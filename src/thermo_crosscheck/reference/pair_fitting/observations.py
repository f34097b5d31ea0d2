"""What a pair can be fitted to. Each observation gives its errors, and their slopes by the parameters.

The slopes need no second equation. At a given T and P, a parameter moves a phase's Gibbs energy just as it
moves the Helmholtz energy at the phase's density, and every observation is a derivative of the Gibbs energy.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, Protocol, TypeAlias

import numpy as np

from ...core.errors import NoSuchStateError
from ...core.ranges import Array
from ..equation import Equation
from ..pairs.excess import T_UNIT, liquid_weight
from ..pairs.mixing import Mixing
from ..pairs.parameters import Pair, reducing_state
from ..roots import SCARCEST

Row: TypeAlias = tuple[float, Array]
"""An error in units of its tolerance, and its slopes: by ln βT, ln γT, ln βV, ln γV, and each term's n."""

_STEP = 1e-5


class Phase(NamedTuple):
    """``x`` is the first fluid's mole fraction."""

    T: float
    P: float
    x: float
    delta: float
    density: float
    ln_phis: list[float]


def _fractions(x: float) -> list[float]:
    return [x + SCARCEST, 1 - x + SCARCEST]


class Trial:
    """The equation of two fluids with some trial parameters."""

    def __init__(self, pair: Pair) -> None:
        self.pair, self.equation = pair, Equation(pair.CASs, Mixing((pair,)))
        (T1, V1), (T2, V2) = map(reducing_state, pair.CASs)
        self._cross_T = 2 * pair.betaT * pair.gammaT * math.sqrt(T1 * T2)
        self._cross_V = pair.betaV * pair.gammaV * (math.cbrt(V1) + math.cbrt(V2)) ** 3 / 4

    def phase(self, T: float, P: float, x: float, liquid: bool, near: float | None = None) -> Phase:
        root = self.equation.root(T, P, _fractions(x), liquid, near)
        return Phase(T, P, x, root.delta, root.density, root.ln_phis)

    def slopes(self, T: float, x: float, density: float) -> Array:
        """How each parameter moves G/RT."""
        residual, pair, y = self.equation.at(T, density, _fractions(x)), self.pair, 1 - x
        delta = density / residual.rhomolar_reducing()
        weight = liquid_weight(delta)[0] * x * y
        by_term = [weight * x**k * y**m * (T_UNIT / T) ** t for k, m, t, _ in pair.excess]
        # The excess term depends on T itself, so the reducing temperature does not move it.
        by_excess = sum([term.t * term.n * slope for term, slope in zip(pair.excess, by_term, strict=True)])
        slopes = []
        for beta, factor in (
            (pair.betaT, self._cross_T * (residual.dalphar_dTau() / T - by_excess / residual.T_reducing())),
            (pair.betaV, self._cross_V * density * residual.dalphar_dDelta()),
        ):
            below = beta * beta * x + y
            by_gamma = factor * x * y / below
            slopes += [by_gamma * (2 * y / below - 1), by_gamma]
        return np.array(slopes + by_term)

    def _beside(self, phase: Phase, dx: float, dlnP: float) -> tuple[Array, Array, float]:
        """The slopes at a phase, their change over a small step from it, and that of ln V."""
        T, x, here = phase.T, phase.x + dx, self.slopes(phase.T, phase.x, phase.density)
        xs = _fractions(x)
        delta = self.equation.delta(T, phase.P * (1 + dlnP), xs, phase.delta > 1, phase.delta)
        density = delta * self.equation.of(xs).rhomolar_reducing()
        return here, self.slopes(T, x, density) - here, math.log(phase.density / density)

    def by_composition(self, phase: Phase) -> tuple[Array, Array, float]:
        """The slopes, and the derivatives by x of them and of ln V."""
        step = _STEP if phase.x < 0.5 else -_STEP
        here, change, swelling = self._beside(phase, step, 0.0)
        return here, change / step, swelling / step

    def volume_slopes(self, phase: Phase) -> Array:
        """How each parameter moves ln V."""
        step = max(1e-4, 1e4 / phase.P) if phase.delta > 1.5 else 1e-4
        return self._beside(phase, 0.0, step)[1] / (step * self.Z(phase))

    def Z(self, phase: Phase) -> float:
        return phase.P / (phase.density * self.equation.R * phase.T)


class Observation(Protocol):
    def rows(self, trial: Trial) -> Sequence[Row]:
        """Raises ``NoSuchStateError`` if the trial equation lacks the state."""


@dataclass
class Fugacities:
    """The ln φ of both fluids in one phase. An infinite tolerance leaves one out."""

    T: float
    P: float
    x: float
    ln_phis: Sequence[float]
    tolerances: Sequence[float]
    liquid: bool = True
    _near: float | None = None

    def rows(self, trial: Trial) -> list[Row]:
        phase = trial.phase(self.T, self.P, self.x, self.liquid, self._near)
        self._near = phase.delta if phase.delta > 1 else None
        here, by_x, _ = trial.by_composition(phase)
        each = zip(phase.ln_phis, self.ln_phis, (1 - self.x, -self.x), self.tolerances, strict=True)
        return [
            ((found - wanted) / tolerance, (here + lever * by_x) / tolerance)
            for found, wanted, lever, tolerance in each
            if tolerance < math.inf
        ]


@dataclass
class Density:
    """A liquid's molar density, with a relative tolerance."""

    T: float
    P: float
    x: float
    density: float
    tolerance: float

    def rows(self, trial: Trial) -> list[Row]:
        phase = trial.phase(self.T, self.P, self.x, True)
        error = math.log(self.density / phase.density)
        return [(error / self.tolerance, trial.volume_slopes(phase) / self.tolerance)]


@dataclass
class OneLiquid:
    """That the liquid does not split on an isotherm: the first fluid's fugacity rises with its fraction."""

    T: float
    P: float
    least: float = 0.02
    """The least ∂ln f/∂ln x. It is 1 in an ideal solution, and 0 where a liquid begins to split."""
    xs: Sequence[float] = (0.03, 0.07, 0.12, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.88, 0.93, 0.97)

    def rows(self, trial: Trial) -> list[Row]:
        phases, rows = [trial.phase(self.T, self.P, x, True) for x in self.xs], []
        for low, high in pairwise(phases):
            width = math.log(high.x / low.x) - math.log((1 - high.x) / (1 - low.x))
            bend = (high.ln_phis[0] - high.ln_phis[1] - low.ln_phis[0] + low.ln_phis[1]) / width
            if (lack := self.least - 1 - bend) > -self.least:
                slopes = (trial.by_composition(low)[1] - trial.by_composition(high)[1]) / width
                # A smooth hinge, so that the solver sees the limit coming.
                excess = 1 + lack / self.least
                rows.append((3 * excess**2, 6 * excess * slopes / self.least))
        return rows


@dataclass
class BubblePoint:
    """A measured bubble pressure with its relative tolerance, and the vapor's ``y`` if that was measured."""

    T: float
    P: float
    x: float
    tolerance: float
    y: float = math.nan
    _found: tuple[float, float] | None = None
    """The pressure and the vapor of the last trial."""

    def _incipient(self, trial: Trial, P: float, y: float) -> tuple[Phase, Phase, float] | None:
        """The liquid, the vapor that is nearest to forming in it at this pressure, and ln Σ K x."""
        liquid, near = trial.phase(self.T, P, self.x, True), None
        for _ in range(25):
            vapor = trial.phase(self.T, P, y, False, near)
            if vapor.delta > 0.93 * liquid.delta and (abs(y - self.x) < 0.02 or vapor.delta > 1.8):
                return None
            first, second = (math.exp(a - b) for a, b in zip(liquid.ln_phis, vapor.ln_phis, strict=True))
            total = first * self.x + second * (1 - self.x)
            y, near = first * self.x / total, vapor.delta
            if abs(y - vapor.x) < 2e-3 * math.sqrt(y * (1 - y)) + 1e-12:
                break
        return liquid, vapor._replace(x=y), math.log(total)

    def _by_raoult(self, trial: Trial) -> float:
        first, second = (math.exp(fluid.ln_vapor_pressure(self.T)) for fluid in trial.equation.fluids)
        return first * self.x / (first * self.x + second * (1 - self.x))

    def rows(self, trial: Trial) -> list[Row]:
        P, y = self._found or (self.P, self._by_raoult(trial))
        for _ in range(8):
            if not (found := self._incipient(trial, P, y)):
                P, y = 0.88 * P, self._by_raoult(trial)
                continue
            liquid, vapor, imbalance = found
            here, by_x, swelling = trial.by_composition(liquid)
            y = vapor.x
            fall = max(trial.Z(vapor) - trial.Z(liquid) * (1 + (y - self.x) * swelling), 0.05)
            if abs(imbalance) > 0.06 * fall and P < 3 * self.P:
                P *= math.exp(max(-1.0, min(imbalance / fall, 0.15 if vapor.delta > 0.3 else 1.0)))
                continue
            self._found = P, y
            error = math.log(P / self.P) + imbalance / fall
            slopes = (here + (y - self.x) * by_x - trial.slopes(self.T, y, vapor.density)) / fall
            rows = [(error / self.tolerance, slopes / self.tolerance)]
            if self.y == self.y:
                y_slopes = y * (1 - y) * (by_x - trial.by_composition(trial.phase(self.T, P, y, False))[1])
                rows.append(((y - self.y) / self.tolerance, y_slopes / self.tolerance))
            return rows
        self._found = None
        raise NoSuchStateError("no bubble point")
