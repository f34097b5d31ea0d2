"""The equilibrium that has a given enthalpy, entropy, energy or volume."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Literal, TypeAlias

from fluids.constants import R

from ...core.errors import NoSuchStateError
from ...core.notices import quiet
from ...reference.state import Equilibrium, Share, State
from ...reference.system import System
from . import ideal_part
from .ideal_part import T_ZERO, HeatCapacity
from .search import Line, Point

Fixed: TypeAlias = Literal["T", "P", "V"]
Wanted: TypeAlias = Literal["H", "S", "U", "V"]

_UNITS = {"T": "K", "P": "Pa", "V": "m³/mol", "H": "J/mol", "U": "J/mol", "S": "J/(mol K)"}
_HOTTEST, _LOWEST_P, _HIGHEST_P = 1e4, 1e-12, 3e9
_LN_PRESSURES = [math.log(10) * decade for decade in (-3, 0, 2, 3, 4, 5, *(5.5 + n / 10 for n in range(36)))]


class Specification:
    """A feed, and the value that its H, S, U or V must have. SI and molar, with thermo's zero."""

    def __init__(
        self,
        system: System,
        HeatCapacityGases: Sequence[HeatCapacity],
        zs: Sequence[float],
        name: Wanted,
        value: float,
    ) -> None:
        if not math.isfinite(value):
            raise ValueError(f"{name} must be a finite number, not {value}.")
        self.system, self.ideal, self.zs, self.name, self.value = system, HeatCapacityGases, zs, name, value
        self._pure, self._ideal_H = sum(map(bool, zs)) == 1, (T_ZERO, 0.0)

    def miss(self, found: Equilibrium) -> float:
        if self.name == "V":
            return math.log(found.volume / self.value)
        if self.name == "S":
            S = ideal_part.unmixed_entropy(self.ideal, found.T, found.P, self.zs) + found.S_dep
            if not self._pure:
                S += sum(
                    [share.fraction * ideal_part.mixing_entropy(share.state.xs) for share in found.shares]
                )
            return float((S - self.value) / R)
        if self._ideal_H[0] != found.T:
            self._ideal_H = found.T, ideal_part.enthalpy(self.ideal, found.T, self.zs)
        H = self._ideal_H[1] + found.H_dep
        work = found.P * found.volume if self.name == "U" else 0.0
        return float((H - work - self.value) / (R * T_ZERO))

    def _slope_in_T(self, state: State, capacity_dep: float, dV_dT: float, dP_dT: float) -> float:
        """Of the miss, along a path with this departure of T dS/dT from the ideal gas's Cp."""
        if self.name == "V":
            return dV_dT * state.density
        capacity = ideal_part.heat_capacity(self.ideal, state.T, state.zs) + capacity_dep
        if self.name == "S":
            return float(capacity / (R * state.T))
        work = dP_dT / state.density if self.name == "H" else -state.P * dV_dT
        return float((capacity + work) / (R * T_ZERO))

    def _isobaric_slope(self, state: State) -> float:
        dV_dT = 0.0 if self.name in "HS" else state.dP_dT / (state.dP_drho * state.density**2)
        return self._slope_in_T(state, state.Cp_dep, dV_dT, 0.0)

    def _isochoric_slope(self, state: State) -> float:
        return self._slope_in_T(state, state.Cv_dep - R, 0.0, state.dP_dT)

    def _isothermal_slope(self, state: State) -> float:
        """Of minus the miss in V or S, by ln P."""
        compression = state.P / (state.density * state.dP_drho)
        return compression if self.name == "V" else compression * state.dP_dT / (state.density * state.R)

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
        sides = [_alone(share.state, share.liquid) for share in saturated.shares]
        gas, liquid = (Point(x, line.miss(side), side) for side in sides)
        if gas.miss * liquid.miss <= 0:
            if self.name == "V":
                dry, wet = (side.volume for side in sides)
                return self.system.saturation(self.zs, min(max((self.value - wet) / (dry - wet), 0), 1), T, P)
            return self.system.saturation(self.zs, liquid.miss / (liquid.miss - gas.miss), T, P)
        return line.search(min(gas, liquid, key=lambda side: abs(side.miss)))

    def _of_mixture(self, line: Line, point: Point, T: float | None, P: float | None) -> Equilibrium:
        """A test of stability is dear, so the feed is first taken as one phase, and the answer tested."""

        def one_phase(x: float, near: Equilibrium | None) -> Equilibrium:
            assert near
            _, state, liquid = near.shares[0]
            state = self.system.state(T or x, P or math.exp(x), self.zs, liquid, state)
            return _alone(state, state.delta > 1)

        untested = replace(line, at=one_phase)
        for _ in range(2):
            with suppress(NoSuchStateError):
                point, _ = untested.advance(point, steps=16)
            leaps = not point.met
            point = line.point(point.x)
            if point.met or len(point.equilibrium.shares) > 1:
                break
            if leaps:
                with suppress(NoSuchStateError):
                    if _boils_narrowly(point.equilibrium.shares[0].state):
                        return self._from_within_envelope(line, T, P)
                break
        return line.search(point)

    def _from_within_envelope(self, line: Line, T: float | None, P: float | None) -> Equilibrium:
        """Steps in T or P leap over a narrow envelope, such as a refrigerant blend's. Steps in VF cannot."""
        boiling = Line(lambda VF, near: self.system.saturation(self.zs, VF, T, P, near), self.miss)
        half = boiling.point(0.5)
        if half.met:
            return half.equilibrium
        (_, gas, _), *_, (_, liquid, _) = half.equilibrium.shares
        latent = self.miss(_alone(gas, False)) - self.miss(_alone(liquid, True))
        second = boiling.point(min(max(0.5 - half.miss / latent, 0.0), 1.0), half.equilibrium)
        last, opposite = boiling.advance(second, half)
        if last.met:
            return last.equilibrium
        if opposite:
            return boiling.between(last, opposite)
        found = last.equilibrium
        return line.search(Point(found.T if T is None else math.log(found.P), line.miss(found), found))

    def _before_frost(self, line: Line, found: Equilibrium) -> Equilibrium:
        """A warmer state that meets it too, if ``found`` would be solid.

        Far below a triple point there is no liquid to condense, so the vapor there has too much energy.
        """
        if self._pure or not any(self.system.is_solid(state, liquid) for _, state, liquid in found.shares):
            return found
        T = max(fluid.T_triple for fluid in found.shares[0].state.feed.equation.fluids)
        with suppress(NoSuchStateError):
            while T > 1.01 * found.T:
                if (point := line.point(T)).miss < 0:
                    return line.search(point)
                T *= 0.96
        return found

    def _along(
        self, line: Line, x: float, near: Equilibrium | None, T: float | None, P: float | None
    ) -> Equilibrium:
        if self._pure:
            return self._of_pure(line, x, T, P)
        if near and len(near.shares) > 1:
            return line.search(line.point(x, near))
        state = self.system.stable_root(T or x, P or math.exp(x), self.zs)
        start = _alone(state, state.is_liquid)
        return self._of_mixture(line, Point(x, line.miss(start), start), T, P)

    def at_pressure(self, P: float, T_guess: float | None = None) -> Equilibrium:
        system, zs, (start, reach) = self.system, self.zs, self._temperatures()
        line = Line(
            lambda T, near: system.equilibrium(T, P, zs, near), self.miss, self._isobaric_slope, reach
        )
        return self._before_frost(line, self._along(line, T_guess or start, None, None, P))

    def _isotherm(self, T: float) -> Line:
        low, high = math.log(_LOWEST_P), math.log(_HIGHEST_P)
        return Line(
            lambda ln_P, near: self.system.equilibrium(T, math.exp(ln_P), self.zs, near),
            lambda found: -self.miss(found),
            self._isothermal_slope,
            lambda ln_P: (max(ln_P - 3, low), min(ln_P + (2 if ln_P < 16 else 0.7), high)),
        )

    def at_temperature(self, T: float, near: Equilibrium | None = None) -> Equilibrium:
        """For V and S, which fall as the pressure rises."""
        line, P = self._isotherm(T), near.P if near else 1e5
        if self.name == "V":
            # A liquid's volume hardly tells its pressure to a search, but the equation gives it outright.
            state = self.system.state_at_density(T, 1 / self.value, self.zs)
            if _LOWEST_P < state.P < _HIGHEST_P and state.dP_drho > 0:
                with suppress(NoSuchStateError):
                    if (point := line.point(math.log(state.P))).met:
                        return point.equilibrium
            P = near.P if near else min(R * T / self.value, 2e6)
        return self._along(line, math.log(P), near, T, None)

    def all_at_temperature(self, T: float) -> list[Equilibrium]:
        """For H and U, which a fluid may have at several pressures. From the lowest."""
        return self._isotherm(T).crossings(_LN_PRESSURES)

    def all_at_vapor_fraction(self, VF: float) -> list[Equilibrium]:
        """For a pure fluid. From the coldest."""
        (fluid,) = self.system.fluids
        line = Line(lambda T, near: self.system.saturation(self.zs, VF, T), self.miss)
        return line.crossings(
            [fluid.Tc - (fluid.Tc - fluid.T_triple) * (n / 80) ** 2 for n in range(80, -1, -1)]
        )

    def at_volume(self, V: float, T_guess: float | None = None) -> Equilibrium:
        filled, (start, reach) = Specification(self.system, self.ideal, self.zs, "V", V), self._temperatures()
        line = Line(filled.at_temperature, self.miss, self._isochoric_slope, reach)
        T = T_guess or start
        for _ in range(8):
            try:
                first = line.point(T)
            except NoSuchStateError:  # A cold liquid's volume may need too high a pressure when warm.
                T = reach(T)[0]
            else:
                return self._before_frost(line, line.search(first))
        raise NoSuchStateError("no temperature gives this volume")


