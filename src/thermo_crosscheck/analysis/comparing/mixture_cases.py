"""Comparing the methods for a mixture, along temperature, pressure or composition."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from ...core.composition import check_fractions
from ...core.errors import BeyondReferenceError, NoSuchStateError
from ...core.notices import quiet
from ...core.properties import ATMOSPHERE, CORRESPONDING_STATES, REFERENCE, REFERENCE_EOS, Property
from ...core.ranges import Array, fraction
from ...core.user_terms import composition_title
from ...files.measurements import Measurements
from ...mixtures.blend import Phase, blend
from ...mixtures.models import associating, methods_for, model_for
from ...plugin.inspection.fluids import MixtureSubject
from ...plugin.inspection.method_functions import ABOUT_THE_SOURCE, Point, mixture_candidates
from ...reference.identifiers.identify import identify
from ...reference.limits import is_solid
from ...reference.pair_uncertainty import Bearing
from ...reference.system import system
from ..states.pair_bearing import (
    FeedState,
    bearings,
    mixture_grade,
    mixture_source,
    no_verdict,
    pair_notes,
    weakest_of,
)
from .arguments import Pressure
from .grids import GIVEN_PRESSURE, NoReferenceError, grid_of
from .judging import Basis, Case, Request, judge, rank
from .measured_cases import measured_case, suspect

ROOM_TEMPERATURE = 293.15
STORAGE_PRESSURES = np.linspace(1e5, 300e5, 31)
"""The sweep when none is given."""
NO_COMPOSITION = "This object has no composition of its own. Give one, as x={'N2': 0.5, 'Ar': 0.5}."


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


def mixture_points(
    subject: MixtureSubject, T: ArrayLike, P: ArrayLike, x: Mapping[str, ArrayLike]
) -> list[Point]:
    columns = np.broadcast_arrays(T, P, *_fractions(subject, x))
    points = [
        Point(T, P, tuple(zs)) for T, P, *zs in zip(*(c.ravel().tolist() for c in columns), strict=True)
    ]
    for point in points:
        check_fractions(point.zs, len(subject.CASs))
    return points


def mixture_title(subject: MixtureSubject, points: list[Point]) -> str:
    if any(point.zs != points[0].zs for point in points):
        return " + ".join(subject.names)
    return composition_title(subject.names, points[0].zs)


def at_saturation(
    subject: MixtureSubject, quantity: Property, points: list[Point], least: float = math.nan
) -> list[Point]:
    """Points with no pressure get the bubble or dew point's, or ``least`` if that is more."""

    def pressure(point: Point) -> float:
        with suppress(NoSuchStateError):
            found = system(tuple(subject.CASs)).saturation(point.zs, quantity.phase == "gas", point.T)
            return float(np.fmax(found.P, least))
        return least

    return [point._replace(P=pressure(point)) if math.isnan(point.P) else point for point in points]


def check_phase(subject: MixtureSubject, quantity: Property, point: Point, measured: bool = False) -> None:
    if math.isnan(point.P):
        raise NoSuchStateError("the reference finds no saturation pressure here")
    wanted = Phase.LIQUID if quantity.phase == "liquid" else Phase.GAS
    # The end of the reference's own range says nothing against a state.
    with suppress(BeyondReferenceError):
        mixture = blend(subject.known, point.zs)
        found = mixture.at(point.T, point.P, wanted)
        # A cubic equation, or one that lacks a pair, parts liquids that do mix.
        unsure = measured and found.phase is Phase.SPLIT and mixture.fallback
        if found.phase is not wanted and not unsure:
            raise NoSuchStateError(found.phase.value)
        # A measurement outranks an estimate of the freezing point.
        if not measured and found.state and is_solid(found.state, wanted is Phase.LIQUID):
            raise NoSuchStateError("a component freezes")


