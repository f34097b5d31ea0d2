"""Our forms as thermo's own correlation models, so that saved JSON opens without the plugin."""

import math
from collections.abc import Callable
from typing import NamedTuple

from thermo.utils import TDependentProperty

from ...core.curves import Curve, Piecewise
from ...core.equation import Correlation
from ...core.properties import find_property
from ..protocols import PureProperty


class Native(NamedTuple):
    """The arguments of ``add_correlation``."""

    name: str
    model: str
    parameters: dict[str, float]


def _lettered(*values: float) -> dict[str, float]:
    return dict(zip("ABCDEFG", values, strict=False))


def _polynomial(k: float, *coefficients: float) -> tuple[str, dict[str, float]]:
    return "DIPPR100", _lettered(*(k * coefficient for coefficient in coefficients))


# Each takes the scale to SI, then the form's coefficients.
_MODELS: dict[str, Callable[..., tuple[str, dict[str, float]]]] = {
    **dict.fromkeys(("linear", "quadratic", "cubic", "sextic"), _polynomial),
    "inverse": lambda k, a, b: ("DIPPR104", _lettered(k * b, k * a)),
    "power": lambda k, mu0, n: ("DIPPR102", _lettered(k * mu0 / 273**n, n, 0.0, 0.0)),
    "sutherland": lambda k, mu0, C: ("DIPPR102", _lettered(k * mu0 * (1 + C / 273) / 273**0.5, 0.5, C, 0.0)),
    "log": lambda k, a, b, c, d: ("DIPPR101", _lettered(c + math.log(k), b, a, d, 2.0)),
    "antoine": lambda k, A, B, C: ("Antoine", {**_lettered(A + math.log10(k), B, C), "base": 10.0}),
    "andrade": lambda k, A, B: ("DIPPR101", _lettered(A + math.log(k), B, 0.0, 0.0, 0.0)),
    "extended-log": lambda k, a, b, c, d, e: ("DIPPR115", _lettered(c + math.log(k), b, a, d, e)),
    "critical-power": lambda k, Tc, a, n: ("DIPPR106", {"Tc": Tc, **_lettered(k * math.exp(a), n)}),
    "critical-series": lambda k, Tc, *c: ("DIPPR116", {"Tc": Tc, **_lettered(*(k * value for value in c))}),
    "einstein": lambda k, a, b, tb, c, tc, d, td: (
        "DIPPR127",
        _lettered(k * a, k * b, tb, k * c, tc, k * d, td),
    ),
}


def _model(curve: Curve, MW: float | None) -> tuple[str, dict[str, float]] | None:
    """With ``MW``, the curve is a mass density and the model gives the molar volume."""
    if curve.form.name not in _MODELS:
        return None
    model, parameters = _MODELS[curve.form.name](curve.scale, *curve.coefficients)
    if MW is None:
        return model, parameters
    if model == "DIPPR116":
        Tc, critical_density, *rest = parameters.values()
        return "DIPPR116_rho_to_Vm", {"Tc": Tc, "rhoc": critical_density, "MW": MW, **_lettered(*rest)}
    return ("DIPPR100_rho_to_Vm", {"MW": MW, **parameters}) if model == "DIPPR100" else None


def native_models(correlation: Correlation, MW: float) -> list[Native]:
    """One model for each piece of the correlation; none if thermo lacks the form."""
    curve, name, (low, high, _) = correlation.curve, correlation.method, correlation.T_range
    if isinstance(curve, Piecewise):
        pieces = [(f"{name}_1", curve.below, low, curve.joint), (f"{name}_2", curve.above, curve.joint, high)]
    else:
        pieces = [(name, curve, low, high)]
    natives = []
    for piece_name, piece, Tmin, Tmax in pieces:
        found = _model(piece, MW if find_property(correlation.quantity).is_density else None)
        if found is None:
            return []
        natives.append(Native(piece_name, found[0], {**found[1], "Tmin": float(Tmin), "Tmax": float(Tmax)}))
    return natives


def is_stored(obj: PureProperty, natives: list[Native]) -> bool:
    """Whether ``obj`` holds just these models already, as it does when it was loaded or rebuilt."""
    return bool(natives) and all(
        getattr(obj, f"{model}_parameters", {}).get(name) == parameters for name, model, parameters in natives
    )


def store(obj: PureProperty, name: str, natives: list[Native]) -> None:
    """By thermo's own functions, since those of an attached object take a name for the user's."""
    obj.all_methods.discard(name)  # thermo refuses a name that it has.
    for piece, model, parameters in natives:
        TDependentProperty.add_correlation(obj, piece, model, select=False, **parameters)
    if len(natives) > 1:
        edges = [natives[0].parameters["Tmin"], *(native.parameters["Tmax"] for native in natives)]
        TDependentProperty.add_piecewise_method(
            obj, name, [native.name for native in natives], edges, select=False
        )
        obj.all_methods.difference_update(native.name for native in natives)


def discard(obj: PureProperty, name: str, natives: list[Native]) -> None:
    """Undo :func:`store`, if it was done. The method's name and limits stay."""
    if not is_stored(obj, natives):
        return
    held = [(f"{model}_parameters", piece) for piece, model, _ in natives]
    for attribute, key in [*held, *([("piecewise_methods", name)] if len(natives) > 1 else [])]:
        if rest := {k: v for k, v in getattr(obj, attribute).items() if k != key}:
            setattr(obj, attribute, rest)
        else:
            delattr(obj, attribute)
        obj.correlations.pop(key, None)
        if key != name:
            del obj.T_limits[key]
            obj.all_methods.discard(key)
