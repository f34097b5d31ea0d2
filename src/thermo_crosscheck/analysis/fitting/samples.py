"""The points to fit, all in one state: from the reference, or from measurements."""

import math
from collections import Counter
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...core.equation import REFERENCE_LIBRARY
from ...core.properties import ATMOSPHERE, DILUTE_GAS, Property, State, pressure_band
from ...core.ranges import Array, Mask
from ...files.measurements import Measurements
from ...files.tables.table import ReadOptions
from ...plugin.inspection.fluids import MixtureSubject, PureSubject
from ...reference import library
from ...reference.grades.grading import grade
from ...reference.pure import find_fluid
from ..comparing.arguments import Pressure
from ..comparing.grids import Grid, Where, default_span, measured_grid, reference_grid
from ..comparing.pure_cases import measured_state, reference_fluid, suspect_pure
from ..measured_data import Data, read_data

STEPS = 100
"""Its 99 intervals and a comparison's 200 share only their ends, so a check falls on other points."""
_COVERAGE_FACTOR = 2.0
"""From a standard uncertainty to an expanded one, at 95 %."""


@dataclass
class Sample:
    T: Array
    y: Array
    state: State
    pressure: float
    source: str
    notes: list[str]
    data: Measurements | None = None
    """Row for row, if the points are measured."""
    sigma: Array | None = None
    """The uncertainties to weight by."""


def _isobar_width(quantity: Property) -> float:
    """The share by which the pressures of one isobar may differ."""
    return 0.002 if quantity.is_density and quantity.phase == "gas" else 0.02


def _at_saturation(subject: PureSubject, quantity: Property, T: Array, P: Array) -> Mask:
    fluid = find_fluid(subject.CAS)

    def saturated(T: float, P: float) -> bool:
        if not (fluid and fluid.T_triple <= T <= fluid.Tc):
            return math.isnan(P)
        return math.isnan(P) or bool(pressure_band(quantity, "saturation", fluid.vapor_pressure(T)).holds(P))

    return np.array([saturated(*state) for state in zip(T.tolist(), P.tolist(), strict=True)])


def _isobars(P: Array) -> str:
    common = Counter(f"{value / 1e5:.3g}" for value in P[~np.isnan(P)].tolist()).most_common(5)
    return f"Most points are near {', '.join(f'{value} bar ({count})' for value, count in common)}."


def _state_of(subject: PureSubject, quantity: Property, T: Array, P: Array) -> tuple[State, float]:
    """The one state that a function of T alone can describe."""
    mean = float(P.mean())
    if quantity.is_transport and quantity.phase == "gas" and DILUTE_GAS.holds(P).all():
        return "1 atm", ATMOSPHERE
    if np.ptp(P) <= _isobar_width(quantity) * mean:
        return ("1 atm" if quantity.phase == "gas" and abs(mean / ATMOSPHERE - 1) < 1e-3 else "isobar"), mean
    if _at_saturation(subject, quantity, T, P).all():
        return "saturation", ATMOSPHERE
    raise ValueError(
        f"The pressure runs from {np.nanmin(P):g} to {np.nanmax(P):g} Pa, but the forms depend on "
        f"temperature alone. Fit one isobar, or the saturation curve: --P or P= picks its rows. {_isobars(P)}"
    )


def _sample(subject: PureSubject, quantity: Property, grid: Grid, where: Where, source: str) -> Sample:
    kept = ~np.isnan(grid.baseline)
    notes = [
        f"{count} left out: {reason}." for reason, count in Counter(filter(None, grid.reasons)).most_common(3)
    ]
    if not kept.any():
        raise ValueError(f"No point can be fitted. {' '.join(notes)}")
    T = grid.T[kept]
    state = (where, ATMOSPHERE) if isinstance(where, str) else _state_of(subject, quantity, T, where[kept])
    return Sample(T, grid.baseline[kept], *state, source, notes, grid.data and grid.data.take(kept))


