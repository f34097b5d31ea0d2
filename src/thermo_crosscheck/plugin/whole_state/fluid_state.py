"""The one state that a switched object holds, and how it is found."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...core.errors import NoSuchStateError
from ...core.notices import Doubt, PairWarning, RangeWarning
from ...reference.equilibrium import specified_flash
from ...reference.ideal_part import HeatCapacity
from ...reference.pairs.mixing import Mixing, mixing
from ...reference.pure import SATURATED
from ...reference.system import Equilibrium, Share, System, system

_NO_PHASE = 1e-9
"""A smaller share is a phase about to form. thermo rounds it away too."""
_NEARLY_IDEAL = 0.01
"""A reduced density."""


class Specification(NamedTuple):
    """Two of these fix a state. Hm and Sm count from the ideal gases at 298.15 K and 1 atm."""

    T: float | None = None
    P: float | None = None
    VF: float | None = None
    Hm: float | None = None
    Sm: float | None = None

    def given(self) -> dict[str, float]:
        return {name: value for name, value in self._asdict().items() if value is not None}

    def __str__(self) -> str:
        return " and ".join(f"{name} = {value:g}" for name, value in self.given().items())


@dataclass(frozen=True)
class FluidState:
    """It never changes, so copies of an object may share it."""

    system: System
    specification: Specification
    zs: tuple[float, ...]
    equilibrium: Equilibrium
    """Without phases if the fluid is solid, or if thermo stands in for a state that was not found."""
    doubt: Doubt

    @property
    def solid(self) -> bool:
        return not self.equilibrium.shares

    @property
    def pure(self) -> bool:
        return is_pure(self.zs)

    @property
    def present(self) -> list[Share]:
        """The phases, less one that is only about to form."""
        return [share for share in self.equilibrium.shares if share.fraction > _NO_PHASE]

    @property
    def doubt_spares_energies(self) -> bool:
        """A missing pair does not show in the phase, heat capacity or enthalpy of a nearly ideal gas."""
        shares = self.equilibrium.shares
        approximate = self.doubt is not None and self.doubt[1] is PairWarning
        return (
            approximate
            and len(shares) == 1
            and not shares[0].liquid
            and shares[0].state.delta < _NEARLY_IDEAL
        )

    def is_at(self, T: float | None, P: float | None, zs: Sequence[float]) -> bool:
        return T == self.equilibrium.T and P == self.equilibrium.P and tuple(zs) == self.zs

    def coordinates(self) -> Specification:
        """What fixes the state whatever the heat capacity is. T and P do not, where a pure fluid boils."""
        T, P, shares = self.equilibrium
        if self.pure and len(shares) > 1:
            return Specification(P=P, VF=self.equilibrium.vapor_fraction)
        return Specification(T, P)

    def fixed(self) -> "FluidState":
        """The same state, which stays where it is when the heat capacity or the zero of H changes."""
        return replace(self, specification=self.coordinates())

    def phases(self, liquid: bool) -> list[Share]:
        """The gas or the liquids: those that are present, else one that is about to form."""
        T, P, shares = self.equilibrium
        if found := [s for s in self.present if s.liquid == liquid] or [
            s for s in shares if s.liquid == liquid
        ]:
            return found
        if not (self.pure and shares):
            return []
        try:
            boiling = self.system.saturation(self.zs, float(liquid), T=T)
        except NoSuchStateError:
            return []
        return [s for s in boiling.shares if s.liquid == liquid and abs(P / boiling.P - 1) <= SATURATED]

    def __reduce__(self) -> tuple[object, ...]:
        T, P, shares = self.equilibrium
        phases = [(share.fraction, share.state.density, share.state.zs, share.liquid) for share in shares]
        state = tuple(self.specification), self.zs, T, P, phases, self.doubt
        return load, (self.system.CASs, *state, self.system.mixing, [share.state.kind for share in shares])


def load(
    CASs: tuple[str, ...],
    specification: tuple[float | None, ...],
    zs: tuple[float, ...],
    T: float,
    P: float,
    phases: list[tuple[float, float, list[float], bool]],
    doubt: Doubt,
    pairs: Mixing | None = None,
    kinds: Sequence[str] = (),
) -> FluidState:
    """Saved pickles name this function. Those that give no pairs were made with CoolProp's own."""
    fluids = system(CASs, pairs or mixing(CASs, revised=False))
    shares = [
        Share(fraction, fluids.saved_state(T, P, density, xs, kind), liquid)
        for (fraction, density, xs, liquid), kind in zip(phases, kinds or [""] * len(phases), strict=True)
    ]
    return FluidState(fluids, Specification(*specification), zs, Equilibrium(T, P, tuple(shares)), doubt)