def model_notes(subject: MixtureSubject, quantity: Property, points: Sequence[Point]) -> list[str]:
    method = quantity.mixture_method
    if method not in methods_for(quantity, subject.CASs):
        return []
    T, P, zs = points[len(points) // 2]
    model, texts = model_for(quantity, method, subject.known, zs), []
    with suppress(ValueError):
        texts = [text for text, category in model.caveats(T, P) if category in ABOUT_THE_SOURCE]
    return [f"{method}: {text.rstrip('.')}." for text in dict.fromkeys([model.fallback, *texts]) if text]


def weakest_pair(
    subject: MixtureSubject, points: Sequence[Point], phases: Sequence[str], revised: bool = True
) -> Bearing | None:
    """Over the points that have a phase."""
    states = zip(points, phases, strict=True)
    feeds = [FeedState(point.zs, point.T, point.P, phase) for point, phase in states if phase]
    return weakest_of(bearings(subject.CASs, feeds, revised))


def pair_basis(pair: Bearing | None, transport: bool) -> Basis:
    model = f"{CORRESPONDING_STATES}, on the components' own equations"
    return Basis(mixture_grade(pair, transport), model if transport else mixture_source(pair))


def _objection(subject: MixtureSubject, quantity: Property, points: Sequence[Point]) -> str:
    if quantity.is_transport and quantity.phase == "liquid":
        for zs in dict.fromkeys(point.zs for point in points):
            if names := associating(subject.CASs, zs):
                return (
                    f"{quantity.mixture_method} does not hold for an associating liquid ({', '.join(names)})."
                )
    return ""


def _model_points(
    subject: MixtureSubject, quantity: Property, T: Array | None, P: Pressure, x: Mapping[str, ArrayLike]
) -> list[Point]:
    own_T, own_P = subject.state or (ROOM_TEMPERATURE, ATMOSPHERE)
    swept = T is not None or any(np.ndim(value) for value in x.values())
    temperatures = own_T if T is None else T
    if isinstance(P, str) or (P is None and swept and quantity.phase == "liquid" and not subject.state):
        return without_pressure(subject, quantity, temperatures, x, P is not None)
    return mixture_points(
        subject, temperatures, P if P is not None else own_P if swept else STORAGE_PRESSURES, x
    )


def without_pressure(
    subject: MixtureSubject, quantity: Property, T: ArrayLike, x: Mapping[str, ArrayLike], saturated: bool
) -> list[Point]:
    """At saturation; or else a liquid at 1 atm, and at its bubble point where it would boil there."""
    return at_saturation(
        subject, quantity, mixture_points(subject, T, math.nan, x), math.nan if saturated else ATMOSPHERE
    )


def against_model(
    subject: MixtureSubject,
    quantity: Property,
    T: Array | None,
    P: Pressure,
    x: Mapping[str, ArrayLike],
    request: Request,
) -> Case:
    points, name = _model_points(subject, quantity, T, P, x), quantity.mixture_method
    candidates = mixture_candidates(subject.objects[quantity], quantity, request.as_printed)
    standard = next((candidate for candidate in candidates if candidate.name == name), None)
    if not standard:
        raise NoReferenceError(
            f"CoolProp lacks a component of this mixture, so {quantity.name} has no reference."
        )
    doubts = []

    def baseline(point: Point) -> float:
        check_phase(subject, quantity, point)
        value = standard.value(point)
        doubts.append(standard.doubt(point))
        return value

    with quiet():
        grid = grid_of(GIVEN_PRESSURE, points, baseline, points)
    judgements = [judge(c, grid, request.extrapolate) for c in request.choose(candidates, name)]
    notes, objection = model_notes(subject, quantity, points), _objection(subject, quantity, points)
    if objection:
        notes.append(f"{objection} A deviation from it is no verdict on a method, and none is ranked.")
    elif flags := list(filter(None, doubts)):
        notes.append(f"The baseline is flagged at {len(flags)} of {len(points)} points: {flags[-1]}.")
    phases = ["" if reason else quantity.phase or "" for reason in grid.reasons]
    pair = weakest_pair(subject, points, phases, revised=name != REFERENCE_EOS)
    basis, objection = pair_basis(pair, quantity.is_transport), objection or no_verdict(pair)
    notes += pair_notes(pair)
    if quantity.is_transport:
        lacking = f"no reference equation exists for a mixture's {quantity.kind.name}"
        notes.insert(0, f"The baseline is {name}, a model: {lacking}.")
    title, places = mixture_title(subject, points), {} if objection else rank(judgements, name, REFERENCE)
    return Case(title, quantity, name, basis, judgements, places, subject.names, notes, objection=objection)


def _measured_points(
    subject: MixtureSubject, data: Measurements, P: Pressure, x: Mapping[str, ArrayLike]
) -> list[Point]:
    quantity, fractions = data.quantity, {**data.fractions, **x}
    if twice := [name for name in x if identify(name)[0] in data.fractions]:
        data.notes.append(
            f"The mole fraction of {', '.join(twice)} is the one given, not that in {data.source}."
        )
    if data.P is None and (isinstance(P, str) or (P is None and data.saturated)):
        return without_pressure(subject, quantity, data.T, fractions, saturated=True)
    if data.P is None and P is None and quantity.phase == "liquid":
        data.notes.append(
            f"{data.source} gives no pressure, so the liquid is taken at 1 atm, or at its bubble point if "
            "that is higher. P= or --P names another."
        )
        return without_pressure(subject, quantity, data.T, fractions, saturated=False)
    pressures = data.P if P is None else P
    if pressures is None:
        data.notes.append(
            f"{data.source} gives no pressure, so the gas is taken at 1 atm. P= or --P names another."
        )
        pressures = np.array([ATMOSPHERE])
    if isinstance(pressures, str) or (P is not None and data.P is not None):
        raise ValueError(f"Give the pressure once: in a column of {data.source}, or with P= or --P.")
    if pressures.size not in (1, len(data.T)):
        raise ValueError(f"With data, P is one pressure for all the rows of {data.source}.")
    return at_saturation(subject, quantity, mixture_points(subject, data.T, pressures, fractions))


def against_data(
    subject: MixtureSubject, data: Measurements, P: Pressure, x: Mapping[str, ArrayLike], request: Request
) -> Case:
    quantity, points = data.quantity, _measured_points(subject, data, P, x)

    def measured(point: Point, value: float) -> float:
        check_phase(subject, quantity, point, measured=True)
        return value

    grid, title = (
        replace(grid_of(GIVEN_PRESSURE, points, measured, points, data.values.tolist()), data=data),
        mixture_title(subject, points),
    )
    candidates = mixture_candidates(subject.objects[quantity], quantity, request.as_printed)
    estimated = quantity.is_transport or bool(blend(subject.known, points[len(points) // 2].zs).fallback)
    suspicion = suspect(" + ".join(subject.names), grid, candidates, "" if estimated else REFERENCE_EOS)
    case = measured_case(title, grid, request.choose(candidates), request, suspicion)
    return replace(case, components=subject.names, notes=case.notes + model_notes(subject, quantity, points))
