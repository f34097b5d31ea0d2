"""Viscosity of a dilute gas mixture, by first-order Chapman-Enskog theory.

The equations are those of Hirschfelder, Curtiss and Bird, Molecular Theory of Gases and Liquids (1954).
Each gas is a Lennard-Jones molecule whose diameter reproduces its own viscosity, and unlike pairs follow
the Lorentz-Berthelot rules. Wilke's rule is a simplification of this that fails for a light gas in a
heavy one.
"""

import math
from collections.abc import Sequence

import numpy as np

from .components import Component

_TC_OVER_WELL_DEPTH = 1.2593  # Chung et al. (1988)
_CLASSICAL_TC = {"1333-74-0": 43.6, "7782-39-0": 43.6, "7440-59-7": 10.47, "7440-01-9": 45.5}
"""H2, D2, He and Ne, whose true critical points are lowered by quantum effects (Gunn et al. 1966)."""


def _well_depth(component: Component, T: float) -> float:
    classical = _CLASSICAL_TC.get(component.CAS)
    Tc = classical / (1 + 21.8 / (component.MW * T)) if classical else component.Tc
    return Tc / _TC_OVER_WELL_DEPTH


def _viscosity_integral(T: float) -> float:
    """Ω(2,2) at a reduced temperature (Neufeld et al. 1972)."""
    return (
        1.16145 * math.pow(T, -0.14874) + 0.52487 * math.exp(-0.77320 * T) + 2.16178 * math.exp(-2.43787 * T)
    )


def _diffusion_integral(T: float) -> float:
    """Ω(1,1), from the same source."""
    tail = (
        0.19300 * math.exp(-0.47635 * T) + 1.03587 * math.exp(-1.52996 * T) + 1.76474 * math.exp(-3.89411 * T)
    )
    return 1.06036 * math.pow(T, -0.15610) + tail


def chapman_enskog(
    T: float, zs: Sequence[float], components: Sequence[Component], viscosities: Sequence[float]
) -> float:
    """The mixture's viscosity from those of the pure dilute gases."""
    count = len(zs)
    if count == 1:
        return viscosities[0]
    masses = [component.MW for component in components]
    depths = [_well_depth(component, T) for component in components]
    # Up to a constant factor, which cancels.
    diameters = [
        math.sqrt(math.sqrt(M) / (viscosity * _viscosity_integral(T / depth)))
        for M, viscosity, depth in zip(masses, viscosities, depths, strict=True)
    ]
    # Row i is divided by z_i, so that a trace component leaves the matrix well conditioned.
    H = [[0.0] * count for _ in range(count)]
    for i in range(count):
        H[i][i] += zs[i] / viscosities[i]
        for j in range(i):
            Mi, Mj = masses[i], masses[j]
            reduced_T = T / math.sqrt(depths[i] * depths[j])
            integral = _viscosity_integral(reduced_T)
            diameter = (diameters[i] + diameters[j]) / 2
            interaction = math.sqrt(2 * Mi * Mj / (Mi + Mj)) / (diameter * diameter * integral)
            weight = 2 * Mi * Mj / ((Mi + Mj) ** 2 * interaction)
            exchange = 5 / 3 * _diffusion_integral(reduced_T) / integral
            H[i][i] += zs[j] * weight * (exchange + Mj / Mi)
            H[j][j] += zs[i] * weight * (exchange + Mi / Mj)
            H[i][j] = zs[j] * weight * (1 - exchange)
            H[j][i] = zs[i] * weight * (1 - exchange)
    return float(np.linalg.solve(H, [1.0] * count) @ zs)
