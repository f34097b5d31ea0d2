"""The equilibrium that has two given values, such as P and H, or U and V.

A search along an isobar, an isotherm or an isochore always gets there. As soon as it meets several phases,
Newton's method on all their equations is tried as a short cut.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count
from typing import Protocol

from ...core.errors import NoSuchStateError
from ...core.notices import quiet
from ...core.properties import GAS_CONSTANT as R
from ..ideal_part import T_ZERO, HeatCapacity
from ..limits import is_frozen, is_solid
from ..pure import Fluid
from ..state import Equilibrium, State, alone
from . import coexistence
from .line_search import Line, Point
from .phase_labels import labelled, phases_of
from .specifications import Name, Specification
from .stability import TangentPlane, is_supercooled

_HOTTEST, _LOWEST_P, _HIGHEST_P = 1e4, 1e-12, 3e9
_LN_PRESSURES = [math.log(10) * decade for decade in (-3, 0, 2, 3, 4, 5, *(5.5 + n / 10 for n in range(36)))]
_SHORT_CUTS = 5
_ANOMALOUS = {"7732-18-5": 290.0, "7789-20-0": 300.0}
"""Below these temperatures, water and heavy water may have one volume twice on an isobar."""


class System(Protocol):
    """What the search needs of ``reference.system.System``, which is built on this package."""

    CASs: tuple[str, ...]

    @property
    def fluids(self) -> list[Fluid]: ...
    def state(
        self, T: float, P: float, zs: Sequence[float], liquid: bool, near: State | None = None
    ) -> State: ...
    def stable_root(self, T: float, P: float, zs: Sequence[float]) -> State: ...
    def state_at_density(self, T: float, density: float, zs: Sequence[float]) -> State: ...
    def equilibrium(
        self, T: float, P: float, zs: Sequence[float], near: Equilibrium | None = None
    ) -> Equilibrium: ...
    def saturation(
        self, zs: Sequence[float], vapor_fraction: float, T: float | None = None, P: float | None = None
    ) -> Equilibrium: ...


class _Flash:
    def __init__(self, system: System, fixed: Specification, wanted: Specification) -> None:
        self.system, self.zs, self.fixed, self.wanted = system, fixed.zs, fixed, wanted
        present = [CAS for CAS, z in zip(system.CASs, self.zs, strict=True) if z]
        self._pure, self._attempts = len(present) == 1, count()
        self._anomalous_below = _ANOMALOUS.get(present[0], 0.0) if self._pure else 0.0

    def _by_newton(self, start: Equilibrium) -> Equilibrium | None:
        """From several phases to the answer, if it has several too."""
        if self._pure or next(self._attempts) >= _SHORT_CUTS:
            return None
        feed = next(share.state.feed for share in start.shares if not share.state.is_ice)
        with suppress(NoSuchStateError):
            phases = phases_of(start)
            for _ in range(4):
                solution = coexistence.solve(feed.xs, phases, (self.fixed.condition, self.wanted.condition))
                if not solution:
                    return None
                T, P, betas, roots = phases = solution.phases
                if min(betas) < -1e-9:
                    if len(roots) == 2:
                        return None
                    phases = phases.without(betas.index(min(betas)))
                elif any(not r.model.is_real(T, P, r) or is_supercooled(feed.equation, T, r) for r in roots):
                    return None
                elif (
                    third := TangentPlane(feed.equation, T, P, roots).new_phase()
                ) and third.distance < -1e-7:
                    phases = phases._replace(betas=[*betas, 0.0], roots=[*roots, third.root])
                else:
                    return labelled(feed, phases._replace(betas=[min(max(b, 0.0), 1.0) for b in betas]))
        return None

    def _exact(self, found: Equilibrium) -> Equilibrium:
        """The last digits of one phase, by Newton's method in T and ρ. It holds at a critical point too."""
        if len(found.shares) > 1:
            return found
        (_, state, liquid), fixed, wanted = found.shares[0], self.fixed, self.wanted
        for _ in range(12):
            one = alone(state, liquid)
            first = state.own_pressure / fixed.value - 1 if fixed.name == "P" else fixed.miss(one)
            second, (a, b), (c, d) = wanted.miss(one), fixed.gradient(state), wanted.gradient(state)
            determinant = a * d - b * c or math.nan
            by_T, by_density = (b * second - d * first) / determinant, (c * first - a * second) / determinant
            if not abs(by_T) + abs(by_density) < 0.1:
                break
            T = fixed.value if fixed.name == "T" else state.T * (1 + by_T)
            state = State(state.feed, T, state.P, state.density * (1 + by_density), state.xs)
            if (
                fixed.name != "P"
                and not (state := State(state.feed, T, state.own_pressure, state.density, state.xs)).P > 0
            ):
                break
            if abs(by_T) + abs(by_density) < 3e-7:
                return alone(state, liquid)
        return found

    def _temperatures(self) -> tuple[float, Callable[[float], tuple[float, float]]]:
        """A temperature to start at, and the reach of a step."""
        frozen = sum([z * fluid.T_triple for z, fluid in zip(self.zs, self.system.fluids, strict=True)])

        def reach(T: float) -> tuple[float, float]:
            # Below the triple point an equation soon goes wild, so it is entered slowly.
            low = max(0.5 * T, frozen) if T > frozen else max(0.93 * T, 0.3 * frozen)
            return low, min(5 * T, _HOTTEST)

        return max(T_ZERO, 1.05 * frozen), reach

    def _of_pure(self, line: Line, x: float, T: float | None, P: float | None) -> Equilibrium:
        try:
            saturated = self.system.saturation(self.zs, 0.5, T, P)
        except NoSuchStateError:
            return line.search(line.point(x))
        x = saturated.T if T is None else math.log(saturated.P)
        sides = [alone(share.state, share.liquid) for share in saturated.shares]
        gas, liquid = (Point(x, line.miss(side), side) for side in sides)
        dry, wet = (side.volume for side in sides)
        # At the critical point the two sides are one, and a state that is saturated may miss by rounding.
        inside = min(gas.miss, liquid.miss) <= 1e-13 and max(gas.miss, liquid.miss) >= -1e-13
        if inside and dry > 1.0001 * wet:
            by_volume = self.wanted.name == "V"
            beta = (
                (self.wanted.value - wet) / (dry - wet)
                if by_volume
                else liquid.miss / (liquid.miss - gas.miss)
            )
            beta = min(max(beta, 0.0), 1.0)
            vapor, drop = saturated.shares
            return saturated._replace(
                shares=(vapor._replace(fraction=beta), drop._replace(fraction=1 - beta))
            )
        return line.search(min(gas, liquid, key=lambda side: abs(side.miss)))

    def _of_mixture(self, line: Line, point: Point, T: float | None, P: float | None) -> Equilibrium:
        """A test of stability is dear, so the feed is first taken as one phase, and the answer tested."""

        def one_phase(x: float, near: Equilibrium | None) -> Equilibrium:
            assert near
            _, state, liquid = near.shares[0]
            state = self.system.state(T or x, P or math.exp(x), self.zs, liquid, state)
            return alone(state, state.delta > 1)

        untested = replace(line, at=one_phase)
        for _ in range(2):
            with suppress(NoSuchStateError):
                point, _ = untested.advance(point, steps=8)
            leaps = not line.meets(point)
            point = line.point(point.x)
            if line.meets(point) or len(point.equilibrium.shares) > 1:
                break
            if leaps:
                with suppress(NoSuchStateError):
                    # Steps in T or P leap over a narrow envelope, such as a refrigerant blend's.
                    if found := self._by_newton(self.system.saturation(self.zs, 0.5, T, P)):
                        return found
                break
        return line.search(point)

    def _before_frost(self, line: Line, found: Equilibrium) -> Equilibrium:
        """A warmer state that meets it too, if ``found`` would hold a solid that we have no equation for.

        Far below a triple point there is no liquid to condense, so the vapor there has too much energy.
        """
        solid = (is_frozen(state) if liquid else is_solid(state, False) for _, state, liquid in found.shares)
        if self._pure or not any(solid):
            return found
        T = 1.05 * self._all_molten()
        while T > 1.01 * found.T:
            with suppress(NoSuchStateError):
                if (point := line.point(T)).miss <= 0:
                    return line.search(point)
            T *= 0.96
        return found

    def _all_molten(self) -> float:
        return max(fluid.T_triple for z, fluid in zip(self.zs, self.system.fluids, strict=True) if z)

    def _along(
        self, line: Line, x: float, near: Equilibrium | None, T: float | None, P: float | None
    ) -> Equilibrium:
        if self._pure:
            return self._of_pure(line, x, T, P)
        if near and len(near.shares) > 1:
            return line.search(line.point(x, near))
        state = self.system.stable_root(T or x, P or math.exp(x), self.zs)
        start = alone(state, state.is_liquid)
        try:
            return self._of_mixture(line, Point(x, line.miss(start), start), T, P)
        except NoSuchStateError:
            # As one phase, a boiling feed may have been led to where the equation has no state.
            return line.search(line.point(x))

    def _isobar(self) -> Line:
        system, zs, P, wanted = self.system, self.zs, self.fixed.value, self.wanted
        reach = self._temperatures()[1]
        line = Line(
            lambda T, near: system.equilibrium(T, P, zs, near), wanted.miss, wanted.isobaric_slope, reach
        )
        # The last step is left to _exact, which costs no new state.
        return replace(line, short_cut=self._by_newton, tolerance=1e-7)

    def at_pressure(self, T_guess: float | None) -> Equilibrium:
        line, start = self._isobar(), T_guess or self._temperatures()[0]
        if self.wanted.name == "V" and start < self._anomalous_below:
            start = self._anomalous_below
        return self._exact(self._before_frost(line, self._along(line, start, None, None, self.fixed.value)))

    def _isotherm(self) -> Line:
        low, high, T = math.log(_LOWEST_P), math.log(_HIGHEST_P), self.fixed.value
        return Line(
            lambda ln_P, near: self.system.equilibrium(T, math.exp(ln_P), self.zs, near),
            lambda found: -self.wanted.miss(found),
            lambda state: -self.wanted.isothermal_slope(state),
            lambda ln_P: (max(ln_P - 3, low), min(ln_P + (2 if ln_P < 16 else 0.7), high)),
            self._by_newton,
        )

    def _pressure_near(self, T: float, V: float) -> tuple[float, bool]:
        """A first guess, and whether it is the pressure of the feed as one phase."""
        state = self.system.state_at_density(T, 1 / V, self.zs)
        # A liquid's volume hardly tells its pressure to a search, but the equation gives it outright.
        if (
            _LOWEST_P < state.P < _HIGHEST_P
            and state.dP_drho > 0
            and (state.Z < 1.2 or not 0.2 < state.delta < 1.8 or not state.is_liquid)
        ):
            return state.P, True
        return min(R * T / V, 2e6), False

    def at_temperature(self, near: Equilibrium | None = None) -> Equilibrium:
        """For V and S, which fall as the pressure rises."""
        line, T, P = self._isotherm(), self.fixed.value, near.P if near else 1e5
        if self.wanted.name == "V":
            guess, exact = self._pressure_near(T, self.wanted.value)
            with suppress(NoSuchStateError):
                if exact and line.meets(point := line.point(math.log(guess))):
                    return self._exact(point.equilibrium)
            P = near.P if near else min(R * T / self.wanted.value, 2e6)
        return self._exact(self._along(line, math.log(P), near, T, None))

    def all_at_temperature(self) -> list[Equilibrium]:
        """For H and U, and cold water's S, which a fluid may have at several pressures. From the lowest."""
        line, grid = replace(self._isotherm(), short_cut=None), _LN_PRESSURES
        with suppress(NoSuchStateError):
            if self._pure:  # Its jump hides a solution that lies just beyond it.
                boiling = math.log(self.system.saturation(self.zs, 0.5, T=self.fixed.value).P)
                grid = sorted([*grid, boiling - 1e-11, boiling + 1e-11])
        return [
            self._by_newton(found) or found if found.shares[1:] else self._exact(found)
            for found in line.crossings(grid)
        ]

    def _as_one_phase(self, T: float, reach: Callable[[float], tuple[float, float]]) -> float:
        """The temperature at which the feed would meet it at its volume, if it did not split."""
        density, last = 1 / self.fixed.value, T
        with suppress(NoSuchStateError):
            for _ in range(12):
                state = self.system.state_at_density(T, density, self.zs)
                if not (state.P > 0 and state.dP_drho > 0 and (slope := self.wanted.gradient(state)[0]) > 0):
                    return (T + last) / 2
                step, (low, high) = self.wanted.miss(alone(state, False)) / slope, reach(T)
                last, T = T, min(max(T * (1 - step), low, 0.85 * T), high)
                if abs(step) < 1e-7:
                    break
        return T

    def at_volume(self, T_guess: float | None) -> Equilibrium:
        V, (start, reach) = self.fixed.value, self._temperatures()
        T = self._as_one_phase(T_guess or start, reach)
        with suppress(NoSuchStateError):
            # A feed with much liquid has so little energy that as a vapor it would be far colder than it is.
            if is_solid(self.system.state_at_density(T, 1 / V, self.zs), False):
                T = max(T, T_guess or 0.0, 1.05 * self._all_molten())
        with suppress(NoSuchStateError):
            found = self.system.equilibrium(T, self._pressure_near(T, V)[0], self.zs)
            if found.shares[1:] and (answer := self._by_newton(found)):
                return answer
            if not found.shares[1:] and abs(self.fixed.miss(found)) + abs(self.wanted.miss(found)) < 1e-7:
                return self._exact(found)

        def filled(T: float, near: Equilibrium | None) -> Equilibrium:
            isotherm = Specification(self.fixed.ideal, self.zs, "T", T)
            return _Flash(self.system, isotherm, self.fixed).at_temperature(near)

        line = Line(
            filled, self.wanted.miss, lambda s: self.wanted.gradient(s)[0] / s.T, reach, self._by_newton
        )
        for _ in range(8):
            try:
                first = line.point(T)
            except NoSuchStateError:  # A cold liquid's volume may need too high a pressure when warm.
                T = reach(T)[0]
            else:
                return self._exact(self._before_frost(line, line.search(first)))
        raise NoSuchStateError("no temperature gives this volume")

    def at_entropy(self) -> Equilibrium:
        """For H, which rises with the pressure along an isentrope."""

        def expanded(ln_P: float, near: Equilibrium | None) -> Equilibrium:
            isobar = Specification(self.fixed.ideal, self.zs, "P", math.exp(ln_P))
            return _Flash(self.system, isobar, self.fixed).at_pressure(near.T if near else None)

        def slope(state: State) -> float:
            return state.P / (state.density * R * T_ZERO)

        line = replace(self._isotherm(), at=expanded, miss=self.wanted.miss, slope=slope, tolerance=1e-12)
        for P in (1e6, 1e5, 1e7, 1e3, 1e8, 10.0):
            with suppress(NoSuchStateError):
                first = line.point(math.log(P))
                if not any(
                    is_solid(state, liquid) for _, state, liquid in first.equilibrium.shares if self._pure
                ):
                    return self._exact(line.search(first))
        raise NoSuchStateError("no pressure gives it")

    def _anomalous_volumes(self, found: Equilibrium) -> list[Equilibrium]:
        """Water that is colder than its greatest density."""
        lowest = self.system.fluids[[bool(z) for z in self.zs].index(True)].T_triple - 0.01
        line = replace(self._isobar(), tolerance=1e-13)
        others = line.crossings([lowest + (self._anomalous_below - lowest) * n / 12 for n in range(13)])
        return [self._exact(each) for each in others if abs(each.T - found.T) > 1e-4]

    def solutions(self, T_guess: float | None, every: bool) -> list[Equilibrium]:
        fixed, wanted = self.fixed, self.wanted.name
        if fixed.name == "P":
            found = self.at_pressure(T_guess)
            twice = every and wanted == "V" and found.T < self._anomalous_below and not found.shares[1:]
            return [found, *(self._anomalous_volumes(found) if twice else ())]
        if fixed.name != "T":
            return [self.at_volume(T_guess) if fixed.name == "V" else self.at_entropy()]
        if wanted == "V" or (wanted == "S" and fixed.value >= self._anomalous_below):
            return [self.at_temperature()]
        if not (several := self.all_at_temperature()):
            raise NoSuchStateError("no pressure gives it")
        # Cold water's entropy rises with the pressure at first, so a trace of steam gives it too.
        return sorted(several, key=lambda each: wanted == "S" and len(each.shares) > 1)


