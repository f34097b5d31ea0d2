"""The equations of equilibrium between a thermo gas and a thermo liquid, and Newton's method on them.

thermo's flashers solve the same equations. Near a critical point they return two equal phases in silence,
and they take up to half a second to fail, so a line cannot be followed with them.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from thermo import ChemicalConstantsPackage, GibbsExcessLiquid

from ...core.errors import NoSuchStateError
from ...core.properties import GAS_CONSTANT
from ...core.ranges import Array
from .tie_lines import TieLine

LN_T, LN_P = -2, -1
"""A point is an array of logarithms: each K = y/x, and then T and P at these places."""
SCARCEST = 1e-30
_CUBIC_ZC = 0.31
_DENSEST_GAS = 1.7
"""In reduced density. Below its critical temperature, a denser phase is a second liquid."""
_SHIFT = 1e-7
_ANY_LIQUID = 5e4
"""In mol/m³."""


def normalized(amounts: Sequence[float] | Array) -> Array:
    positive = np.maximum(amounts, SCARCEST)
    return np.asarray(positive / positive.sum())


def newton(errors: Callable[[Array], Array], start: Array, free: Sequence[int]) -> tuple[Array, Array]:
    """The root, found by changing the ``free`` variables, and the Jacobian in all of them."""
    point, axes = start.copy(), np.eye(len(start))
    try:
        for _ in range(14):
            here = errors(point)
            jacobian = np.transpose([errors(point + _SHIFT * axis) - here for axis in axes]) / _SHIFT
            step = np.linalg.solve(jacobian[:, free], -here)
            if not (size := np.abs(step).max()) < 50:
                break
            point[free] += step / max(1.0, size)
            # Near a critical point the errors are small everywhere, so the step decides.
            if size < 1e-6:
                return point, jacobian
    except np.linalg.LinAlgError:
        pass
    raise NoSuchStateError("the search does not converge")


class PhasePair:
    def __init__(self, constants: ChemicalConstantsPackage, gas: Any, liquid: Any) -> None:
        for name, *values in zip(constants.names, constants.Tcs, constants.Pcs, strict=True):
            if None in values:
                raise NoSuchStateError(f"thermo has no critical point for {name}")
        self.names, self._phases = constants.names, (gas, liquid)
        self.Tcs, self.Pcs = np.array(constants.Tcs), np.array(constants.Pcs)
        self._wilson = 5.373 * (1 + np.array([omega or 0.0 for omega in constants.omegas]))
        self.triple_points = np.array([T or 0.0 for T in constants.Tts])
        self.has_critical_point = not isinstance(liquid, GibbsExcessLiquid)

    def _phase(self, T: float, P: float, zs: Array, liquid: bool) -> Any:
        phase = self._phases[liquid]
        return phase.to(T=T, P=P, zs=zs if isinstance(phase.zs, np.ndarray) else zs.tolist())

    def ln_phis(self, T: float, P: float, zs: Array, liquid: bool) -> Array:
        try:
            return np.array(self._phase(T, P, zs, liquid).lnphis(), float)
        except Exception as error:  # The phase may be the user's own, and raise anything.
            raise NoSuchStateError(f"thermo fails: {str(error)[:80] or type(error).__name__}") from None

    def ln_Ks(self, T: float, P: float, xs: Array, ys: Array) -> Array:
        return self.ln_phis(T, P, xs, True) - self.ln_phis(T, P, ys, False)

    def wilson(self, T: float, P: float) -> Array:
        """Wilson's estimate of each ln K."""
        return np.asarray(np.log(self.Pcs / P) + self._wilson * (1 - self.Tcs / T))

    def wilson_slopes(self, T: float) -> Array:
        return np.asarray(self._wilson * self.Tcs / T)

    @staticmethod
    def amounts(point: Array, zs: Array, dew: bool) -> tuple[Array, Array]:
        """Of the liquid and the vapor. Those of the new phase sum to 1 at saturation."""
        Ks = np.exp(np.clip(point[:LN_T], -200, 200))
        return (zs / Ks, zs) if dew else (zs, zs * Ks)

    def solve(self, start: Array, zs: Array, dew: bool, fixed: int) -> tuple[Array, Array]:
        """The bubble or dew point at which one variable is as in ``start``, and the line's direction."""

        def errors(point: Array) -> Array:
            xs, ys = self.amounts(point, zs, dew)
            T, P = np.exp(point[LN_T:]).tolist()
            balances = point[:LN_T] - self.ln_Ks(T, P, normalized(xs), normalized(ys))
            return np.append(balances, math.log(ys.sum() / xs.sum()))

        free = np.delete(np.arange(len(start)), fixed).tolist()
        point, jacobian = newton(errors, start, free)
        direction = np.ones(len(start))
        direction[free] = np.linalg.solve(jacobian[:, free], -jacobian[:, fixed])
        return point, direction / np.abs(direction).max()

    def density(self, T: float, P: float, zs: Array, liquid: bool) -> float:
        """Molar. An activity model's liquid may have no volume, and only needs to be far denser than the gas."""
        return (
            _ANY_LIQUID
            if liquid and not self.has_critical_point
            else 1 / float(self._phase(T, P, zs, liquid).V())
        )

    def _reduced_density(self, T: float, P: float, zs: Array, liquid: bool) -> float:
        critical_volume = _CUBIC_ZC * GAS_CONSTANT * float(zs @ (self.Tcs / self.Pcs))
        return critical_volume * self.density(T, P, zs, liquid)

    def tie(self, T: float, P: float, xs: Array, ys: Array) -> TieLine:
        """The two phases, once it is known that they are a liquid and a vapor."""
        contrast = math.inf
        if self.has_critical_point:
            gas = self._reduced_density(T, P, ys, False)
            contrast = math.log(self._reduced_density(T, P, xs, True) / gas)
            if contrast < 1e-3 or (gas > _DENSEST_GAS and T < ys @ self.Tcs):
                raise NoSuchStateError("the two phases are not a liquid and a vapor")
        return TieLine(T, P, xs.tolist(), ys.tolist(), contrast)

    def tie_at(self, point: Array, zs: Array, dew: bool) -> TieLine:
        T, P = np.exp(point[LN_T:]).tolist()
        xs, ys = map(normalized, self.amounts(point, zs, dew))
        return self.tie(T, P, xs, ys)._replace(solution=point)

    def other_liquid(self, found: TieLine) -> list[float] | None:
        """A liquid that would form beside these phases, by Michelsen's tangent-plane test."""
        T, P, xs = found.T, found.P, np.array(found.xs)
        plane = np.log(xs) + self.ln_phis(T, P, xs, True)
        for pure in np.eye(len(xs))[(self.Tcs > 0.9 * T) & (xs < 0.99)]:
            trial, total = normalized(pure), 0.0
            for _ in range(60):
                amounts = np.exp(np.clip(plane - self.ln_phis(T, P, trial, True), -200, 200))
                before, trial, total = trial, normalized(amounts), amounts.sum()
                if np.abs(trial - before).max() < 1e-6 or np.abs(trial - xs).max() < 0.005:
                    break
            if total > 1 + 1e-5 and min(np.abs(trial - own).max() for own in (xs, found.ys)) > 0.01:
                return list(trial.tolist())
        return None
