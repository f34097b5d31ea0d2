"""The mixins for thermo's mixture objects, which by themselves check neither method nor fractions."""

from collections.abc import Sequence
from typing import Any

from thermo import ViscosityGasMixture
from thermo.utils import MixtureProperty

from ...core.composition import check_fractions
from ...core.equation import AS_PRINTED
from ...core.errors import NoSuchStateError
from ...core.notices import BypassWarning, CrosscheckWarning, PhaseWarning, RangeWarning
from ...core.properties import DILUTE_GAS, REFERENCE_EOS
from ...mixtures import models
from ...mixtures.components import Known, by_CAS
from ...reference.pure import find_fluid
from .attachment import Guest, Mixins
from .methods import Doubt, evaluate_model, known_constants, numerical_derivative
from .pressure import SelectedAtPressure

Fractions = Sequence[float]
_GENERIC_RULES = ("LINEAR", "Logarithmic mixing, molar", "Logarithmic mixing, mass")


class MixtureOffering(Guest):
    def _offer(self) -> None:
        fluids = [find_fluid(CAS) for CAS in self.CASs or [""]]
        if isinstance(self, ViscosityGasMixture):
            printed = self._crosscheck.as_printed
            names = [name for name in models.VISCOSITY_METHODS if printed or not name.endswith(AS_PRINTED)]
            if not all(fluid and fluid.has_viscosity for fluid in fluids):
                names.remove(models.COOLPROP_MIXING)
        else:
            names = [REFERENCE_EOS] if all(fluids) else []
        self._crosscheck.methods = dict.fromkeys(names)
        self.all_methods.update(names)

    def _withdraw(self, state: dict[str, Any]) -> None:
        state["all_methods"] = self.all_methods - (self._crosscheck.methods.keys() - {self._method})

    def __repr__(self) -> str:
        return self._with_settings(super().__repr__())

    def load_all_methods(self, *args: Any, **kwargs: Any) -> None:
        super().load_all_methods(*args, **kwargs)
        self._offer()

    @property
    def method(self) -> str | None:
        return self._method

    @method.setter
    def method(self, name: str | None) -> None:
        if name not in (None, *self.all_methods, *self.ranked_methods, *_GENERIC_RULES):
            raise self._unavailable(name, self.all_methods)
        was_ours, self._method = bool(self._selected()), name
        self._after_switch(was_ours)

    def _known(self) -> tuple[Known, ...]:
        pure = getattr(self, "ViscosityGases", None)
        if not pure:
            return tuple(map(by_CAS, self.CASs))
        boiling_points = self._crosscheck.boiling_points
        if len(boiling_points) != len(pure):
            boiling_points = [None] * len(pure)
        return tuple(map(known_constants, self.CASs or [o.CASRN for o in pure], pure, boiling_points))

    def _evaluate(self, T: float, P: float, zs: Fractions, method: str) -> tuple[float, Doubt]:
        chosen = models.model(method, self._known(), tuple(zs))
        if not (T > 0 and P > 0):
            raise NoSuchStateError("that is no state")
        value, doubt = evaluate_model(chosen, T, P, getattr(self, "ViscosityGases", []))
        if not self.property_min < value <= self.property_max:
            raise NoSuchStateError(f"it gives {value:g} {self.units}, which is impossible")
        return value, doubt

    def _doubt(self, T: float, P: float, zs: Fractions) -> Doubt:
        try:
            return self._evaluate(T, P, zs, self._method)[1] if self._method and self._selected() else None
        except NoSuchStateError as error:
            return f"at {T:g} K and {P:g} Pa, {error}", PhaseWarning


class _OurMethods(MixtureProperty):  # type: ignore[misc]
    """Comes after the stock class, which passes on the methods that it does not know."""

    def calculate(self, T: float, P: float, zs: Fractions, ws: Fractions, method: str) -> Any:
        if method not in self._crosscheck.methods:
            return MixtureProperty.calculate(self, T, P, zs, ws, method)
        value, doubt = self._evaluate(T, P, zs, method)
        self._warn(method, doubt)
        return value


