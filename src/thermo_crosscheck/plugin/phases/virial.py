"""``WEISS_1974`` as a virial model for thermo's ``VirialGas``."""

import math
from collections.abc import Sequence
from typing import Self

import numpy as np
from thermo import ChemicalConstantsPackage, VirialCSP, VirialGas

from ...core.equation import Correlation
from ...core.gases import CO2
from ...core.notices import Once
from ...core.properties import ATMOSPHERE
from ...core.ranges import Array, checked, fraction
from ...papers import sop_24
from ..layering import json_path

AIR = {"7727-37-9": 0.7812, "7782-44-7": 0.2096, "7440-37-1": 0.0092}
"""Dry air without CO2, as in CoolProp's ``Air``."""


class WeissVirial(VirialCSP):  # type: ignore[misc]
    """Virial coefficients of CO2, alone or in air, with which ``VirialGas`` gives SOP 24's fugacity.

    The arguments are those of ``VirialCSP``, with ``CASs``. The components other than CO2 must be
    nitrogen, oxygen or argon; they mix ideally, and ``B_model`` gives their own coefficients. SOP 24
    truncates the series in pressure and ``VirialGas`` the series in density, so C is set to B², with which
    the two agree to third order.
    """

    nonstate_constants = ("CASs", *VirialCSP.nonstate_constants)
    non_json_attributes = (*VirialCSP.non_json_attributes, "_once")

    def __init__(self, CASs: Sequence[str], *args: object, **kwargs: object) -> None:
        if CO2.CAS not in CASs or not set(CASs) <= {CO2.CAS, *AIR}:
            raise ValueError(
                f"{sop_24.METHOD} is for CO2, alone or with nitrogen, oxygen and argon; not {CASs}."
            )
        super().__init__(*args, **kwargs)
        self.CASs, self._once = list(CASs), Once()

    @property
    def __full_path__(self) -> str:
        return json_path(WeissVirial)

    def _custom_from_json(self, *args: object) -> None:
        self._once = Once()

    def to(self, T: float) -> Self:
        new: Self = super().to(T)
        new.CASs, new._once = self.CASs, self._once
        return new

    def _with_derivatives(self, correlation: Correlation, T: float) -> list[float]:
        if not sop_24.TEMPERATURES.holds(T):
            message = f"{sop_24.METHOD}: T = {T:g} K is outside its range, {sop_24.TEMPERATURES}."
            self._once.warn(sop_24.METHOD, message)
        return [correlation(T, extrapolate=True), *(correlation.derivative(T, order) for order in (1, 2, 3))]

    def _B(self, T: float) -> Array:
        """Bᵢⱼ and its three temperature derivatives, along the first axis."""
        index = self.CASs.index(CO2.CAS)
        pure = np.array(super().B_pures_at_T(T))
        pure[:, index] = self._with_derivatives(sop_24.second_virial, T)
        is_co2 = np.arange(self.N) == index
        delta = np.multiply.outer(self._with_derivatives(sop_24.air_delta, T), is_co2[:, None] != is_co2)
        return np.asarray((pure[:, :, None] + pure[:, None, :]) / 2 + delta)

    def _C(self, T: float) -> Array:
        B = self._B(T)
        return np.array([sum(math.comb(n, k) * B[k] * B[n - k] for k in range(n + 1)) for n in range(4)])

    def _for_thermo(self, values: Array) -> tuple[object, ...]:
        return tuple(values if self.vectorized else values.tolist())

    def B_interactions_at_T(self, T: float) -> tuple[object, ...]:
        return self._for_thermo(self._B(T))

    def B_pures_at_T(self, T: float) -> tuple[object, ...]:
        return self._for_thermo(self._B(T).diagonal(axis1=1, axis2=2))

    def C_interactions_at_T(self, T: float) -> tuple[object, ...]:
        return self._for_thermo(self._C(T))

    def C_pures_at_T(self, T: float) -> tuple[object, ...]:
        return self._for_thermo(self._C(T).diagonal(axis1=1, axis2=2))


def weiss_gas(T: float = 298.15, P: float = ATMOSPHERE, x: float = 1.0) -> VirialGas:
    """A thermo ``VirialGas`` of CO2 at mole fraction ``x`` in air. CO2 is its first component."""
    T, P, x = checked(T, "T"), checked(P, "P", sop_24.PRESSURES, sop_24.METHOD), fraction(x, "x")
    fractions = {CO2.CAS: x, **({CAS: (1 - x) * z for CAS, z in AIR.items()} if x < 1 else {})}
    constants, package = ChemicalConstantsPackage.from_IDs(list(fractions))
    model = WeissVirial(constants.CASs, constants.Tcs, constants.Pcs, constants.Vcs, constants.omegas)
    return VirialGas(model, package.HeatCapacityGases, T=T, P=P, zs=list(fractions.values()))
