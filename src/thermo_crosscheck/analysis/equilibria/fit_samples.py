"""The points that a pair is fitted to, from the reference or from data, and those left out to check it."""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.errors import NoSuchStateError
from ...core.ranges import Array, Range
from ...files.equilibria.points import Equilibria
from .binary_lines import Branch, End, Section
from .components import Components
from .measured_points import ISOTHERM_WIDTH, SaturationPoint, groups, on_its_branch, points_of, swap_notes
from .tie_lines import Solver, TieLine, usual_temperatures

_ISOTHERMS, _ON_A_LINE, _FOLDS = 5, 8, 5
_TEMPERATURES_OF_A_BLEND = 15
_SHORT_OF_CRITICAL = 0.85
"""As a share of the liquid's way there. Beyond it, the model may have passed its own critical point."""
USUAL_PRESSURES = Range(0.0, 3e7, "Pa")


class Sample(NamedTuple):
    point: SaturationPoint
    vapor: float = math.nan
    """The first component's mole fraction in the vapor of a bubble point, if it is known."""
    paper: str = ""


def _spread(branch: Branch) -> list[TieLine]:
    """Tie lines whose liquids are about evenly spaced."""
    xs = np.array([tie.xs[0] for tie in branch.ties])
    way = np.r_[0, np.abs(np.diff(xs)).cumsum()]
    reach = way[-1] * (_SHORT_OF_CRITICAL if branch.end is End.CRITICAL else 1)
    wanted = reach * (np.arange(_ON_A_LINE) + 0.5) / _ON_A_LINE
    ties = [branch.ties[index] for index in np.unique(np.abs(way - wanted[:, None]).argmin(axis=1))]
    return [tie for tie in ties if min(tie.xs) > 1e-11]


def _temperatures(T: Array | None, usual: tuple[float, float], count: int) -> list[float]:
    """Two values are the ends of a range."""
    if T is not None and len(T) != 2:
        return list(T.tolist())
    low, high = usual if T is None else T
    return list(np.linspace(low, high, count).tolist())


def _of_binary(reference: Solver, T: Array | None, P: Range) -> Iterator[Sample]:
    heavy = max(reference.Tcs)
    usual = min(max(*reference.triple_points, 0.55 * heavy), 0.85 * heavy), 0.95 * heavy
    for each in _temperatures(T, usual, _ISOTHERMS):
        for branch in Section(reference, T=each, highest=P.high).branches():
            inside = [tie for tie in branch.ties if P.holds(tie.P) and not reference.doubt(tie)]
            for tie in _spread(Branch(inside, branch.end)) if inside else ():
                yield Sample(SaturationPoint(tie.T, tie.P, tuple(tie.xs)), tie.ys[0])


def _of_blend(reference: Solver, zs: tuple[float, ...], T: Array | None, P: Range) -> Iterator[Sample]:
    usual = usual_temperatures(reference, zs, False) if T is None else (0.0, 0.0)
    for each in _temperatures(T, usual, _TEMPERATURES_OF_A_BLEND):
        for dew in (False, True):
            with suppress(NoSuchStateError):
                tie = reference.saturation(zs, dew, each)
                if P.holds(tie.P) and not reference.doubt(tie):
                    yield Sample(SaturationPoint(each, tie.P, zs, dew), math.nan if dew else tie.ys[0])


def from_reference(
    reference: Solver, components: Components, T: Array | None, P: Range | None
) -> tuple[list[Sample], list[str]]:
    """Bubble points of every composition; or the bubble and dew points of the one that is given."""
    if components.zs:
        note = f"It is fitted to the bubble and dew pressures of {components.composition} alone."
        samples, notes = list(_of_blend(reference, components.zs, T, P or USUAL_PRESSURES)), [note]
    else:
        samples, notes = list(_of_binary(reference, T, P or USUAL_PRESSURES)), []
    if T is not None and (bare := [end for end in T[[0, -1]] if end not in {s.point.T for s in samples}]):
        where = " and ".join(f"{end:g} K" for end in dict.fromkeys(bare))
        notes.append(f"The reference has no liquid and vapor to fit to at {where}.")
    return samples, notes


def from_data(
    data: Equilibria, components: Components, T: Array | None, P: Range | None, solver: Solver
) -> tuple[list[Sample], list[str]]:
    """A row is a bubble point if its liquid is known, and otherwise a dew point."""
    inside, notes = np.full(len(data.T), True), list(data.notes)
    if T is not None:
        inside &= Range(T[0] - ISOTHERM_WIDTH, T[-1] + ISOTHERM_WIDTH).holds(data.T)
    if P:
        inside &= P.holds(data.P)
    if not inside.all():
        notes.append(
            f"{(~inside).sum()} of {len(inside)} points lie outside the given range, and are not used."
        )
    samples, unused = [], inside
    for dew in (False, True):
        rows, points = points_of(data, components, dew)
        for row, point in zip(np.flatnonzero(rows).tolist(), points, strict=True):
            if unused[row] and min(point.zs) > 0:
                source = data.sets[data.set_index[row]]
                vapor = math.nan if dew else float(data.y[row, 0])
                samples.append(Sample(on_its_branch(point, solver), vapor, source.doi or source.source))
        unused = unused & ~rows
    if pure := inside.sum() - len(samples):
        notes.append(f"{pure} points of a pure fluid say nothing about the pair, and are not used.")
    return samples, [*swap_notes([s.point for s in samples], data, components.names, solver), *notes]


def folds(samples: list[Sample]) -> tuple[NDArray[np.intp], str]:
    """For each sample the fold that it is left out with, and what the folds are made of.

    Points of one paper or isotherm share their errors, so they are left out together where that can be done.
    """
    papers = np.unique([sample.paper for sample in samples], return_inverse=True)[1]
    isotherms = groups(np.array([sample.point.T for sample in samples]) / ISOTHERM_WIDTH)
    for index, least, name in ((papers, 2, "source"), (isotherms, 3, "temperature")):
        if index.max() + 1 >= least and len(samples) - np.bincount(index % _FOLDS).max() >= max(
            3, len(samples) / 4
        ):
            return index % _FOLDS, name
    return np.arange(len(samples)) % _FOLDS, "point"
