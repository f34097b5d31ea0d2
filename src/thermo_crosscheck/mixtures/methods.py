"""The methods for a mixture, each ready to evaluate one property at one composition."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import TypeAlias

from ..core.equation import AS_PRINTED
from ..core.errors import NoSuchStateError, unknown
from ..core.notices import (
    CrosscheckWarning,
    DisputedWarning,
    Doubt,
    FallbackWarning,
    PhaseWarning,
    RangeWarning,
)
from ..core.properties import (
    CONDUCTIVITY,
    CORRESPONDING_STATES,
    DILUTE_GAS,
    GAS_CONDUCTIVITY,
    GAS_DENSITY,
    GAS_VISCOSITY,
    LIQUID_CONDUCTIVITY,
    LIQUID_DENSITY,
    LIQUID_VISCOSITY,
    REFERENCE_EOS,
    Property,
)
from ..core.ranges import Range
from ..core.wilson import wilson_slope
from ..papers import kim_2004_brake as brake
from ..reference.grades.revised_transport import replacement_note
from ..reference.pure import find_fluid
from ..reference.transport import mixing_rule
from .association import associating
from .blend import Blend, Condition, Phase, blend, has_revised_pairs, name_of
from .components import Known
from .dense_gas import DenseGas, DiluteSource
from .flashed import is_flashed

COOLPROP_MIXING = "COOLPROP_MIXING"
REFERENCE_CORRECTED = "REFERENCE_CORRECTED"
"""For a mixture's density: CoolProp's equation with our revised pairs."""
BRAKE_METHODS = ("BRAKE_VDW", "BRAKE_RK")
BRAKE_AS_PRINTED = tuple(name + AS_PRINTED for name in BRAKE_METHODS)
VISCOSITY_METHODS = (CORRESPONDING_STATES, *BRAKE_METHODS, COOLPROP_MIXING, *BRAKE_AS_PRINTED)
METHODS = {
    GAS_VISCOSITY: VISCOSITY_METHODS,
    GAS_CONDUCTIVITY: (CORRESPONDING_STATES, COOLPROP_MIXING),
    LIQUID_VISCOSITY: (CORRESPONDING_STATES, COOLPROP_MIXING),
    LIQUID_CONDUCTIVITY: (CORRESPONDING_STATES, COOLPROP_MIXING),
    GAS_DENSITY: (REFERENCE_EOS, REFERENCE_CORRECTED),
    LIQUID_DENSITY: (REFERENCE_EOS, REFERENCE_CORRECTED),
}
"""All that there are for a property, whatever the components."""


_DRY = Condition(Phase.GAS, math.nan)
_OTHER_ENVELOPES = 0.05
"""In pressure: how far inside the reference's envelope a well-fitted flasher's may lie."""

Caveat: TypeAlias = tuple[str, type[CrosscheckWarning]]


class Model:
    """One method, for one property and composition."""

    pressures = Range(0.0, 1e8, "Pa")
    """For the dense-gas models: as far as CoolProp's mixture equations were fitted."""
    fallback = ""
    """What stands in for a component, or a property of one, that CoolProp lacks."""
    phases: tuple[Phase, ...] = (Phase.GAS, Phase.LIQUID)
    """Those in which it has a meaning."""

    def __init__(self, quantity: Property, blend: Blend) -> None:
        self.quantity, self.blend = quantity, blend
        self._phase = Phase.LIQUID if quantity.phase == "liquid" else Phase.GAS

    def condition(self, T: float, P: float, prefer: Phase | None = None) -> Condition:
        return self.blend.at(T, P, prefer)

    @property
    def phase_note(self) -> str:
        """To follow a statement of the phase, if a poor pair may be to blame for that."""
        return f". {self.blend.fallback}" if self.blend.fallback and not self.blend.lacking else ""

    def as_phase(self, T: float, P: float, phase: Phase) -> Condition:
        return Condition(phase, self.blend.density(T, P, phase))

    def _asked_for(self, T: float, P: float) -> Condition:
        """The phase that the property describes, if the state is that or a flasher's saturated phase."""
        wanted = self._phase
        found = self.condition(T, P, wanted)
        if found.phase is wanted:
            return found
        nearby = P * (1 + _OTHER_ENVELOPES if wanted is Phase.LIQUID else 1 - _OTHER_ENVELOPES)
        if found.phase is Phase.SPLIT and self.condition(T, nearby).phase is wanted:
            return found._replace(phase=wanted)
        if is_flashed(self.blend, T, P, wanted):
            return self.as_phase(T, P, wanted)
        if wanted is Phase.LIQUID:
            # As thermo's own liquid methods do, and a superheated liquid exists far below its bubble point.
            return found._replace(density=self.blend.density(T, P, wanted))
        return found

    def value_in(self, found: Condition, T: float, P: float, source: DiluteSource | None = None) -> float:
        raise NotImplementedError

    def caveats_in(self, found: Condition, T: float) -> list[Caveat]:
        """The reasons for doubt at a state that is in range, the gravest first."""
        pair = self.blend.pair_doubt(found, T)
        text = ". ".join(filter(None, [self.fallback, pair and pair[0]]))
        return [(text, FallbackWarning)] if text else []

    def evaluate(self, T: float, P: float, source: DiluteSource | None = None) -> tuple[float, Doubt]:
        """The value in thermo's units, and the gravest reason to doubt it."""
        found = self._asked_for(T, P)
        misplaced = "" if found.phase is self._phase else found.phase.value
        try:
            value = self.value_in(found, T, P, source)
        except NoSuchStateError as error:
            raise NoSuchStateError(f"{misplaced}; {error}" if misplaced else str(error)) from None
        if misplaced:
            return value, (f"at {T:g} K and {P:g} Pa the fluid is {misplaced}{self.phase_note}", PhaseWarning)
        if P > self.pressures.high:
            text = f"P = {P:g} Pa is beyond the pressures at which it was tested, {self.pressures}"
            return value, (text, RangeWarning)
        caveats = self.caveats_in(found, T)
        own_values = len(self.blend.zs) == 1 or self.quantity.kind is CONDUCTIVITY
        if own_values and self.quantity.is_transport and self._phase is Phase.GAS and DILUTE_GAS.holds(P):
            # Here the stand-ins are the object's own pure values, and the density hardly matters.
            caveats = [caveat for caveat in caveats if not issubclass(caveat[1], FallbackWarning)]
        return value, found.doubt or next(iter(caveats), None)

    def value(self, T: float, P: float, source: DiluteSource | None = None) -> float:
        return self.evaluate(T, P, source)[0]

    def caveats(self, T: float, P: float) -> list[Caveat]:
        return self.caveats_in(self._asked_for(T, P), T)


