"""Comparing equations of state, or a user's flasher, on a property of whichever phase is stable."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from thermo.flash import Flash

from ...core.notices import quiet
from ...core.properties import ATMOSPHERE, REFERENCE, Property
from ...core.ranges import Array
from ...core.state_properties import StateProperty
from ...files.measurements import OF_STATE, Measurements, join
from ...plugin.hosts.choice import host_of
from ...plugin.inspection.fluids import MixtureSubject, PureSubject, subjects
from ...plugin.inspection.method_functions import Candidate, Point, rests_on_reference
from ..states.method_names import AS_IS, DEFAULT
from ..states.models import StateModels, state_models
from ..states.outcomes import Status
from ..states.pair_bearing import no_verdict, pair_notes
from .arguments import Pressure
from .combined_cases import Builder
from .grids import GIVEN_PRESSURE, Grid, NoReferenceError
from .judging import Basis, Case, Judgement, Request, rank
from .measured_cases import far_from_reference, ranked_on_data
from .measured_states import measured_points
from .mixture_cases import NO_COMPOSITION, mixture_points, mixture_title, pair_basis, weakest_pair

_SWEPT = 41


def _candidate(models: StateModels, name: str) -> Candidate:
    def value(point: Point) -> float:
        return float(models.evaluate(np.array([point.T]), np.array([point.P])).methods[name].values[0])

    return Candidate(name, value, default=name == models.default, from_reference=rests_on_reference(name))


def judge_models(
    target: object, quantity: StateProperty | Property, points: list[Point], request: Request
) -> tuple[list[StateModels], Grid, list[Judgement]]:
    """The models for each composition among the points, the reference's grid, and each method on it."""
    rows_by_fractions = defaultdict(list)
    for row, point in enumerate(points):
        rows_by_fractions[point.zs].append(row)
    count = len(points)
    grid = Grid(GIVEN_PRESSURE, points, np.full(count, np.nan), [""] * count, phases=[""] * count)
    judgements: dict[str, Judgement] = {}
    all_models = []
    for zs, rows in rows_by_fractions.items():
        all_models.append(state_models(target, quantity, request.methods, zs or None, request.extrapolate))
        found = all_models[-1].evaluate(grid.T[rows], grid.P[rows])
        grid.baseline[rows] = found.reference
        for row, reason, phase in zip(rows, found.reasons, found.phases, strict=True):
            grid.reasons[row], grid.phases[row] = reason, phase
        for name, outcome in found.methods.items():
            if name not in judgements:
                blank = np.full(count, np.nan), ["not a method for this composition"] * count, [""] * count
                judgements[name] = Judgement(_candidate(all_models[-1], name), grid, *blank, [], 0)
            judged = judgements[name]
            judged.values[rows] = np.where(np.isnan(outcome.deviations), np.nan, outcome.values)
            judged.outside += outcome.statuses.count(Status.OUT_OF_RANGE)
            for row, status, reason, flag in zip(
                rows, outcome.statuses, outcome.reasons, outcome.flags, strict=True
            ):
                judged.reasons[row], judged.flags[row] = reason, flag
                judged.failures += [reason] * (status is Status.FAILED)
    request.offered.update(request.names)
    return all_models, grid, list(judgements.values())


def _pure_basis(models: StateModels, phases: Sequence[str]) -> Basis:
    """By the weakest of the models for the phases that were met."""
    grades = [each for each in models.grades if each.quantity.phase in phases] or models.grades
    weakest = max(grades, key=lambda each: (each.contradicted, bool(each.general_method)))
    if weakest.contradicted:
        return Basis("estimate", f"{weakest.better_method}, in place of CoolProp's {weakest.source}")
    return Basis(weakest.level, weakest.source)


def _given(
    target: object, quantity: StateProperty, T: Array | None, P: Array | None, swept: bool
) -> tuple[Array | None, Array | None]:
    """What is not given is the object's own; or else it is None, to be swept, if nothing else is."""
    if T is not None and P is not None:
        return T, P
    if own := not isinstance(target, str | Mapping) and host_of(target).state():
        return np.array(own[:1]) if T is None else T, np.array(own[1:]) if P is None else P
    if T is not None and (T.size > 1 or swept):
        return T, np.array([ATMOSPHERE])
    if (T is None and P is None) or (P is not None and (P.size > 1 or swept)):
        nearest = ", ".join(each.name for each in quantity.single_phase)
        raise ValueError(
            f"{quantity.name} is that of a state: give T and P, or draw a map over both."
            + f" Nearest: {nearest}, which have states of their own." * bool(nearest)
        )
    return T, P