def _boils_narrowly(state: State) -> bool:
    """Whether the components' critical temperatures spread by less than a tenth."""
    pairs = [(x, math.log(fluid.Tc)) for x, fluid in zip(state.xs, state.feed.equation.fluids, strict=True)]
    mean = sum(x * ln_Tc for x, ln_Tc in pairs)
    return sum(x * (ln_Tc - mean) ** 2 for x, ln_Tc in pairs) < 0.1**2


def _alone(state: State, liquid: bool) -> Equilibrium:
    return Equilibrium(state.T, state.P, (Share(1.0, state, liquid),))


def solve(
    system: System,
    HeatCapacityGases: Sequence[HeatCapacity],
    zs: Sequence[float],
    fixed: tuple[Fixed, float],
    wanted: tuple[Wanted, float],
    T_guess: float | None = None,
) -> list[Equilibrium]:
    """The stable states with these two values, such as ``("P", 1e5)`` and ``("H", 0.0)``.

    There is one, but for T with H or U, where they run from the lowest pressure. It never warns, and raises
    ``NoSuchStateError`` if it finds none.
    """
    (name, value), specification = fixed, Specification(system, HeatCapacityGases, zs, *wanted)
    if not 0 < value < math.inf:
        raise ValueError(f"{name} must be positive and finite, not {value:g}.")
    try:
        with quiet():
            if name == "P":
                return [specification.at_pressure(value, T_guess)]
            if name == "V":
                return [specification.at_volume(value, T_guess)]
            if wanted[0] in "VS":
                return [specification.at_temperature(value)]
            if found := specification.all_at_temperature(value):
                return found
            raise NoSuchStateError("no pressure gives it")
    except NoSuchStateError as error:
        given = " and ".join(f"{symbol} = {number:g} {_UNITS[symbol]}" for symbol, number in (fixed, wanted))
        raise NoSuchStateError(f"The reference equation gave no state with {given}: {error}.") from None
