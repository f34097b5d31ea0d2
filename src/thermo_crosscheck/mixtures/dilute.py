"""Viscosity and conductivity of a dilute gas mixture, by first-order Chapman-Enskog theory.

The equations are those of Hirschfelder, Curtiss and Bird, Molecular Theory of Gases and Liquids (1954).
Each gas is a Lennard-Jones molecule whose diameter reproduces its own viscosity. An unlike pair has the
diameter and the well depth of :mod:`.pairs`. Wilke's rule is a simplification of this that fails for a light
gas in a heavy one.
"""

from collections.abc import Sequence
from math import exp, sqrt
from operator import mul
from typing import TypeAlias

from ..core.properties import GAS_CONSTANT
from .components import Component
from .pairs import unlike_pair

_TC_OVER_WELL_DEPTH = 1.2593  # Chung et al. (1988)
_CLASSICAL_TC = {"1333-74-0": 43.6, "7782-39-0": 43.6, "7440-59-7": 10.47, "7440-01-9": 45.5}
"""H2, D2, He and Ne, whose true critical points are lowered by quantum effects (Gunn et al. 1966)."""
_DIFFUSION_TAIL = ((0.19300, 0.47635), (1.03587, 1.52996), (1.76474, 3.89411))
_LEAST_EUCKEN_FACTOR = 1.1
"""Of internal energy, λM/(η cv), as far down as inelastic collisions take it (Mason and Monchick 1962)."""

_Collision: TypeAlias = tuple[int, int, float, float, float]
"""An unlike pair's indices, reduced temperature, Ω(2,2) and viscosity."""


def _viscosity_integral(T: float) -> float:
    """Ω(2,2) at a reduced temperature (Neufeld et al. 1972)."""
    power: float = T**-0.14874
    return 1.16145 * power + 0.52487 * exp(-0.77320 * T) + 2.16178 * exp(-2.43787 * T)


def _diffusion_integral(T: float) -> float:
    """Ω(1,1), from the same source."""
    integral: float = 1.06036 * T**-0.15610
    for weight, rate in _DIFFUSION_TAIL:
        integral += weight * exp(-rate * T)
    return integral


def _conduction_integral(T: float) -> float:
    """5Ω(1,2) - 4Ω(1,3), from Ω(1,1) by the recursion Ω(l,s+1) = Ω(l,s) + T/(s+2) dΩ(l,s)/dT."""
    integral: float = 1.06036 * T**-0.15610 * (1 + 0.15610 * (2 - 0.15610) / 3)
    for weight, rate in _DIFFUSION_TAIL:
        x = rate * T
        integral += weight * exp(-x) * (1 + x - x * x / 3)
    return integral


def _mixed(matrix: list[list[float]], zs: Sequence[float]) -> float:
    """z·y where ``matrix`` y = 1. It is small and needs no pivoting, so this is faster than NumPy."""
    count = len(zs)
    ys = [1.0] * count
    for i, pivot in enumerate(matrix):
        for k in range(i + 1, count):
            row = matrix[k]
            factor = row[i] / pivot[i]
            for j in range(i + 1, count):
                row[j] -= factor * pivot[j]
            ys[k] -= factor * ys[i]
    for i in range(count - 1, -1, -1):
        row = matrix[i]
        for j in range(i + 1, count):
            ys[i] -= row[j] * ys[j]
        ys[i] /= row[i]
    return float(sum(map(mul, zs, ys)))


def _reduced_temperature(component: Component) -> tuple[float, float]:
    """The slope and offset of kT/ε against T. A quantum gas's well is shallower when it is cold."""
    if classical := _CLASSICAL_TC.get(component.CAS):
        return _TC_OVER_WELL_DEPTH / classical, _TC_OVER_WELL_DEPTH / classical * 21.8 / component.MW
    return _TC_OVER_WELL_DEPTH / component.Tc, 0.0


