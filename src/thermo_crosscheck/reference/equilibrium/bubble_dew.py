"""The stable states at which a given share of a feed is vapor: bubble and dew points, and all between.

A point of the line with one liquid is tested for a third phase, and moved if there is one. Where that finds
nothing, the state is closed in on by flashes at T and P, which is slow but needs no first guess.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice, pairwise

from ...core.errors import NoSuchStateError
from ..library import coolprop, state
from ..limits import is_frozen
from ..state import Equilibrium, Feed, Share, State
from .coexistence import FIRST_SHARE, LN_P, LN_T, Held, Phases, solve
from .coolprop_saturation import by_coolprop
from .line_search import joined
from .phase_labels import labelled, phases_of
from .saturation_line import SaturationLine, incipient_gas, is_ordinary
from .stability import TangentPlane
from .tp_flash import flash_mixture

_SCANNED_POINTS = 30
_HIGHEST_PRESSURE = 1e8
_SAME_STATE = 1e-6


class Saturation:
    """One of ``T`` and ``P`` is given, and the other is sought."""

    def __init__(self, feed: Feed, beta: float, T: float | None, P: float | None) -> None:
        self.feed, self.beta, self.T, self.P = feed, beta, T, P
        self._line = SaturationLine(feed.equation, feed.xs, beta)
        self._frozen: Equilibrium | None = None

    def _free(self, found: Equilibrium | Phases) -> float:
        return found.P if self.T else found.T

    def _flash(self, value: float, near: Equilibrium | None = None) -> Equilibrium:
        return flash_mixture(self.feed, self.T or value, self.P or value, near)

    def _converged(self, start: Phases) -> Phases | None:
        """With any number of liquids. The first phase is the gas."""
        conditions = Held(LN_T if self.T else LN_P), Held(FIRST_SHARE)
        while len(start.roots) > 1:
            liquids = start.betas[1:]
            if self.beta == 1 and liquids[1:]:  # Only one liquid can be the first to form.
                start = start.without(1 + liquids.index(min(liquids)))
                continue
            shares = [(1 - self.beta) * (b + 1e-30) / (sum(liquids) + 1e-30 * len(liquids)) for b in liquids]
            if not (found := solve(self.feed.xs, start._replace(betas=[self.beta, *shares]), conditions, 25)):
                return None
            T, P, betas, roots = found.phases
            if min(betas) > -1e-13:
                real = all(root.model.is_real(T, P, root) for root in roots)
                return Phases(T, P, [max(beta, 0.0) for beta in betas], roots) if real else None
            start = found.phases.without(betas.index(min(betas)))
        return None

    def _from_flash(self, value: float) -> Phases | None:
        """From the phases that are stable at a state nearby."""
        try:
            found = self._flash(value)
            T, P, betas, roots = start = phases_of(found)
            if not found.gas:
                start = Phases(
                    T, P, [0.0, *betas], [incipient_gas(self.feed.equation, T, P, roots[0]), *roots]
                )
        except NoSuchStateError:
            return None
        return self._converged(start)

    def _stable(self, phases: Phases | None) -> Equilibrium | None:
        """This point, or the one that the phases lead to which would form there."""
        for _ in range(4):
            if phases is None:
                break
            third = TangentPlane(self.feed.equation, phases.T, phases.P, phases.roots).new_phase()
            if not third or third.distance > -1e-7:
                return self._labelled(phases)
            if self.beta < 1:
                phases = self._from_flash(self._free(phases))
                continue
            other = self._line.direct(self.T, self.P, phases._replace(roots=[phases.roots[0], third.root]))
            phases = other.phases if other else None
        return None

    def _labelled(self, phases: Phases) -> Equilibrium | None:
        exact = [self.beta, 1 - self.beta] if len(phases.roots) == 2 else phases.betas
        found = labelled(self.feed, phases._replace(betas=exact))
        if not found.gas or found.gas.state.density != phases.roots[0].density:
            return None
        if any(is_frozen(share.state) for share in found.liquids if not 0 < share.fraction < 0.01):
            self._frozen = self._frozen or found
            return None
        return found

    def _is_dry(self, found: Equilibrium) -> bool:
        return found.vapor_fraction > self.beta or found.vapor_fraction == 1

    def _between(self, wetter: Equilibrium, drier: Equilibrium) -> Equilibrium | None:
        """By bisection, until Newton's method can take over."""
        for width in (0.03, 1e-3, 1e-5, 1e-8):
            while abs(math.log(self._free(drier) / self._free(wetter))) > width:
                fuller = max(drier, wetter, key=lambda side: len(side.shares))
                middle = self._flash(math.sqrt(self._free(drier) * self._free(wetter)), fuller)
                wetter, drier = (wetter, middle) if self._is_dry(middle) else (middle, drier)
            # A binary boils off a whole liquid at one state, so the two sides may have different phases.
            starts = [side for side in (drier, wetter) if side.gas] + [joined(drier, wetter, 0.5, 0.02)]
            for start in starts:
                found = (
                    self._stable(self._converged(phases_of(start))) if start.gas and start.liquids else None
                )
                if found and abs(math.log(self._free(found) / self._free(drier))) < 2 * width + 1e-7:
                    return found
        return None

    def _scanned_states(self, first: float | None) -> Iterator[Equilibrium]:
        """As the gas is compressed at T, or cooled at P."""
        equation = self.feed.equation
        if self.T:
            driest = max(
                1e-9, 0.1 * math.exp(min(fluid.ln_vapor_pressure(self.T) for fluid in equation.fluids))
            )
            dry, wet = first or driest, _HIGHEST_PRESSURE
        else:
            dry, wet = first or equation.never_splits_above, 0.9 * min(f.T_triple for f in equation.fluids)
        for index in range(_SCANNED_POINTS + 1):
            try:
                found = self._flash(dry * (wet / dry) ** (index / _SCANNED_POINTS))
            except NoSuchStateError:
                continue
            yield found
            if any(is_frozen(share.state) for share in found.liquids if share.fraction > 0.01):
                return

    def _scanned(self, first: float | None = None) -> Iterator[Equilibrium]:
        for pair in pairwise(self._scanned_states(first)):
            wetter, drier = sorted(pair, key=self._is_dry)
            with suppress(NoSuchStateError):
                if (
                    self._is_dry(drier)
                    and not self._is_dry(wetter)
                    and (found := self._between(wetter, drier))
                ):
                    yield found

    def _quick(self, near: Equilibrium | None) -> Iterator[Phases | None]:
        T, P = self.T, self.P
        if near and near.gas and near.liquids:
            with suppress(NoSuchStateError):
                yield self._converged(phases_of(near).at(T or near.T, P or near.P))
        yield by_coolprop(self._line, self.feed.equation, T, P)

    def _by_line(self) -> Equilibrium | None:
        """Raises if the line is stable and ends short of the given T or P."""
        T, P, line = self.T, self.P, self._line
        direct = line.direct(T, P)
        if direct and is_ordinary(direct, T is not None) and (found := self._stable(direct.phases)):
            return found
        if self.feed.equation.water is not None and self.beta < 1:
            T_ideal, P_ideal, _ = line.raoult(T, P)
            if found := self._stable(self._from_flash(P_ideal if T else T_ideal)):
                return found
        anchor = line.anchor(T, P)
        followed = [each.phases for each in islice(line.crossings(anchor, T, P), 1)] if anchor else []
        for phases in [*followed, *([direct.phases] if direct else [])]:
            if found := self._stable(phases):
                return found
        if anchor and not (followed or direct) and self.feed.equation.water is None:
            plane = TangentPlane(self.feed.equation, anchor.T, anchor.P, anchor.roots)
            if anchor.roots[0].delta > 0.02 and not plane.new_phase():
                raise self._missing()
        return None

    def _missing(self) -> NoSuchStateError:
        where = f"{self.T:g} K" if self.T else f"{self.P:g} Pa"
        return NoSuchStateError(f"no state with a vapor fraction of {self.beta:g} was found at {where}")

    def first(self, near: Equilibrium | None = None) -> Equilibrium:
        """The first such state as the gas is compressed at T or cooled at P, or the one next to ``near``."""
        if self.T and self.T > self.feed.equation.never_splits_above:
            raise self._missing()
        quick = next(filter(None, map(self._stable, self._quick(near))), None)
        # A frost point of another solid than ice is out of range, but there is nothing better.
        if found := quick or self._by_line() or next(self._scanned(), None) or self._frozen:
            return found
        raise self._missing()

    def every(self) -> list[Equilibrium]:
        """From the lowest T or P."""
        first = self.first()
        others: list[Iterator[Equilibrium | None]] = []
        if len(first.shares) == 2:
            crossings = self._line.crossings(phases_of(first), self.T, self.P)
            others.append(self._stable(each.phases) for each in crossings)
        if len(first.shares) > 2 or self.feed.equation.water is not None:
            others.append(self._scanned(self._free(first) * (1.001 if self.T else 0.9999)))
        found = [first]
        for each in filter(None, chain(*others)):
            if all(abs(self._free(each) / self._free(known) - 1) > _SAME_STATE for known in found):
                found.append(each)
        return sorted(found, key=self._free)


def saturate_pure(feed: Feed, beta: float, T: float | None, P: float | None) -> Equilibrium:
    fluid = feed.equation.fluids[0]
    given, low, high, unit = (
        (T, fluid.T_triple, fluid.Tc, "K") if T else (P or math.nan, fluid.P_triple, fluid.Pc, "Pa")
    )
    if not low * (1 - 1e-4) <= given <= high * (1 + 1e-12):
        raise NoSuchStateError(
            f"{fluid.name} boils only between its triple and critical points, {low:g}-{high:g} {unit}"
        )
    try:
        if not T:
            current = state(fluid.name)
            current.update(coolprop().PQ_INPUTS, min(given, high), 1)
            T = min(float(current.T()), fluid.Tc)
        boiling, liquid, gas = fluid.saturated(min(T, fluid.Tc))
    except (ValueError, RuntimeError):
        raise NoSuchStateError(f"CoolProp has no saturated {fluid.name} at {given:g} {unit}") from None
    P = P or boiling
    vapor, drop = (State(feed, T, P, density, feed.xs) for density in (gas, liquid))
    return Equilibrium(T, P, (Share(beta, vapor, False), Share(1 - beta, drop, True)))
