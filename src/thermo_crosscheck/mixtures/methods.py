"""The methods for a mixture, each ready to evaluate one property at one composition."""

import math
from collections.abc import Sequence
from functools import lru_cache

from ..core.equation import AS_PRINTED
from ..core.errors import NoSuchStateError, unknown
from ..core.notices import CrosscheckWarning, Doubt, FallbackWarning, PhaseWarning, RangeWarning
from ..core.properties import (
    CONDUCTIVITY,
    CORRESPONDING_STATES,
    GAS_CONDUCTIVITY,
    GAS_DENSITY,
    GAS_VISCOSITY,
    LIQUID_DENSITY,
    LIQUID_VISCOSITY,
    REFERENCE_EOS,
    Property,
)
from ..core.ranges import Range
from ..papers import kim_2004_brake as brake
from ..reference.pure import find_fluid
from ..reference.transport import mixing_rule
from .association import associating
from .blend import LIQUID, Blend, blend, name_of
from .components import Known
from .dense_gas import DenseGas, DiluteSource

COOLPROP_MIXING = "COOLPROP_MIXING"
BRAKE_METHODS = ("BRAKE_VDW", "BRAKE_RK")
BRAKE_AS_PRINTED = tuple(name + AS_PRINTED for name in BRAKE_METHODS)
VISCOSITY_METHODS = (CORRESPONDING_STATES, *BRAKE_METHODS, COOLPROP_MIXING, *BRAKE_AS_PRINTED)
METHODS = {
    GAS_VISCOSITY: VISCOSITY_METHODS,
    GAS_CONDUCTIVITY: (CORRESPONDING_STATES, COOLPROP_MIXING),
    LIQUID_VISCOSITY: (CORRESPONDING_STATES, COOLPROP_MIXING),
    GAS_DENSITY: (REFERENCE_EOS,),
    LIQUID_DENSITY: (REFERENCE_EOS,),
}
"""All that there are for a property, whatever the components."""


class Model:
    """One method, for one property and composition."""

    pressures = Range(0.0, 1e8, "Pa")
    """For the dense-gas models: as far as CoolProp's mixture equations were fitted."""
    fallback = ""
    """What stands in for something that CoolProp lacks."""

    def __init__(self, quantity: Property, blend: Blend) -> None:
        self.quantity, self.blend = quantity, blend

    def value(self, T: float, P: float, source: DiluteSource | None = None) -> float:
        raise NotImplementedError

    def not_gas(self, T: float, P: float) -> str:
        return self.blend.not_gas(T, P)

    def caveats(self, T: float, P: float) -> list[tuple[str, type[CrosscheckWarning]]]:
        return [(self.fallback, FallbackWarning)] if self.fallback else []

    def evaluate(self, T: float, P: float, source: DiluteSource | None = None) -> tuple[float, Doubt]:
        """The value in thermo's units, and the gravest reason to doubt it."""
        reason = self.not_gas(T, P)
        if self.quantity.phase == "liquid":
            reason = "" if reason else "a gas"
        doubt: Doubt
        if reason:
            doubt = f"at {T:g} K and {P:g} Pa the fluid is {reason}", PhaseWarning
        elif P > self.pressures.high:
            doubt = (
                f"P = {P:g} Pa is beyond the pressures at which it was tested, {self.pressures}",
                RangeWarning,
            )
        else:
            doubt = next(iter(self.caveats(T, P)), None)
        try:
            return self.value(T, P, source), doubt
        except NoSuchStateError as error:
            raise NoSuchStateError(f"{reason}; {error}" if reason else str(error)) from None


