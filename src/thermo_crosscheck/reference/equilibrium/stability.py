"""Whether another phase would form: the tangent-plane test of Michelsen, Fluid Phase Equilib. 9, 1 (1982)."""

import math
from collections.abc import Iterator, Sequence
from operator import mul, sub
from typing import NamedTuple

from ...core.errors import NoSuchStateError
from ..power_series import T_TRIPLE
from ..roots import SCARCEST, Model, Root, from_logarithms, normalized

UNSTABLE = -1e-9
"""The tangent-plane distance, in RT, below which a trial phase forms."""
_ACTIVE = math.log(0.4)
"""The main components of a liquid have at least this activity between them."""
_DISLIKED = math.log(1.2)
"""Components with a smaller activity coefficient in a liquid will not leave it to form another."""
_SUPERCOOLED = 0.86
_DISSOLVED = 0.3
"""Below that share of its triple point's temperature a component forms no liquid of its own, which would be a
false one. It only dissolves in others, as if its activity were no more than this."""


_COLDEST_WATER = 245.0
"""Not far below this, the liquid root of pure water vanishes. Ice has long been the stable phase."""


class Trial(NamedTuple):
    root: Root
    distance: float


def extrapolated(values: list[float], step: list[float], previous: list[float]) -> list[float] | None:
    """Where substitution is heading after ``step``, by the dominant eigenvalue (Crowe and Nishio, 1975)."""
    overlap = sum(map(mul, step, previous))
    ratio = sum(map(mul, step, step)) / overlap if overlap else 1.0
    if not -1 < ratio < 1:
        return None
    factor = min(ratio / (1 - ratio), 1 / max(map(abs, step)))
    return [value + factor * change for value, change in zip(values, step, strict=True)]


class TangentPlane:
    """The plane of phases that coexist at T and P."""

    def __init__(self, equation: Model, T: float, P: float, phases: Sequence[Root]) -> None:
        self._equation, self._T, self._P, self._phases = equation, T, P, phases
        self._plane = phases[0].ln_fugacities
        for index, fluid in enumerate(equation.fluids):
            if T < _SUPERCOOLED * fluid.T_triple and index != equation.water:
                most = fluid.ln_liquid_fugacity(T, P) + math.log(_DISSOLVED / P)
                self._plane[index] = min(self._plane[index], most)
        self._incipient: list[Trial] = []
        """The other phases that were met, and would not form."""

    def _falls_into_known_phase(self, trial: Root, distance: float, slopes: list[float]) -> bool:
        """Whether the trial is in the parabolic bowl round a phase that is there already."""
        for known in self._phases:
            if abs(trial.density / known.density - 1) < 0.2:
                rise = sum(map(mul, map(sub, trial.xs, known.xs), slopes))
                if distance < 1e-10 or (distance < 1e-2 and 0.9 * rise < 2 * distance < 1.1 * rise):
                    return True
        return False

    def _descend(self, xs: list[float], liquid: bool) -> Trial | None:
        """The nearest minimum of the distance, or an early point below the plane. None if it is known."""
        equation, T, P, plane = self._equation, self._T, self._P, self._plane
        best: Trial | None = None
        previous: list[float] | None = None
        plain = None
        for _ in range(200):
            try:
                root = equation.root(T, P, xs, liquid, best and best.root.delta)
            except NoSuchStateError:
                return None
            ln_amounts = list(map(sub, plane, root.ln_phis))
            slopes = list(map(sub, map(math.log, xs), ln_amounts))
            distance = sum(map(mul, xs, slopes))
            if plain and best and distance > best.distance:
                xs, plain = plain, None
                continue
            best = Trial(root, distance)
            if distance >= UNSTABLE and self._falls_into_known_phase(root, distance, slopes):
                return None
            step = [distance - slope for slope in slopes]
            following = from_logarithms(ln_amounts)
            left = sum(map(mul, map(sub, following, xs), step))
            if left < 1e-14 or left < (1e-3 * distance if distance > 0 else -0.1 * distance):
                break
            ahead = extrapolated(ln_amounts, step, previous) if previous else None
            xs, plain, previous = (
                (from_logarithms(ahead), following, None) if ahead else (following, None, step)
            )
        return best

    def _starts(self) -> Iterator[tuple[list[float], bool]]:
        """Compositions to try, and whether as a liquid."""
        T, P, fluids = self._T, self._P, self._equation.fluids
        ln_P, lightest, water = math.log(P), min(phase.delta for phase in self._phases), self._equation.water
        # Beside water or ice, the other phase can split just as if it were alone.
        dry = [root for root in self._phases if water is None or root.xs[water] < 0.9] or self._phases
        first = dry[0]
        if len(dry) == 1:
            ln_Ks = [fluid.ln_vapor_pressure(T) - ln_P for fluid in fluids]
            if lightest > 0.5:
                yield from_logarithms(self._plane), False
            if lightest < 2 or T > 0.9 * self._equation.estimated_Tc(first.xs):
                yield from_logarithms(list(map(sub, map(math.log, first.xs), ln_Ks))), True
        elif lightest > 1:
            yield from_logarithms(self._plane), False
        activities = {
            index: self._plane[index] + ln_P - fluid.ln_liquid_fugacity(T, P)
            for index, fluid in enumerate(fluids)
            if T < 1.1 * fluid.Tc and not (index == self._equation.water and T < _COLDEST_WATER)
        }
        liquids = [root for root in (*self._phases, *(met.root for met in self._incipient)) if root.delta > 1 and not root.model.is_ice]
        leaving = {
            index: math.exp(min(activity, 50.0))
            for index, activity in activities.items()
            if all(activity - math.log(root.xs[index]) > _DISLIKED for root in liquids)
        }
        groups = [[index] for index in leaving] + [list(leaving)] * (len(leaving) > 1)
        for group in groups:
            if math.log(sum(leaving[index] for index in group) + SCARCEST) > _ACTIVE:
                yield normalized([leaving[i] if i in group else 0.0 for i in range(len(fluids))]), True

    def _ice(self) -> Trial | None:
        equation, T, P = self._equation, self._T, self._P
        if equation.water is None or T > T_TRIPLE or any(root.model.is_ice for root in self._phases):
            return None
        ln_phis = equation.ice.root(T, P, normalized([1.0] * len(self._plane)), True).ln_phis
        distance = ln_phis[equation.water] - self._plane[equation.water]
        if distance > UNSTABLE:
            return None
        return Trial(equation.ice.root(T, P, from_logarithms(list(map(sub, self._plane, ln_phis))), True), distance)

    def new_phase(self) -> Trial | None:
        """A phase that would form, if there is one."""
        if ice := self._ice():
            return ice
        for xs, liquid in self._starts():
            if trial := self._descend(xs, liquid):
                if trial.distance < UNSTABLE:
                    return trial
                self._incipient.append(trial)
        return None
