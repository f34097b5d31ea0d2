"""Comparing the methods for a gas mixture, along temperature, pressure or composition."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from ...core.composition import check_fractions
from ...core.errors import NoSuchStateError
from ...core.properties import ATMOSPHERE, GAS_VISCOSITY, REFERENCE_EOS, Property
from ...core.ranges import Array, fraction
from ...files.measurements import Measurements
from ...mixtures.blend import blend
from ...mixtures.models import CORRESPONDING_STATES, model
from ...plugin.inspection.fluids import MixtureSubject
from ...plugin.inspection.methods import Point, mixture_candidates
from ...reference.identify import identify
from .grids import grid_of
from .judging import Case, Request, judge, rank

ROOM_TEMPERATURE = 293.15
STORAGE_PRESSURES = np.linspace(1e5, 300e5, 31)
"""The sweep when none is given."""


def _fractions(subject: MixtureSubject, x: Mapping[str, ArrayLike]) -> list[Array]:
    """Each component's mole fraction. Those not in ``x`` share the rest in their own proportions."""
    given = {}
    for name, value in x.items():
        CAS, common_name = identify(name)
        if CAS not in subject.CASs:
            raise ValueError(f"{common_name} is not in the mixture, which holds {', '.join(subject.names)}.")
        given[CAS] = np.asarray(fraction(value, f"x of {name}"))
    weights = dict(zip(subject.CASs, subject.zs or [0.0] * len(subject.CASs), strict=True))
    others = {CAS: z for CAS, z in weights.items() if CAS not in given}
    if len(others) == 1:
        others = dict.fromkeys(others, 1.0)
    total, rest = sum(others.values()), np.maximum(1 - sum(given.values(), np.array(0.0)), 0)
    return [given[CAS] if CAS in given else rest * others[CAS] / (total or 1) for CAS in subject.CASs]


def _points(subject: MixtureSubject, T: ArrayLike, P: ArrayLike, x: Mapping[str, ArrayLike]) -> list[Point]:
    columns = np.broadcast_arrays(T, P, *_fractions(subject, x))
    points = [
        Point(T, P, tuple(zs)) for T, P, *zs in zip(*(c.ravel().tolist() for c in columns), strict=True)
    ]
    for point in points:
        check_fractions(point.zs, len(subject.CASs))
    return points


def _title(subject: MixtureSubject, points: list[Point]) -> str:
    if any(point.zs != points[0].zs for point in points):
        return " + ".join(subject.names)
    return " + ".join(f"{100 * z:.4g} % {name}" for name, z in zip(subject.names, points[0].zs, strict=True))


def _case(
    subject: MixtureSubject,
    quantity: Property,
    points: list[Point],
    data: Measurements | None,
    request: Request,
) -> Case:
    baseline = data.source if data else CORRESPONDING_STATES if quantity is GAS_VISCOSITY else REFERENCE_EOS
    candidates = mixture_candidates(subject.objects[quantity], quantity, request.as_printed)
    standard = next((candidate for candidate in candidates if candidate.name == baseline), None)
    if not (data or standard):
        raise NoSuchStateError(
            f"CoolProp lacks a component of this mixture, so {quantity.name} has no reference."
        )

    def baseline_value(index: int, point: Point) -> float:
        if reason := blend(subject.known, point.zs).not_gas(point.T, point.P):
            raise NoSuchStateError(reason)
        return float(standard.value(point) if standard else data.values[index] if data else np.nan)

    grid = grid_of("given P", points, baseline_value)
    judgements = [judge(c, grid, request.extrapolate) for c in request.choose(candidates, baseline)]
    notes = list(data.notes) if data else []
    if quantity is GAS_VISCOSITY:
        if not data:
            notes.append(
                f"The baseline is {baseline}, a model: no reference equation exists for a mixture's "
                "viscosity."
            )
        if fallback := model(CORRESPONDING_STATES, subject.known, points[len(points) // 2].zs).fallback:
            notes.append(f"{CORRESPONDING_STATES}: {fallback}.")
    return Case(
        _title(subject, points), quantity, baseline, judgements, rank(judgements), subject.names, notes
    )


def against_model(
    subject: MixtureSubject,
    quantity: Property,
    T: Array | None,
    P: Array | None,
    x: Mapping[str, ArrayLike],
    request: Request,
) -> Case:
    own_T, own_P = subject.state or (ROOM_TEMPERATURE, ATMOSPHERE)
    swept = T is not None or any(np.ndim(value) for value in x.values())
    pressures = P if P is not None else own_P if swept else STORAGE_PRESSURES
    return _case(subject, quantity, _points(subject, own_T if T is None else T, pressures, x), None, request)


def against_data(
    subject: MixtureSubject, data: Measurements, P: Array | None, x: Mapping[str, ArrayLike], request: Request
) -> Case:
    if (data.P is None) == (P is None):
        raise ValueError(f"Give the pressure once: in a column of {data.source}, or with P= or --P.")
    points = _points(subject, data.T, P if data.P is None else data.P, {**data.fractions, **x})  # type: ignore[arg-type]
    return _case(subject, data.quantity, points, data, request)
