"""The equation of state of some fluids together, and its gas and liquid roots.

Inside the dome a multiparameter equation has further loops, with roots that can have the lowest Gibbs energy
and mean nothing. So a gas root is one that is reached from zero density, and a liquid root one that is
reached from high density, without passing a spinodal. Here δ and τ are the reduced density and inverse
temperature, and π = P/(R T ρ_reducing).
"""

import math
import threading
from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import pairwise
from operator import mul
from typing import Any

import numpy as np

from ..core.errors import NoSuchStateError
from ..core.properties import GAS_CONSTANT
from ..core.ranges import Array
from . import power_series
from .helmholtz import Assembled, Parts, ReducingFunctions, Residual, coolprop_mixture
from .library import coolprop, state
from .pairs.excess import Excess, WithExcess
from .pairs.mixing import Mixing, mixing
from .potentials import Differentiator, Potentials
from .power_series import WATER, PowerSeries
from .roots import Root, Slopes
from .species import species

_ONE_ROOT = 0.85
"""Below this τ an isotherm has no loop."""
_FALSE_LOOPS = 1.1
"""Above this τ the two branches are far apart, and anything between them is false."""
_STRIDE = 0.25
"""No step in δ is longer where there may be loops, so none steps over the falling stretch before one."""
_DENSEST = 12.0


def _is_concave(residual: Residual, delta: float) -> bool:
    """Whether the isotherm bends down where it was last evaluated, as a vapor's does up to its spinodal."""
    first, second = residual.dalphar_dDelta(), delta * residual.d2alphar_dDelta2()
    return first + second < 0 and 2 * first + 4 * second + delta * delta * residual.d3alphar_dDelta3() < 0


class _Held(threading.local):
    residual: Residual | None = None
    differentiator: Differentiator | None = None
    solver: list[Any] | None = None


