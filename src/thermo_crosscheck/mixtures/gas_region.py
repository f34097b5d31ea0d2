"""Which of many states of one mixture are a gas in one phase, without a stability test for each.

A gas that is heated at constant density stays a gas. So a set of states is cleared by a few tests along an
isotherm just below its coldest state. Against ln ρ the dew temperature is a smooth curve with a flat top,
also for a mixture whose envelope is a thin sliver in P. It cannot rise far between two neighbouring tests.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from ..core.errors import NoSuchStateError
from ..core.ranges import Array, Mask
from ..reference.system import System

_STEP = 0.5
"""The widest gap between two tests, in ln ρ."""
_MARGIN = 0.02
"""How far the isotherm lies below the coldest state, as a share of T for each unit of that gap. This is over
twice the most that the dew temperature rose within a gap, in eleven dry, wet and rich gases."""
_DILUTE = 0.02
"""Below this reduced density the dew temperature only rises with the density, so one test serves."""
_FEWEST = 8


class GasRegion:
    """``gas_density`` is the exact test. It gives the density of a gas that is in range, or else NaN."""

    def __init__(
        self, fluids: System, zs: Sequence[float], gas_density: Callable[[float, float], float]
    ) -> None:
        self._fluids, self._zs, self._gas_density = fluids, zs, gas_density

    def _is_gas(self, T: float, density: float) -> bool:
        P = self._fluids.state_at_density(T, density, self._zs).P
        return P > 0 and abs(self._gas_density(T, P) / density - 1) < 1e-6

    def _holds_all(self, T: Array, densities: Array) -> bool:
        densest = float(densities.max())
        corner = self._fluids.state_at_density(float(T.max()), densest, self._zs)
        if not corner.P > 0 or self._fluids.range_doubt(corner, False):
            return False
        thinnest = min(max(float(densities.min()), _DILUTE * densest / corner.delta), densest)
        width = math.log(densest / thinnest)
        gaps = math.ceil(width / _STEP)
        isotherm = float(T.min()) * (1 - _MARGIN * width / max(gaps, 1))
        return all(
            self._is_gas(isotherm, edge) for edge in np.geomspace(densest, thinnest, gaps + 1).tolist()
        )

    def cleared(self, T: Array, P: Array, densities: Array, check: Callable[[float, float], object]) -> Mask:
        """True for the states that surely are such a gas. The others must be tested one by one.

        Where a set is not cleared, its coldest state goes to ``check``, which can end the search by raising.
        """
        cleared = np.zeros(T.size, dtype=bool)
        if T.size < _FEWEST:
            return cleared
        try:
            if self._holds_all(T, densities):
                return ~cleared
        except NoSuchStateError:
            pass
        order = np.argsort(T)
        for index in order[[0, -1]]:
            check(float(T[index]), float(P[index]))
        if math.isnan(self._gas_density(float(T[order[-1]]), float(P[order[-1]]))):
            return cleared  # Even the hottest is a liquid.
        if T[order[0]] == T[order[-1]]:
            order = np.argsort(densities)
        colder, warmer = np.array_split(order, 2)
        for part in (*np.array_split(colder[np.argsort(densities[colder])], 2), warmer):
            cleared[part] = self.cleared(T[part], P[part], densities[part], check)
        return cleared
