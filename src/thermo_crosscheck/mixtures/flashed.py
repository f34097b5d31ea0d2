"""Knowing a saturated phase that comes from one of thermo's flashers.

Their envelopes lie some percent off the reference equation's, so by that equation such a phase may be split,
or wholly the other phase. A tolerance that wide would also pass states that are simply in the wrong phase.
But a flasher's phase lies on the flasher's own envelope to many digits, and that can be checked.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from operator import mul

from ..core.errors import NoSuchStateError
from ..core.wilson import ln_wilson_pressure
from .blend import Blend, Phase
from .components import Component

_ON_CUBIC_ENVELOPE = 2e-5
_ON_RAOULTS_ENVELOPE = 3e-4
"""Wider, because thermo's vapor pressures are fits to the reference's."""
_ITERATIONS = 80


@lru_cache(maxsize=256)
def _usual_kijs(CASs: tuple[str, ...]) -> list[list[list[float]]]:
    from thermo.interaction_parameters import IPDB

    tabulated = IPDB.get_ip_symmetric_matrix("ChemSep PR", list(CASs), "kij")
    zeros = [[0.0] * len(CASs) for _ in CASs]
    return [zeros] if tabulated == zeros else [tabulated, zeros]


def _by_raoult(blend: Blend, T: float, P: float, liquid: bool) -> bool:
    try:
        Ks = [fluid.vapor_pressure(T) / P if fluid else math.nan for fluid in blend.fluids]
    except NoSuchStateError:
        return False
    total = sum(z * K if liquid else z / K for z, K in zip(blend.zs, Ks, strict=True))
    return abs(total - 1) < _ON_RAOULTS_ENVELOPE


def _by_cubic(
    equation: str,
    kijs: list[list[float]],
    components: Sequence[Component],
    zs: list[float],
    state: tuple[float, float, bool],
) -> bool:
    """Whether the mole numbers of the incipient phase sum to 1 (Michelsen's test)."""
    import thermo

    T, P, liquid = state
    _, _, Tcs, Pcs, _, omegas, _ = map(list, zip(*components, strict=True))
    feed = getattr(thermo, equation)(T=T, P=P, zs=zs, Tcs=Tcs, Pcs=Pcs, omegas=omegas, kijs=kijs)

    def root(xs: list[float], liquid: bool) -> tuple[float, list[float]]:
        roots = feed.to_TP_zs_fast(T, P, xs)
        Z = roots.Z_l if roots.phase == "l" or (liquid and roots.phase == "l/g") else roots.Z_g
        return Z, roots.fugacity_coefficients(Z)

    Z, ln_phis = root(zs, liquid)
    ln_Ks = [ln_wilson_pressure(T, c.Tc, c.Pc, c.omega) - math.log(P) for c in components]
    ln_ratios = ln_Ks if liquid else [-ln_K for ln_K in ln_Ks]
    for _ in range(_ITERATIONS):
        moles = list(map(mul, zs, map(math.exp, ln_ratios)))
        total = sum(moles)
        other_Z, others = root([n / total for n in moles], not liquid)
        before, ln_ratios = ln_ratios, [own - other for own, other in zip(ln_phis, others, strict=True)]
        if math.dist(before, ln_ratios) < _ON_CUBIC_ENVELOPE / 10:
            # Far from any envelope the iteration ends on the feed itself, whose mole numbers also sum to 1.
            distinct = abs(other_Z / Z - 1) > 0.05 or max(map(abs, ln_ratios)) > 0.05
            return distinct and abs(total - 1) < _ON_CUBIC_ENVELOPE
    return False


def is_flashed(blend: Blend, T: float, P: float, phase: Phase) -> bool:
    """Whether this is the bubble or dew point by Raoult's law, or by a usual Peng-Robinson or SRK flasher."""
    liquid = phase is Phase.LIQUID
    if max(component.Tc for component in blend.components) < T:
        return False
    try:
        return _by_raoult(blend, T, P, liquid) or any(
            _by_cubic(equation, kijs, blend.components, blend.zs, (T, P, liquid))
            for equation in ("PRMIX", "SRKMIX")
            for kijs in _usual_kijs(tuple(component.CAS for component in blend.components))
        )
    except (ArithmeticError, ValueError):
        return False
