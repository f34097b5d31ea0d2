"""Comparing the methods for a pure fluid, each in the state that it is made for."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ...core.equation import AS_PRINTED
from ...core.errors import NoSuchStateError
from ...core.properties import (
    FUGACITY,
    MOLAR_HEAT_CAPACITY,
    REFERENCE,
    REFERENCE_EOS,
    SECOND_VIRIAL,
    Property,
    State,
)
from ...core.ranges import Array, Range
from ...core.state_properties import state_property_of
from ...files.measurements import Measurements
from ...papers import correlations, sop_24
from ...plugin.inspection.fluids import PureSubject
from ...plugin.inspection.method_functions import Candidate, Point, hastened, pure_candidates
from ...plugin.properties.reference_methods import REFERENCE_CORRECTED
from ...reference.grades.grading import grade
from ...reference.grades.revised_transport import anchored
from ...reference.pure import Fluid, find_fluid
from ...reference.state_values import state_value
from ...reference.system import system
from ..states.method_names import THERMOS_COOLPROP
from .grids import (
    Grid,
    NoReferenceError,
    Where,
    default_span,
    measured_grid,
    reference_grid,
    saturation_heat_grid,
)
from .judging import Basis, Case, Judgement, Request, judge, rank
from .measured_cases import Suspicion, measured_case, suspect
from .statistics import Standing, deviation, standings

STEPS = 201
"""Even steps over a range, when no temperatures are given."""
_NEAR = 0.5
"""In %."""
_MANY_ROWS = 2000
_SAME_HEAT_CAPACITY = 0.005
"""Cσ may stand for Cp where they differ by less than this share."""


def _weiss_virial() -> list[Candidate]:
    B = sop_24.second_virial
    return [Candidate(B.method, lambda point: B(point.T, extrapolate=True), B.T_range, record=B)]


def _weiss_fugacity() -> list[Candidate]:
    [virial] = _weiss_virial()
    return [
        replace(
            virial,
            value=lambda point: sop_24.fugacity_co2(point.T, point.P, extrapolate=True),
            doubt=lambda point: (
                "" if sop_24.PRESSURES.holds(point.P) else f"it is made for {sop_24.PRESSURES}"
            ),
        ),
        Candidate("IDEAL", lambda point: point.P, virial.limits, default=True),
    ]


CO2_ONLY = {SECOND_VIRIAL: _weiss_virial, FUGACITY: _weiss_fugacity}
"""The methods for the properties that thermo has no object for."""


def candidates_of(
    subject: PureSubject, quantity: Property, at_pressure: bool, request: Request
) -> list[Candidate]:
    if quantity in CO2_ONLY:
        return CO2_ONLY[quantity]()
    fits = request.fits(subject.CAS, quantity)
    MW = subject.MW if quantity.is_density else math.nan
    return pure_candidates(subject.objects[quantity], quantity, MW, at_pressure, request.as_printed, fits)


def saturation_heat_as_cp(candidate: Candidate, fluid: Fluid | None, quantity: Property) -> Candidate:
    """Where only Cp can be the baseline, a method for Cσ is flagged at the points where the two differ."""

    def doubt(point: Point) -> str:
        if not fluid or not fluid.T_triple <= point.T < fluid.Tc:
            return ""
        share = fluid.heat_capacity_along_saturation(point.T) / fluid.value(quantity, point.T, "saturation")
        return "it gives Cσ, which is not Cp here" if abs(share - 1) > _SAME_HEAT_CAPACITY else ""

    return replace(candidate, doubt=doubt) if candidate.along_saturation else candidate


def _own_state(candidate: Candidate, quantity: Property, T: Array) -> Where:
    record = candidate.record
    if record and record.state == "isobar" and quantity.phase:
        return np.full(len(T), record.pressure)
    return record.state if record and quantity.phase else quantity.state


def even_steps(span: Range) -> Array:
    return np.linspace(span.low, span.high, STEPS)


def _own_temperatures(candidate: Candidate, span: Range) -> Array:
    """A paper is judged on all that it claims; any other method where it and the reference overlap."""
    if candidate.record:
        return even_steps(candidate.limits)
    low, high = max(span.low, candidate.limits.low), min(span.high, candidate.limits.high)
    return even_steps(Range(low, high) if low < high else span)


def unusable_notes(subject: PureSubject, quantity: Property, request: Request) -> list[str]:
    records = [
        record
        for record in correlations(subject.CAS, quantity.name).values()
        if record.status == "unusable" and not record.method.endswith(AS_PRINTED)
    ]
    notes = [f"{record.method} for {quantity.name} is unusable, and left out." for record in records]
    explained = [f"{note} {record.evidence}" for note, record in zip(notes, records, strict=True)]
    request.unusable += explained
    return notes if request.papers_only else explained


def which_heat_capacity(quantity: Property, candidates: Sequence[Candidate], saturated: bool) -> list[str]:
    """``saturated`` tells that the baseline is the reference's saturated liquid."""
    if not (quantity.kind is MOLAR_HEAT_CAPACITY and quantity.phase):
        return []
    others = " and ".join(c.name for c in candidates if c.along_saturation)
    note = f"{quantity.name} is the isobaric Cp" + (
        " of the saturated liquid."
        if saturated
        else ". The reference follows the pressure; thermo's methods do not."
    )
    if others:
        note += f" Cσ, the heat capacity along the saturation line, is what thermo gives as {others}"
        note += ": judged against the reference's Cσ, and not ranked." if saturated else "."
    return [note]


