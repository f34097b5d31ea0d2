"""Measured properties from a user's table, for ``compare`` and ``fit``."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..core.properties import (
    DILUTE_GAS,
    HEAT_CAPACITY,
    PROPERTIES,
    VAPOR_PRESSURE,
    Property,
)
from ..core.ranges import Array
from . import units
from .headers import Role, read_header
from .measurements import DataSet, Measurements
from .table import Found, Numbers, ReadOptions, Table, describe_lines

TEMPERATURE = Role("T", "temperature", units.TEMPERATURE, ("t|temp|temperature|temperatur|température|온도",))
PRESSURE = Role("P", "pressure", units.PRESSURE, ("p|pres|press|pressure|druck|pression|압력",))
_PHASE = Role("phase", "phase", None, ("phase",))
_VISCOSITY, _DENSITY = (
    "viscosity|visc|mu|eta|u|η|viskosität|viscosité|점도",
    "density|dens|rho|ρ|dichte|densité|밀도",
)
_NAMES = {
    "gas-viscosity": f"{_VISCOSITY}|mug",
    "liquid-viscosity": f"{_VISCOSITY}|mul",
    "gas-density": f"{_DENSITY}|rhog",
    "liquid-density": f"{_DENSITY}|rhol",
    "vapor-pressure": "vapor pressure|vapour pressure|saturation pressure|psat|pvap|ps|pv|증기압|포화압력",
    "heat-capacity": "cp|cp0|cpg|heat capacity|specific heat|ideal heat capacity|열용량|비열",
    "surface-tension": "surface tension|surf tension|sigma|σ|γ|표면장력",
    "gas-conductivity": "conductivity",
    "liquid-conductivity": "conductivity",
    "liquid-heat-capacity": "cpl",
    "enthalpy-of-vaporization": "hvap",
    "second-virial": "b|second virial|second virial coefficient",
    "fugacity": "f|fugacity",
}
_PHASE_WORDS = {"liquid": ("liq", "l"), "gas": ("vap", "gas", "sup", "v", "g")}
_FRACTION_HEADER = re.compile(r"[xyz](?:[_ ]|\()([^\s()\[\]]+)\)?\s*(?:[(\[].*)?", re.IGNORECASE)


def _phase_of(quantity: Property) -> str | None:
    return "gas" if quantity is HEAT_CAPACITY else quantity.phase


def _value_role(quantity: Property) -> Role:
    kind = units.KIND_BY_SI_UNIT[quantity.unit]
    return Role("value", quantity.name.replace("-", " "), kind, (f"{_NAMES[quantity.name]}|value",))


class MeasuredTable:
    """A table that may hold any of ``quantities``. Mole fractions are in columns such as ``x_H2``."""

    def __init__(self, source: Any, quantities: Sequence[Property], options: ReadOptions) -> None:
        self._quantities = quantities
        table = self._table = Table(
            source, [TEMPERATURE, PRESSURE, _PHASE, *map(_value_role, quantities)], options
        )
        self._T, self._phase = table.require(TEMPERATURE), table.find(_PHASE)
        headers = [
            read_header(label, _value_role(q)) for q in PROPERTIES if q.phase for label in table.header
        ]
        self._has_phases = any(header.rank == 0 for header in headers)
        # A table with both a liquid and a vapor column is along the saturation curve.
        self._saturated = {header.phase for header in headers} >= {"liquid", "gas"}

    def _value_column(self, quantity: Property) -> tuple[Role, list[int]]:
        role = _value_role(quantity)
        positions = self._table.positions(role, _phase_of(quantity))
        alone = len(self._quantities) == 1 or self._saturated or not self._has_phases
        if quantity is VAPOR_PRESSURE and not positions and alone and not self._phase:
            role = Role("value", role.what, role.kind, PRESSURE.names)
            positions = self._table.positions(role) or self._table.positions(PRESSURE)
        return role, positions

    def read(self, MW: float | None) -> list[Measurements]:
        """One property must be there; of several, any may be. ``MW`` is None for a mixture."""
        table, several = self._table, len(self._quantities) > 1
        columns = {}
        for quantity in self._quantities:
            role, positions = self._value_column(quantity)
            if positions or not several:
                columns[quantity] = table.require(role, _phase_of(quantity))
        if not columns:
            raise ValueError(
                f"No column of {table.name} is named as a property. Its columns are: "
                f"{', '.join(table.header[:40])}. "
                "Name the property, and its column with --column value=NAME."
            )
        P = table.find(PRESSURE)
        shared = len({column.position for column in columns.values()}) < len(columns)
        if shared and not (P or self._phase):
            raise ValueError(
                f"{table.name} does not say whether it is for the gas or the liquid. Name the property."
            )
        fractions = {} if MW else self._fraction_columns()
        for column in columns.values():
            if column.unit.mass_power and not MW:
                raise ValueError(f"Give the density of a mixture by mass, not as in {column.label!r}.")
        wanted = [self._T, *columns.values(), *fractions.values(), *([P] if P else [])]
        numbers = table.numbers(wanted, self._phase)
        found, errors = [], []
        for quantity, column in columns.items():
            try:
                found.append(self._measurements(quantity, column, P, fractions, numbers, MW or 1000.0))
            except ValueError as error:
                errors.append(error)
        if not found:
            raise errors[0]
        found[0].notes.extend([*table.notes, *map(str, errors)])
        return found

    def _fraction_columns(self) -> dict[str, Found]:
        columns = {}
        for position, label in enumerate(self._table.header):
            if named := _FRACTION_HEADER.fullmatch(units.normal(label)):
                spelling = re.sub(r".*[(\[]|[)\]]", "", label[named.end(1) + 1 :]).strip(" -")
                unit = units.find_unit(spelling or "1", units.FRACTION)
                if unit is None:
                    raise ValueError(f"Column {label!r}: {units.unit_error(spelling, units.FRACTION)}")
                columns[named[1]] = Found(position, label, unit)
        return columns

    def _measurements(
        self,
        quantity: Property,
        column: Found,
        pressure: Found | None,
        fractions: dict[str, Found],
        numbers: Numbers,
        MW: float,
    ) -> Measurements:
        def si(found: Found) -> Array:
            return np.asarray(found.unit.to_si(numbers.values[found.position], MW))

        name, T, values = self._table.name, si(self._T), si(column)
        saturated = self._saturated or column.saturated or bool(pressure and pressure.saturated)
        P = si(pressure) if pressure and (quantity.phase or quantity is HEAT_CAPACITY) else None
        xs = {component: si(found) for component, found in fractions.items()}
        needed = np.array([T, values, *([] if P is None or saturated else [P])])
        positive = np.delete(needed, 1, 0) if quantity.name == "second-virial" else needed
        skipped: dict[str, Any] = numbers.problem_rows()
        skipped["a value is missing"] = np.isnan([*needed, *xs.values()]).any(axis=0)
        skipped["a value is not positive; check its unit"] = (positive <= 0).any(axis=0)
        phase = _phase_of(quantity)
        if phase and numbers.texts:
            words = [word[:3] for word in numbers.texts]
            skipped[f"its phase is not {phase}"] = ~np.isin(words, ["", *_PHASE_WORDS[phase]])
        if quantity is HEAT_CAPACITY:
            real = np.full(len(T), saturated or column.phase == "liquid") | (
                P is not None and P > DILUTE_GAS.high
            )
            skipped["it is the real fluid's, and the methods give the ideal gas's (up to 2 bar)"] = real

        kept, notes = np.ones(len(T), bool), []
        for reason, rows in skipped.items():
            if (rows := rows & kept).any():
                count = f"{rows.sum()} row{'s' * int(rows.sum() > 1)}"
                notes.append(f"{count} skipped, as {reason}: {describe_lines(numbers.lines[rows])}.")
                kept &= ~rows
        if not kept.any():
            raise ValueError(f"No row of {name} is usable for {quantity.name}. {' '.join(notes)}")
        notes = [f"{quantity.name}: {note}" for note in notes]
        if quantity is VAPOR_PRESSURE and np.ptp(T[kept]) > 0 and np.ptp(values[kept]) == 0:
            raise ValueError(
                f"{column.label!r} in {name} is constant: it is an isobar, not a vapor pressure."
            )
        P = None if P is None or saturated or not quantity.phase else P[kept]
        xs = {component: x[kept] for component, x in xs.items()}
        index = np.zeros(int(kept.sum()), np.intp)
        return Measurements(
            quantity, name, T[kept], P, values[kept], saturated, xs, notes, None, (DataSet(name),), index
        )
