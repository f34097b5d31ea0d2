"""The layers for thermo's mixture objects, which by themselves check neither method nor fractions."""

import math
from typing import TYPE_CHECKING, cast

from ...core.composition import check_fractions
from ...core.errors import NoSuchStateError
from ...core.notices import BypassWarning, Doubt, PhaseWarning, RangeWarning
from ...core.properties import DILUTE_GAS
from ...mixtures.components import Known, by_CAS
from ..protocols import Fractions, Saved
from .attachment import Attached
from .catalogue import mixture_methods
from .local_method import numerical_derivative
from .model_methods import evaluate_model, known_constants
from .outer_layer import GAS_OBJECT, Listing
from .pressure import ComputingAtPressure
from .stand_in import fill_gap

if TYPE_CHECKING:
    from ..protocols import MixtureProperty
else:
    MixtureProperty = object

_GENERIC_RULES = ("LINEAR", "Logarithmic mixing, molar", "Logarithmic mixing, mass")


class MixtureComputing(Attached, MixtureProperty):
    """Computes with our models. With one of thermo's rules it watches the components, and passes on."""

    def _known(self) -> tuple[Known, ...]:
        pure = self.pure_objs()
        CASs = self.CASs or [obj.CASRN for obj in pure]
        if not (pure and self._quantity.is_transport):
            return tuple(map(by_CAS, CASs))
        boiling_points = self._crosscheck.boiling_points
        if len(boiling_points) != len(pure):
            boiling_points = [None] * len(pure)
        return tuple(map(known_constants, CASs, pure, boiling_points))

    def _evaluate(self, T: float, P: float, zs: Fractions, method: str) -> tuple[float, Doubt]:
        value, doubt = evaluate_model(self._quantity, method, self._known(), zs, T, P, self.pure_objs())
        if not self.property_min < value <= self.property_max:
            raise NoSuchStateError(f"it gives {value:g} {self.units}, which is impossible")
        return value, doubt

    def _doubt(self, T: float, P: float, zs: Fractions) -> Doubt:
        try:
            return self._evaluate(T, P, zs, self._method)[1] if self._method and self._selected() else None
        except NoSuchStateError as error:
            return f"at {T:g} K and {P:g} Pa, {error}", PhaseWarning

    def _switched_components(self) -> list[ComputingAtPressure]:
        return [pure for pure in self.pure_objs() if isinstance(pure, ComputingAtPressure)]

    def _complete_zs_ws(self, zs: Fractions | None, ws: Fractions | None) -> tuple[Fractions, Fractions]:
        given = ws if zs is None else zs
        if self._method in self._crosscheck.methods and given is not None and len(given) != len(self.MWs):
            check_fractions(given, len(self.MWs))
        return super()._complete_zs_ws(zs, ws)

    def mixture_property(
        self, T: float, P: float, zs: Fractions | None = None, ws: Fractions | None = None
    ) -> float | None:
        gas, method = self.__dict__.get(GAS_OBJECT), self._method
        # Our own model for the liquid holds for a dense gas too, and needs no guard.
        if gas and method not in self._crosscheck.methods and (gas._selected() or gas._switched_components()):
            zs = self._complete_zs_ws(zs, ws)[0] if zs is None else zs
            if T > (Tc := self._critical_temperature(zs)):
                self._warn("dense gas", _mislabelled(T, P, Tc))
                return gas.mixture_property(T, P, zs, ws)  # type: ignore[no-any-return]
        if method is None or method not in self._crosscheck.methods:
            return self._by_thermos_rule(T, P, zs, ws)
        if ws is not None and zs is None:
            check_fractions(ws, len(self.MWs))
        if zs is None or (ws is None and self._subclassed):
            zs, ws = self._complete_zs_ws(zs, ws)
        try:
            return self.calculate(T, P, zs, ws or (), method)
        except NoSuchStateError as error:
            doubt = f"at {T:g} K and {P:g} Pa, {error}", RangeWarning
        if self._crosscheck.gap_filler:
            return fill_gap(cast(Listing, self), doubt, "mixture_property", T, P, zs, ws)
        return self._no_value(method, doubt)

    def _critical_temperature(self, zs: Fractions) -> float:
        """The higher of Kay's and Li's rules. For a gas dissolved in an oil, Kay's is far too low."""
        pure = [(z, vars(obj)) for z, obj in zip(zs, self.pure_objs(), strict=True) if z]
        if not all(own.get("Tc") and own.get("Pc") for _, own in pure):
            return math.inf
        # Li weights by critical volume, for which Tc/Pc serves where an object has none.
        volumes = [z * own["Tc"] / own["Pc"] for z, own in pure]
        li = sum(V * own["Tc"] for V, (_, own) in zip(volumes, pure, strict=True)) / sum(volumes)
        return float(max(li, sum(z * own["Tc"] for z, own in pure)))

    def _by_thermos_rule(
        self, T: float, P: float, zs: Fractions | None, ws: Fractions | None
    ) -> float | None:
        watched = self._switched_components() if self._quantity.phase == "gas" else []
        if self._quantity.is_transport and not self.correct_pressure_pure:
            for pure in watched:
                self._warn_of_neglected_pressure(pure, T, P)
        value = super().mixture_property(T, P, zs, ws)
        if value is None:
            # thermo turns any exception in a mixing rule into None, even a warning that was made an error.
            for pure in self._switched_components():
                pure._warn_at(T, P)
        return value

    def _warn_of_neglected_pressure(self, pure: ComputingAtPressure, T: float, P: float) -> None:
        name = pure._selected()[-1:]
        if name == [pure._method_P] and (pure._method != pure._method_P or not DILUTE_GAS.holds(P)):
            text = f"{self._subject()} takes no pressure from its components. Switch the mixture with use()"
            pure._warn(name[0], (text, BypassWarning))
        elif name != [pure._method_P]:
            pure._warn_at(T, P)

    def calculate(self, T: float, P: float, zs: Fractions, ws: Fractions, method: str) -> float:
        if method not in self._crosscheck.methods:
            return super().calculate(T, P, zs, ws, method)
        value, doubt = self._evaluate(T, P, zs, method)
        if doubt and doubt[1] is PhaseWarning and self._quantity.is_density and self._crosscheck.gap_filler:
            raise NoSuchStateError(doubt[0])  # It is the volume of another phase.
        self._warn(method, doubt)
        return value

    def calculate_derivative_T(
        self, T: float, P: float, zs: Fractions, ws: Fractions, method: str, order: int = 1
    ) -> float:
        if method not in self._crosscheck.methods:
            return super().calculate_derivative_T(T, P, zs, ws, method, order)
        return numerical_derivative(lambda T: self.calculate(T, P, zs, ws, method), T, order)

    def calculate_derivative_P(
        self, P: float, T: float, zs: Fractions, ws: Fractions, method: str, order: int = 1
    ) -> float:
        if method not in self._crosscheck.methods:
            return super().calculate_derivative_P(P, T, zs, ws, method, order)
        return numerical_derivative(lambda P: self.calculate(T, P, zs, ws, method), P, order)


