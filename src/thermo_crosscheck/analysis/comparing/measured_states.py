"""The pressure of each measurement, where its source gives a density, says "saturated", or says nothing."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from ...core.errors import NoSuchStateError
from ...core.properties import ATMOSPHERE
from ...core.ranges import Array
from ...core.state_properties import MOLAR_CP
from ...files.measurements import Measurements, join
from ...mixtures.blend import Phase, blend
from ...plugin.inspection.fluids import MixtureSubject, PureSubject
from ...plugin.inspection.method_functions import Point
from ...reference.pure import Fluid, find_fluid
from ...reference.state_values import molar_density, state_value
from ...reference.system import System, system
from .arguments import Pressure
from .mixture_cases import mixture_points

_SAMPLE = 25
_USUAL = 0.03
_NOT_IDEAL = 0.01
"""A gas's heat capacity that is nearer than this to the ideal gas's serves for it."""
_OFF_SATURATION = 1e-7
"""A saturated state is moved this far into its own phase, so that no flash finds two."""


def _CASs(subject: PureSubject | MixtureSubject) -> tuple[str, ...]:
    return tuple(subject.CASs) if isinstance(subject, MixtureSubject) else (subject.CAS,)


def _points(
    data: Measurements, subject: PureSubject | MixtureSubject, P: ArrayLike, x: Mapping[str, ArrayLike]
) -> list[Point]:
    if isinstance(subject, MixtureSubject):
        return mixture_points(subject, data.T, P, {**data.fractions, **x})
    return list(map(Point, data.T.tolist(), np.broadcast_to(P, data.T.shape).tolist()))


def _molar_density(fluids: System, zs: Sequence[float], per_mass: float) -> float:
    return 1000 * per_mass / sum(z * fluid.MW for z, fluid in zip(zs, fluids.fluids, strict=True))


def _has_usual_densities(
    data: Measurements, subject: PureSubject | MixtureSubject, x: Mapping[str, ArrayLike]
) -> bool:
    """Whether a table lists the density at 1 atm or of the saturated liquid, as one property among others."""
    if data.P is not None or np.isnan(data.lines).any():
        return False
    some = data.take(np.arange(len(data.T)) % (1 + len(data.T) // _SAMPLE) == 0)
    fluids, ratios = system(_CASs(subject)), []
    for point, per_mass in zip(measured_points(some, subject, None, x), some.densities.tolist(), strict=True):
        zs = point.zs or (1.0,)
        with suppress(ValueError):
            usual = fluids.state(point.T, point.P, zs, data.quantity.phase == "liquid").density
            ratios.append(_molar_density(fluids, zs, per_mass) / usual)
    return not (np.abs(np.array(ratios) - 1) > _USUAL).mean() > 0.5 if ratios else True


def with_pressures(
    data: Measurements, subject: PureSubject | MixtureSubject, x: Mapping[str, ArrayLike]
) -> Measurements:
    """Rows at T and density get the reference's pressure. Those inside its two phases are left out."""
    given = data.densities > 0
    if not (given.any() and all(map(find_fluid, _CASs(subject)))) or _has_usual_densities(data, subject, x):
        return data
    fluids = system(_CASs(subject))
    P = np.full(len(given), math.nan) if data.P is None else data.P.copy()
    points = _points(data, subject, math.nan, x)
    for row in np.flatnonzero(given).tolist():
        T, zs = points[row].T, points[row].zs or (1.0,)
        density = _molar_density(fluids, zs, float(data.densities[row]))
        P[row] = math.nan
        with suppress(NoSuchStateError):
            pressure = fluids.state_at_density(T, density, zs).P
            if pressure > 0 and math.isclose(
                fluids.stable_root(T, pressure, zs).density, density, rel_tol=0.01
            ):
                P[row] = pressure
    lost = given & np.isnan(P)
    if lost.all():
        raise NoSuchStateError(f"At the densities in {data.source} the reference has no single phase.")
    notes = [f"{data.source} gives a density for each state, so the pressure is the reference's there."]
    if lost.any():
        notes.append(f"{lost.sum()} rows are left out: the reference has no single phase at their density.")
    return replace(data, P=P, notes=[*data.notes, *notes]).take(~lost)