def _by_witness(CAS: str, quantity: Property, common: Sequence[Judgement]) -> dict[str, Standing]:
    """Ranks by the distance from the best-supported method, carried to each point's pressure."""
    corrected = anchored(CAS, quantity)
    if not (common and corrected):
        return {}
    grid = common[0].grid

    def value(point: Point) -> float:
        return corrected.value(quantity, point.T, "saturation" if grid.state == "saturation" else point.P)

    yardstick = judge(Candidate(REFERENCE_CORRECTED, value), grid, flag=False).values
    known = ~np.isnan(yardstick)
    found = standings({j.candidate.name: deviation(j.values, yardstick)[known] for j in common})
    return {name: standing._replace(common_aape=math.nan) for name, standing in found.items()}


def reference_case(
    subject: PureSubject, quantity: Property, shown: list[Judgement], common: Sequence[Judgement]
) -> Case:
    """``common`` are the judgements that enter the ranking, all on one grid."""
    graded = grade(subject.CAS, quantity)
    assert graded
    return Case(
        subject.name,
        quantity,
        REFERENCE_EOS,
        Basis(graded.level, graded.source),
        shown,
        _by_witness(subject.CAS, quantity, common)
        if graded.contradicted
        else rank(common, THERMOS_COOLPROP, REFERENCE_EOS, REFERENCE),
        CAS=subject.CAS,
        grade=graded,
        objection=graded.sentence if graded.contradicted else "",
    )


def _grade_notes(case: Case) -> list[str]:
    if not case.grade or not case.grade.general_method:
        return []
    if not case.objection:
        return [f"{case.grade.sentence} A deviation from it need not be the method's error."]
    ranks = f"the ranks go by {case.grade.better_method}" if case.ranked() else "none is ranked"
    return [f"{case.grade.sentence} A deviation from it is no verdict on a method, and {ranks}."]


def reference_fluid(name: str, CAS: str, quantity: Property) -> Fluid:
    fluid = find_fluid(CAS)
    if fluid is None or not fluid.has(quantity):
        lacking = f"no {quantity.name} for" if fluid else "no reference equation for"
        raise NoReferenceError(f"CoolProp has {lacking} {name}.")
    return fluid


def _heeding_pressure(
    fluid: Fluid, quantity: Property, T: Array | None, P: Array | State | None
) -> tuple[Array | None, Array | State | None, list[str]]:
    """For a property that depends on temperature alone: the states, and what became of the pressure."""
    if quantity.phase or P is None or (isinstance(P, str) and P == quantity.state):
        return T, P if quantity.phase else None, []
    if quantity.state == "ideal gas":
        return (
            T,
            None,
            [f"{quantity.name} is the ideal gas's, so the pressure is not used. cp is the real fluid's."],
        )
    if T is not None or quantity.state != "saturation" or isinstance(P, str):
        return T, None, [f"{quantity.name} depends on temperature alone, so the pressure is not used."]
    boiling = np.array(
        [system((fluid.CAS,)).saturation([1.0], 0, P=each).shares[0].state.T for each in P.ravel().tolist()]
    )
    return (
        boiling,
        None,
        [f"{quantity.name} is taken at the temperature at which the fluid boils at this pressure."],
    )


def _is_settled(case: Case) -> bool:
    """Whether one of the methods is so near that no other can be worth looking for."""
    return any(case.standing(judged).common_aape < _NEAR for judged in case.ranked())


