"""A mixture's viscosity, conductivity and density as plain functions, and the models behind them."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ..core.composition import MixtureSpec
from ..core.errors import NoSuchStateError, RangeError, unknown
from ..core.notices import Once
from ..core.properties import CORRESPONDING_STATES as CORRESPONDING_STATES
from ..core.properties import GAS_CONDUCTIVITY, GAS_DENSITY, GAS_VISCOSITY, REFERENCE, Property
from ..core.ranges import Array, Values, as_floats, checked
from ..reference.limits import is_solid
from ..reference.pure import SATURATED
from .association import associating as associating
from .blend import Condition, Phase
from .components import by_CAS, fractions_by_CAS
from .dense_gas import DiluteSource as DiluteSource
from .density_table import FEWEST, tabulated_densities
from .flashed import is_flashed
from .gas_region import GasRegion
from .methods import COOLPROP_MIXING as COOLPROP_MIXING
from .methods import METHODS as METHODS
from .methods import Model as Model
from .methods import best_method as best_method
from .methods import methods_for as methods_for
from .methods import model_for as model_for


def _stable(chosen: Model, T: float, P: float) -> Condition:
    """The stable phase. On the envelope itself it is the saturated one, and of a pure fluid the vapor."""
    found = chosen.condition(T, P)
    if found.phase is Phase.SPLIT or (found.phase is Phase.LIQUID and len(chosen.blend.zs) == 1):
        for phase, factor in ((Phase.GAS, 1 - SATURATED), (Phase.LIQUID, 1 + SATURATED)):
            if phase is not found.phase and chosen.condition(T, P * factor).phase is phase:
                return chosen.condition(T, P, phase)
            if found.phase is Phase.SPLIT and is_flashed(chosen.blend, T, P, phase):
                return chosen.as_phase(T, P, phase)
    return found


def _check(chosen: Model, found: Condition, T: float, P: float) -> None:
    if found.phase not in chosen.phases:
        freezes = found.phase is Phase.SPLIT and found.state and is_solid(found.state, False)
        raise RangeError(
            f"At {T:g} K and {P:g} Pa the mixture is {found.phase.value}"
            f"{', as a solid forms' * bool(freezes)}{chosen.phase_note}. Flash it first, "
            "or pass extrapolate=True for the value that it would have as one phase."
        )
    if found.doubt:
        text = found.doubt[0]
        raise RangeError(f"{text[0].upper()}{text[1:]}. Pass extrapolate=True to compute it anyway.")


def _volumes_from_table(
    chosen: Model, T: Array, P: Array, extrapolate: bool, exact: Callable[[float, float], float]
) -> Array:
    """The molar volumes of most of a long array's states, and NaN for those that ``exact`` must give."""
    if isinstance(chosen.blend.reference, str):
        return np.full(T.size, np.nan)

    def gas_density(T: float, P: float) -> float:
        found = chosen.condition(T, P)
        return found.density if found.phase is Phase.GAS and not found.doubt else math.nan

    densities = tabulated_densities(*chosen.blend.reference, T, P)
    known = np.flatnonzero(densities > 0)
    if not extrapolate:
        region = GasRegion(*chosen.blend.reference, gas_density)
        densities[known[~region.cleared(T[known], P[known], densities[known], exact)]] = np.nan
    if known.size:
        # A weak pair matters most where the gas is least ideal, so that state gives the warnings.
        least_ideal = known[np.argmax(P[known] / T[known] ** 3)]
        exact(float(T[least_ideal]), float(P[least_ideal]))
    return 1 / densities


def _on_arrays(method: str, chosen: Model, T: ArrayLike, P: ArrayLike, extrapolate: bool) -> Values:
    warned = Once()

    def at(T: float, P: float) -> float:
        try:
            found = _stable(chosen, T, P)
            if not extrapolate:
                _check(chosen, found, T, P)
            value = chosen.value_in(found, T, P)
        except NoSuchStateError as error:
            raise NoSuchStateError(f"{method} has no value at {T:g} K and {P:g} Pa: {error}.") from None
        for text, category in chosen.caveats_in(found, T):
            warned.warn(method, f"{method}: {text}.", category)
        return value

    Ts, Ps = np.broadcast_arrays(checked(T, "T"), checked(P, "P", chosen.pressures, method, extrapolate))
    shape, Ts, Ps = Ts.shape, Ts.ravel(), Ps.ravel()
    if Ts.size >= FEWEST and chosen.quantity.is_density:
        values = _volumes_from_table(chosen, Ts, Ps, extrapolate, at)
        left = np.isnan(values)
        values[left] = list(map(at, Ts[left].tolist(), Ps[left].tolist()))
    else:
        values = np.array(list(map(at, Ts.tolist(), Ps.tolist())))
    return as_floats(values.reshape(shape), method)


def _model_of(quantity: Property, method: str, mixture: MixtureSpec) -> tuple[str, Model]:
    name = str(method).upper()
    if name != REFERENCE and name not in METHODS[quantity]:
        raise unknown(f"mixture-{quantity.kind.name} method", method, (REFERENCE, *METHODS[quantity]))
    fractions = fractions_by_CAS(mixture)
    if name == REFERENCE:
        name = best_method(quantity, list(fractions))
    return name, model_for(quantity, name, tuple(map(by_CAS, fractions)), tuple(fractions.values()))


def mixture_viscosity(
    mixture: MixtureSpec,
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
    mixture: MixtureSpec,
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
    mixture: MixtureSpec, T: ArrayLike, P: ArrayLike, method: str = REFERENCE, *, extrapolate: bool = False
) -> Values:
    """Density [kg/m³] of a mixture, given as for :func:`mixture_viscosity`.

    It is CoolProp's, except that poor pairs are revised. ``method="REFERENCE_EOS"`` keeps CoolProp's own.
    A long array is interpolated from the equation, within 1e-5. States with two phases are still refused.
    """
    name, chosen = _model_of(GAS_DENSITY, method, mixture)
    return chosen.blend.MW / 1000 / _on_arrays(name, chosen, T, P, extrapolate)
