"""Computing with our methods at a pressure, on a pure fluid's property object."""

import math

from ...core.errors import NoSuchStateError
from ...core.notices import Doubt, PhaseWarning, RangeWarning
from .correlation_methods import GasVolumeMethod
from .listing import NEGLECT_P
from .local_method import Method, numerical_derivative
from .reference_methods import ReferenceMethod
from .stand_in import solver_asks
from .temperature import Computing


class ComputingAtPressure(Computing):
    def TP_dependent_property(self, T: float, P: float) -> float | None:
        attachment = self._crosscheck
        methods = attachment.methods
        method = methods.get(self._method_P)  # type: ignore[arg-type]
        if method is None:
            method = methods.get(self._method)  # type: ignore[arg-type]
            if method is None or self._method_P != NEGLECT_P:
                return super().TP_dependent_property(T, P)
            # Out of range, stock thermo gives None here but extrapolates on every other route.
            value = self.T_dependent_property(T) if attachment.direct else self.calculate_P(T, P, NEGLECT_P)
            if value is not None and (doubt := method.pressure_doubt(T, P)):
                self._warn(method.name, doubt)
            return value
        if not (T > 0 and P > 0):
            return self._no_value(method.name, (f"T = {T:g} K and P = {P:g} Pa is no state", RangeWarning))
        try:
            value, doubt = (
                method.at(self, T, P) if attachment.direct else (self.calculate_P(T, P, method.name), None)
            )
        except (ValueError, ArithmeticError) as error:
            return self._without_state(method, T, P, (f"at {T:g} K and {P:g} Pa, {error}", PhaseWarning))
        if value is None or not self.property_min < value <= self.property_max:
            return self._gap(method, self._impossible(value), "TP_dependent_property", T, P)
        if doubt:
            self._warn(method.name, doubt)
        return value

    def _without_state(self, method: Method, T: float, P: float, doubt: Doubt) -> float | None:
        """A mixing rule asks each component for the mixture's phase, which it need not have alone."""
        assert doubt
        if not (isinstance(method, ReferenceMethod) and solver_asks()):
            return self._gap(method, doubt, "TP_dependent_property", T, P)
        try:
            value, remark = method.in_a_mixture(T, P, doubt)
        except NoSuchStateError:
            return self._stand_in(method, doubt, "TP_or_T_dependent_property", T, P)
        self._warn(method.name, remark)
        return value

    def test_method_validity_P(self, T: float, P: float, method: str) -> bool:
        ours = self._crosscheck.methods.get(method)
        return bool(ours.limits.holds(T)) if ours else super().test_method_validity_P(T, P, method)

    def _warn_at(self, T: float, P: float) -> None:
        for name in self._selected()[-1:]:
            self._warn(name, self._doubt(T, P))

    def TP_dependent_property_derivative_T(self, T: float, P: float, order: int = 1) -> float | None:
        self._warn_at(T, P)
        return super().TP_dependent_property_derivative_T(T, P, order)

    def TP_dependent_property_derivative_P(self, T: float, P: float, order: int = 1) -> float | None:
        self._warn_at(T, P)
        return super().TP_dependent_property_derivative_P(T, P, order)

    def calculate_derivative_T(self, T: float, P: float, method: str, order: int = 1) -> float | None:
        ours = self._crosscheck.methods.get(method)
        if isinstance(ours, GasVolumeMethod):
            return ours.derivative_T(T, P, order)
        if ours:
            limits = ours.limits if ours.limits.holds(T) else None
            return numerical_derivative(lambda T: ours.at(self, T, P)[0], T, order, limits)
        if method == NEGLECT_P:
            return self.T_dependent_property_derivative(T, order)
        return super().calculate_derivative_T(T, P, method, order)

    def calculate_derivative_P(self, P: float, T: float, method: str, order: int = 1) -> float:
        ours = self._crosscheck.methods.get(method)
        if isinstance(ours, GasVolumeMethod):
            return ours.at(self, T, P)[0] * math.factorial(order) / (-P) ** order
        if ours:
            return numerical_derivative(lambda P: ours.at(self, T, P)[0], P, order)
        return super().calculate_derivative_P(P, T, method, order)
