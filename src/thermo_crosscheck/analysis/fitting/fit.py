"""``fit``: regress a form to the reference or to the user's data."""

import math
import re
from collections import Counter
from dataclasses import dataclass, replace
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from ...core.curves import Curve
from ...core.equation import Correlation, Source
from ...core.forms import EINSTEIN, FORMS, Form, find_form
from ...core.properties import (
    ATMOSPHERE,
    DILUTE_GAS,
    GAS_VISCOSITY,
    HEAT_CAPACITY,
    Property,
    State,
    find_property,
    pressure_band,
)
from ...core.ranges import Array, Range
from ...files.measurements import MeasuredTable
from ...files.table import ReadOptions
from ...mixtures.components import by_CAS, complete
from ...plugin.inspection.fluids import PureSubject, subjects
from ...reference import library
from ...reference.pure import find_fluid
from ..comparing.compare import Pressure, as_states, check_data_arguments
from ..comparing.grids import Grid, Where, default_span, measured_grid, reference_grid
from ..comparing.pure_cases import measured_state, reference_fluid
from ..comparing.statistics import deviation, statistics
from .regression import Regression
from .result import Fit

STEPS = 100
"""Its 99 intervals and a comparison's 200 share only their ends, so a check falls on other points."""
_FAR_FROM_REFERENCE = 20.0


@dataclass
class _Sample:
    """The points to fit."""

    T: Array
    y: Array
    state: State
    pressure: float
    source: str
    notes: list[str]


def _state_of(subject: PureSubject, quantity: Property, T: Array, P: Array) -> tuple[State, float]:
    """The one state that a function of T alone can describe."""
    mean, fluid = float(P.mean()), find_fluid(subject.CAS)
    if quantity is GAS_VISCOSITY and DILUTE_GAS.holds(P).all():
        return "1 atm", ATMOSPHERE
    if np.ptp(P) <= (0.002 if quantity.is_density and quantity.phase == "gas" else 0.02) * mean:
        return ("1 atm" if quantity.phase == "gas" and abs(mean / ATMOSPHERE - 1) < 1e-3 else "isobar"), mean
    if fluid and fluid.T_triple <= T.min() and T.max() <= fluid.Tc:
        bands = [pressure_band(quantity, "saturation", fluid.vapor_pressure(value)) for value in T]
        if all(band.holds(value) for band, value in zip(bands, P, strict=True)):
            return "saturation", ATMOSPHERE
    raise ValueError(
        f"The pressure runs from {P.min():g} to {P.max():g} Pa, but the forms depend on temperature alone. "
        "Fit one isobar, or the saturation curve."
    )


def _sample(subject: PureSubject, quantity: Property, grid: Grid, where: Where, source: str) -> _Sample:
    kept = ~np.isnan(grid.baseline)
    notes = [
        f"{count} left out: {reason}." for reason, count in Counter(filter(None, grid.reasons)).most_common(3)
    ]
    if not kept.any():
        raise ValueError(f"No point can be fitted. {' '.join(notes)}")
    T = grid.T[kept]
    state = (where, ATMOSPHERE) if isinstance(where, str) else _state_of(subject, quantity, T, where[kept])
    return _Sample(T, grid.baseline[kept], *state, source, notes)


def _from_reference(subject: PureSubject, quantity: Property, T: Array | None, P: Pressure) -> _Sample:
    fluid = reference_fluid(subject.name, subject.CAS, quantity)
    P = P if quantity.phase else None
    at = float(P.flat[0]) if isinstance(P, np.ndarray) else P or quantity.state
    if T is None or T.size == 2:
        low, high = default_span(fluid, quantity, at)[:2] if T is None else T.ravel()
        T = np.linspace(low, high, STEPS)
    where = np.broadcast_to(P, T.shape).ravel() if isinstance(P, np.ndarray) else P or quantity.state
    grid = reference_grid(fluid, quantity, T.ravel(), where)
    return _sample(subject, quantity, grid, where, f"CoolProp {library.version()}")