def against_reference(
    subject: PureSubject, quantity: Property, T: Array | None, P: Array | State | None, request: Request
) -> Case:
    fluid = reference_fluid(subject.name, subject.CAS, quantity)
    given = T, P
    T, P, notes = _heeding_pressure(fluid, quantity, T, P)
    at_pressure = isinstance(P, np.ndarray)
    needs_pressure = at_pressure or P not in (None, quantity.state)
    candidates = request.choose(
        candidates_of(subject, quantity, needs_pressure, request), REFERENCE_EOS, REFERENCE_CORRECTED
    )
    grids: dict[tuple[bytes, bytes | str], Grid] = {}

    def judged(candidate: Candidate, temperatures: Array, where: Where) -> Judgement:
        if not isinstance(where, str):
            temperatures, where = (a.ravel() for a in np.broadcast_arrays(temperatures, where))
        key = temperatures.tobytes(), where if isinstance(where, str) else where.tobytes()
        if key not in grids:
            grids[key] = reference_grid(fluid, quantity, temperatures, where)
        return judge(saturation_heat_as_cp(candidate, fluid, quantity), grids[key], request.extrapolate)

    if T is None and isinstance(P, np.ndarray) and P.size > 1:
        raise ValueError("Give a temperature too, for a sweep of pressure.")
    at = float(P.flat[0]) if isinstance(P, np.ndarray) else P or quantity.state
    span = sop_24.TEMPERATURES if quantity in CO2_ONLY else default_span(fluid, quantity, at)
    if T is None and not span.low < span.high:
        raise NoSuchStateError(
            f"{subject.name} has no {quantity.name} at this pressure in the reference's range."
        )
    shared = even_steps(span) if T is None else T if at_pressure else T.ravel()
    shown, common = [], []
    for candidate in candidates:
        own = shared if T is not None else _own_temperatures(candidate, span)
        if candidate.along_saturation and not at_pressure:
            shown.append(judge(candidate, saturation_heat_grid(fluid, own), request.extrapolate))
            continue
        where = _own_state(candidate, quantity, own) if P is None else P
        shown.append(judged(candidate, own, where))
        # An equation for another state has no place in the ranking.
        if P is not None or (isinstance(where, str) and where == quantity.state):
            common.append(shown[-1] if np.array_equal(own, shared) else judged(candidate, shared, where))
    case = reference_case(subject, quantity, shown, common)
    if request.papers_only and request.methods is None and not _is_settled(case):
        every = Request(extrapolate=request.extrapolate)
        case.widened = partial(against_reference, subject, quantity, *given, every)
    case.notes += notes + _grade_notes(case) + unusable_notes(subject, quantity, request)
    case.notes += which_heat_capacity(quantity, candidates, saturated=not at_pressure)
    return case


def measured_state(data: Measurements, P: Array | State | None) -> Where:
    """Where measurements were made, from their table or from the user's ``P``."""
    if not data.quantity.phase:
        return data.quantity.state
    if isinstance(P, str):
        return P
    if P is not None:
        if P.size > 1 or data.P is not None or data.saturated:
            raise ValueError(
                f"With data, P is one pressure for a table that has none. Leave it out for {data.source}."
            )
        return np.full(len(data.T), P.flat[0])
    if data.P is not None:
        return data.P
    if data.saturated:
        return "saturation"
    data.notes.append(
        f"{data.source} gives no pressure, so its {data.quantity.name} is taken to be at "
        f"{data.quantity.state}. P= or --P names another."
    )
    return data.quantity.state


def _past_range(reference: Candidate, fluid: Fluid, quantity: Property) -> Candidate:
    """Measurements above the equation's stated pressures show how well it extrapolates."""

    def value(point: Point) -> float:
        if not point.P > fluid.P_max:
            return reference.value(point)
        density = system((fluid.CAS,)).stable_root(point.T, point.P, [1.0]).density
        return state_value(fluid, state_property_of(quantity.kind), point.T, density)

    def doubt(point: Point) -> str:
        beyond = f"above the equation's stated range, which ends at {fluid.P_max / 1e5:g} bar"
        return beyond if point.P > fluid.P_max else reference.doubt(point)

    return replace(reference, value=value, doubt=doubt, values=None)


def _candidates_for(
    subject: PureSubject, quantity: Property, grid: Grid, request: Request
) -> list[Candidate]:
    fluid = find_fluid(subject.CAS)
    # A saturated gas is not at 1 atm, so it needs the methods that know of pressure.
    at_pressure = grid.state != quantity.state and (grid.state != "saturation" or fluid is not None)
    candidates = candidates_of(subject, quantity, at_pressure, request)
    if len(grid.points) > _MANY_ROWS:
        candidates = [hastened(c, fluid, quantity, at_pressure) for c in candidates]
    if fluid and quantity.phase and (grid.P > fluid.P_max).any():
        candidates = [_past_range(c, fluid, quantity) if c.name == REFERENCE_EOS else c for c in candidates]
    return [saturation_heat_as_cp(candidate, fluid, quantity) for candidate in candidates]


def suspect_pure(subject: PureSubject, quantity: Property, grid: Grid) -> Suspicion | None:
    """What seems wrong with a fluid's measurements, if anything."""
    graded = grade(subject.CAS, quantity)
    sure = graded is not None and not graded.general_method
    candidates = _candidates_for(subject, quantity, grid, Request())
    return suspect(subject.name, grid, candidates, REFERENCE_EOS if sure else "", find_fluid(subject.CAS))


def against_data(subject: PureSubject, data: Measurements, P: Array | State | None, request: Request) -> Case:
    quantity, grid = data.quantity, measured_grid(find_fluid(subject.CAS), data, measured_state(data, P))
    candidates = request.choose(_candidates_for(subject, quantity, grid, request))
    case = measured_case(subject.name, grid, candidates, request, suspect_pure(subject, quantity, grid))
    graded = grade(subject.CAS, quantity)
    case.notes += [graded.sentence] if graded and graded.general_method else []
    case.notes += unusable_notes(subject, quantity, request)
    case.notes += which_heat_capacity(quantity, candidates, saturated=False)
    return replace(case, CAS=subject.CAS or None)
