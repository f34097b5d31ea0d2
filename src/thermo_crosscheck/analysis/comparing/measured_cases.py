"""Methods set beside measurements, and the last check on those: data that lie far from every method."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.properties import ALL_PROPERTIES, MOLAR_ENERGY, MOLAR_HEAT_CAPACITY, PRESSURE, Property
from ...core.ranges import Array
from ...core.state_properties import StateProperty
from ...files.measurements import Measurements
from ...files.wording import listed
from ...plugin.inspection.method_functions import Candidate
from ...reference.pure import Fluid
from .grids import Grid, reference_grid
from .judging import Basis, Case, Judgement, Request, judge, rank

_SAMPLE = 25
_FAR_FROM_REFERENCE = 1.2
"""A factor by which no sound set of measurements differs from a reference correlation."""
_FAR_FROM_ESTIMATES = 2.0
_FAR_FROM_STEEP_ESTIMATES = 5.0
"""For a liquid's transport and a vapor pressure. A mixing rule misses ethanol in water by a factor of 3."""
_OUTLIER = 1.5
_ALIKE = 1.1
_CALORIE = 4.184


class FarDataError(ValueError):
    """No ranking on these data would mean anything."""

    reading_notes: Sequence[str] = ()


class Suspicion(NamedTuple):
    message: str
    far_from_all: bool
    """Else the data are far from the reference correlation, and near some other method."""


def _logarithms(measured: Array, computed: Array) -> Array:
    known = ~np.isnan(measured + computed) & (computed != 0)
    return np.asarray(np.log(np.abs(measured[known] / computed[known])))


def _distance(measured: Array, computed: Array) -> float:
    """The typical factor between them, which is 1 at least; NaN if they share no point."""
    logarithms = _logarithms(measured, computed)
    return math.exp(min(float(np.median(np.abs(logarithms))), 700)) if logarithms.size else math.nan


def _other_phase(quantity: Property, fluid: Fluid | None, grid: Grid) -> str:
    for other in ALL_PROPERTIES:
        if fluid and other.kind is quantity.kind and other is not quantity and fluid.has(other):
            for state in (other.state, "saturation"):
                computed = reference_grid(fluid, other, grid.T, state).baseline
                if _distance(grid.baseline, computed) < _ALIKE:
                    return (
                        f"They match its {other.name}, so the phase is the likely cause: name that property."
                    )
    return ""


def _wrong_unit(quantity: Property, fluid: Fluid | None, measured: Array, computed: Array) -> str:
    logarithms = _logarithms(measured, computed)
    factors = {"a wrong prefix or scale factor": 1.0}
    caloric = quantity.kind in (MOLAR_HEAT_CAPACITY, MOLAR_ENERGY)
    if fluid and (caloric or quantity.is_density):
        factors["moles taken for mass, or mass for moles"] = fluid.MW
    if caloric:
        factors["calories taken for joules"] = _CALORIE
    for slip, factor in factors.items():
        for sign in (1, -1):
            rest = logarithms - sign * math.log(factor)
            decades = round(float(np.median(rest)) / math.log(10))
            # Any number is near some product of a molar mass and a power of ten.
            plausible = decades if factor == 1 else decades % 3 == 0
            if plausible and np.median(np.abs(rest - decades * math.log(10))) < math.log(_ALIKE):
                return f"The unit is the likely cause: {slip}. --unit value=UNIT, or units=, sets it."
    return ""


def _likely_cause(name: str, data: Measurements, fluid: Fluid | None, grid: Grid, computed: Array) -> str:
    quantity = data.quantity
    causes = [_other_phase(quantity, fluid, grid), _wrong_unit(quantity, fluid, grid.baseline, computed)]
    if quantity.phase == "gas" and quantity.is_density:
        # A gas's density follows its pressure, so any factor may be the pressure's.
        pressure = (
            f"They were taken to be at {grid.state}: if they are not, give the pressure with --P or P=."
            if data.P is None
            else "Check the pressure's unit, and that it is absolute."
        )
        return f"{causes[0] or causes[1]} {pressure} Check that the fluid is {name}.".strip()
    return next(filter(None, causes), f"Check that the fluid is {name}, then the units and the phase.")


def _limit(quantity: Property, has_reference: bool) -> float:
    if has_reference:
        return _FAR_FROM_REFERENCE
    steep = quantity.kind is PRESSURE or (quantity.is_transport and quantity.phase == "liquid")
    return _FAR_FROM_STEEP_ESTIMATES if steep else _FAR_FROM_ESTIMATES