class _ReferenceVolume(Model):
    def value_in(self, found: Condition, T: float, P: float, source: DiluteSource | None = None) -> float:
        if self.blend.lacking:
            raise NoSuchStateError(self.blend.lacking)
        return 1 / found.density


class _Transport(Model):
    """A rule that knows nothing of hydrogen bonds."""

    def caveats_in(self, found: Condition, T: float) -> list[Caveat]:
        caveats, blend = super().caveats_in(found, T), self.blend
        if found.phase is Phase.LIQUID and (
            names := associating([c.CAS for c in blend.components], blend.zs)
        ):
            text = (
                f"it does not hold for an associating liquid ({', '.join(names)}), and may be off by half or "
                "more. Use measurements, or thermo's mixing rule"
            )
            caveats.insert(0, (text, RangeWarning))
        return caveats


class _CorrespondingStates(_Transport):
    def __init__(self, quantity: Property, blend: Blend) -> None:
        super().__init__(quantity, blend)
        self._model = DenseGas(blend.components, blend.zs, blend.present, quantity)
        self.fallback = ". ".join(filter(None, [self._model.fallback, blend.lacking and blend.fallback]))

    def value_in(self, found: Condition, T: float, P: float, source: DiluteSource | None = None) -> float:
        value = self._model.value(T, P, found.density, source)
        if not 0 < value < math.inf:
            raise NoSuchStateError("the components' equations do not reach this state")
        return value

    def _limit(self, found: Condition, T: float) -> str:
        liquid = found.phase is Phase.LIQUID
        if liquid and self.blend.lacking and self._model.pressure_share(T, found.density) < 1:
            return "a cubic equation's density is too rough for a liquid, so the value may be off by half"
        if self.quantity.kind is CONDUCTIVITY and len(self.blend.zs) > 1:
            if self._model.near_critical(T, found.density):
                return f"at {T:g} K the mixture is near its critical point, where the value may be 60 % off"
            if liquid:
                return f"at {T:g} K the mixture is a liquid, whose conductivity may be 20 % off"
        return ""

    def caveats_in(self, found: Condition, T: float) -> list[Caveat]:
        caveats = super().caveats_in(found, T)
        if limit := self._limit(found, T):
            caveats.insert(sum(category is RangeWarning for _, category in caveats), (limit, RangeWarning))
        if replaced := self._model.replaced(T, found.density):
            caveats.append((" ".join(map(replacement_note, replaced)).removesuffix("."), DisputedWarning))
        return caveats


