"""Whether another phase would form: the tangent-plane test of Michelsen, Fluid Phase Equilib. 9, 1 (1982)."""

import math
from collections.abc import Iterator, Sequence
from operator import add, mul, sub
from typing import NamedTuple

import numpy as np

from ...core.errors import NoSuchStateError
from ..power_series import T_TRIPLE
from ..roots import SCARCEST, Model, Root, from_logarithms, normalized

UNSTABLE = -1e-9
"""The tangent-plane distance, in RT, below which a trial phase forms."""
_ACTIVE = math.log(0.4)
"""The main components of a liquid have at least this activity between them."""
_DISLIKED = math.log(1.2)
"""Components with a smaller activity coefficient in a liquid will not leave it to form another."""
_STEEP = 0.2
"""The curvature of a bowl, as a share of that of an ideal mixture."""
_SUBSTITUTIONS, _LONGEST_STEP, _VALLEY = 5, 0.15, 0.45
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


def is_supercooled(model: Model, T: float, root: Root) -> bool:
    """Whether it is a liquid of a kind that the test never lets form, so that no other route may keep one."""
    cold = (x for x, fluid in zip(root.xs, model.fluids, strict=True) if T < _SUPERCOOLED * fluid.T_triple)
    return root.delta > 1 and not root.model.is_ice and sum(cold) > 0.5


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
        self._flat: list[Root] = []
        """The phases that were seen to be near a critical point."""

    def _falls_into_known_phase(self, trial: Root, distance: float, slopes: list[float]) -> bool:
        """Whether the trial is in the parabolic bowl round a phase that is there already."""
        for known in self._phases:
            if distance < 1e-2 and abs(trial.density / known.density - 1) < 0.2 and not known.model.is_ice:
                shifts = list(map(sub, trial.xs, known.xs))
                rise = sum(map(mul, shifts, slopes))
                ideal = sum(
                    [shift * math.log(x / y) for shift, x, y in zip(shifts, trial.xs, known.xs, strict=True)]
                )
                if rise < _STEEP * ideal and known not in self._flat:
                    self._flat.append(known)
                # A second bowl may lie on the rim of a flat one.
                if ideal < 1e-6 or (
                    0.9 * rise < 2 * distance < 1.1 * rise and (rise > _STEEP * ideal or ideal < 1e-3)
                ):
                    return True
        return False

    def _newton_step(self, root: Root, step: list[float]) -> list[float]:
        """In place of a step of substitution. Every curvature is taken as positive, to go downhill."""
        roots, by_amount = np.sqrt(root.xs), root.model.slopes(self._T, self._P, root).by_amount
        curvatures, axes = np.linalg.eigh(by_amount * np.outer(roots, roots))
        longer = axes @ ((roots * step) @ axes / np.maximum(abs(1 + curvatures), 1e-4))
        longer *= min(1.0, _LONGEST_STEP / (np.linalg.norm(longer) + 1e-300))
        # A trace follows the others, so its step comes from its own equation.
        return list(np.where(roots > 1e-3, longer / roots, step - by_amount @ (roots * longer)).tolist())

    def _descend(self, xs: list[float], liquid: bool, substitutions: int = _SUBSTITUTIONS) -> Trial | None:
        """The nearest minimum of the distance, or an early point below the plane. None if it is known."""
        equation, T, P, plane = self._equation, self._T, self._P, self._plane
        best: Trial | None = None
        previous: list[float] | None = None
        plain = None
        for iteration in range(100):
            try:
                root = equation.root(T, P, xs, liquid, best and best.root.delta)
                ln_xs, ln_amounts = list(map(math.log, xs)), list(map(sub, plane, root.ln_phis))
                slopes = list(map(sub, ln_xs, ln_amounts))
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
                # Between like phases, substitution creeps, and a short step does not mean that it is done.
                creeps = any(
                    abs(root.density / known.density - 1) < 0.5 and root.delta > 0.5 for known in self._phases
                )
                if (
                    left < 1e-14
                    or left < (1e-5 if creeps else 1e-3) * distance
                    or left < -(1e-3 if creeps else 0.1) * distance
                ):
                    break
                if iteration >= substitutions:
                    ahead: list[float] | None = list(map(add, ln_xs, self._newton_step(root, step)))
                else:
                    ahead = extrapolated(ln_amounts, step, previous) if previous else None
            except NoSuchStateError:
                return None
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
            if water is not None and first.xs[water] < 0.2:  # It would take the trial over, and has its own.
                ln_Ks[water] = max(ln_Ks[water], 0.0)
            if lightest > 0.5:
                yield from_logarithms(self._plane), False
            if lightest < 2 or T > 0.9 * self._equation.estimated_Tc(first.xs):
                yield from_logarithms(list(map(sub, map(math.log, first.xs), ln_Ks))), True
        elif lightest > 1:
            yield from_logarithms(self._plane), False
        if dry[1:] and 0.25 < (gas := min(dry, key=lambda root: root.delta)).delta < 1.3:
            # A cold gas may form a liquid of nearly its own composition, beside a heavy one.
            heavy = max(dry, key=lambda root: root.delta)
            between = [0.92 * y + 0.08 * x for y, x in zip(gas.xs, heavy.xs, strict=True)]
            if T < 1.1 * self._equation.estimated_Tc(gas.xs):
                yield between, True
        activities = {
            index: self._plane[index] + ln_P - fluid.ln_liquid_fugacity(T, P)
            for index, fluid in enumerate(fluids)
            if T < 1.1 * fluid.Tc and not (index == self._equation.water and T < _COLDEST_WATER)
        }
        liquids = [
            root
            for root in (*self._phases, *(met.root for met in self._incipient))
            if root.delta > 1 and not root.model.is_ice
        ]
        leaving = {
            index: math.exp(min(activity, 50.0))
            for index, activity in activities.items()
            if all(activity - math.log(root.xs[index]) > _DISLIKED for root in liquids)
        }
        groups = [[index] for index in leaving] + [list(leaving)] * (len(leaving) > 1)
        for group in groups:
            if math.log(sum(leaving[index] for index in group) + SCARCEST) > _ACTIVE:
                yield normalized([leaving[i] if i in group else 0.0 for i in range(len(fluids))]), True

    def _valley_ends(self, known: Root) -> Iterator[tuple[list[float], bool]]:
        roots = np.sqrt(known.xs)
        by_amount = known.model.slopes(self._T, self._P, known).by_amount
        curvatures, axes = np.linalg.eigh(by_amount * np.outer(roots, roots))
        for reach in (_VALLEY, -_VALLEY) if 1 + curvatures[0] < _STEEP else ():
            amounts = np.maximum(roots + reach / 2 * axes[:, 0], 0.05 * roots) ** 2
            yield normalized(amounts.tolist()), known.delta > 1

    def _ice(self) -> Trial | None:
        equation, T, P = self._equation, self._T, self._P
        if equation.water is None or T > T_TRIPLE or any(root.model.is_ice for root in self._phases):
            return None
        ln_phis = equation.ice.root(T, P, normalized([1.0] * len(self._plane)), True).ln_phis
        distance = ln_phis[equation.water] - self._plane[equation.water]
        if distance > UNSTABLE:
            return None
        return Trial(
            equation.ice.root(T, P, from_logarithms(list(map(sub, self._plane, ln_phis))), True), distance
        )

    def new_phase(self) -> Trial | None:
        """A phase that would form, if there is one."""
        if ice := self._ice():
            return ice
        for xs, liquid in self._starts():
            if trial := self._descend(xs, liquid):
                if trial.distance < UNSTABLE:
                    return trial
                self._incipient.append(trial)
        # Substitution can leap over a shallow minimum, so both ends of a flat valley are entered with care.
        for xs, liquid in [start for known in self._flat for start in self._valley_ends(known)]:
            if (trial := self._descend(xs, liquid, substitutions=0)) and trial.distance < UNSTABLE:
                return trial
        return None
