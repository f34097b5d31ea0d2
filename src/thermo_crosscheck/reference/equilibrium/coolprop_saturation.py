"""CoolProp's own bubble or dew point, as a first attempt. It is fast, and now and then absurd in silence."""

import math
from operator import mul, sub

from ...core.errors import NoSuchStateError
from ..equation import Equation
from ..library import coolprop
from ..roots import SCARCEST, Root, from_logarithms
from .coexistence import Phases
from .saturation_line import SaturationLine, is_ordinary

_MOST_COMPONENTS = 6
"""With more, our own solver is as fast."""
_DILUTE_AT_T, _DILUTE_AT_P = 0.15, 0.3
"""Below this reduced density of the gas, no dew point is a retrograde one."""
_CONVERGED, _SETTLED = 5e-11, 1e-9
"""In ln f: the mean error, which T or P has too, and the largest, which only the new phase has."""


def _root(equation: Equation, T: float, P: float, xs: list[float], density: float) -> Root:
    """Raises if the density is not that of this pressure."""
    residual = equation.at(T, density, xs)
    delta, slope = density / residual.rhomolar_reducing(), residual.dalphar_dDelta()
    if abs(1 + delta * slope - P / (density * equation.R * T)) > _CONVERGED:
        return equation.root(T, P, xs, delta > 1, delta)
    ln_phis = [math.log(f / (x * P)) for f, x in zip(residual.fugacities(), xs, strict=True)]
    return Root(xs, density, delta, ln_phis, equation)


def _substituted(phases: Phases) -> Phases | None:
    """CoolProp's T and P are mostly exact, and only its new phase is not. None if that is not all."""
    T, P, betas, roots = phases
    feed, new = roots if betas[0] else roots[::-1]
    plane = feed.ln_fugacities
    for _ in range(4):
        errors = list(map(sub, new.ln_fugacities, plane))
        if abs(sum(map(mul, new.xs, errors))) > _CONVERGED:
            break
        if max(map(abs, errors)) < _SETTLED:
            return Phases(T, P, betas, [feed, new] if betas[0] else [new, feed])
        xs = from_logarithms(list(map(sub, plane, new.ln_phis)))
        new = new.model.root(T, P, xs, new.delta > 1, new.delta)
    return None


def by_coolprop(line: SaturationLine, equation: Equation, T: float | None, P: float | None) -> Phases | None:
    """None unless it is a true solution of our equations, and the ordinary one."""
    zs, beta, library, by_T = line.zs, line.beta, coolprop(), T is not None
    if beta not in (0, 1) or len(zs) > _MOST_COMPONENTS or equation.water is not None:
        return None
    # It takes long to fail, which it does near a critical point.
    if (T / equation.estimated_Tc(zs) if T else (P or 0.0) / equation.mean_Pc(zs)) > (1.0 if beta else 0.9):
        return None
    if (solver := equation.coolprop_solver()) is None:
        return None
    try:
        solver.set_mole_fractions(zs)
        solver.update(*((library.QT_INPUTS, beta, T) if T else (library.PQ_INPUTS, P, beta)))
        T, P = T or float(solver.T()), P or float(solver.p())
        new = solver.mole_fractions_liquid() if beta else solver.mole_fractions_vapor()
        if not (min(new) > SCARCEST and abs(sum(new) - 1) < 1e-12 and T > 0 and P > 0):
            return None
        gas = _root(equation, T, P, zs if beta else new, solver.saturated_vapor_keyed_output(library.iDmolar))
        liquid = _root(
            equation, T, P, new if beta else zs, solver.saturated_liquid_keyed_output(library.iDmolar)
        )
    except (ValueError, RuntimeError, OverflowError, NoSuchStateError):
        return None
    if not (gas.delta < 0.8 and liquid.delta > 1.3):
        return None
    phases = Phases(T, P, [beta, 1 - beta], [gas, liquid])
    ordinary = not beta or gas.delta < (_DILUTE_AT_T if by_T else _DILUTE_AT_P)
    if ordinary and (settled := _substituted(phases)):
        return settled if line.is_real(settled) else None
    found = line.converged(phases, by_T)
    return found.phases if found and is_ordinary(found, by_T) else None