def measured_points(
    data: Measurements, subject: PureSubject | MixtureSubject, P: Pressure, x: Mapping[str, ArrayLike]
) -> list[Point]:
    """Without a pressure a gas is at 1 atm. So is a liquid, or at its bubble point if that is higher."""
    if P is not None and not isinstance(P, str) and (P.size > 1 or data.P is not None or data.saturated):
        raise ValueError(
            f"With data, P is one pressure for a table that has none. Leave it out for {data.source}."
        )
    is_gas, unsaid = data.quantity.phase == "gas", data.P is None and P is None and not data.saturated
    if unsaid:
        where = "1 atm" + ", or at its bubble point if that is higher" * (not is_gas)
        data.notes.append(
            f"{data.source} gives no pressure, so the {data.quantity.phase} is taken at {where}. "
            "P= or --P names another."
        )
    stated = ATMOSPHERE if unsaid and is_gas else math.nan if P is None or isinstance(P, str) else P.flat[0]

    def at_saturation(point: Point) -> Point:
        found = math.nan
        with suppress(NoSuchStateError):
            found = system(_CASs(subject)).saturation(point.zs or (1.0,), is_gas, point.T).P
        found *= 1 - _OFF_SATURATION if is_gas else 1 + _OFF_SATURATION
        return point._replace(P=float(np.fmax(found, ATMOSPHERE)) if unsaid else found)

    points = _points(data, subject, stated if data.P is None else data.P, x)
    return [at_saturation(point) if math.isnan(point.P) else point for point in points]


def in_reference_phases(
    found: Sequence[Measurements], subject: MixtureSubject, x: Mapping[str, ArrayLike]
) -> list[Measurements]:
    """Papers call a dense fluid a liquid. Above its critical temperature thermo takes the gas's methods."""
    if not all(map(find_fluid, subject.CASs)):
        return list(found)
    Tcs, parts = [fluid.Tc for fluid in system(_CASs(subject)).fluids], defaultdict(list)

    def is_gas(point: Point) -> bool:
        with suppress(ValueError):
            hot = point.T > np.dot(point.zs, Tcs)
            return (
                hot and blend(subject.known, point.zs).at(point.T, point.P, Phase.LIQUID).phase is Phase.GAS
            )
        return False

    for data in found:
        rows = np.zeros(len(data.T), bool)
        if data.quantity.phase == "liquid" and data.quantity in subject.objects and data.P is not None:
            rows[:] = list(map(is_gas, _points(data, subject, data.P, x)))
        if not rows.all():
            parts[data.quantity].append(data.take(~rows))
        if rows.any():
            gas = data.quantity.in_phase("gas")
            note = f"{rows.sum()} points of the liquid are supercritical, and count as {gas.name}."
            parts[gas].append(replace(data, quantity=gas, notes=[*data.notes, note]).take(rows))
    return [join(alike, same_sets=True) for alike in parts.values()]


def is_of_real_gas(data: Measurements, fluid: Fluid, P: Array | None) -> bool:
    """Whether molar heat capacities are the real gas's. Tables often list the ideal gas's under 1 bar."""
    if P is None or P.size not in (1, len(data.T)):
        return False
    rows, step = [], 1 + len(data.T) // _SAMPLE
    for T, pressure, value in np.column_stack(np.broadcast_arrays(data.T, P, data.values))[::step].tolist():
        with suppress(NoSuchStateError):
            real = state_value(fluid, MOLAR_CP, T, molar_density(fluid, T, pressure, "gas"))
            rows.append((real / value, fluid.ideal_heat_capacity(T) / value))
    from_real, from_ideal = np.abs(np.log(rows or [(1.0, 1.0)])).mean(axis=0)
    return bool(from_ideal > max(2 * from_real, from_real + _NOT_IDEAL))
