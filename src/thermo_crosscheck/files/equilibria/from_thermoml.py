"""From the series of a ThermoML file to equilibria.

The archive keeps each measured quantity as a series of its own: P at given T and x, and y at those too.
Points that share their variables are joined again to one row.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from ..thermoml.document import Condition, Series
from ..thermoml.series_choice import BOILING_POINT, P_NAME, T_NAME, VAPOR_PRESSURE, Selection, fractions_of
from ..wanted_fluid import Subject
from .points import Equilibria

_Key: TypeAlias = tuple[str, str, str]
"""What a number is, of which phase and of which component."""
_Point: TypeAlias = dict[_Key, float]

_STATE = {
    T_NAME: T_NAME,
    BOILING_POINT: T_NAME,
    P_NAME: P_NAME,
    VAPOR_PRESSURE: P_NAME,
}
_PHASES = ("Liquid", "Gas")


def _key(condition: Condition, subject: Subject) -> _Key | None:
    if condition.name in _STATE:
        return _STATE[condition.name], "", ""
    if condition.name in ("Mole fraction", "Mass fraction") and condition.phase in _PHASES:
        return (condition.name, condition.phase, CAS) if (CAS := _CAS(condition, subject)) else None
    return None


def _CAS(condition: Condition, subject: Subject) -> str | None:
    return subject.match(condition.compound) if condition.compound else None


def _points(paper: Sequence[Series], selection: Selection) -> list[_Point]:
    points: list[_Point] = []
    by_variables: dict[tuple[frozenset[tuple[_Key, float]], int], _Point] = {}
    for series in filter(selection.is_of_subject, paper):
        measured = Condition(series.name, series.phase, series.compound, series.values)
        own, *keys = (_key(one, selection.subject) for one in (measured, *series.conditions))
        if not (own and all(keys) and series.phases == set(_PHASES) and series.is_direct):
            selection.pass_over(series)
            continue
        repeats: Counter[object] = Counter()
        for row, value in enumerate(series.values.tolist()):
            given = {
                key: float(one.values[row]) for key, one in zip(keys, series.conditions, strict=True) if key
            }
            variables = frozenset(given.items())
            repeats[variables] += 1
            point = by_variables.get((variables, repeats[variables]))
            if point is None or own in point:
                points.append(point := given)
                by_variables[variables, repeats[variables]] = point
            point[own] = value
    return points


def equilibria_in(paper: Sequence[Series], selection: Selection) -> Iterator[Equilibria]:
    """What one file holds of the mixture. ``selection`` keeps count of the rest."""
    if not (points := _points(paper, selection)):
        return
    keys = dict.fromkeys([(T_NAME, "", ""), (P_NAME, "", ""), *(key for point in points for key in point)])
    columns = {key: np.array([point.get(key, np.nan) for point in points]) for key in keys}
    T, P = columns[T_NAME, "", ""], 1e3 * columns[P_NAME, "", ""]
    x, y = (np.full((len(points), len(selection.subject.components)), np.nan) for _ in _PHASES)
    # Series of one paper may give the fractions of different components.
    for layout in {frozenset(point) for point in points}:
        rows = np.array([point.keys() == layout for point in points])
        for matrix, phase in zip((x, y), _PHASES, strict=True):
            given = {(key[0], key[2]): columns[key][rows] for key in layout if key[1] == phase}
            if whole := fractions_of(given, selection.subject):
                matrix[rows] = np.transpose(list(whole.values()))
    kept = (T > 0) & (P > 0) & ~(np.isnan(x[:, 0]) & np.isnan(y[:, 0]))
    selection.unused["equilibria that lack T, P or a composition"] += int((~kept).sum())
    if kept.any():
        origin, count = replace(paper[0].origin, uncertainty=""), len(points)
        blank = np.full(count, ""), np.full(count, np.nan)
        yield Equilibria(origin.source, T, P, x, y, *blank, [], (origin,), np.zeros(count, np.intp)).take(
            kept
        )
