"""The Peng-Robinson equation, for a first density and for the test that a state is one phase.

thermo's flashers do the same test, but a flash takes ten times as long as the viscosity that it guards.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from operator import mul

from ..core.properties import GAS_CONSTANT as R
from .components import Component

_SQRT2 = math.sqrt(2)
_UNSTABLE = -1e-3
"""Tangent-plane distance below which a state splits. A flash's saturated gas stays above it."""


class PengRobinson:
    """With the interaction parameters of thermo's ChemSep table, and zero where it has none."""

    def __init__(self, components: Sequence[Component]) -> None:
        from thermo.eos_volume import volume_solutions_halley
        from thermo.interaction_parameters import IPDB

        self._roots = volume_solutions_halley
        self.components = components
        self._bs = [0.0777961 * R * c.Tc / c.Pc for c in components]
        self._kappas = [0.37464 + (1.54226 - 0.26992 * c.omega) * c.omega for c in components]
        # Peneloux's volume shift, with the Rackett compressibility estimated from omega.
        self._shifts = [
            0.40768 * R * c.Tc / c.Pc * (0.25969 - (0.29056 - 0.08775 * c.omega)) for c in components
        ]
        kijs = IPDB.get_ip_symmetric_matrix("ChemSep PR", [c.CAS for c in components], "kij")
        self._one_minus_kijs = [[1 - kij for kij in row] for row in kijs]

    def _root_attractions(self, T: float) -> list[float]:
        return [
            R * c.Tc * math.sqrt(0.4572355 / c.Pc) * abs(1 + kappa * (1 - math.sqrt(T / c.Tc)))
            for c, kappa in zip(self.components, self._kappas, strict=True)
        ]

    def _phase(
        self, T: float, P: float, xs: Sequence[float], root_attractions: list[float]
    ) -> tuple[float, list[float]]:
        """The volume of least Gibbs energy, and each ln φ."""
        weighted = list(map(mul, xs, root_attractions))
        partials = [
            root * sum(map(mul, row, weighted))
            for root, row in zip(root_attractions, self._one_minus_kijs, strict=True)
        ]
        a, b, RT = sum(map(mul, xs, partials)), sum(map(mul, xs, self._bs)), R * T
        candidates = []
        for V in self._roots(T, P, b, 2 * b, -b * b, a):
            if b < V:
                repulsion = math.log(P * (V - b) / RT)
                attraction = math.log((V + (1 + _SQRT2) * b) / (V + (1 - _SQRT2) * b)) / (2 * _SQRT2 * b * RT)
                candidates.append((P * V / RT - repulsion - a * attraction, V, repulsion, attraction))
        _, V, repulsion, attraction = min(candidates)
        per_b = (P * V / RT - 1 + a * attraction) / b
        pairs = zip(self._bs, partials, strict=True)
        return V, [bi * per_b - repulsion - 2 * ai * attraction for bi, ai in pairs]

    def molar_density(self, T: float, P: float, zs: Sequence[float]) -> float:
        V, _ = self._phase(T, P, zs, self._root_attractions(T))
        return 1 / (V - sum(map(mul, zs, self._shifts)))

    def splits(self, T: float, P: float, zs: Sequence[float]) -> bool:
        """Whether a second fluid phase would form, by Michelsen's tangent-plane test."""
        attractions = self._root_attractions(T)
        ln_zs = [math.log(z) for z in zs]
        plane = [
            ln_z + ln_phi for ln_z, ln_phi in zip(ln_zs, self._phase(T, P, zs, attractions)[1], strict=True)
        ]
        wilson = [math.log(c.Pc / P) + 5.373 * (1 + c.omega) * (1 - c.Tc / T) for c in self.components]
        for sign in (-1, 1):
            ln_Ws = [ln_z + sign * ln_K for ln_z, ln_K in zip(ln_zs, wilson, strict=True)]
            for _ in range(100):
                Ws = [math.exp(min(ln_W, 300.0)) for ln_W in ln_Ws]
                total = sum(Ws)
                _, ln_phis = self._phase(T, P, [W / total for W in Ws], attractions)
                following = [d - ln_phi for d, ln_phi in zip(plane, ln_phis, strict=True)]
                steps = [old - new for old, new in zip(ln_Ws, following, strict=True)]
                if 1 - total + sum(map(mul, Ws, steps)) < _UNSTABLE:
                    return True
                if max(map(abs, steps)) < 1e-4 or math.dist(following, ln_zs) < 1e-2:
                    break
                ln_Ws = following
        return False


@lru_cache(maxsize=256)
def peng_robinson(components: tuple[Component, ...]) -> PengRobinson:
    return PengRobinson(components)