class _CorrespondingStates(Model):
    def __init__(self, quantity: Property, blend: Blend) -> None:
        super().__init__(quantity, blend)
        self._model = DenseGas(blend.components, blend.zs, blend.present, quantity)
        cubic = f"{blend.reference}, so the density is from the Peng-Robinson cubic equation"
        self.fallback = ". ".join(
            filter(None, [self._model.fallback, cubic * isinstance(blend.reference, str)])
        )

    def value(self, T: float, P: float, source: DiluteSource | None = None) -> float:
        blend = self.blend
        if isinstance(blend.reference, str):
            density = blend.cubic.molar_density(T, P, blend.zs)
        else:
            density = blend.reference_density(T, P)
        return self._model.value(T, density, source if self.quantity.phase == "gas" else None)

    def caveats(self, T: float, P: float) -> list[tuple[str, type[CrosscheckWarning]]]:
        found = super().caveats(T, P)
        if self.not_gas(T, P) == LIQUID and len(self.blend.zs) > 1:
            if names := associating([c.CAS for c in self.blend.components], self.blend.zs):
                found.insert(
                    0, (f"it does not hold for an associating liquid ({', '.join(names)})", RangeWarning)
                )
            elif self.quantity.kind is CONDUCTIVITY:
                found.insert(0, ("a liquid's conductivity may be 20 % off", RangeWarning))
        return found


class _CoolPropMixing(Model):
    def value(self, T: float, P: float, source: DiluteSource | None = None) -> float:
        density = self.blend.reference_density(T, P)
        return mixing_rule(list(filter(None, self.blend.fluids)), self.quantity, T, density, self.blend.zs)


class _ReferenceVolume(Model):
    def value(self, T: float, P: float, source: DiluteSource | None = None) -> float:
        return 1 / self.blend.reference_density(T, P)


class Brake(Model):
    def __init__(self, blend: Blend, method: str) -> None:
        super().__init__(GAS_VISCOSITY, blend)
        _, MWs, Tcs, Pcs, Vcs, _, Tbs = zip(*blend.components, strict=True)
        as_printed = method.endswith(AS_PRINTED)
        if method.startswith("BRAKE_RK"):
            self.pressures, self._model = (
                brake.RK_PRESSURES,
                brake.rk_model(blend.zs, MWs, Tcs, Pcs, as_printed),
            )
        elif None in Tbs:
            raise NoSuchStateError(
                f"the boiling point of {name_of(blend.components[Tbs.index(None)])} is unknown"
            )
        else:
            self.pressures = brake.VDW_PRESSURES
            self._model = brake.vdw_model(blend.zs, MWs, Tcs, Vcs, Tbs, as_printed)
        # Well over every component's boiling point at the top pressure (by Wilson's rule), nothing condenses.
        self._dry_above = 1.05 * max(
            c.Tc / (1 + max(0.0, math.log(c.Pc / self.pressures.high)) / (5.373 * (1 + c.omega)))
            for c in blend.components
        )

    def value(self, T: float, P: float, source: DiluteSource | None = None) -> float:
        return self._model(T, P)

    def not_gas(self, T: float, P: float) -> str:
        return "" if T > self._dry_above and P <= self.pressures.high else self.blend.not_gas(T, P)


def methods_for(quantity: Property, CASs: Sequence[str], as_printed: bool = False) -> tuple[str, ...]:
    """The methods that a mixture of these components is offered."""
    names = METHODS.get(quantity, ())
    fluids = [find_fluid(CAS) for CAS in CASs or [""]] if names else []
    if not all(fluids) and not (quantity.is_transport and quantity.phase == "gas"):
        return ()
    left_out = () if as_printed else BRAKE_AS_PRINTED
    if COOLPROP_MIXING in names and not all(fluid and fluid.has(quantity) for fluid in fluids):
        left_out = (*left_out, COOLPROP_MIXING)
    return tuple(name for name in names if name not in left_out)


@lru_cache(maxsize=512)
def model_for(quantity: Property, method: str, known: tuple[Known, ...], zs: tuple[float, ...]) -> Model:
    if method not in METHODS.get(quantity, ()):
        raise unknown(f"method for a mixture's {quantity.name}", method, METHODS.get(quantity, ()))
    kinds = {
        CORRESPONDING_STATES: _CorrespondingStates,
        COOLPROP_MIXING: _CoolPropMixing,
        REFERENCE_EOS: _ReferenceVolume,
    }
    mixture = blend(known, zs)
    return kinds[method](quantity, mixture) if method in kinds else Brake(mixture, method)
