"""``compare`` for a mixture's bubble and dew pressures, against the reference or against measurements."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial

import numpy as np
from numpy.typing import ArrayLike

from ...core.errors import NoSuchStateError
from ...core.properties import DEW_PRESSURE, REFERENCE, REFERENCE_EOS, Property
from ...core.ranges import Array
from ...files.equilibria.points import Equilibria
from ...files.measurements import Measurements
from ...files.tables.table import ReadOptions
from ...plugin.inspection.fluids import MixtureSubject
from ...plugin.inspection.method_functions import Candidate, Point
from ...reference.pair_uncertainty import ResultKind
from ..comparing.combined_cases import Builder
from ..comparing.grids import Grid, NoReferenceError, grid_of
from ..comparing.judging import Basis, Case, Request, judge, rank
from ..comparing.measured_cases import measured_case, suspect
from ..comparing.mixture_cases import mixture_points
from ..measured_data import Data, read_equilibria
from ..states.method_names import AS_IS
from .components import Components, components_of
from .measured_points import (
    SaturationPoint,
    on_its_branch,
    points_of,
    swap_notes,
    with_sides,
    without_composition,
)
from .models import MODELS, Models
from .reference_solver import ReferenceSolver
from .tie_lines import Solver, TieLine, usual_temperatures

_SWEPT = 19
_STATE = "saturation"


def _kind(quantity: Property) -> ResultKind:
    return "dew" if quantity is DEW_PRESSURE else "bubble"


def _candidates(solvers: Mapping[str, Solver], wanted: Mapping[Point, SaturationPoint]) -> list[Candidate]:
    def candidate(name: str, solver: Solver) -> Candidate:
        @cache
        def solved(point: Point) -> TieLine:
            return wanted[point].solve(solver)

        return Candidate(
            name,
            lambda point: solved(point).P,
            default=name == (AS_IS if AS_IS in solvers else "PR"),
            from_reference=isinstance(solver, ReferenceSolver),
            doubt=lambda point: solver.doubt(solved(point)),
        )

    return [candidate(name, solver) for name, solver in solvers.items()]


def _title(components: Components, points: Sequence[Point]) -> str:
    if any(point.zs != points[0].zs for point in points):
        return components.title
    if points[0].zs == components.zs:
        return components.composition
    shares = zip(components.names, points[0].zs, strict=True)
    return " + ".join(f"{100 * z:.4g} % {name}" for name, z in shares)


def _swept_points(
    components: Components, dew: bool, T: Array | None, x: Mapping[str, ArrayLike], reference: Solver
) -> list[Point]:
    """Over the temperatures of one composition, or over the compositions of a binary."""
    if not (x or components.zs):
        if len(components.CASs) > 2:
            raise ValueError(f"Give the composition of {components.title}, as {components.names[0]}=0.2,...")
        x = {components.CASs[0]: np.linspace(0.05, 0.95, _SWEPT)}
        T = None if T is None else T.reshape(-1, 1)
    subject = MixtureSubject(list(components.CASs), {}, list(components.zs or ()), None)
    if T is None:
        feeds = {point.zs for point in mixture_points(subject, 1.0, math.nan, x)}
        if len(feeds) > 1:
            raise ValueError("Give a temperature with T= or --T, or one composition, as CO2=0.9,N2=0.1.")
        T = np.linspace(*usual_temperatures(reference, feeds.pop(), dew), _SWEPT)
    return mixture_points(subject, T, math.nan, x)


def _against_reference(
    components: Components, quantity: Property, T: Array | None, x: Mapping[str, ArrayLike], request: Request
) -> Case:
    models, dew = Models(components), quantity is DEW_PRESSURE
    try:
        reference = models.solver(REFERENCE)
    except NoSuchStateError as error:
        raise NoReferenceError(f"{error}, so there is no reference for the {quantity.name}.") from None
    doubts = []

    def baseline(point: Point) -> float:
        found = reference.saturation(point.zs, dew, point.T)
        if (doubt := reference.doubt(found)) and not (found.other_liquid or request.extrapolate):
            raise NoSuchStateError(doubt)
        doubts.append(doubt)
        return found.P

    points = _swept_points(components, dew, T, x, reference)
    grid = grid_of(_STATE, points, baseline, points)
    grid.points = [point._replace(P=P) for point, P in zip(points, grid.baseline.tolist(), strict=True)]
    usual = MODELS[1:] if models.has_revised_pair else MODELS[2:]
    wanted = {point: SaturationPoint(*point, dew) for point in grid.points}
    judgements = [judge(each, grid) for each in _candidates(models.chosen(request.methods, usual), wanted)]
    judged = [(point.zs, point.T) for point in grid.points if not math.isnan(point.P)]
    pair = models.weakest_pair(judged, _kind(quantity))
    basis = Basis(pair.level, pair.grade.source) if pair else Basis("good", "the fluids' own equations")
    objection = f"{pair} So no model is ranked against it." if pair and pair.poor else ""
    notes = [objection or str(pair)] * bool(pair) + models.notes
    if flags := list(filter(None, doubts)):
        notes.append(f"The reference is flagged at {len(flags)} of {len(points)} points: {flags[-1]}.")
    places = {} if objection else rank(judgements)
    title = _title(components, points)
    case = Case(title, quantity, REFERENCE, basis, judgements, places, components.names, notes)
    return replace(case, objection=objection)


def _pair_notes(
    models: Models, solvers: Mapping[str, Solver], points: Sequence[Point], kind: ResultKind
) -> list[str]:
    feeds, notes = [(point.zs, point.T) for point in points], []
    if REFERENCE in solvers and (pair := models.weakest_pair(feeds, kind)):
        notes.append(f"{REFERENCE}: {pair}")
    if REFERENCE_EOS in solvers and not models.has_revised_pair:
        notes += [f"{REFERENCE} uses CoolProp's own parameters here, so it equals {REFERENCE_EOS}."] * (
            REFERENCE in solvers
        )
    elif REFERENCE_EOS in solvers and (pair := models.weakest_pair(feeds, kind, revised=False)):
        notes.append(f"{REFERENCE_EOS} is CoolProp's own pair: {pair.grade.source}.")
    return notes


def _against_data(
    models: Models,
    solvers: Mapping[str, Solver],
    quantity: Property,
    data: Equilibria,
    alone: bool,
    request: Request,
) -> Case:
    components, dew = models.components, quantity is DEW_PRESSURE
    rows, measured = points_of(data, components, dew)
    lacking = f"the {'vapor' if dew else 'liquid'}'s composition, which a {_kind(quantity)} pressure needs"
    if not measured:
        other = "bubble-pressure" if dew else "dew-pressure"
        raise NoSuchStateError(f"{data.source} does not give {lacking}. Compare its {other}.")
    leader = solvers.get(REFERENCE) or next(iter(solvers.values()))
    measured = [on_its_branch(point, leader) for point in measured]
    notes = [*swap_notes(measured, data, components.names, leader), *data.notes]
    if alone and not rows.all():
        notes.append(f"{(~rows).sum()} of {len(rows)} rows are left out. They do not give {lacking}.")
    if components.zs and not components.flasher and not without_composition(data).any():
        notes.append(f"The mole fractions are those in {data.source}, not {components.composition}.")
    if count := sum(point.upper for point in measured):
        notes.append(f"{count} of {len(measured)} points are compared with the upper, retrograde dew point.")
    used, points = data.take(rows), [Point(*point[:3]) for point in measured]
    unknown = np.full(len(points), np.nan)
    record = Measurements(
        quantity,
        data.source,
        used.T,
        None,
        used.P,
        True,
        {},
        notes,
        None,
        used.sets,
        used.set_index,
        unknown,
        unknown,
    )
    grid = Grid(_STATE, points, used.P, [""] * len(points), record)
    candidates = _candidates(solvers, dict(zip(points, measured, strict=True)))
    title = _title(components, points)
    case = measured_case(title, grid, candidates, request, suspect(components.title, grid, candidates, ""))
    notes = [*case.notes, *_pair_notes(models, solvers, points, _kind(quantity)), *models.notes]
    return replace(case, components=components.names, notes=notes)


def pressure_builders(
    target: object,
    quantities: Sequence[Property],
    T: Array | None,
    x: Mapping[str, ArrayLike],
    data: "Data | None",
    options: ReadOptions,
    request: Request,
) -> Iterator[Builder]:
    """With data and both ``quantities``, those that the data hold are compared."""
    components = components_of(target)
    request.offered.update(request.names)  # They are checked as the models are built.
    if data is None:
        yield from (partial(_against_reference, components, each, T, x, request) for each in quantities)
        return
    if x:
        raise ValueError("With data, the mole fractions are the data's, or the mixture's own. Leave x out.")
    models = Models(components)
    solvers = models.chosen(request.methods, MODELS)
    measured = read_equilibria(data, components.CASs, options)
    if len(quantities) > 1:
        measured = with_sides(measured, components, solvers.get(REFERENCE) or next(iter(solvers.values())))
        held = [each for each in quantities if points_of(measured, components, each is DEW_PRESSURE)[1]]
    else:
        held = list(quantities)
    for quantity in held:
        yield partial(_against_data, models, solvers, quantity, measured, len(quantities) == 1, request)