def _mislabelled(T: float, P: float, Tc: float) -> Doubt:
    return (
        f"thermo takes the fluid at {T:g} K and {P:g} Pa for a liquid, though it is above its "
        f"pseudo-critical temperature, {Tc:.4g} K. The gas's method is used for it. "
        'To have it labelled a gas, give the flasher settings=BulkSettings(VL_ID="Tpc")',
        PhaseWarning,
    )


class MixtureListing(Listing, MixtureProperty):
    def _offer(self) -> None:
        attachment = self._crosscheck
        CASs = tuple(self.CASs or [pure.CASRN for pure in self.pure_objs()] or [""])
        attachment.methods = mixture_methods(self._quantity, CASs, attachment.as_printed)
        self.all_methods.update(attachment.methods)

    def _needs_inner_layer(self) -> bool:
        return True

    def _withdraw(self, state: Saved) -> None:
        state.pop(GAS_OBJECT, None)
        state["all_methods"] = self.all_methods - (self._crosscheck.methods.keys() - {self._method})
        super()._withdraw(state)

    def _needs_plugin(self) -> bool:
        gas = self.__dict__.get(GAS_OBJECT)
        guards = gas is not None and any(obj._needs_plugin() for obj in (gas, *gas._switched_components()))
        return guards or super()._needs_plugin()

    def __repr__(self) -> str:
        return self._as_text(repr)

    def load_all_methods(self, *arguments: bool, **options: bool) -> None:
        super().load_all_methods(*arguments, **options)
        self._offer()

    @property
    def method(self) -> str | None:
        return super().method

    @method.setter
    def method(self, name: str | None) -> None:
        known = (None, *self.all_methods, *self.ranked_methods, *_GENERIC_RULES)
        # A subclass may have methods that it lists nowhere, since thermo never looks.
        if name not in known and not self._subclassed:
            raise self._unavailable(name, self.all_methods)
        was_ours = bool(self._selected())
        self._assign("method", name)
        self._after_assignment(was_ours)
