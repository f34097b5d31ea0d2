"""A mixture's viscosity, conductivity and density as plain functions, and the models behind them."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from ..core.errors import NoSuchStateError, RangeError, unknown
from ..core.notices import Once
from ..core.properties import CORRESPONDING_STATES as CORRESPONDING_STATES
from ..core.properties import GAS_CONDUCTIVITY, GAS_DENSITY, GAS_VISCOSITY, REFERENCE_EOS, Property
from ..core.ranges import Values, as_floats, checked
from .association import associating as associating
from .blend import LIQUID
from .components import Known, by_CAS, fractions_by_CAS
from .dense_gas import DiluteSource as DiluteSource
from .methods import COOLPROP_MIXING as COOLPROP_MIXING
from .methods import METHODS as METHODS
from .methods import VISCOSITY_METHODS as VISCOSITY_METHODS
from .methods import Brake
from .methods import Model as Model
from .methods import methods_for as methods_for
from .methods import model_for as model_for


def model(method: str, known: tuple[Known, ...], zs: tuple[float, ...]) -> Model:
    """A viscosity method, or ``REFERENCE_EOS`` for the molar volume."""
    return model_for(GAS_DENSITY if method == REFERENCE_EOS else GAS_VISCOSITY, method, known, zs)


def _on_arrays(method: str, chosen: Model, T: ArrayLike, P: ArrayLike, extrapolate: bool) -> Values:
    warned = Once()

    def at(T: float, P: float) -> float:
        reason = "" if extrapolate else chosen.not_gas(T, P)
        # The dense-gas models pass smoothly into the liquid; the brake theory's gas root does not.
        if reason and (reason != LIQUID or isinstance(chosen, Brake)):
            raise RangeError(
                f"At {T:g} K and {P:g} Pa the mixture is {reason}. Flash it first, or pass extrapolate=True "
                "for the value that it would have as one phase."
            )
        try:
            value = chosen.value(T, P)
        except NoSuchStateError as error:
            raise NoSuchStateError(f"{method} has no value at {T:g} K and {P:g} Pa: {error}.") from None
        for text, category in chosen.caveats(T, P):
            warned.warn(method, f"{method}: {text}.", category)
        return value

    Ts, Ps = np.broadcast_arrays(checked(T, "T"), checked(P, "P", chosen.pressures, method, extrapolate))
    values = [at(*state) for state in zip(Ts.ravel().tolist(), Ps.ravel().tolist(), strict=True)]
    return as_floats(np.reshape(values, Ts.shape), method)


def _model_of(quantity: Property, method: str, mixture: str | Mapping[str, float]) -> tuple[str, Model]:
    name = str(method).upper()
    if name not in METHODS[quantity]:
        raise unknown(f"mixture-{quantity.kind.name} method", method, METHODS[quantity])
    fractions = fractions_by_CAS(mixture)
    return name, model_for(quantity, name, tuple(map(by_CAS, fractions)), tuple(fractions.values()))


def mixture_viscosity(
    mixture: str | Mapping[str, float],
    T: ArrayLike,
    P: ArrayLike,
    method: str = CORRESPONDING_STATES,
    *,
    extrapolate: bool = False,
) -> Values:
    """Viscosity [Pa s] of a mixture: a blend's name, ``"N2=0.5,Ar=0.5"`` or mole fractions by name.

    It is that of the gas or the liquid, whichever is stable. Raises ``ValueError`` beyond the method's range
    or where the mixture would split into two phases, unless ``extrapolate``. Warns of an associating liquid.
    """
    return _on_arrays(*_model_of(GAS_VISCOSITY, method, mixture), T, P, extrapolate)


def mixture_conductivity(
    mixture: str | Mapping[str, float],
    T: ArrayLike,
    P: ArrayLike,
    method: str = CORRESPONDING_STATES,
    *,
    extrapolate: bool = False,
) -> Values:
    """Thermal conductivity [W/(m K)] of a gas mixture, given as for :func:`mixture_viscosity`.

    Warns of a liquid and of a state near the critical point, where it is less accurate.
    """
    return _on_arrays(*_model_of(GAS_CONDUCTIVITY, method, mixture), T, P, extrapolate)


def mixture_density(
    mixture: str | Mapping[str, float], T: ArrayLike, P: ArrayLike, *, extrapolate: bool = False
) -> Values:
    """CoolProp's density [kg/m³] of a mixture, given as for :func:`mixture_viscosity`."""
    name, chosen = _model_of(GAS_DENSITY, REFERENCE_EOS, mixture)
    return chosen.blend.MW / 1000 / _on_arrays(name, chosen, T, P, extrapolate)