def solve(
    system: System,
    HeatCapacityGases: Sequence[HeatCapacity],
    zs: Sequence[float],
    fixed: tuple[Name, float],
    wanted: tuple[Name, float],
    T_guess: float | None = None,
    every: bool = False,
) -> list[Equilibrium]:
    """The stable states with two values, such as ``("P", 1e5)`` and ``("H", 0.0)``. The usual one is first.

    ``fixed`` is T, P or V, or else S with H. ``T_guess`` only makes the search shorter. Without ``every``,
    rare further solutions are not sought. It never warns, and raises ``NoSuchStateError`` if it finds none.
    """
    first, second = (Specification(HeatCapacityGases, zs, *each) for each in (fixed, wanted))
    try:
        with quiet():
            return _Flash(system, first, second).solutions(T_guess, every)
    except NoSuchStateError as error:
        raise NoSuchStateError(
            f"The reference equation gave no state with {first} and {second}: {error}."
        ) from None


def solve_saturated(
    system: System, HeatCapacityGases: Sequence[HeatCapacity], VF: float, wanted: tuple[Name, float]
) -> list[Equilibrium]:
    """The states of a pure fluid that have this vapor fraction and one more value. From the coldest."""
    (fluid,), specification = system.fluids, Specification(HeatCapacityGases, [1.0], *wanted)
    line = Line(lambda T, near: system.saturation([1.0], VF, T), specification.miss)
    grid = [fluid.Tc - (fluid.Tc - fluid.T_triple) * (n / 80) ** 2 for n in range(79, -1, -1)]
    with quiet():
        if found := line.crossings([fluid.T_triple, *grid]):
            return found
    raise NoSuchStateError(f"No state with a vapor fraction of {VF:g} has {specification}.")