def from_reference(subject: PureSubject, quantity: Property, T: Array | None, P: Pressure) -> Sample:
    fluid = reference_fluid(subject.name, subject.CAS, quantity)
    P = P if quantity.phase else None
    at = float(P.flat[0]) if isinstance(P, np.ndarray) else P or quantity.state
    if T is None or T.size == 2:
        low, high = default_span(fluid, quantity, at)[:2] if T is None else T.ravel()
        T = np.linspace(low, high, STEPS)
    where = np.broadcast_to(P, T.shape).ravel() if isinstance(P, np.ndarray) else P or quantity.state
    grid = reference_grid(fluid, quantity, T.ravel(), where)
    sample = _sample(subject, quantity, grid, where, f"{REFERENCE_LIBRARY} {library.version()}")
    if (graded := grade(subject.CAS, quantity)) and graded.general_method:
        sample.notes.append(f"{graded.sentence} The fit is no better than that.")
    return sample


def _only(data: Measurements, rows: Mask, reason: str) -> Measurements:
    kept = data.take(rows)
    if not rows.all():
        kept.notes.append(f"{int((~rows).sum())} left out: {reason}.")
    return kept


def _picked(subject: PureSubject, data: Measurements, P: Pressure) -> tuple[Measurements, Where]:
    """Of rows that have their own pressures, ``P`` picks some."""
    if P is None or data.P is None:
        return data, measured_state(data, P)
    if isinstance(P, str):
        rows = _at_saturation(subject, data.quantity, data.T, data.P)
    else:
        rows = np.abs(data.P / P.flat[0] - 1) <= _isobar_width(data.quantity) / 2
    if not rows.any():
        raise ValueError(f"No row of {data.source} is at that pressure. {_isobars(data.P)}")
    return _only(data, rows, "at another pressure"), P if isinstance(P, str) else data.P[rows]


def _with_uncertainty(data: Measurements) -> Measurements:
    if data.uncertainties is None or not (data.uncertainties > 0).any():
        raise ValueError(
            f"{data.source} gives no uncertainty to weight by. --column uncertainty=NAME names its column."
        )
    return _only(data, data.uncertainties > 0, "no uncertainty to weight by")


def _standard_uncertainties(data: Measurements) -> Array:
    """Sets that state expanded uncertainties must not count for less than those that state standard ones."""
    assert data.uncertainties is not None
    factors = np.array([_COVERAGE_FACTOR if each.uncertainty == "expanded" else 1.0 for each in data.sets])
    return np.asarray(data.uncertainties / factors[data.set_index])


def from_data(
    subject: PureSubject,
    quantity: Property,
    data: Data,
    P: Pressure,
    options: ReadOptions,
    weighted: bool,
    blend: MixtureSubject | None = None,
) -> Sample:
    """A ``blend`` is fitted as if it were one fluid, the ``subject``."""
    read = partial(read_data, data, [quantity], options=options, has_pressure=P is not None)
    [measured] = read(blend.CASs, zs=blend.zs) if blend else read([subject.CAS], MWs=[subject.MW])
    if any(np.ptp(x) > 0 for x in measured.fractions.values()):
        raise ValueError(f"The composition varies in {measured.source}, but the forms depend on T alone.")
    if blend:
        measured.notes.append("The fit is for a blend, so it can be called, but no thermo object takes it.")
    measured, where = _picked(subject, _with_uncertainty(measured) if weighted else measured, P)
    grid = measured_grid(find_fluid(subject.CAS), measured, where)
    sample = _sample(subject, quantity, grid, where, measured.source)
    sample.notes[:0] = measured.notes
    if quantity in subject.objects and (suspicion := suspect_pure(subject, quantity, grid)):
        sample.notes.append(suspicion.message)
    return replace(sample, sigma=_standard_uncertainties(sample.data)) if weighted and sample.data else sample