def _from_data(
    subject: PureSubject, quantity: Property, data: Any, P: Pressure, options: ReadOptions
) -> _Sample:
    [measured] = MeasuredTable(data, [quantity], options).read(subject.MW)
    where, fluid = measured_state(measured, P), find_fluid(subject.CAS)
    grid = measured_grid(fluid, quantity, measured.T, where, measured.values)
    sample = _sample(subject, quantity, grid, where, measured.source)
    sample.notes[:0] = measured.notes
    if fluid and fluid.has(quantity):
        some = slice(None, None, len(measured.T) // 200 + 1)
        reference = reference_grid(
            fluid, quantity, measured.T[some], where if isinstance(where, str) else where[some]
        )
        gaps = np.abs(deviation(measured.values[some], reference.baseline))
        if np.isfinite(gaps).any() and (gap := np.nanmedian(gaps)) > _FAR_FROM_REFERENCE:
            sample.notes.append(
                f"The data lie {gap:.3g} % from the reference. Check the fluid, units and pressure."
            )
    return sample


def _fixed(form: Form, subject: PureSubject, sample: _Sample) -> list[float]:
    if not form.needs_Tc:
        return []
    Tc = (find_fluid(subject.CAS) or complete(by_CAS(subject.CAS))).Tc
    if sample.T.max() >= Tc:
        raise ValueError(f"The form {form.name} holds only below the critical point, {Tc:g} K.")
    return [Tc]


def _regress(form: Form, subject: PureSubject, quantity: Property, sample: _Sample, relative: bool) -> Fit:
    fixed = _fixed(form, subject, sample)
    regression = Regression(form, fixed, sample.T, sample.y, relative)
    if (distinct := len(np.unique(sample.T))) <= regression.count:
        raise ValueError(
            f"Too few points: the form {form.name} has {regression.count} coefficients and needs at least "
            f"{regression.count + 1} different temperatures, not {distinct}."
        )
    free = regression.solve()
    record = Correlation(
        source=Source("fit", sample.source),
        number="",
        method=f"FIT_{form.name.upper().replace('-', '_')}",
        fluid=subject.name,
        CAS=subject.CAS,
        quantity=quantity.name,
        unit=quantity.unit,
        state=sample.state,
        pressure=sample.pressure,
        status="fitted",
        evidence=f"Fitted to {sample.source}.",
        curve=Curve(form, (*fixed, *free.tolist())),
        T_range=Range(float(sample.T.min()), float(sample.T.max())),
    )
    found = statistics(regression.predict(free, sample.T), sample.y)
    errors = dict(zip(form.parameters[len(fixed) :], regression.standard_errors(free).tolist(), strict=True))
    notes, cv = list(sample.notes), regression.cross_validated(free)
    if not np.all(regression.predict(free, np.linspace(*record.T_range[:2], 1001)) > 0):
        notes.append("The fitted curve is not positive over all its range. Choose another form.")
        cv = math.inf
    return Fit(
        record, errors, found.n, found.r2, found.aape, found.aad, found.max_ape, cv, relative, {}, notes
    )


def _best(subject: PureSubject, quantity: Property, sample: _Sample, relative: bool) -> Fit:
    fits, failures = [], []
    for form in FORMS:
        if (form is not EINSTEIN or quantity is HEAT_CAPACITY) and (
            not form.needs_Tc or sample.state == "saturation"
        ):
            try:
                fits.append(_regress(form, subject, quantity, sample, relative))
            except ValueError as error:
                failures.append(error)
    if not fits:
        raise failures[0]
    # Among forms that are exact to rounding, the simplest wins.
    fits.sort(key=lambda fit: (max(fit.cv_aape, 1e-9), len(fit.standard_errors)))
    return replace(fits[0], alternatives={fit.form: fit.cv_aape for fit in fits})


def fit(
    fluid: Any,
    property: str,
    form: str = "auto",
    data: Any = None,
    *,
    T: ArrayLike | None = None,
    P: ArrayLike | None = None,
    relative: bool = True,
    name: str | None = None,
    **options: Unpack[ReadOptions],
) -> Fit:
    """Regress a form to CoolProp's reference equation, or to ``data``: a path or a frame.

    ``form="auto"`` tries each form and keeps the one with the least cross-validated error. The error that
    is minimised is relative, unless ``relative=False``. For the reference, ``T`` is ``(low, high)`` or the
    points themselves. ``P`` is one pressure in Pa, or ``"saturation"``. ``name`` is the method's name.
    """
    quantity, chosen = find_property(property), None if str(form).lower() == "auto" else find_form(form)
    if name is not None and not re.fullmatch(r"\w[\w .-]*", name):
        raise ValueError(f"{name!r} is no method name. Use letters, digits and underscores.")
    temperatures, pressures = as_states(T, P)
    check_data_arguments(data, T, options)
    if isinstance(pressures, np.ndarray) and pressures.size > 1:
        raise ValueError("The forms depend on temperature alone, so P must be one pressure.")
    pure, mixture = subjects(fluid)
    if mixture or len(pure) != 1:
        raise ValueError("fit is for a pure fluid.")
    if data is None:
        sample = _from_reference(pure[0], quantity, temperatures, pressures)
    else:
        sample = _from_data(pure[0], quantity, data, pressures, options)
    arguments = (pure[0], quantity, sample, relative)
    result = _regress(chosen, *arguments) if chosen else _best(*arguments)
    return replace(result, correlation=replace(result.correlation, method=name)) if name else result
