"""Comparing the methods for a pure fluid, each in the state that it is made for."""

import math
from dataclasses import replace

import numpy as np

from ...core.equation import AS_PRINTED
from ...core.errors import NoSuchStateError
from ...core.properties import FUGACITY, REFERENCE_EOS, SECOND_VIRIAL, Property, State
from ...core.ranges import Array, Range
from ...files.measurements import Measurements
from ...papers import correlations, sop_24
from ...plugin.inspection.fluids import PureSubject
from ...plugin.inspection.methods import Candidate, hastened, pure_candidates
from ...reference.pure import Fluid, find_fluid
from .grids import Grid, Where, default_span, measured_grid, reference_grid
from .judging import Case, Judgement, Request, judge, rank

STEPS = 201
"""Even steps over a range, when no temperatures are given."""
_MANY_ROWS = 2000


def _virial_candidates(quantity: Property) -> list[Candidate]:
    B = sop_24.second_virial
    if quantity is SECOND_VIRIAL:
        return [Candidate(B.method, lambda point: B(point.T, extrapolate=True), B.T_range, record=B)]
    return [
        Candidate(
            B.method,
            lambda point: sop_24.fugacity_co2(point.T, point.P, extrapolate=True),
            B.T_range,
            record=B,
            doubt=lambda point: (
                "" if sop_24.PRESSURES.holds(point.P) else f"it is made for {sop_24.PRESSURES}"
            ),
        ),
        Candidate("IDEAL", lambda point: point.P, B.T_range, default=True),
    ]


def _candidates(
    subject: PureSubject, quantity: Property, at_pressure: bool, request: Request
) -> list[Candidate]:
    if quantity in (SECOND_VIRIAL, FUGACITY):
        return _virial_candidates(quantity)
    fits = request.fits(subject.CAS, quantity)
    MW = subject.MW if quantity.is_density else math.nan
    return pure_candidates(subject.objects[quantity], quantity, MW, at_pressure, request.as_printed, fits)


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


def _unusable(subject: PureSubject, quantity: Property) -> list[str]:
    return [
        f"{record.method} for {quantity.name} is unusable, and left out. {record.evidence}"
        for record in correlations(subject.CAS, quantity.name).values()
        if record.status == "unusable" and not record.method.endswith(AS_PRINTED)
    ]


def _case(
    subject: PureSubject, quantity: Property, baseline: str, shown: list[Judgement], common: list[Judgement]
) -> Case:
    notes = _unusable(subject, quantity)
    return Case(subject.name, quantity, baseline, shown, rank(common), (), notes, subject.CAS or None)


def reference_fluid(name: str, CAS: str, quantity: Property) -> Fluid:
    fluid = find_fluid(CAS)
    if fluid is None or not fluid.has(quantity):
        lacking = f"no {quantity.name} for" if fluid else "no reference equation for"
        raise NoSuchStateError(f"CoolProp has {lacking} {name}.")
    return fluid


def against_reference(
    subject: PureSubject, quantity: Property, T: Array | None, P: Array | State | None, request: Request
) -> Case:
    fluid = reference_fluid(subject.name, subject.CAS, quantity)
    P = P if quantity.phase else None
    at_pressure = isinstance(P, np.ndarray)
    needs_pressure = at_pressure or P not in (None, quantity.state)
    candidates = request.choose(_candidates(subject, quantity, needs_pressure, request), REFERENCE_EOS)
    grids: dict[tuple[bytes, bytes | str], Grid] = {}

    def judged(candidate: Candidate, temperatures: Array, where: Where) -> Judgement:
        if not isinstance(where, str):
            temperatures, where = (a.ravel() for a in np.broadcast_arrays(temperatures, where))
        key = temperatures.tobytes(), where if isinstance(where, str) else where.tobytes()
        if key not in grids:
            grids[key] = reference_grid(fluid, quantity, temperatures, where)
        return judge(candidate, grids[key], request.extrapolate)

    if T is None and isinstance(P, np.ndarray) and P.size > 1:
        raise ValueError("Give a temperature too, for a sweep of pressure.")
    at = float(P.flat[0]) if isinstance(P, np.ndarray) else P or quantity.state
    span = sop_24.TEMPERATURES if quantity in (SECOND_VIRIAL, FUGACITY) else default_span(fluid, quantity, at)
    if T is None and not span.low < span.high:
        raise NoSuchStateError(
            f"{subject.name} has no {quantity.name} at this pressure in the reference's range."
        )
    shared = even_steps(span) if T is None else T if at_pressure else T.ravel()
    shown, common = [], []
    for candidate in candidates:
        own = shared if T is not None else _own_temperatures(candidate, span)
        where = _own_state(candidate, quantity, own) if P is None else P
        shown.append(judged(candidate, own, where))
        # An equation for another state has no place in the ranking.
        if P is not None or (isinstance(where, str) and where == quantity.state):
            common.append(shown[-1] if np.array_equal(own, shared) else judged(candidate, shared, where))
    return _case(subject, quantity, REFERENCE_EOS, shown, common)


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


def against_data(subject: PureSubject, data: Measurements, P: Array | State | None, request: Request) -> Case:
    quantity, where, fluid = data.quantity, measured_state(data, P), find_fluid(subject.CAS)
    grid = measured_grid(fluid, quantity, data.T, where, data.values)
    # A saturated gas is not at 1 atm, so it needs the methods that know of pressure.
    at_pressure = not isinstance(where, str) or (where != quantity.state and fluid is not None)
    candidates = request.choose(_candidates(subject, quantity, at_pressure, request), "")
    if len(data.T) > _MANY_ROWS:
        candidates = [hastened(c, fluid, quantity, at_pressure) for c in candidates]
    judgements = [judge(candidate, grid, request.extrapolate) for candidate in candidates]
    case = _case(subject, quantity, data.source, judgements, judgements)
    return replace(case, notes=[*data.notes, *case.notes])