class Equation:
    """Safe to share between threads: each has its own CoolProp state."""

    is_ice = False
    is_ideal = False

    def __init__(self, CASs: tuple[str, ...], pairs: Mixing) -> None:
        self.CASs, self.mixing = CASs, pairs
        self.fluids = [species(CAS) for CAS in CASs]
        self.water = CASs.index(WATER) if WATER in CASs and len(CASs) > 1 else None
        """Its place in a mixture."""
        self.has_excess = any(pair.excess for pair in pairs.pairs)
        self.inputs: int = coolprop().DmolarT_INPUTS
        self._held = _Held()
        self._omegas = [fluid.omega for fluid in self.fluids]
        self._T_triples = [fluid.T_triple for fluid in self.fluids]
        self._Pcs = [fluid.Pc for fluid in self.fluids]
        self._Vcs = [fluid.Vc for fluid in self.fluids]
        self._VcTcs = [fluid.Vc * fluid.Tc for fluid in self.fluids]
        self.highest_Tc = max(fluid.Tc for fluid in self.fluids)
        self.never_splits_above = 1.25 * self.highest_Tc
        """Up to 100 MPa. It is over the highest Tc because helium keeps apart from other gases."""
        self.R: float = GAS_CONSTANT if len(CASs) > 1 else state(self.fluids[0].name).gas_constant()
        """A pure fluid's equation may have been fitted with an older value."""

    def __reduce__(self) -> tuple[object, ...]:
        return equation, (self.CASs, self.mixing)

    @cached_property
    def ice(self) -> "Equation":
        return _Ice(self.CASs, self.mixing)

    @cached_property
    def ideal_gas(self) -> "Equation":
        return _IdealGas(self.CASs, self.mixing)

    @cached_property
    def _reducing(self) -> ReducingFunctions:
        return ReducingFunctions(self.CASs, self.mixing)

    def _new_residual(self) -> Residual:
        CASs, pairs = self.CASs, self.mixing
        if len(CASs) == 1:
            pure: Residual = state(self.fluids[0].name, True)
            return pure
        bare = coolprop_mixture(CASs, pairs) or Assembled(Parts(CASs, pairs), self._reducing)
        return WithExcess(bare, Excess(CASs, pairs.pairs), self._reducing.volume) if self.has_excess else bare

    def of(self, xs: Sequence[float]) -> Residual:
        """This thread's evaluator, set to a composition. Read it before anything else can use it."""
        residual = self._held.residual
        if residual is None:
            residual = self._held.residual = self._new_residual()
        if len(xs) > 1:
            residual.set_mole_fractions(xs)
        return residual

    def at(self, T: float, density: float, xs: Sequence[float]) -> Residual:
        residual = self.of(xs)
        try:
            residual.update(self.inputs, density, T)
        except (ValueError, RuntimeError):
            raise NoSuchStateError(f"the equation has no value at {T:g} K and {density:g} mol/m³") from None
        return residual

    def estimated_Tc(self, xs: Sequence[float]) -> float:
        """The critical temperature by the rule of Li, Can. J. Chem. Eng. 49, 709 (1971)."""
        return sum(map(mul, xs, self._VcTcs)) / sum(map(mul, xs, self._Vcs))

    def mean_Pc(self, xs: Sequence[float]) -> float:
        return float(sum(map(mul, xs, self._Pcs)))

    def coolprop_solver(self) -> Any:
        """This thread's state for CoolProp's own flashes. None if CoolProp cannot hold these pairs."""
        if self._held.solver is None:
            made: Any = None if self.has_excess else coolprop_mixture(self.CASs, self.mixing)
            self._held.solver = [made]
            if made:
                made.unspecify_phase()
        return self._held.solver[0]

    def is_frozen(self, T: float, xs: Sequence[float]) -> bool:
        """Whether a liquid would be so far below its triple points that the equation says nothing of it."""
        return T < 0.8 * sum(map(mul, xs, self._T_triples))

    def solve(
        self, residual: Residual, T: float, P: float, delta: float, stride: float, low: float = 0.0
    ) -> float | None:
        """Halley's method for δ along a rising stretch of the isotherm. None if that ends first."""
        reducing, inputs, high = residual.rhomolar_reducing(), self.inputs, _DENSEST
        target = P / (reducing * self.R * T)
        for _ in range(80):
            try:
                residual.update(inputs, delta * reducing, T)
            except (ValueError, RuntimeError):
                return None
            first, second = residual.dalphar_dDelta(), delta * residual.d2alphar_dDelta2()
            slope = 1 + delta * (2 * first + second)
            if not slope > 0:
                return None
            step = (target - delta * (1 + delta * first)) / slope
            bend = step * (first + 2 * second + delta * delta * residual.d3alphar_dDelta3() / 2) / slope
            if -1e-4 < bend < 1e-4 and abs(step) < 1e-4 * delta:
                return delta + step / (1 + bend)
            if step > 0:
                low = delta
            else:
                high = delta
            step /= 1 + bend if bend > -0.5 else 0.5
            delta += stride if step > stride else -stride if step < -stride else step
            if not low < delta < high:
                delta = (low + high) / 2
                if high - low < 1e-13 * high < 1e-13 * _DENSEST:
                    return delta
        return None

    def _liquid_start(self, tau: float, xs: Sequence[float]) -> float:
        """About the saturated liquid's δ, by corresponding states."""
        cold = max(1 - 1 / tau, 0.0)
        return 1 + 0.85 * cold + (1.69 + 0.98 * sum(map(mul, xs, self._omegas))) * math.cbrt(cold)

    def branch(
        self, T: float, P: float, xs: Sequence[float], liquid: bool, near: float | None = None
    ) -> float | None:
        """δ on one branch, if that reaches P. ``near`` is δ at a neighbouring state."""
        residual = self.of(xs)
        tau, pi = residual.T_reducing() / T, P / (residual.rhomolar_reducing() * self.R * T)
        if tau < _ONE_ROOT:
            return self.solve(residual, T, P, near or (pi if pi < 1 else min(pi**0.4, 4.0)), 1.0)
        if liquid:
            saturated = self._liquid_start(tau, xs)
            starts = [max(saturated, 1.8), 1.15 * max(saturated, 1.8)]
            if near and near > 0.25 + 0.75 * saturated:
                starts[0] = near
            for start in starts[: 1 + (tau > _FALSE_LOOPS)]:
                delta = self.solve(residual, T, P, start, _STRIDE)
                if delta and (tau < _FALSE_LOOPS or delta > 0.5 + 0.5 * saturated):
                    return delta
            return None
        if pi > 0.5:
            # No gas spinodal lies this high, so there is one root at most.
            return self.branch(T, P, xs, True, near) if tau < 1 else None
        warm = near and (pi < near < 2 * pi if tau > 1 else near < 1)
        delta = self.solve(residual, T, P, near if near and warm else min(pi, 0.3), _STRIDE)
        if not delta or tau < _FALSE_LOOPS or (delta < 0.01 and abs(delta / pi - 1) < 0.05):
            return delta
        return delta if delta < min(0.6, 3.5 * pi) and _is_concave(residual, delta) else None

    def _last_resort(self, T: float, P: float, xs: Sequence[float]) -> float | None:
        """The densest root, for an isotherm of no usual shape: at a critical point, or far out of range."""
        reducing = self.of(xs).rhomolar_reducing()

        def excess(delta: float) -> float:
            Z = 1 + delta * self.at(T, delta * reducing, xs).dalphar_dDelta()
            return delta * reducing * self.R * T * Z / P - 1

        try:
            points = [(delta, excess(delta)) for delta in [0.01 + index / 10 for index in range(60)]]
            rising = [(a, b) for (a, below), (b, above) in pairwise(points) if below < 0 <= above]
            if not rising:
                return None
            low, high = rising[-1]
            while high - low > 1e-14:
                middle = (low + high) / 2
                low, high = (middle, high) if excess(middle) < 0 else (low, middle)
        except NoSuchStateError:
            return None
        return high

    def delta(
        self, T: float, P: float, xs: Sequence[float], liquid: bool, near: float | None = None
    ) -> float:
        """δ on one branch, or on the other where that has none."""
        delta = (
            self.branch(T, P, xs, liquid, near)
            or self.branch(T, P, xs, not liquid, near)
            or self._last_resort(T, P, xs)
        )
        if not delta:
            raise NoSuchStateError("the reference equation has no density here")
        return delta

    def root_at(self, T: float, P: float, xs: list[float], delta: float) -> Root:
        density = delta * self.of(xs).rhomolar_reducing()
        return Root(xs, density, delta, self.ln_phis(T, P, density, xs), self)

    def root(self, T: float, P: float, xs: list[float], liquid: bool, near: float | None = None) -> Root:
        return self.root_at(T, P, xs, self.delta(T, P, xs, liquid, near))

    def is_real(self, T: float, P: float, root: Root) -> bool:
        xs, delta = root.xs, root.delta
        if self.is_ice or delta < 0.02:
            return True
        if delta > 1 and self.is_frozen(T, xs):
            return False
        tau = self.of(xs).T_reducing() / T
        if tau > _FALSE_LOOPS and delta > 0.9 * self._liquid_start(tau, xs):
            return True
        own = self.branch(T, P, xs, delta > 1) or self.branch(T, P, xs, delta <= 1)
        return own is not None and abs(own / delta - 1) < 1e-4

    def ln_phis(self, T: float, P: float, density: float, xs: Sequence[float]) -> list[float]:
        # From the fugacities, because a liquid's Z at low pressure is mostly rounding error.
        try:
            fugacities = self.at(T, density, xs).fugacities()
            ln_phis = [math.log(f / (x * P)) for f, x in zip(fugacities, xs, strict=True)]
        except (ValueError, OverflowError):
            ln_phis = [math.nan]
        if not math.isfinite(sum(ln_phis)):
            raise NoSuchStateError("the reference equation has no fugacity here")
        return ln_phis

    def potentials(self, T: float, density: float, xs: Array) -> Potentials:
        held, CASs, pairs = self._held, self.CASs, self.mixing
        if held.differentiator is None:
            excess = Excess(CASs, pairs.pairs) if self.has_excess else None
            held.differentiator = Differentiator(Parts(CASs, pairs), self._reducing, excess, len(CASs))
        try:
            return held.differentiator.potentials(T, density, xs)
        except (ValueError, RuntimeError, ArithmeticError):
            raise NoSuchStateError(f"the equation has no value at {T:g} K and {density:g} mol/m³") from None

    def slopes(self, T: float, P: float, root: Root) -> Slopes:
        xs, Z = np.array(root.xs), P / (root.density * self.R * T)
        found = self.potentials(T, root.density, xs)
        # By the Gibbs-Duhem relation, these are ∂P/∂nᵢ in units of ρRT.
        pressures = 1 + found.by_amount @ xs
        stiffness, heating = float(pressures @ xs), found.Z + found.U + float(found.by_ln_T @ xs)
        volumes = pressures / stiffness
        return Slopes(
            found.by_amount + 1 - pressures[:, None] * volumes,
            1 + found.by_ln_T - heating * volumes,
            Z * volumes - 1,
            found.U + found.U_by_ln_T + heating * heating / stiffness - 1,
            heating / stiffness,
            -Z / stiffness,
        )