class _CoolPropMixing(_Transport):
    def value_in(self, found: Condition, T: float, P: float, source: DiluteSource | None = None) -> float:
        if self.blend.lacking:
            raise NoSuchStateError(self.blend.lacking)
        return mixing_rule(
            list(filter(None, self.blend.fluids)), self.quantity, T, found.density, self.blend.zs
        )


class _Brake(Model):
    phases = (Phase.GAS,)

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
            c.Tc / (1 + max(0.0, math.log(c.Pc / self.pressures.high)) / wilson_slope(c.omega))
            for c in blend.components
        )

    def condition(self, T: float, P: float, prefer: Phase | None = None) -> Condition:
        if T > self._dry_above and P <= self.pressures.high:
            return _DRY
        # The theory has its own density, so the range of the reference equation is nothing to it.
        try:
            found = super().condition(T, P, prefer)
        except NoSuchStateError as error:
            return _DRY._replace(
                doubt=(f"at {T:g} K and {P:g} Pa its phase is unknown: {error}", RangeWarning)
            )
        return found._replace(doubt=None) if found.phase is Phase.GAS else found

    def value_in(self, found: Condition, T: float, P: float, source: DiluteSource | None = None) -> float:
        return self._model(T, P)

    def caveats_in(self, found: Condition, T: float) -> list[Caveat]:
        return []


def methods_for(quantity: Property, CASs: Sequence[str], as_printed: bool = False) -> tuple[str, ...]:
    """The methods that a mixture of these components is offered."""
    names = METHODS.get(quantity, ())
    fluids = [find_fluid(CAS) for CAS in CASs or [""]] if names else []
    if not all(fluids) and not (quantity.is_transport and quantity.phase == "gas"):
        return ()
    left_out = () if as_printed else BRAKE_AS_PRINTED
    if COOLPROP_MIXING in names and not all(fluid and fluid.has(quantity) for fluid in fluids):
        left_out = (*left_out, COOLPROP_MIXING)
    if REFERENCE_CORRECTED in names and not has_revised_pairs(tuple(CASs)):
        left_out = (*left_out, REFERENCE_CORRECTED)
    return tuple(name for name in names if name not in left_out)


def best_method(quantity: Property, CASs: Sequence[str]) -> str:
    """The method that ``REFERENCE`` means for a mixture of these components."""
    revised = quantity.is_density and has_revised_pairs(tuple(CASs))
    return REFERENCE_CORRECTED if revised else quantity.mixture_method


@lru_cache(maxsize=512)
def model_for(quantity: Property, method: str, known: tuple[Known, ...], zs: tuple[float, ...]) -> Model:
    if method not in METHODS.get(quantity, ()):
        raise unknown(f"method for a mixture's {quantity.name}", method, METHODS.get(quantity, ()))
    kinds = {
        CORRESPONDING_STATES: _CorrespondingStates,
        COOLPROP_MIXING: _CoolPropMixing,
        REFERENCE_EOS: _ReferenceVolume,
        REFERENCE_CORRECTED: _ReferenceVolume,
    }
    mixture = blend(known, zs, False) if method in (REFERENCE_EOS, COOLPROP_MIXING) else blend(known, zs)
    return kinds[method](quantity, mixture) if method in kinds else _Brake(mixture, method)