class DiluteGas:
    """Row i of each matrix is divided by z_i, so that a trace component leaves it well conditioned."""

    def __init__(self, components: Sequence[Component]) -> None:
        self._gases = [(*_reduced_temperature(component), sqrt(component.MW)) for component in components]
        self._masses = [component.MW for component in components]
        self._pairs = [
            (i, j, *unlike_pair(first.CAS, second.CAS), sqrt(2 / (1 / first.MW + 1 / second.MW)))
            for i, first in enumerate(components)
            for j, second in enumerate(components[:i])
        ]

    def _collisions(self, T: float, viscosities: Sequence[float]) -> tuple[list[float], list[_Collision]]:
        """Each gas's reduced temperature, and the unlike pairs."""
        reduced, diameters, collisions = [], [], []
        for i, (per_kelvin, offset, root_mass) in enumerate(self._gases):
            reduced.append(reduced_T := per_kelvin * T + offset)
            # Up to a constant factor, which cancels.
            diameters.append(sqrt(root_mass / (viscosities[i] * _viscosity_integral(reduced_T))))
        for i, j, depth, width, root_mass in self._pairs:
            reduced_T = sqrt(reduced[i] * reduced[j]) / depth
            diameter = width * (diameters[i] + diameters[j]) / 2
            integral = _viscosity_integral(reduced_T)
            collisions.append((i, j, reduced_T, integral, root_mass / (diameter * diameter * integral)))
        return reduced, collisions

    def viscosity(self, T: float, zs: Sequence[float], viscosities: Sequence[float]) -> float:
        """From the viscosities of the pure dilute gases."""
        H = _diagonal(zs, viscosities)
        for i, j, reduced_T, integral, viscosity in self._collisions(T, viscosities)[1]:
            Mi, Mj = self._masses[i], self._masses[j]
            weight = 2 * Mi * Mj / ((Mi + Mj) ** 2 * viscosity)
            exchange = 5 / 3 * _diffusion_integral(reduced_T) / integral
            H[i][i] += zs[j] * weight * (exchange + Mj / Mi)
            H[j][j] += zs[i] * weight * (exchange + Mi / Mj)
            H[i][j] = zs[j] * weight * (1 - exchange)
            H[j][i] = zs[i] * weight * (1 - exchange)
        return _mixed(H, zs)

    def conductivity(
        self,
        T: float,
        zs: Sequence[float],
        conductivities: Sequence[float],
        viscosities: Sequence[float],
        heat_capacities: Sequence[float],
    ) -> float:
        """From the pure dilute gases' conductivities, viscosities and ideal molar Cp.

        Translational energy is carried as in a mixture of atoms (Muckenfuss and Curtiss 1958). The rest of
        each gas's conductivity is internal energy, which diffuses through the mixture (Hirschfelder 1957).
        A polar gas such as steam carries far less of that than its heat capacity would allow, because like
        molecules swap their rotation in passing. Unlike molecules do not, so they hinder it less.
        """
        masses, (reduced, collisions) = self._masses, self._collisions(T, viscosities)
        translational, internal, among_unlike = [], [], []
        for M, Tr, total, viscosity, Cp in zip(
            masses, reduced, conductivities, viscosities, heat_capacities, strict=True
        ):
            per_heat_capacity, internal_Cv = 1000 * viscosity / M, Cp - 2.5 * GAS_CONSTANT
            is_atom = internal_Cv < 1e-3 * GAS_CONSTANT
            moving = total if is_atom else min(3.75 * GAS_CONSTANT * per_heat_capacity, total)
            unhindered = max(total - moving, _LEAST_EUCKEN_FACTOR * per_heat_capacity * internal_Cv)
            self_diffusion = viscosity / M * _viscosity_integral(Tr) / _diffusion_integral(Tr)
            translational.append(moving)
            internal.append(total - moving)
            among_unlike.append((total - moving) / unhindered * self_diffusion if total > moving else 0.0)

        L, hindrance = _diagonal(zs, translational), list(zs)
        for i, j, reduced_T, integral, viscosity in collisions:
            Mi, Mj = masses[i], masses[j]
            mass, diffusion_integral = 2 * Mi * Mj / (Mi + Mj), _diffusion_integral(reduced_T)
            A, B = integral / diffusion_integral, _conduction_integral(reduced_T) / diffusion_integral
            weight = mass / (7500 * GAS_CONSTANT * viscosity * A * (Mi + Mj) ** 2)
            L[i][i] += zs[j] * weight * (7.5 * Mi * Mi + (6.25 - 3 * B) * Mj * Mj + 4 * A * Mi * Mj)
            L[j][j] += zs[i] * weight * (7.5 * Mj * Mj + (6.25 - 3 * B) * Mi * Mi + 4 * A * Mi * Mj)
            coupling = weight * Mi * Mj * (3 * B + 4 * A - 13.75)
            L[i][j], L[j][i] = zs[j] * coupling, zs[i] * coupling
            diffusion = viscosity / mass * A
            hindrance[i] += zs[j] * among_unlike[i] / diffusion
            hindrance[j] += zs[i] * among_unlike[j] / diffusion
        diffused = sum([z * part / slowed for z, part, slowed in zip(zs, internal, hindrance, strict=True)])
        return _mixed(L, zs) + diffused


def _diagonal(zs: Sequence[float], pure: Sequence[float]) -> list[list[float]]:
    matrix = [[0.0] * len(zs) for _ in zs]
    for i, z in enumerate(zs):
        matrix[i][i] = z / pure[i]
    return matrix
