"""The methods for a gas mixture, each ready to evaluate at one composition."""

import math
from collections.abc import Mapping
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from ..core.equation import AS_PRINTED
from ..core.errors import NoSuchStateError, RangeError, unknown
from ..core.notices import FallbackWarning, warn
from ..core.properties import REFERENCE_EOS
from ..core.ranges import Range, Values, as_floats, checked
from ..papers import kim_2004_brake as brake
from .blend import LIQUID, Blend, blend, name_of
from .components import Known, by_CAS, fractions_by_CAS
from .dense_gas import DenseGas, DiluteSource

CORRESPONDING_STATES = "CORRESPONDING_STATES"
COOLPROP_MIXING = "COOLPROP_MIXING"
BRAKE_METHODS = ("BRAKE_VDW", "BRAKE_RK")
BRAKE_AS_PRINTED = tuple(name + AS_PRINTED for name in BRAKE_METHODS)
VISCOSITY_METHODS = (CORRESPONDING_STATES, *BRAKE_METHODS, COOLPROP_MIXING, *BRAKE_AS_PRINTED)


class Model:
    """One method for one composition."""

    pressures = Range(0.0, 1e8, "Pa")
    """For the dense-gas models: as far as CoolProp's mixture equations were fitted."""
    fallback = ""
    """What stands in for something that CoolProp lacks."""

    def __init__(self, blend: Blend) -> None:
        self.blend = blend

    def value(self, T: float, P: float, source: DiluteSource | None = None) -> float:
        raise NotImplementedError

    def not_gas(self, T: float, P: float) -> str:
        return self.blend.not_gas(T, P)


class _CorrespondingStates(Model):
    def __init__(self, blend: Blend) -> None:
        super().__init__(blend)
        self._model = DenseGas(blend)
        self.fallback = self._model.fallback

    def value(self, T: float, P: float, source: DiluteSource | None = None) -> float:
        return self._model.viscosity(T, P, source)


class _CoolPropMixing(Model):
    def value(self, T: float, P: float, source: DiluteSource | None = None) -> float:
        return self.blend.reference_mixture().viscosity(T, self.blend.reference_density(T, P), self.blend.zs)


class _ReferenceVolume(Model):
    def value(self, T: float, P: float, source: DiluteSource | None = None) -> float:
        return 1 / self.blend.reference_density(T, P)


class _Brake(Model):
    def __init__(self, blend: Blend, method: str) -> None:
        super().__init__(blend)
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


@lru_cache(maxsize=512)
def model(method: str, known: tuple[Known, ...], zs: tuple[float, ...]) -> Model:
    """A viscosity method, or ``REFERENCE_EOS`` for the molar volume."""
    kinds = {
        CORRESPONDING_STATES: _CorrespondingStates,
        COOLPROP_MIXING: _CoolPropMixing,
        REFERENCE_EOS: _ReferenceVolume,
    }
    mixture = blend(known, zs)
    return kinds[method](mixture) if method in kinds else _Brake(mixture, method)


def _on_arrays(method: str, chosen: Model, T: ArrayLike, P: ArrayLike, extrapolate: bool) -> Values:
    def at(T: float, P: float) -> float:
        reason = "" if extrapolate else chosen.not_gas(T, P)
        # The dense-gas models pass smoothly into the liquid; the brake theory's gas root does not.
        if reason and (reason != LIQUID or isinstance(chosen, _Brake)):
            raise RangeError(
                f"At {T:g} K and {P:g} Pa the mixture is {reason}. Flash it first, or pass extrapolate=True "
                "for the value that it would have as one phase."
            )
        try:
            return chosen.value(T, P)
        except NoSuchStateError as error:
            raise NoSuchStateError(f"{method} has no value at {T:g} K and {P:g} Pa: {error}.") from None

    Ts, Ps = np.broadcast_arrays(checked(T, "T"), checked(P, "P", chosen.pressures, method, extrapolate))
    values = [at(*state) for state in zip(Ts.ravel().tolist(), Ps.ravel().tolist(), strict=True)]
    return as_floats(np.reshape(values, Ts.shape), method)


def _model_of(method: str, mixture: str | Mapping[str, float]) -> Model:
    fractions = fractions_by_CAS(mixture)
    return model(method, tuple(map(by_CAS, fractions)), tuple(fractions.values()))


def mixture_viscosity(
    mixture: str | Mapping[str, float],
    T: ArrayLike,
    P: ArrayLike,
    method: str = CORRESPONDING_STATES,
    *,
    extrapolate: bool = False,
) -> Values:
    """Viscosity [Pa s] of a gas mixture: an agent's name, ``"N2=0.5,Ar=0.5"`` or mole fractions by name.

    Raises ``ValueError`` beyond the method's pressures or where the mixture would split into two phases,
    unless ``extrapolate``.
    """
    name = str(method).upper()
    if name not in VISCOSITY_METHODS:
        raise unknown("mixture-viscosity method", method, VISCOSITY_METHODS)
    chosen = _model_of(name, mixture)
    if chosen.fallback:
        warn(f"{name}: {chosen.fallback}.", FallbackWarning)
    return _on_arrays(name, chosen, T, P, extrapolate)


def mixture_density(
    mixture: str | Mapping[str, float], T: ArrayLike, P: ArrayLike, *, extrapolate: bool = False
) -> Values:
    """CoolProp's density [kg/m³] of a gas mixture, given as for :func:`mixture_viscosity`."""
    chosen = _model_of(REFERENCE_EOS, mixture)
    return chosen.blend.MW / 1000 / _on_arrays(REFERENCE_EOS, chosen, T, P, extrapolate)