class _OneRoot(Equation):
    """Another kind of phase of the same components, whose energy is a short series."""

    def _new_residual(self) -> PowerSeries:
        raise NotImplementedError

    def potentials(self, T: float, density: float, xs: Array) -> Potentials:
        return self._new_residual().potentials(T, density, xs)

    @cached_property
    def ice(self) -> Equation:
        return equation(self.CASs, self.mixing).ice

    def __reduce__(self) -> tuple[object, ...]:
        return getattr, (equation(self.CASs, self.mixing), "ice" if self.is_ice else "ideal_gas")


class _Ice(_OneRoot):
    is_ice = True

    def _new_residual(self) -> PowerSeries:
        return power_series.ice(self.CASs)

    def branch(
        self, T: float, P: float, xs: Sequence[float], liquid: bool, near: float | None = None
    ) -> float:
        return power_series.ice_delta(T, P)


class _IdealGas(_OneRoot):
    is_ideal = True

    def _new_residual(self) -> PowerSeries:
        return power_series.ideal_gas(self.CASs, self.R)

    def branch(
        self, T: float, P: float, xs: Sequence[float], liquid: bool, near: float | None = None
    ) -> float:
        return P / (self.R * T * self.of(xs).rhomolar_reducing())


@lru_cache(maxsize=256)
def equation(CASs: tuple[str, ...], pairs: Mixing | None = None) -> Equation:
    """Pickles name this function. Those that give no pairs were made with CoolProp's own."""
    return Equation(CASs, (pairs or mixing(CASs, revised=False)).among(CASs))