def is_pure(zs: Sequence[float]) -> bool:
    return sum(z > 0 for z in zs) == 1


def without_phases(
    fluids: System, specification: Specification, T: float, P: float, zs: Sequence[float], doubt: Doubt = None
) -> FluidState:
    return FluidState(fluids, specification, tuple(zs), Equilibrium(T, P, ()), doubt)


class Substance(NamedTuple):
    """What a flash needs to know of the object."""

    system: System
    zs: tuple[float, ...]
    heat_capacities: Sequence[HeatCapacity]
    melting_points: Sequence[float | None]

    def solve(self, specification: Specification, near_P: float) -> FluidState:
        """Raises ``NoSuchStateError`` if no state meets it. Of several, as T and H can have, the nearest."""
        T, P, VF, _, _ = specification
        given = specification.given().values()
        if len(given) != 2 or not all(map(math.isfinite, given)):
            raise ValueError(f"A state needs two finite values, not {specification}.")
        if T is not None and P is not None:
            return self._at(T, P)
        if VF is not None:
            found = self._saturation(specification)
        else:
            found = min(self._search(specification), key=lambda found: abs(math.log(found.P / near_P)))
        if self._is_frozen(found):
            raise NoSuchStateError(
                f"The fluid would be solid at {found.P:.5g} Pa, and the reference equation has no solid."
            )
        return FluidState(self.system, specification, self.zs, found, self.system.doubt(found))

    def _saturation(self, specification: Specification) -> Equilibrium:
        T, P, VF, _, _ = specification
        assert VF is not None
        try:
            return self.system.saturation(self.zs, VF, T, P)
        except NoSuchStateError as error:
            raise NoSuchStateError(
                f"The reference equation gave no state with {specification}: {error}."
            ) from None

    def _search(self, specification: Specification) -> list[Equilibrium]:
        T, P, _, Hm, Sm = specification
        fixed, wanted = P if T is None else T, Sm if Hm is None else Hm
        assert fixed is not None and wanted is not None
        return specified_flash.solve(
            self.system,
            self.heat_capacities,
            self.zs,
            ("P" if T is None else "T", fixed),
            ("S" if Hm is None else "H", wanted),
        )

    def _at(self, T: float, P: float) -> FluidState:
        try:
            found = self.system.equilibrium(T, P, self.zs)
            if not self._is_frozen(found):
                return FluidState(self.system, Specification(T, P), self.zs, found, self.system.doubt(found))
        except NoSuchStateError:
            if not (is_pure(self.zs) and T < self._triple_point() and not self._only_beyond_equation(T)):
                raise
        text = f"at {T:g} K and {P:g} Pa the fluid is solid, and the reference equation has no solid"
        return without_phases(self.system, Specification(T, P), T, P, self.zs, (text, RangeWarning))

    def _is_frozen(self, found: Equilibrium) -> bool:
        """Only of a pure fluid can that be said. A mixture that may hold a solid keeps its doubt."""
        _, state, liquid = found.shares[-1]
        return (
            is_pure(self.zs)
            and self.system.is_solid(state, liquid)
            and not self._only_beyond_equation(found.T)
        )

    def _triple_point(self) -> float:
        return self.system.fluids[self.zs.index(max(self.zs))].T_triple

    def _only_beyond_equation(self, T: float) -> bool:
        """Some equations end well above the melting point."""
        melting = self.melting_points[self.zs.index(max(self.zs))]
        return melting is not None and melting + 1 < T < self._triple_point()
