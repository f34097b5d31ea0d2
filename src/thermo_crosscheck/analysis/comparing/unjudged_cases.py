"""A pure fluid that has no reference: thermo's methods side by side, beside thermo's default."""

import math
from dataclasses import replace

import numpy as np

from ...core.errors import NoSuchStateError
from ...core.notices import quiet
from ...core.properties import ATMOSPHERE, Property, State
from ...core.ranges import Array, Range
from ...plugin.inspection.fluids import PureSubject
from ...plugin.inspection.method_functions import Candidate, Point
from .grids import GIVEN_PRESSURE, NEAR_CRITICAL, Grid, NoReferenceError
from .judging import UNGRADED, Basis, Case, Request, judge
from .pure_cases import candidates_of, even_steps

_HOTTEST_GAS = 1000.0


def _phase_range(subject: PureSubject, quantity: Property, P: float) -> Range:
    """Where thermo's constants allow the phase. A liquid may be supercooled, so it has no lower end."""
    from chemicals import Tb, Tc

    critical = Tc(subject.CAS) or math.inf
    if quantity.state == "saturation":
        return Range(0.0, critical)
    return Range((Tb(subject.CAS) or 0.0) if quantity.phase and P >= ATMOSPHERE else 0.0, math.inf)


def _own_span(subject: PureSubject, quantity: Property, default: Candidate, exists: Range) -> Range:
    from chemicals import Tm

    low = max(default.limits.low, exists.low, Tm(subject.CAS) or 0.0)
    high = min(default.limits.high, NEAR_CRITICAL * exists.high, max(_HOTTEST_GAS, 1.5 * low))
    if not 0 < low < high:
        raise NoReferenceError(f"Give a temperature for the {quantity.name} of {subject.name}.")
    return Range(low, high)


def beside_default(
    subject: PureSubject, quantity: Property, T: Array | None, P: Array | State | None, request: Request
) -> Case:
    pressures = P if isinstance(P, np.ndarray) and quantity.phase else None
    candidates = candidates_of(subject, quantity, pressures is not None, request)
    default = next((candidate for candidate in candidates if candidate.default), None)
    if not default:
        raise NoSuchStateError(f"Neither CoolProp nor thermo has the {quantity.name} of {subject.name}.")
    exists = _phase_range(subject, quantity, ATMOSPHERE if pressures is None else pressures.min())
    T = even_steps(_own_span(subject, quantity, default, exists)) if T is None else T
    own_pressure = ATMOSPHERE if quantity.state == "1 atm" else math.nan
    columns = np.broadcast_arrays(T, own_pressure if pressures is None else pressures)
    points = list(map(Point, *(column.ravel().tolist() for column in columns)))
    inside = exists.holds(columns[0].ravel())
    outside = f"by thermo's constants there is no {quantity.phase or 'liquid'} at this temperature"
    state = quantity.state if pressures is None else GIVEN_PRESSURE
    grid = Grid(state, points, np.where(inside, 1.0, np.nan), ["" if each else outside for each in inside])
    with quiet():
        baseline = judge(default, grid, request.extrapolate, flag=False)
    reasons = [
        own and (grid.reasons[i] or f"{default.name}: {own}") for i, own in enumerate(baseline.reasons)
    ]
    grid = replace(grid, baseline=baseline.values, reasons=reasons)
    judgements = [judge(candidate, grid, request.extrapolate) for candidate in request.choose(candidates)]
    objection = f"CoolProp has no {quantity.name} for {subject.name}, so there is no reference."
    notes = [f"{objection} Measurements can take its place: see data= or --data."]
    basis = Basis(UNGRADED, "thermo's default")
    case = Case(
        subject.name, quantity, default.name, basis, judgements, {}, notes=notes, CAS=subject.CAS or None
    )
    return replace(case, objection=objection)