class MixtureSelected(MixtureOffering):
    def mixture_property(self, T: float, P: float, zs: Any = None, ws: Any = None) -> Any:
        method = self._method
        assert method
        if zs is None:
            if ws is not None:
                check_fractions(ws, len(self.MWs))
            zs, ws = self._complete_zs_ws(zs, ws)
        try:
            value, doubt = self._evaluate(T, P, zs, method)
        except NoSuchStateError as error:
            return self._no_value(method, (f"at {T:g} K and {P:g} Pa, {error}", RangeWarning))
        self._warn(method, doubt)
        return value

    def __call__(self, T: float, P: float, zs: Any = None, ws: Any = None) -> Any:
        return self.mixture_property(T, P, zs, ws)

    def calculate_derivative_T(
        self, T: float, P: float, zs: Any, ws: Any, method: str, order: int = 1
    ) -> float:
        return numerical_derivative(lambda T: self.calculate(T, P, zs, ws, method), T, order)

    def calculate_derivative_P(
        self, P: float, T: float, zs: Any, ws: Any, method: str, order: int = 1
    ) -> float:
        return numerical_derivative(lambda P: self.calculate(T, P, zs, ws, method), P, order)


class GasViscosityOffering(MixtureOffering):
    """Watches thermo's own mixing rules, where they mix our pure-gas methods."""

    def mixture_property(self, T: float, P: float, zs: Any = None, ws: Any = None) -> Any:
        if not self._correct_pressure_pure:
            for pure in self.ViscosityGases:
                if isinstance(pure, SelectedAtPressure):
                    self._warn_of_neglected_pressure(pure, T, P)
        value = MixtureProperty.mixture_property(self, T, P, zs, ws)
        if value is None:
            _raise_swallowed_warning(self.ViscosityGases, T, P)
        return value

    def _warn_of_neglected_pressure(self, pure: SelectedAtPressure, T: float, P: float) -> None:
        name = pure._selected()[-1:]
        if name == [pure._method_P] and (pure._method != pure._method_P or not DILUTE_GAS.holds(P)):
            text = f"{self._subject()} takes no pressure from its components. Switch the mixture with use()"
            pure._warn(name[0], (text, BypassWarning))
        else:
            pure._warn_at(T, P)


def _raise_swallowed_warning(pure_objects: list[Any], T: float, P: float) -> None:
    """thermo turns any exception in a mixing rule into None, even a warning that was made an error."""
    for pure in pure_objects:
        if isinstance(pure, SelectedAtPressure):
            pure._warn_at(T, P)


class DenseLiquidGuard(Guest):
    """On a liquid mixture's viscosity: catches the dense gas that a flash has labelled a liquid."""

    def mixture_property(self, T: float, P: float, zs: Any = None, ws: Any = None) -> Any:
        gas = self._crosscheck.gas
        if isinstance(gas, MixtureSelected) or _mixes_our_methods(gas):
            if zs is None:
                zs, ws = self._complete_zs_ws(zs, ws)
            Tc = sum(
                z * (pure.Tc or float("inf")) for z, pure in zip(zs, gas.ViscosityGases, strict=True) if z
            )
            if T > Tc:
                self._warn("dense gas", _mislabelled(T, P, Tc))
                return gas.mixture_property(T, P, zs, ws)
        return MixtureProperty.mixture_property(self, T, P, zs, ws)


def _mixes_our_methods(gas: Any) -> bool:
    return gas is not None and any([isinstance(pure, SelectedAtPressure) for pure in gas.ViscosityGases])  # noqa: C419


def _mislabelled(T: float, P: float, Tc: float) -> tuple[str, type[CrosscheckWarning]]:
    return (
        f"thermo takes the fluid at {T:g} K and {P:g} Pa for a liquid, though it is above its "
        f"pseudo-critical temperature, {Tc:.4g} K. The gas's viscosity method is used for it. "
        'To have it labelled a gas, give the flasher settings=BulkSettings(VL_ID="Tpc")',
        PhaseWarning,
    )


class GasViscosity(Mixins):
    offering, selected, after_stock = GasViscosityOffering, MixtureSelected, (_OurMethods,)


class GasVolume(Mixins):
    offering, selected, after_stock = MixtureOffering, MixtureSelected, (_OurMethods,)


class LiquidViscosity(Mixins):
    offering = selected = DenseLiquidGuard