def suspect(
    name: str, measured: Grid, candidates: Sequence[Candidate], reference: str, fluid: Fluid | None = None
) -> Suspicion | None:
    """What seems wrong with the data. ``reference`` names the method that is a reference correlation."""
    data, grid = measured.data, measured.thinned(_SAMPLE)
    assert data
    values = {c.name: judge(c, grid, flag=False).values for c in candidates}
    distances = {method: _distance(grid.baseline, computed) for method, computed in values.items()}
    distances = {method: distance for method, distance in distances.items() if not math.isnan(distance)}
    if not distances:
        return None
    # A reference that reaches few of the points says little about the rest.
    sure = reference in distances and 2 * np.isfinite(values[reference]).sum() > len(grid.points)
    default = next((c.name for c in candidates if c.default and c.name in distances), min(distances))
    yardstick, limit = reference if sure else default, _limit(data.quantity, sure)
    far_from_all = min(distances.values()) > limit
    if not (far_from_all or (sure and distances[reference] > limit)):
        return None
    ratio = math.exp(float(np.median(_logarithms(grid.baseline, values[yardstick]))))
    gap = f"{100 * abs(ratio - 1):.0f} %" if 0.5 < ratio < 2 else f"a factor of {max(ratio, 1 / ratio):.4g}"
    message = (
        f"The {data.quantity.name} in {data.source} lies {gap} from "
        f"{'the reference' if sure else yardstick} for {name} ({'above' if ratio > 1 else 'below'} it)"
        f"{', and far from every method' * far_from_all}. "
        f"{_likely_cause(name, data, fluid, grid, values[yardstick])}"
    )
    return Suspicion(message, far_from_all)


def _uncertainty_notes(data: Measurements) -> list[str]:
    if data.uncertainties is None:
        return []
    kinds = sorted({each.uncertainty for each in data.sets} - {""})
    stated = f" ({' or '.join(kinds)})" if kinds else ""
    return [f"A method is within a point's uncertainty if it is no farther off than the stated one{stated}."]


def far_from_reference(name: str, grid: Grid, reference: Array) -> Suspicion | None:
    """For a property of a state, where the cubic equations say little."""
    data = grid.data
    assert data
    if not (distance := _distance(grid.baseline, reference)) > _FAR_FROM_ESTIMATES:
        return None
    cause = (
        _wrong_unit(data.quantity, None, grid.baseline, reference) or "Check the fluid, units and pressure."
    )
    return Suspicion(
        f"The {data.quantity.name} in {data.source} lies a factor of {distance:.4g} from the reference for "
        f"{name}. {cause}",
        True,
    )


def _outlier_notes(data: Measurements, judgements: Sequence[Judgement]) -> list[str]:
    """Points that are far from every method, among others that are near one."""
    with np.errstate(all="ignore"):
        gaps = np.fmin.reduce([np.abs(np.log(np.abs(data.values / each.values))) for each in judgements])
    known = gaps[np.isfinite(gaps)]
    if len(known) < 3:
        return []
    rows = np.flatnonzero(gaps > max(math.log(_OUTLIER), 10 * float(np.median(known)))).tolist()
    places = [
        f"{'the point' if math.isnan(data.lines[row]) else f'line {data.lines[row]:.0f}'} "
        f"({data.T[row]:g} K, a factor of {math.exp(gaps[row]):.3g})"
        for row in rows
    ]
    text = f"In {data.source}, far from every method and from the other points: {listed(places, 5)}."
    return [f"{text} It counts in every figure, so remove it if it is a mistake."] if rows else []


def ranked_on_data(
    name: str,
    quantity: Property | StateProperty,
    grid: Grid,
    judgements: list[Judgement],
    request: Request,
    suspicion: Suspicion | None,
) -> Case:
    """Data far from every method rank none. Their deviations are given only for methods that are named."""
    data, far = grid.data, suspicion is not None and suspicion.far_from_all
    assert data
    if suspicion and far and request.methods is None:
        error = FarDataError(f"{suspicion.message} To see a method's deviation anyway, name the method.")
        error.reading_notes = data.notes
        raise error
    doubts = [suspicion.message] if suspicion else _outlier_notes(data, judgements) if judgements else []
    notes = [*doubts, *data.notes, *_uncertainty_notes(data)]
    places = {} if far else rank(judgements)
    objection = suspicion.message if suspicion and far else ""
    basis = Basis.measured(data.sets)
    return Case(name, quantity, data.source, basis, judgements, places, notes=notes, objection=objection)


def measured_case(
    name: str, grid: Grid, candidates: Sequence[Candidate], request: Request, suspicion: Suspicion | None
) -> Case:
    assert grid.data
    refused = suspicion and suspicion.far_from_all and request.methods is None
    judgements = [] if refused else [judge(candidate, grid, request.extrapolate) for candidate in candidates]
    return ranked_on_data(name, grid.data.quantity, grid, judgements, request, suspicion)