def against_reference(
    target: object,
    quantity: StateProperty,
    T: Array | None,
    P: Array | None,
    x: Mapping[str, ArrayLike],
    request: Request,
) -> Case:
    with quiet():  # The models read the composition again, and give its warnings.
        mixture = subjects(target)[1]
    if x and not mixture:
        raise ValueError("x is for a mixture.")
    if mixture and not (mixture.zs or x):
        raise ValueError(NO_COMPOSITION)
    T, P = _given(target, quantity, T, P, any(np.ndim(value) for value in x.values()))
    if T is None or P is None:
        zs = mixture_points(mixture, 1.0, 1.0, x)[0].zs if mixture else None
        with quiet():
            temperatures, pressures = state_models(target, quantity, request.methods, zs).default_ranges()
        T = np.linspace(temperatures.low, temperatures.high, _SWEPT) if T is None else T
        P = np.linspace(pressures.low, pressures.high, _SWEPT) if P is None else P
    if mixture:
        points = mixture_points(mixture, T, P, x)
    else:
        points = list(map(Point, *(column.ravel().tolist() for column in np.broadcast_arrays(T, P))))
    models, grid, judgements = judge_models(target, quantity, points, request)
    notes = list(dict.fromkeys(note for each in models for note in each.notes))
    places = rank(judgements, REFERENCE)
    if mixture:
        pair = weakest_pair(mixture, points, grid.phases)
        basis, objection = pair_basis(pair, quantity.is_transport), no_verdict(pair)
        title, notes = mixture_title(mixture, points) if x else models[0].title, notes + pair_notes(pair)
        case = Case(
            title, quantity, REFERENCE, basis, judgements, {} if objection else places, mixture.names, notes
        )
        case.objection = objection
    else:
        basis = _pure_basis(models[0], grid.phases)
        case = Case(models[0].title, quantity, REFERENCE, basis, judgements, places, notes=notes)
    if request.methods is None and quantity.single_phase and AS_IS not in models[0].methods:
        case.widened = partial(_with_default, case, target, points, request.extrapolate)
    return case


def _with_default(case: Case, target: object, points: list[Point], extrapolate: bool) -> Case:
    """thermo's default for each phase joins the equations of state, though not their ranking."""
    with quiet(), suppress(ValueError):
        *_, default = judge_models(target, case.quantity, points, Request([DEFAULT], extrapolate))
        return replace(case, judgements=[*case.judgements, *default])
    return case


def beside_data(build: Builder, target: object, request: Request) -> Case:
    """A case on measurements, with the equations of state added to its methods."""
    case = build()
    if not case.judgements:
        raise NoReferenceError(f"CoolProp has no {case.quantity.name} for {case.fluid}.")
    measured = case.judgements[0].grid
    _, _, judgements = judge_models(target, case.quantity, measured.points, request)
    for judged in judgements:
        judged.grid = measured
        judged.values[np.isnan(measured.baseline)] = np.nan
        judged.reasons = [own or other for own, other in zip(measured.reasons, judged.reasons, strict=True)]
    judgements += case.judgements
    return replace(case, judgements=judgements, standings={} if case.objection else rank(judgements))


def against_data(
    target: object,
    subject: PureSubject | MixtureSubject,
    parts: Sequence[Measurements],
    P: Pressure,
    x: Mapping[str, ArrayLike],
    request: Request,
) -> Case:
    """Measurements of a property that thermo has no methods for, such as cp, in one phase or in both."""
    quantity = OF_STATE[parts[0].quantity]
    by_part = [measured_points(part, subject, P, x) for part in parts]
    placed = [
        replace(part, P=np.array([point.P for point in own]), saturated=False)
        for part, own in zip(parts, by_part, strict=True)
    ]
    data, points = join(placed, same_sets=True), [point for own in by_part for point in own]
    usual = [REFERENCE] if isinstance(target, Flash) else [REFERENCE, "PR", "SRK"]
    models, reference, judgements = judge_models(
        target, quantity, points, replace(request, methods=request.methods or usual)
    )
    grid = replace(reference, baseline=np.where(np.isnan(reference.baseline), np.nan, data.values), data=data)
    for judged in judgements:
        judged.grid = grid
    title = mixture_title(subject, points) if isinstance(subject, MixtureSubject) else models[0].title
    suspicion = far_from_reference(title, grid, reference.baseline)
    case = ranked_on_data(title, quantity, grid, judgements, request, suspicion)
    case.notes += dict.fromkeys(note for each in models for note in each.notes)
    if isinstance(subject, MixtureSubject):
        return replace(case, components=subject.names)
    return replace(case, CAS=subject.CAS)
