"""CoolProp's mixture density and mixture viscosity."""

from collections.abc import Sequence
from typing import Any

from ..core.errors import NoSuchStateError
from .library import coolprop, state
from .pure import Fluid, positive


class Mixture:
    """Pure fluids together. Raises ``NoSuchStateError`` if CoolProp cannot mix them."""

    def __init__(self, fluids: Sequence[Fluid]) -> None:
        self._names = "&".join(fluid.name for fluid in fluids)
        library = coolprop()
        self._DT, self._slope = library.DmolarT_INPUTS, (library.iP, library.iDmolar, library.iT)
        try:
            state(self._names, True)
        except (ValueError, RuntimeError):
            names = ", ".join(fluid.name for fluid in fluids)
            raise NoSuchStateError(f"CoolProp lacks mixing parameters for {names}") from None

    def _state(self, zs: Sequence[float]) -> Any:
        current = state(self._names, True)
        if len(zs) > 1:
            current.set_mole_fractions(list(zs))
        return current

    def molar_density(self, T: float, P: float, zs: Sequence[float], guess: float) -> float:
        """The single-phase density [mol/m³] nearest to ``guess``.

        CoolProp's own solver fails on dense states with one imposed phase or the other, and is slow with
        none. Newton's method from a cubic equation's root is fast and stays on the stable branch.
        """
        current, density = self._state(zs), guess
        for _ in range(60):
            current.update(self._DT, density, T)
            slope = current.first_partial_deriv(*self._slope)
            if not slope > 0:
                break
            step = (P - current.p()) / slope
            density += max(-0.2 * density, min(0.2 * density, step))
            if abs(step) < 1e-6 * density:
                return density
        raise NoSuchStateError("CoolProp's mixture equation has no single-phase density here")

    def viscosity(self, T: float, molar_density: float, zs: Sequence[float]) -> float:
        """CoolProp's own mixing rule, which its maintainers call highly approximate."""
        current = self._state(zs)
        current.update(self._DT, molar_density, T)
        return positive(current.viscosity)
