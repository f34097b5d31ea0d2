"""Which series of a ThermoML file are of the fluid and properties wanted, and why the others are not."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...core import properties
from ...core.composition import RESCALED_WITHIN
from ...core.properties import ATMOSPHERE, COMPARABLE, DILUTE_GAS, Property
from ...core.ranges import Array, Mask, Values
from ..measurements import OF_STATE, Measurements
from ..wanted_fluid import Subject, completed, molar_mass, mole_fractions, title
from ..wording import counted, listed
from .document import Condition, Series

T_NAME, P_NAME = "Temperature, K", "Pressure, kPa"
VAPOR_PRESSURE = "Vapor or sublimation pressure, kPa"
BOILING_POINT = "Boiling temperature at pressure P, K"
_AIR, _IDEAL, _EITHER = "Air at 1 atmosphere", "Ideal gas", "Fluid (supercritical or subcritical phases)"
_FRACTIONS = ("Mole fraction", "Mass fraction")
_MEDIA = {
    "Liquid": ("liquid",),
    "Solution": ("liquid",),
    "Gas": ("gas",),
    _IDEAL: ("gas",),
    _EITHER: ("gas", "liquid"),
}


class _Reading(NamedTuple):
    """The SI value is (scale × value) ** power × (molar mass in kg/mol) ** mass_power."""

    kind: properties.Kind
    scale: float = 1.0
    mass_power: int = 0
    power: int = 1

    def to_si(self, values: Array, MW: Values) -> Array:
        with np.errstate(all="ignore"):
            return np.asarray((self.scale * values) ** self.power * (MW / 1000) ** self.mass_power)


_STATE_KINDS = {quantity.name: quantity.kind for quantity in OF_STATE}
_READINGS = {
    "Viscosity, Pa*s": _Reading(properties.VISCOSITY),
    "Thermal conductivity, W/m/K": _Reading(properties.CONDUCTIVITY),
    "Mass density, kg/m3": _Reading(properties.DENSITY),
    "Amount density, mol/m3": _Reading(properties.DENSITY, mass_power=1),
    "Specific volume, m3/kg": _Reading(properties.DENSITY, power=-1),
    "Molar volume, m3/mol": _Reading(properties.DENSITY, mass_power=1, power=-1),
    VAPOR_PRESSURE: _Reading(properties.PRESSURE, 1e3),
    "Molar heat capacity at constant pressure, J/K/mol": _Reading(properties.MOLAR_HEAT_CAPACITY),
    "Specific heat capacity at constant pressure, J/K/kg": _Reading(properties.MOLAR_HEAT_CAPACITY, 1, 1),
    "Molar enthalpy of vaporization or sublimation, kJ/mol": _Reading(properties.MOLAR_ENERGY, 1e3),
    "Surface tension liquid-gas, N/m": _Reading(properties.TENSION),
    "2nd virial coefficient, m3/mol": _Reading(properties.MOLAR_VOLUME),
}
_STATE_READINGS = {
    "Molar heat capacity at constant pressure, J/K/mol": _Reading(_STATE_KINDS["cp"], mass_power=-1),
    "Specific heat capacity at constant pressure, J/K/kg": _Reading(_STATE_KINDS["cp"]),
    "Speed of sound, m/s": _Reading(_STATE_KINDS["speed-of-sound"]),
    "Joule-Thomson coefficient, K/kPa": _Reading(_STATE_KINDS["joule-thomson"], 1e-3),
    "Compressibility factor": _Reading(_STATE_KINDS["Z"]),
}
_DENSITIES = {name: way for name, way in _READINGS.items() if way.kind is properties.DENSITY}


class _PassedOverError(Exception):
    """A series cannot be used. The message says what it is."""


def _turned(series: Series) -> Series:
    """A boiling point is a vapor pressure, and a pressure at a given density is a density."""
    if series.name == BOILING_POINT:
        condition, wanted = T_NAME, {P_NAME: VAPOR_PRESSURE}
    elif series.name == P_NAME:
        condition, wanted = P_NAME, {name: name for name in _DENSITIES}
    else:
        return series
    given = next((one for one in series.conditions if one.name in wanted), None)
    if given is None:
        return series
    others = [one for one in series.conditions if one is not given]
    return replace(
        series,
        origin=replace(series.origin, uncertainty=""),
        name=wanted[given.name],
        conditions=(*others, Condition(condition, "", None, series.values)),
        values=given.values,
        uncertainties=np.full(len(given.values), np.nan),
    )


def _plain_name(series: Series) -> str:
    name = series.name.partition(", ")[0]
    return name[:1].lower() + name[1:]


_NOT_IN_SERIES = (properties.FUGACITY, *properties.SATURATION_PRESSURES)


def _reading(series: Series, wanted: Sequence[Property] = ()) -> _Reading | None:
    """A heat capacity is read as cp, if that is wanted."""
    of_state = _STATE_READINGS.get(series.name)
    is_wanted = of_state and any(quantity.kind is of_state.kind for quantity in wanted)
    return of_state if is_wanted and series.phase != _IDEAL else _READINGS.get(series.name, of_state)


def _quantities(series: Series, wanted: Sequence[Property] = ()) -> list[Property]:
    """The properties that a series may be of. Raises if it is of none."""
    name, reading = _plain_name(series), _reading(series, wanted)
    if not reading:
        raise _PassedOverError(name)
    if not series.is_direct:
        raise _PassedOverError(f"{name} as a {series.presentation.partition(',')[0].lower()}")
    alike = [q for q in (*COMPARABLE, *OF_STATE) if q.kind is reading.kind and q not in _NOT_IN_SERIES]
    if not alike[0].medium and alike[0].state == "saturation":
        if any(phase.startswith("Crystal") for phase in series.phases):
            raise _PassedOverError(name.replace("vapor or ", "").replace("vaporization or ", ""))
        if len(series.compounds) > 1:
            raise _PassedOverError(f"a mixture's {name.replace(' or sublimation', '')}")
        if strange := series.phases - {"Liquid", "Gas", _AIR}:
            raise _PassedOverError(f"{name} with the phase {min(strange)!r}")
        return alike
    media = _MEDIA.get(series.phase, ())
    found = [q for q in alike if (q.medium or "gas") in media and (series.phase != _IDEAL or not q.phase)]
    if not found:
        raise _PassedOverError(f"{name} of the phase {series.phase or 'that is not named'!r}")
    return found


def _holding(series: Series) -> str:
    """What a series is, by our name for it if we have one."""
    try:
        return " or ".join(dict.fromkeys(quantity.name for quantity in _quantities(series)))
    except _PassedOverError as what:
        return str(what)


def fractions_of(given: Mapping[tuple[str, str], Array], subject: Subject) -> dict[str, Array] | None:
    """All the mole fractions, from some that are ``given`` by their kind and CAS number. NaN if unsound."""
    for kind in _FRACTIONS:
        if whole := completed({CAS: x for (name, CAS), x in given.items() if name == kind}, subject):
            total = np.sum(list(whole.values()), axis=0)
            sound = (abs(total - 1) <= RESCALED_WITHIN) & (np.min(list(whole.values()), axis=0) >= 0)
            whole = {CAS: x / np.where(sound, total, np.nan) for CAS, x in whole.items()}
            return whole if kind == "Mole fraction" else mole_fractions(whole, subject)
    return None


class Selection:
    """Takes the wanted series of any number of files, and keeps count of the rest."""

    def __init__(self, quantities: Sequence[Property], subject: Subject) -> None:
        self._wanted, self.subject = quantities, subject
        self.unused: Counter[str] = Counter()
        """Points of the subject that are passed over, by what they are."""
        self._others: dict[str, Counter[str]] = {}
        """Points of other systems, by system and property."""
        self._doubts: dict[str, None] = {}
        self._within_reach = False

    def take(self, series: Series) -> list[Measurements]:
        series = _turned(series)
        if not self.is_of_subject(series):
            return []
        try:
            return list(self._measurements(series, _quantities(series, self._wanted)))
        except _PassedOverError as what:
            self.unused[str(what)] += len(series.values)
            return []

    def pass_over(self, series: Series) -> None:
        self.unused[f"{_holding(series)} ({' + '.join(sorted(series.phases)).lower()})"] += len(series.values)

    def is_of_subject(self, series: Series) -> bool:
        """A series of another system is counted as passed over."""
        if self._matches(series):
            return True
        system = " + ".join(sorted(map(str, series.compounds))) or "a reaction"
        self._others.setdefault(system, Counter())[_holding(series)] += len(series.values)
        return False

    def _matches(self, series: Series) -> bool:
        if len(series.compounds) != len(self.subject.components):
            return False
        try:
            found = {self.subject.match(compound) for compound in series.compounds}
        except ValueError as doubt:
            self._doubts[f"{series.origin.source}: {doubt}"] = None
            return False
        return found == {component.CAS for component in self.subject.components}

    def _fractions(self, series: Series) -> dict[str, Array]:
        """Mole fractions. Raises if the series depends on something that we cannot take into account."""
        given = {}
        for condition in series.conditions:
            if condition.name in _FRACTIONS and condition.compound:
                if condition.phase in ("", series.phase) or len(series.phases) == 1:
                    given[condition.name, self.subject.match(condition.compound) or ""] = condition.values
            elif condition.name not in (T_NAME, P_NAME, *_DENSITIES):
                raise _PassedOverError(f"{_holding(series)} at a given {condition.name.lower()}")
        if len(series.compounds) == 1:
            return {}
        if whole := fractions_of(given, self.subject):
            return whole
        raise _PassedOverError(f"{_holding(series)} without the composition of that phase")

    def _state(self, series: Series, quantity: Property) -> tuple[Array, Array | None, bool]:
        """T, P, and whether the series is at saturation."""
        given = {condition.name: condition.values for condition in series.conditions}
        if T_NAME not in given:
            raise _PassedOverError(f"{quantity.name} without a temperature")
        if not quantity.medium or series.phase == _IDEAL:
            return given[T_NAME], None, False
        if {"Liquid", "Gas"} <= series.phases and len(series.compounds) == 1:
            if not quantity.phase:
                raise _PassedOverError(f"{_plain_name(series)} of the saturated vapor")
            return given[T_NAME], None, True
        if P_NAME not in given and quantity.phase and given.keys() & _DENSITIES:
            return given[T_NAME], None, False
        if P_NAME not in given and _AIR not in series.phases:
            raise _PassedOverError(f"{quantity.name} without a pressure")
        return (
            given[T_NAME],
            1e3 * given[P_NAME] if P_NAME in given else np.full(len(series.values), ATMOSPHERE),
            False,
        )

    def _measurements(self, series: Series, quantities: list[Property]) -> Iterator[Measurements]:
        if not any(quantity in self._wanted for quantity in quantities):
            self._within_reach = True
            raise _PassedOverError(_holding(series))
        fractions, reading = self._fractions(series), _reading(series, self._wanted)
        assert reading
        T, P, saturated = self._state(series, quantities[0])
        MW = molar_mass(fractions, self.subject) if fractions else self.subject.components[0].MW
        values = reading.to_si(series.values, MW)
        given = (
            _DENSITIES[one.name].to_si(one.values, MW) for one in series.conditions if one.name in _DENSITIES
        )
        nothing = np.full(len(T), np.nan)
        densities = next(given, nothing) if P is None and not saturated else nothing
        with np.errstate(all="ignore"):
            spread = np.abs(series.uncertainties * values / series.values)
        signed = reading.kind in (properties.MOLAR_VOLUME, _STATE_KINDS["joule-thomson"])
        positive = [T, np.abs(values) if signed else values, *([] if P is None else [P])]
        finite = np.isfinite([*positive, *fractions.values()]).all(axis=0)
        left: Mask = np.asarray(finite & np.greater(positive, 0).all(axis=0))
        self.unused[f"{_holding(series)} with a missing or impossible number"] += int((~left).sum())
        gas, liquid = self.subject.phases(quantities[-1], T, P, values) if quantities[1:] else (left, left)
        liquid = liquid & ~gas if quantities[1:] and quantities[0] in OF_STATE else liquid
        taken = np.zeros(len(T), bool)
        for quantity in (quantity for quantity in quantities if quantity in self._wanted):
            rows = left & (liquid if quantity.medium == "liquid" else gas)
            if quantity.state == "ideal gas" and P is not None:
                rows &= DILUTE_GAS.holds(P)
            taken |= rows
            if rows.any():
                yield Measurements(
                    quantity,
                    series.origin.source,
                    T,
                    P,
                    values,
                    saturated,
                    fractions,
                    [],
                    spread if np.isfinite(spread[rows]).any() else None,
                    (series.origin,),
                    np.zeros(len(T), np.intp),
                    nothing,
                    densities,
                ).take(rows)
        other = "another phase" if quantities[1:] else "a gas that is not dilute"
        self.unused[f"{_plain_name(series)} of {other}"] += int((left & ~taken).sum())

    def notes(self) -> list[str]:
        """What has been passed over."""
        notes = list(self._doubts)
        if unused := +self.unused:
            hint = " Name a property to compare it." * self._within_reach
            notes.append(f"Passed over for {title(self.subject)}, with their points: {_tally(unused)}.{hint}")
        if self._others:
            points = sum(held.total() for held in self._others.values())
            notes.append(
                f"Passed over: {counted(points, 'point')} for {counted(len(self._others), 'other system')}: "
                f"{listed(self._others, 6, '; ')}."
            )
        return notes

    def holdings(self) -> str:
        """What the files hold, for when none of it was wanted."""
        own = {title(self.subject): +self.unused} if +self.unused else {}
        systems = [f"{system}: {_tally(held)}" for system, held in [*own.items(), *self._others.items()]]
        return " ".join([f"{listed(systems, 15, '; ') or 'nothing'}.", *self._doubts])


def _tally(points: Counter[str]) -> str:
    return listed((f"{what} ({count})" for what, count in points.most_common()), 12)
