"""A gas and a liquid of thermo's, in the form that the solvers in ``reference`` take.

thermo's flashers solve the same equations. Near a critical point they return two equal phases in silence,
and they take up to half a second to fail, so a line cannot be followed with them.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from operator import mul
from typing import Any

import numpy as np
from thermo import ChemicalConstantsPackage, GibbsExcessLiquid

from ...core.errors import NoSuchStateError
from ...core.properties import GAS_CONSTANT
from ...core.wilson import ln_wilson_pressure
from ...reference.roots import Root, Slopes, normalized

_CUBIC_ZC = 0.31
_ANY_LIQUID = 5e4
"""In mol/m³. An activity model's liquid may have no volume, and only needs to be far denser than the gas."""
_SHIFT = 1e-7
_LEAST_FRACTION = 1e-30


@dataclass
class _Component:
    model: "ThermoModel"
    index: int
    Tc: float
    Pc: float
    omega: float
    T_triple: float = 0.0
    """thermo's liquids do not freeze."""

    def ln_vapor_pressure(self, T: float) -> float:
        return ln_wilson_pressure(T, self.Tc, self.Pc, self.omega)

    def ln_liquid_fugacity(self, T: float, P: float) -> float:
        pure = normalized([float(each is self) for each in self.model.fluids])
        return self.model.root(T, P, pure, True).ln_phis[self.index] + math.log(P)


class ThermoModel:
    is_ice = False
    water: int | None = None

    def __init__(self, constants: ChemicalConstantsPackage, gas: Any, liquid: Any) -> None:
        self.constants, self._phases, self.fluids = constants, (gas, liquid), list[_Component]()
        for index, name in enumerate(constants.names):
            Tc, Pc, omega = (values[index] for values in (constants.Tcs, constants.Pcs, constants.omegas))
            if not (Tc and Pc):
                raise NoSuchStateError(f"thermo has no critical point for {name}")
            self.fluids.append(_Component(self, index, Tc, Pc, omega or 0.0))
        self._Vcs = [_CUBIC_ZC * GAS_CONSTANT * fluid.Tc / fluid.Pc for fluid in self.fluids]
        self.has_critical_point = not isinstance(liquid, GibbsExcessLiquid)

    @property
    def ice(self) -> "ThermoModel":
        raise NoSuchStateError("thermo's phases have no ice")

    def estimated_Tc(self, xs: Sequence[float]) -> float:
        volumes = list(map(mul, xs, self._Vcs))
        return float(sum(V * fluid.Tc for V, fluid in zip(volumes, self.fluids, strict=True)) / sum(volumes))

    def root(self, T: float, P: float, xs: list[float], liquid: bool, near: float | None = None) -> Root:
        own, zs = self._phases[liquid], [max(x, _LEAST_FRACTION) for x in xs]
        try:
            phase = own.to(T=T, P=P, zs=np.array(zs) if isinstance(own.zs, np.ndarray) else zs)
            ln_phis = list(map(float, phase.lnphis()))
            density = _ANY_LIQUID if liquid and not self.has_critical_point else 1 / float(phase.V())
        except Exception as error:  # The phase may be the user's own, and raise anything.
            raise NoSuchStateError(f"thermo fails: {str(error)[:80] or type(error).__name__}") from None
        if not math.isfinite(sum(ln_phis)):
            raise NoSuchStateError("thermo's phase has no fugacity here")
        delta = density * sum(map(mul, xs, self._Vcs))
        return Root(
            xs,
            density,
            delta if self.has_critical_point else 3.0 if liquid else min(delta, 0.09),
            ln_phis,
            self,
        )

    def slopes(self, T: float, P: float, root: Root) -> Slopes:
        """They are numerical, because thermo's activity models and users' phases lack some."""
        xs, liquid = root.xs, root.delta > 1
        if self.root(T, P, xs, liquid).density != root.density:
            liquid = not liquid

        def change(T: float, P: float, xs: list[float]) -> list[float]:
            return list((np.subtract(self.root(T, P, xs, liquid).ln_phis, root.ln_phis) / _SHIFT).tolist())

        raised = (normalized([x + _SHIFT * (i == j) for j, x in enumerate(xs)]) for i in range(len(xs)))
        by_amount = np.transpose([change(T, P, each) for each in raised])
        return Slopes(
            by_amount, np.array(change(T * (1 + _SHIFT), P, xs)), np.array(change(T, P * (1 + _SHIFT), xs))
        )

    def is_real(self, T: float, P: float, root: Root) -> bool:
        return True
